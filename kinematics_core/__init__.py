"""Planar kinematics with NumPy alone. The names below are the public interface."""

from .api import solve
from .errors import CentrodeError, InputError, MotionError
from .model.mechanism import Mechanism
from .reading.definition import build
from .reading.files import examples, load, loads
from .solver.motion import Motion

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
