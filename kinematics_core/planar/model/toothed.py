"""Pairs of teeth in mesh, as the analysis of gearing and its overlays know them."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from ...maths.arrays import Array
from ...messages import Message, message
from ..constraints.equations import Equation
from ..constraints.sites import Sites
from ..geometry.curves import Curve
from ..geometry.meshes import Cutter, Mesh
from .guided import StraightGuide
from .link import MovingParts
from .pair import Pair, PairCount


class LineOfCentres(NamedTuple):
    """The first wheel's centre, the direction from it to the pitch point, and that line's ω."""

    centre: Array
    toward: Array
    omega: Array


class Phasing(NamedTuple):
    """For a wheel, the direction of a tooth's middle in its link's own frame; for a rack, the
    place of one along its line. `miss` is by how much teeth that were both turned into place
    already fail to mesh, with 2π for a pitch."""

    phases: tuple[float, float]
    miss: float = 0.0


@dataclass(frozen=True)
class ToothedPair(Pair):
    """It ties the turning only: other pairs hold the centres, which may move."""

    # Of each wheel: two, or one for a pinion on a rack.
    centres: tuple[str, ...]
    teeth: tuple[int, ...]
    cutter: Cutter

    count = PairCount(higher=1)

    @property
    def pitch_line(self) -> StraightGuide | None:
        """What the first wheel's pitch circle rolls on, if that is no second wheel."""
        return None

    @property
    def given_flank(self) -> Curve | None:
        """A flank of the first wheel, in place of the involute."""
        return None

    @property
    @abstractmethod
    def meshing(self) -> str:
        """Its `kind` in `analyze --json`."""

    @property
    @abstractmethod
    def ratio(self) -> float | None:
        """ω₁/ω₂, against the line of centres."""

    @abstractmethod
    def kept_in_mesh(self, sites: Sites) -> Equation:
        """Where nothing else does so, the teeth keep the pitch circles in touch."""

    @abstractmethod
    def centre_distances(self, motion: MovingParts) -> tuple[float, Array]:
        """The one that the teeth are cut for, and the one in each frame."""

    @abstractmethod
    def mesh(self, distance: float, unit: str) -> Mesh: ...

    @abstractmethod
    def line_of_centres(self, motion: MovingParts) -> LineOfCentres: ...

    @abstractmethod
    def phasing(
        self, motion: MovingParts, mesh: Mesh, lead: float, known: list[float | None]
    ) -> Phasing:
        """Turn the teeth into mesh in the first frame, keeping each wheel's phase that is `known`.
        With ψ a tooth's direction from the pitch point's, z₁ψ₁ ± z₂ψ₂ must equal `lead`, which is
        π, so that a tooth faces a space, but for the backlash."""

    def out_of_mesh(self, gap: str) -> Message:
        first, second = self.links
        return message(
            "the mesh between {first} and {second} is out by {gap}",
            first=first,
            second=second,
            gap=gap,
        )


def toothed_pairs(pairs: Iterable[Pair]) -> list[ToothedPair]:
    return [pair for pair in pairs if isinstance(pair, ToothedPair)]
