"""A lesson as a timeline: when the mechanism plays and rests, and what is seen and said when."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import TypeVar

import numpy as np

from ...continuation.positions import next_time_at
from ...errors import InputError
from ...maths.arrays import Array, Values
from ...messages import message
from ...view import DEFAULT_OVERLAYS, LessonStep, View
from ..base_context import BaseContext
from ..context import Context
from ..items import FarCentre, Item, Readout
from ..overlays import Overlay
from ..primitives import ALWAYS, Drawn
from ..text import Text, plain, text
from ..timeline import MAX_FRAMES, Timeline
from .by_centres import ByCentres
from .by_polygon import ByPolygon
from .decomposition import Decomposition
from .wording import Step

_Context = TypeVar("_Context", bound=BaseContext)

# The overlays that a method's steps draw into, besides its own.
_COMPANIONS = {
    "instant-centre": "velocity",
    "velocity-plan": "velocity",
    "acceleration-plan": "acceleration",
}
_QUIET = ("names", "paths", "values")
_SHORTEST_REST, _LETTERS_A_SECOND, _ANIMATION, _SWING = 2.5, 22, 1.5, 2.0
# In seconds: far beyond the most frames, which are refused later, but not enough to overflow.
_LONGEST_REST = 1e6


def method_steps(method: str, context: Context, frame: int) -> list[Step]:
    if method == "instant-centre":
        return list(ByCentres(context, frame).steps())
    return list(ByPolygon(context, frame, 1 if method == "velocity-plan" else 2).steps())


def lesson_view(view: View) -> View:
    """The view with a generated lesson spelled out as steps, and with all that steps reveal."""
    show, steps = dict(view.show), view.steps
    if view.lesson:
        own = {view.lesson, _COMPANIONS.get(view.lesson)}
        show = {
            n: targets
            for n, targets in show.items()
            if n in _QUIET or n not in (*DEFAULT_OVERLAYS, *own)
        }
        if view.lesson == "decomposition":
            show.pop("paths", None)
        reveal = dict.fromkeys(filter(None, (view.lesson, _COMPANIONS.get(view.lesson))), ())
        # Right angles and parallels, which constructions are made of, look true only when flat.
        steps = (
            LessonStep(play=1, freeze=view.at),
            LessonStep(camera="flat", reveal=reveal),
            LessonStep(camera=view.camera, play=1),
        )
    for step in steps:
        show |= {name: targets or show.get(name, ()) for name, targets in step.reveal.items()}
    return replace(view, show=show, steps=steps)


@dataclass
class Script:
    """Built frame by frame. `events` are (frame, overlay or step, whether it is seen from then
    on). `flatness` runs from 0 for the 3D view to 1 for the flat one."""

    pace: Timeline
    duration: float
    camera: str
    times: list[float] = field(default_factory=list)
    rests: list[int] = field(default_factory=list)
    frozen: list[bool] = field(default_factory=list)
    playing: list[bool] = field(default_factory=list)
    flatness: list[float] = field(default_factory=list)
    events: list[tuple[int, str, bool]] = field(default_factory=list)
    captions: list[tuple[int, Text]] = field(default_factory=list)
    animations: dict[str, tuple[int, int]] = field(default_factory=dict)
    decomposed_at: int | None = None
    now: float = 0.0

    def play_until(self, end: float) -> None:
        count = round((end - self.now) / self.duration * self.pace.length)
        times = np.linspace(self.now, end, min(count, MAX_FRAMES + 1), endpoint=False)
        self._add(times.tolist(), 1, False, playing=True)
        self.now = end

    def swing_to(self, camera: str) -> None:
        """The mechanism waits meanwhile, with all that was in the picture."""
        if camera == self.camera:
            return
        count, self.camera = max(round(_SWING * self.pace.fps), 1), camera
        self._add([self.now] * count, 1, bool(self.frozen and self.frozen[-1]))
        share = _eased(np.arange(count) / count)
        self.flatness[-count:] = (share if camera == "flat" else 1 - share).tolist()

    def _add(self, times: list[float], rest: int, frozen: bool, playing: bool = False) -> None:
        self.times += times
        self.rests += [rest] * len(times)
        self.frozen += [frozen] * len(times)
        self.playing += [playing] * len(times)
        self.flatness += [float(self.camera == "flat")] * len(times)
        if sum(self.rests) > MAX_FRAMES:
            raise InputError(
                message("the lesson is longer than {most:,} frames", most=MAX_FRAMES), ("step",)
            )

    def rest(self, step: Step, seconds: float | None) -> None:
        self.captions.append((len(self.times), step.caption))
        self.events += [(len(self.times), tag, True) for tag in step.reveals]
        if step.is_animated:
            count = max(round(_ANIMATION * self.pace.fps), 1)
            self.animations[step.reveals[0]] = len(self.times), count
            self._add([self.now] * count, 1, True)
        seconds = seconds or max(_SHORTEST_REST, len(plain(step.caption)) / _LETTERS_A_SECOND)
        self._add([self.now], max(round(min(seconds, _LONGEST_REST) * self.pace.fps), 2), True)

    def timeline(self, repeats: bool) -> Timeline:
        starts = np.append(0, np.cumsum(self.rests))
        marks = {
            int(starts[at]): plain(caption) for at, caption in self.captions if at < len(self.times)
        }
        named = tuple(
            (at, f"{k}. {name}"[:48].rstrip()) for k, (at, name) in enumerate(marks.items(), 1)
        )
        times = np.array(self.times)
        times = times % self.duration if repeats else times
        return replace(
            self.pace,
            times=times,
            starts=starts[:-1],
            length=int(starts[-1]),
            loops=False,
            marks=named,
        )

    def seen(self, overlay: str, step: str) -> Values:
        """For each frame. A primitive appears with its own step, or else when its overlay is
        whole."""
        first = next((on for _, name, on in self.events if name == overlay), None)
        if first is None or step == ALWAYS:
            return True
        seen = np.full(len(self.times), not first)
        for at, name, on in self.events:
            if name in (overlay, step):
                seen[at:] = on
        return seen

    def progress(self, tag: str) -> Array:
        start, count = self.animations[tag]
        return _eased(np.clip((np.arange(len(self.times)) - start + 1) / (count + 1), 0, 1))


def _eased(share: Array) -> Array:
    return share * share * (3 - 2 * share)


def write_script(
    view: View, pace: Timeline, context_at: Callable[[float], _Context],
    overlays: Mapping[str, Overlay[_Context]],
) -> Script:  # fmt: skip
    """`context_at` gives a context whose last frame is at a time of the cycle."""
    first = context_at(0.0)
    solver, cycle = first.solver, first.cycle
    script = Script(pace, cycle.duration, view.camera)
    for step in view.steps:
        start, said = len(script.times), len(script.captions)
        script.swing_to(step.camera or script.camera)
        end = script.now + step.play * cycle.duration
        if cycle.kind == "once":
            # It cannot come round again, so an opening run would leave nothing to resume.
            end = script.now if view.lesson and step is view.steps[0] else min(end, cycle.duration)
        if step.freeze is not None:
            end = next_time_at(solver, cycle, step.freeze, end)
        if end > script.now:
            script.captions.append((len(script.times), text(step.caption)))
            script.play_until(end)
        script.events += [(len(script.times), name, False) for name in step.hide]
        if step.reveal:
            _reveal(script, step, context_at(script.now), overlays)
        elif (
            (step.freeze is not None and not view.lesson)
            or not (step.play or step.hide)
            or step.seconds
        ):
            script.rest(Step(text(step.caption)), step.seconds)
        if step.caption and len(script.captions) > said:
            # It stands from the start of the swing.
            script.captions[said] = start, script.captions[said][1]
    if not script.times or 0 < script.flatness[-1] < 1:
        script.rest(Step(()), None)
    return script


def _reveal(
    script: Script, step: LessonStep, context: _Context, overlays: Mapping[str, Overlay[_Context]]
) -> None:
    frame = len(context.motion.times) - 1
    lines: list[Step] = []
    companions = {_COMPANIONS.get(name) for name in step.reveal}
    for name, targets in step.reveal.items():
        if name == "decomposition" and isinstance(context, Context):
            script.decomposed_at = len(script.times)
            lines += Decomposition(context, frame).steps()
        elif name in _COMPANIONS and not targets and isinstance(context, Context):
            lines += method_steps(name, context, frame)
        elif name not in companions:
            items = overlays[name].draw(context, targets) if name in overlays else ()
            lines += _line_by_line(items, text(step.caption))
    if step.caption and not any(line.say == text(step.caption) for line in lines[:1]):
        lines.insert(0, Step(text(step.caption)))
    for line in lines or [Step(())]:
        script.rest(line, step.seconds)
    script.events += [(len(script.times) - 1, name, True) for name in step.reveal]


def _line_by_line(items: Iterable[Item], caption: Text) -> list[Step]:
    """An overlay with no method of its own comes in the order in which it is drawn."""
    tags = list(
        dict.fromkeys(
            step_of(item) for item in items if isinstance(item, Drawn | FarCentre | Readout)
        )
    )
    batches = np.array_split(np.array(tags, object), max(min(len(tags), 8), 1))
    return [Step(caption, reveals=tuple(batch)) for batch in batches]


def step_of(item: Drawn | FarCentre | Readout) -> str:
    return item.step or item.key.removesuffix(":label")
