"""The kinds of pair, one a module."""

from . import face, gear, hinge, roll, screw, sleeve, slider, slot, universal
from .ball import ball_joints

# In the order of reading: wheels take their axes from the pairs before them.
PAIR_TABLES = {
    module.TABLE.name: module.TABLE
    for module in (hinge, universal, slider, sleeve, screw, face, slot, gear, roll)
}

__all__ = ["PAIR_TABLES", "ball_joints"]
