"""What a mechanism is made of: its pairs, its mobility and its Assur groups."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass

from ..errors import counted, listing
from ..model.mechanism import Mechanism
from ..model.pairs import CircleRoll, LineRoll, Slider
from ..solver.equations import Equation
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

    def __str__(self) -> str:
        if self.class_ < 2:
            return self.kind
        numeral = ROMAN[self.class_] if self.class_ < len(ROMAN) else self.class_
        return f"{self.kind}{' dyad' * self.kind.isupper()}, class {numeral}, order {self.order}"


@dataclass(frozen=True)
class Structure:
    """`links` counts the ground. Rolling pairs are among the higher ones, but take two freedoms."""

    links: int
    lower_pairs: int
    higher_pairs: int
    rolling_pairs: int
    grubler: int
    mobility: int
    # Why Grübler's count and the mobility differ, if they do.
    reason: str
    groups: tuple[AssurGroup, ...]

    @property
    def formula(self) -> str:
        rolling = f" − 2·{self.rolling_pairs}" * bool(self.rolling_pairs)
        sliding = self.higher_pairs - self.rolling_pairs
        count = str(self.grubler).replace("-", "−")
        return f"3·({self.links} − 1) − 2·{self.lower_pairs}{rolling} − {sliding} = {count}"


def count_pairs(mechanism: Mechanism) -> tuple[int, int, int]:
    """Lower pairs, higher pairs, and how many of the higher ones roll without slip."""
    pins = sum(len(holders) - 1 for holders in mechanism.holders.values())
    sliders = sum(isinstance(pair, Slider) for pair in mechanism.pairs)
    rolling = sum(isinstance(pair, LineRoll | CircleRoll) for pair in mechanism.pairs)
    return pins + sliders, len(mechanism.pairs) - sliders, rolling


def structure_of(solver: Solver) -> Structure:
    mechanism, system = solver.mechanism, solver.system
    lower, higher, rolling = count_pairs(mechanism)
    grubler = 3 * (len(mechanism.links) - 1) - 2 * lower - higher - rolling
    mobility = len(mechanism.drives)
    reason = ""
    if redundant := mobility - grubler:
        links = [
            system.names[k] for group in solver.chain.groups if group.surplus for k in group.links
        ]
        reason = (
            f"{counted(redundant, 'constraint')} on {listing(links)} "
            f"{'repeats' if redundant == 1 else 'repeat'} what the other pairs enforce already; "
            "it moves only because its dimensions agree"
        )
    groups = tuple(_classify(system, group) for group in solver.chain.groups)
    return Structure(
        len(mechanism.links), lower, higher, rolling, grubler, mobility, reason, groups
    )


def _joints(system: System, group: Group) -> list[tuple[set[int], str, Equation]]:
    """For each pair: the group's links that it joins, and R, P or H for its kind."""
    joints, seen = [], set()
    for equation in group.equations:
        if pin := equation.pin:
            joints.append(({pin.start.link, pin.end.link} & set(group.links), "R", equation))
        elif equation.pair is not None and equation.pair not in seen:
            seen.add(equation.pair)
            pair = system.mechanism.pairs[equation.pair]
            kind = (
                "P"
                if isinstance(pair, Slider)
                else "R"
                if isinstance(pair, LineRoll | CircleRoll)
                else "H"
            )
            ends = {link for _, measure in equation.terms for link in measure.links}
            joints.append((ends & set(group.links), kind, equation))
    return joints


def _classify(system: System, group: Group) -> AssurGroup:
    names = tuple(system.names[link] for link in sorted(group.links))
    joints = _joints(system, group)
    outer = [kind for ends, kind, _ in joints if len(ends) == 1]
    driven = any(equation.drive is not None for equation in group.equations)
    if len(names) == 1 and driven:
        return AssurGroup(names, "driving link", 1, len(outer))
    if len(names) == 1 and "H" not in outer:
        kind = "rolling link" if any(e.is_phase for e in group.equations) else "link"
        return AssurGroup(names, f"{kind} with a redundant constraint", 1, len(outer))
    # An outer higher pair stands for a further link, whose other pair is an inner one.
    inner = {
        (link, equation.label)
        for ends, kind, equation in joints
        for link in ends
        if len(ends) == 2 or kind == "H"
    }
    on_one_link = max(Counter(link for link, _ in inner).values(), default=0)
    loop = _longest_loop([(*ends, 1 + (kind == "H")) for ends, kind, _ in joints if len(ends) == 2])
    class_ = max(2, on_one_link, loop) if len(names) > 1 else 2
    if driven:
        kind = "driven group"
    elif not isinstance(group.method, Loops) and not any(e.is_phase for e in group.equations):
        kind = type(group.method).__name__
    elif class_ == 2:
        kind = (
            "dyad with a higher pair"
            if any(e.pair is not None and (e.is_phase or k == "H") for _, k, e in joints)
            else "dyad"
        )
    elif (class_, len(outer)) == (3, 3):
        kind = "triad"
    else:
        kind = "four-link closed group" if (loop, len(outer)) == (4, 2) else "group"
    return AssurGroup(names, kind, class_, len(outer))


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
