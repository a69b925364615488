"""What a mechanism is made of: its pairs, its mobility and its Assur groups."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from ...errors import counted
from ..model.pairs import ArcSlot, CircleRoll, Gear, LineRoll, Pair, Slider, Slot
from ..solver.faults import named
from ..solver.groups import Group
from ..solver.loops import Loops
from ..solver.solver import Solver
from ..solver.system import System

ROMAN = ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")


@dataclass(frozen=True)
class AssurGroup:
    """Its class is the most inner pairs in one closed contour, and its order the number of outer
    pairs. A higher pair counts as its equivalent: a link with two lower pairs."""

    links: tuple[str, ...]
    kind: str
    class_: int
    order: int
    has_higher_pairs: bool = False

    def __str__(self) -> str:
        if self.class_ < 2:
            return self.kind
        numeral = ROMAN[self.class_] if self.class_ < len(ROMAN) else self.class_
        rank = f"class {numeral}, order {self.order}"
        if self.has_higher_pairs and not self.kind.startswith("dyad"):
            return f"{self.kind}, equivalent to {rank}"
        return f"{self.kind}{' dyad' * self.kind.isupper()}, {rank}"


@dataclass(frozen=True)
class Structure:
    """`links` counts the ground. Rolling pairs are among the higher ones, but take two freedoms."""

    links: int
    lower_pairs: int
    higher_pairs: int
    rolling_pairs: int
    grubler: int
    mobility: int
    # Why Grübler's count and the mobility differ, or agree only by a closer look.
    reason: str
    groups: tuple[AssurGroup, ...]

    @property
    def formula(self) -> str:
        rolling = f" − 2·{self.rolling_pairs}" * bool(self.rolling_pairs)
        sliding = self.higher_pairs - self.rolling_pairs
        count = str(self.grubler).replace("-", "−")
        return f"3·({self.links} − 1) − 2·{self.lower_pairs}{rolling} − {sliding} = {count}"


def _rolls(system: System, number: int) -> bool:
    """Whether a pair keeps two wheels in touch, besides tying their turning."""
    pair = system.mechanism.pairs[number]
    return isinstance(pair, LineRoll | CircleRoll) or number in system.rolling_meshes


def count_pairs(system: System) -> tuple[int, int, int]:
    """Lower pairs, higher pairs, and how many of the higher ones roll without slip."""
    mechanism = system.mechanism
    pins = sum(len(holders) - 1 for holders in mechanism.holders.values())
    sliders = sum(isinstance(pair, Slider) for pair in mechanism.pairs)
    rolling = sum(_rolls(system, number) for number in range(len(mechanism.pairs)))
    return pins + sliders, len(mechanism.pairs) - sliders, rolling


def structure_of(solver: Solver) -> Structure:
    mechanism, system = solver.mechanism, solver.system
    lower, higher, rolling = count_pairs(system)
    grubler = 3 * (len(mechanism.links) - 1) - 2 * lower - higher - rolling
    mobility = len(mechanism.drives)
    reason = "; ".join(_reasons(solver, mobility - grubler))
    groups = tuple(_classify(system, group) for group in solver.chain.groups)
    return Structure(
        len(mechanism.links), lower, higher, rolling, grubler, mobility, reason, groups
    )


def _reasons(solver: Solver, missing: int) -> Iterator[str]:
    """`missing` is how many freedoms Grübler's count lacks."""
    system = solver.system
    if system.implied:
        groups = [g for g in solver.chain.groups if any(e in system.implied for e in g.equations)]
        links = named(system, (link for group in groups for link in group.links))
        yield f"the pairs let {links} begin a further motion, but only to first order"
    if missing > 0:
        links = named(system, (k for g in solver.chain.groups if g.surplus for k in g.links))
        yield (
            f"{counted(missing, 'constraint')} on {links} "
            f"{'repeats' if missing == 1 else 'repeat'} what the other pairs enforce already; "
            "it moves only because its dimensions agree"
        )
    for number in sorted(system.rolling_meshes):
        first, second = system.mechanism.pairs[number].links
        yield f"only the teeth keep {first} and {second} in mesh, so they count as a rolling pair"


class _Joint(NamedTuple):
    """A pair, with the group's links that it joins. A rolling pair acts as a pin."""

    ends: set[int]
    kind: Literal["R", "P", "H"]
    label: str
    pair: Pair | None = None


def _joints(system: System, group: Group) -> list[_Joint]:
    joints, seen = [], set()
    for equation in group.equations:
        ends, number = equation.links & set(group.links), equation.pair
        if equation.pin:
            joints.append(_Joint(ends, "R", equation.label))
        elif number is not None and number not in seen:
            seen.add(number)
            pair = system.mechanism.pairs[number]
            if isinstance(pair, Slider):
                joints.append(_Joint(ends, "P", equation.label, pair))
            else:
                kind: Literal["R", "H"] = "R" if _rolls(system, number) else "H"
                joints.append(_Joint(ends, kind, equation.label, pair))
    return joints


def _classify(system: System, group: Group) -> AssurGroup:
    names = tuple(system.names[link] for link in sorted(group.links))
    joints = _joints(system, group)
    outer = [joint.kind for joint in joints if len(joint.ends) == 1]
    higher = [joint.pair for joint in joints if joint.kind == "H"]
    driven = any(equation.drive is not None for equation in group.equations)
    no_slip = any(equation.is_phase for equation in group.equations)
    if len(names) == 1 and driven:
        return AssurGroup(names, "driving link", 1, len(outer))
    if any(equation in system.implied for equation in group.equations):
        return AssurGroup(names, f"shaky {'link' if len(names) == 1 else 'group'}", 1, len(outer))
    if len(names) == 1 and (group.surplus or not higher):
        kind = "rolling link" if no_slip and not higher else "link"
        return AssurGroup(names, f"{kind} with a redundant constraint", 1, len(outer))
    # An outer higher pair stands for a further link, whose other pair is an inner one.
    inner = {
        (link, joint.label)
        for joint in joints
        for link in joint.ends
        if len(joint.ends) == 2 or joint.kind == "H"
    }
    on_one_link = max(Counter(link for link, _ in inner).values(), default=0)
    loop = _longest_loop([(*j.ends, 1 + (j.kind == "H")) for j in joints if len(j.ends) == 2])
    class_ = max(2, on_one_link, loop) if len(names) > 1 else 2
    # A pin in a slot is a block left out, so it may stand for one of a triad's four links.
    has_four = len(names) + len(higher) == 4 and all(isinstance(p, Slot | ArcSlot) for p in higher)
    if driven:
        kind = "driven group"
    elif not isinstance(group.method, Loops) and not no_slip:
        kind = type(group.method).__name__
    elif _is_epicyclic(system, names, higher):
        kind = "epicyclic group"
    elif class_ == 2:
        kind = "dyad with a higher pair" if higher else "dyad"
    elif has_four and (class_, len(outer)) == (3, 3):
        kind = "triad"
    elif has_four and (loop, len(outer)) == (4, 2):
        kind = "four-link closed group"
    else:
        kind = "group"
    return AssurGroup(names, kind, class_, len(outer), bool(higher))


def _is_epicyclic(system: System, links: Sequence[str], pairs: Sequence[Pair | None]) -> bool:
    """Whether a group holds both a planet and the carrier that keeps it in mesh."""
    holders = system.mechanism.holders
    return any(
        link in links and link not in gear.links
        for gear in pairs
        if isinstance(gear, Gear)
        for link in set(holders[gear.centres[0]]) & set(holders[gear.centres[1]])
    )


def _longest_loop(edges: list[tuple[int, ...]]) -> int:
    """Of the shortest closed contours through each inner pair, the longest."""
    longest = 0
    for number, (start, end, length) in enumerate(edges):
        others = edges[:number] + edges[number + 1 :]
        reach = {start: length}
        for _ in others:
            for a, b, step in others:
                for here, there in ((a, b), (b, a)):
                    if here in reach:
                        reach[there] = min(reach.get(there, 10**6), reach[here] + step)
        longest = max(longest, reach.get(end, 0))
    return longest
