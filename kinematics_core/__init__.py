"""Planar kinematics with NumPy alone. The names below are the public interface."""

from .api import solve
from .errors import CentrodeError, InputError, MotionError
from .planar.model.mechanism import Mechanism
from .planar.reading.definition import build
from .planar.solver.motion import Motion
from .sources import examples, load, loads

__all__ = [
    "CentrodeError",
    "InputError",
    "Mechanism",
    "Motion",
    "MotionError",
    "build",
    "examples",
    "load",
    "loads",
    "solve",
]
