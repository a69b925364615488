"""What a mechanism's file says about how to show it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from .messages import message


class OverlayWords(NamedTuple):
    """For the panel."""

    title: str
    description: str


THEMES = ("light", "dark")
CAMERAS = ("flat", "3d")
ORBITS = ("none", "sway", "turn")
# The least and the most of each of the camera's numbers. Below the horizon is the floor.
CAMERA_RANGES = {"azimuth": (-360.0, 360.0), "elevation": (0.0, 90.0), "zoom": (0.1, 10.0)}
# The keys that mean nothing in the flat view.
KEYS_OF_3D = ("azimuth", "elevation", "orbit")
OVERLAYS = {
    "names": OverlayWords(message("Names"), message("The names of the points")),
    "paths": OverlayWords(message("Paths"), message("The paths that points trace")),
    "velocity": OverlayWords(message("Velocity"), message("An arrow for each point's velocity")),
    "instant-centre": OverlayWords(
        message("Instant Centre"),
        message("Each link's instant centre, the perpendiculars that locate it, and ω"),
    ),
    "values": OverlayWords(
        message("Values"), message("A table of live values for the other overlays")
    ),
    "velocity-plan": OverlayWords(
        message("Velocity Polygon"), message("The velocity polygon, beside the mechanism")
    ),
    "acceleration": OverlayWords(
        message("Acceleration"),
        message("Accelerations with their normal and tangential parts, ε, and the centre Q"),
    ),
    "acceleration-plan": OverlayWords(
        message("Acceleration Polygon"),
        message("The acceleration polygon, with normal, tangential and Coriolis terms"),
    ),
    "relative": OverlayWords(
        message("Relative"),
        message("A point's velocity or acceleration as that of a pole plus a relative one"),
    ),
    "coriolis": OverlayWords(
        message("Coriolis"),
        message("Transport, relative and Coriolis parts at a block on a moving guide"),
    ),
    "projections": OverlayWords(
        message("Projections"),
        message("The equal projections of two velocities on the line through their points"),
    ),
    "distribution": OverlayWords(
        message("Distribution"),
        message("Velocities along a bar or across a wheel, with the line through their tips"),
    ),
    "centrodes": OverlayWords(
        message("Centrodes"), message("The moving centrode rolling on the fixed one")
    ),
    "kennedy": OverlayWords(
        message("Kennedy"),
        message("The relative centres of all pairs of links, and Aronhold–Kennedy lines"),
    ),
    "curvature": OverlayWords(
        message("Curvature"), message("A path's centre of curvature and osculating circle")
    ),
    "ghosts": OverlayWords(
        message("Ghosts"),
        message("Numbered positions over the cycle, with extreme and dead positions"),
    ),
    "groups": OverlayWords(
        message("Groups"), message("Links coloured by Assur group, and a triad's Assur points")
    ),
    "trace": OverlayWords(message("Trace"), message("Paths drawn as their points generate them")),
    "mesh": OverlayWords(
        message("Mesh"),
        message("Gear circles and the line of action, with a close-up of the teeth in contact"),
    ),
    "equivalent": OverlayWords(
        message("Equivalent"),
        message("The linkage of lower pairs that stands for a cam or for teeth"),
    ),
    "conjugate": OverlayWords(
        message("Conjugate"),
        message("A gear's own tooth profile, its conjugate, and their path of contact"),
    ),
    "speed-rays": OverlayWords(
        message("Speed Rays"), message("Rim speed against diameter for a set of spindle speeds")
    ),
    "charts": OverlayWords(
        message("Charts"), message("Charts of a point's or link's motion, with a moving cursor")
    ),
}
DEFAULT_OVERLAYS = ("names", "paths", "velocity", "instant-centre", "values")
LESSONS = ("instant-centre", "velocity-plan", "acceleration-plan", "decomposition")
NOTATIONS = {
    "alpha": message("α for ε"),
    "w": message("w for a"),
    "comma": message("a decimal comma"),
}
SCALES = ("velocity", "acceleration", "velocity-plan", "acceleration-plan")
CHART_AXES = ("drive", "time", "travel")
CHART_QUANTITIES = ("position", "velocity", "acceleration")

# Overlays, each with the links or points it is drawn for; with none, it makes its own choice.
# A target such as "B/A" names several things that belong together.
Overlays = Mapping[str, tuple[str, ...]]


@dataclass(frozen=True)
class LessonStep:
    """In this order, it may: swing to another camera, play for so many cycles, play on to a drive
    value and freeze there, hide overlays, and reveal overlays line by line."""

    caption: str = ""
    camera: str = ""
    play: float = 0.0
    freeze: float | None = None
    hide: tuple[str, ...] = ()
    reveal: Overlays = field(default_factory=dict)
    seconds: float | None = None


@dataclass(frozen=True)
class View:
    show: Overlays = field(default_factory=lambda: dict.fromkeys(DEFAULT_OVERLAYS, ()))
    theme: str = "light"
    camera: str = "flat"
    # In degrees: how far the 3D camera stands to the right of the front, and above the horizon.
    azimuth: float = 25.0
    elevation: float = 16.0
    zoom: float = 1.0
    # "sway" or "turn", if any.
    orbit: str = ""
    # The link that carries the camera, if any.
    ride: str = ""
    # Real seconds to play once, in place of the cycle.
    duration: float | None = None
    # Seconds of video for one cycle.
    seconds: float | None = None
    # What an arrow one unit of length long stands for.
    scales: Mapping[str, float] = field(default_factory=dict)
    notation: tuple[str, ...] = ()
    turn_plan: bool = False
    ghosts: int = 12
    chart_against: str = "drive"
    chart_quantities: tuple[str, ...] = CHART_QUANTITIES
    # In rpm.
    spindle_speeds: tuple[float, ...] = ()
    # A generated lesson, and the drive value at which it freezes; or the file's own steps.
    lesson: str = ""
    at: float | None = None
    steps: tuple[LessonStep, ...] = ()

    @property
    def cameras(self) -> set[str]:
        """Its own, and those that its steps swing to."""
        return {self.camera, *(step.camera for step in self.steps if step.camera)}

    def as_drawing(self) -> View:
        """Flat and whole, as the ground sees it."""
        steps = tuple(replace(step, camera="") for step in self.steps)
        return replace(self, camera="flat", zoom=1.0, ride="", steps=steps)

    @property
    def a(self) -> str:
        return "w" if "w" in self.notation else "a"

    @property
    def epsilon(self) -> str:
        return "α" if "alpha" in self.notation else "ε"

    @property
    def point(self) -> str:
        return "," if "comma" in self.notation else "."


def entries(show: Overlays) -> list[str]:
    """Overlays as a file lists them: "velocity", "paths:B+C"."""
    found = []
    for name, targets in show.items():
        if any("+" in target for target in targets):
            found += [f"{name}:{target}" for target in targets]
        else:
            found.append(f"{name}:{'+'.join(targets)}" if targets else name)
    return found
