"""What shows where the mechanism is driven: a handle, or a motor."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from ....maths import space
from ....maths.arrays import Array
from ....spatial.model.mechanism import Drive
from ...markers import circle
from ...shells import Shell
from .envelopes import capsules, drum, gaps
from .kit import Design, Joint, Part, stacked
from .site import Site
from .sizes import ALIGNED, HOUSING, PAD_FACE, SLIGHT
from .stock import cylinder, fluted, turned
from .vectors import Line, frame

# The radius and length of a motor on the frame, and the share of that for one that rides on a link.
_MOTOR, _RIDING = (2.4, 5.4), 0.6
# The hollow in its flange, for the head of the pin.
_RECESS = 1.0, 0.5
# How far it may enter the envelope of a standard, which is fuller than that.
_NESTLING = 0.35
_GRIP = np.array([0, 0.5, 0.5, 0.85, 0.85, 0]) + 1j * np.array([0, 0, 0.8, 2.6, 3.8, 3.8])


def handles(
    site: Site, drive: Drive, joints: Sequence[Joint], designs: Sequence[Design]
) -> Iterator[Part]:
    """On a crank that has nothing to do but to be turned."""
    if not (drive.turns and drive.pair and drive.on == site.ground):
        return
    axis = site.line(drive.pair, drive.link)
    if any(axis.distance(hold.place) > 1 for hold in site.holds[drive.link]):
        return
    for joint, design in zip(joints, designs, strict=True):
        for port in design.ports.get(drive.link, ()) if joint.is_leaf else ():
            if port.radius and port.line.is_parallel(axis) and axis.distance(port.place) > 3:
                outwards = 1 if (port.place - axis.origin) @ port.axis >= 0 else -1
                for way in (outwards * port.axis, -outwards * port.axis):
                    line = Line(port.place + (PAD_FACE - 0.05) * way, way)
                    drums = capsules(line.at(0.8), line.at(3.1), 0.88)
                    yield Part(drive.link, drums, partial(_grip, line))


def _grip(line: Line) -> list[Shell]:
    return [turned(line, _GRIP, "rubber", 0.6)]


def motors(
    site: Site, drive: Drive, joints: Sequence[Joint], designs: Sequence[Design]
) -> Iterator[Part]:
    """On the outer face of the driven link's bearing."""
    for joint, design in zip(joints, designs, strict=True):
        if drive.pair in joint.pairs and drive.turns:
            own = design.ports[drive.link][0].place
            station = site.line(drive.pair, drive.link).station(own) if drive.pair else 0.0
            faces = [face for link, face in design.ends if link == drive.on]
            home = site.line(drive.pair, drive.on).at(station) if drive.pair else own
            for face in sorted(faces, key=lambda each: round(-each.station(home), 3)):
                for share in (1.0, 0.75) if drive.on == site.ground else (_RIDING,):
                    radius, length = (share * each for each in _MOTOR)
                    drums = stacked(
                        drum(face, 0.0, _RECESS[1], radius, _RECESS[0]),
                        drum(face, _RECESS[1], length, radius),
                    )
                    yield Part(drive.on, drums, partial(_motor, face, radius, length))


def is_free(motor: Part, drums: Array) -> bool:
    """Of the drums of its own link, but for a pedestal that it sits on."""
    centre, axis = motor.drums[0, :3], motor.drums[0, 3:6]
    aside = space.length(np.cross(drums[:, :3] - centre, axis)) > SLIGHT
    aside |= np.abs(drums[:, 3:6] @ axis) < 1 - ALIGNED
    aside |= drums[:, 8] > HOUSING + 1e-6
    return bool((gaps(drums[aside], motor.beads) > -_NESTLING).all())


def _motor(line: Line, radius: float, length: float) -> Iterator[Shell]:
    """Flange, ribbed housing and fan cowl."""
    bore, depth = _RECESS
    yield cylinder(line, -0.03, depth + 0.3, radius, "metal", bore)
    ribs = np.tile([0.97, 0.97, 0.83, 0.83], 18) * circle(radius, corners=72)
    yield fluted(line.origin, frame(line.axis), ribs, (depth, 0.8 * length), "bedplate")
    cowl = np.array([0, radius, radius, 0]) + 1j * length * np.array([0.72, 0.72, 1, 1])
    yield turned(line, cowl, "rubber", 0.45)
