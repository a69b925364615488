"""What the planar and the spatial solver have in common."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import Generic, TypeVar

from .continuation.chain import Bodies
from .continuation.driven import DrivenTrack
from .maths.arrays import Array, Jet
from .model import Mechanism
from .motion import Motion

SomeMotion = TypeVar("SomeMotion", bound=Motion)


class Solver(DrivenTrack[Bodies], ABC, Generic[Bodies, SomeMotion]):
    mechanism: Mechanism

    @abstractmethod
    def motion(self, times: Array, clock: Jet | None = None) -> SomeMotion:
        """The motion at `times`. A `clock` gives the time that the laws are at instead, with its
        rates, for a motion that is played to and fro."""

    @abstractmethod
    def along(self, s: Array, rate: float = 1.0, second: float = 0.0) -> SomeMotion:
        """The motion at places of the track that have been covered, whatever the laws."""
