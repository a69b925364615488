"""Reading the marks of a figure in space, and rates found from its solids' poses alone."""

import tomllib
from functools import cache
from pathlib import Path
from unittest.mock import patch

import numpy as np

import centrode
from centrode.kinematics_core.figures.compose import compose
from centrode.kinematics_core.figures.shells import revolved
from centrode.kinematics_core.figures.spatial.machine.model import Machine
from centrode.kinematics_core.spatial.solver.solved import cycle_of, solver_of
from support.figures import spelled
from support.quantities import worth

CASES = Path(__file__).parents[1] / "cases" / "spatial"
FRAMES = 14
_STEP = 1e-3


def case(name):
    return tomllib.loads((CASES / f"{name}.toml").read_text("utf-8"))


def _beads(sweep):
    """A small body at each point. Marks need no more, and a whole machine takes far longer."""
    mechanism = sweep.mechanism
    bead = revolved(0.02 * mechanism.size * np.array([-1j, 1, 1j]), "metal", 6)
    links = {
        name: tuple(bead.placed(place, np.eye(3)) for place in [link.anchor, *link.shape.values()])
        for name, link in mechanism.links.items()
    }
    return Machine(links, -mechanism.size)


@patch("centrode.kinematics_core.figures.spatial.compose.machine_of", _beads)
def figure_from(definition, *overlays, frames=FRAMES, **view):
    return compose(centrode.build({**definition, "view": {"show": list(overlays), **view}}), frames)


@cache
def figure_of(name, *overlays, **view):
    lists = {key: list(value) for key, value in view.items() if isinstance(value, tuple)}
    return figure_from(case(name), *overlays, **view | lists)


def mark(figure, key):
    return next(each for each in figure.drawn if each.key == key)


def shown(figure, key):
    found = [each.shown for each in figure.drawn if each.key == key]
    return np.broadcast_to(found[0] if found else False, len(figure.timeline.times))


def per_frame(figure, vectors):
    return np.broadcast_to(vectors, (len(figure.timeline.times), 3))


def norm(vectors):
    return np.linalg.norm(vectors, axis=-1)


def unit(vectors):
    return vectors / norm(vectors)[..., None]


def span(figure, key):
    return per_frame(figure, mark(figure, key).end - mark(figure, key).start)


def read(figure, key, bar):
    """What an arrow stands for, by the bar at the foot, as a viewer would measure it."""
    number, symbol = spelled(mark(figure, f"scale:{bar}:label").text).split()
    amount = float(number) * (1 if "rad" in symbol else worth(symbol, figure.mechanism.unit))
    sample = mark(figure, f"scale:{bar}")
    return span(figure, key) * amount / abs(sample.end - sample.start) / figure.camera.length_scale


def value(figure, key):
    number = mark(figure, f"value:{key}")
    return np.broadcast_to(number.value * 10.0**number.digits.exponent, len(figure.timeline.times))


def ring_axis(figure, key):
    """The unit vector about which a ring's head turns right-handed."""
    centre, head = mark(figure, key).centre, mark(figure, f"{key}:head")
    return per_frame(figure, unit(np.cross(head.start - centre, head.end - centre)))


def curve_lines(figure, key, frame):
    curve = mark(figure, key).at(frame)
    axes = np.eye(3) if curve.axes is None else curve.axes
    return [curve.place + line @ axes for line in curve.lines]


class Differences:
    """Central differences of places and orientations at a figure's frames, or at other times."""

    def __init__(self, figure, times=None):
        mechanism = figure.mechanism
        times = figure.timeline.times if times is None else times
        solver, cycle = solver_of(mechanism), cycle_of(mechanism)
        self.motions = [cycle.motion(solver, times + k * _STEP / 4) for k in (-1, 0, 1)]

    def _jet(self, values):
        before, now, after = values
        return now, (after - before) / (_STEP / 2), (after - 2 * now + before) / (_STEP / 4) ** 2

    def point(self, name):
        return self._jet([motion.position(name) for motion in self.motions])

    def link(self, name, against=None):
        """ω and ε in fixed axes: for the axes e of a link, ω = Σ e × e′/2 and ε = Σ e × e″/2.
        Against another link, they are differenced in that one's frame."""
        frames = [m.of_link(against or m.mechanism.ground).axes for m in self.motions]
        own = [
            m.of_link(name).axes @ f.swapaxes(1, 2)
            for m, f in zip(self.motions, frames, strict=True)
        ]
        axes, *rates = self._jet(own)
        return [np.einsum("fi,fij->fj", np.cross(axes, r).sum(1) / 2, frames[1]) for r in rates]

    def velocity_at(self, link, places):
        """Of the link's own points that are at these places."""
        own = self.motions[1].of_link(link).own(places)
        return self._jet([motion.of_link(link).place(own) for motion in self.motions])[1]


def assert_close(found, wanted, share=1e-4):
    assert np.abs(found - wanted).max() <= share * np.abs(wanted).max()
