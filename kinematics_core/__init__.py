"""Planar and spatial kinematics with NumPy alone. The names below are the public interface."""

from .api.functions import analyze, explain, figure, solve
from .api.loaded import Mechanism, build, load, loads
from .errors import CentrodeError, InputError, MotionError
from .motion import Motion
from .sources import examples

__all__ = [
    "CentrodeError",
    "InputError",
    "Mechanism",
    "Motion",
    "MotionError",
    "analyze",
    "build",
    "examples",
    "explain",
    "figure",
    "load",
    "loads",
    "solve",
]
