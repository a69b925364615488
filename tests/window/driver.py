"""Runs inside the Blender application: a user's hands, as simulated events.

The parts of a session are generators. Each `yield` gives Blender time to handle the events and to
draw.
"""

import importlib
import os
import sys
import time
import traceback
from pathlib import Path

import bpy
from bpy_extras.view3d_utils import location_3d_to_region_2d
from mathutils import Vector

FOLDER = Path(os.environ["CENTRODE_TEST_FOLDER"])
CASES = Path(__file__).parents[1] / "cases"
PACKAGE = "bl_ext.user_default.centrode"


def window():
    return bpy.context.window_manager.windows[0]


def area():
    return next(each for each in window().screen.areas if each.type == "VIEW_3D")


def region(kind="WINDOW"):
    return next(each for each in area().regions if each.type == kind)


def in_viewport():
    return bpy.context.temp_override(window=window(), area=area(), region=region())


def tagged(key):
    return next(obj for obj in window().scene.objects if obj.get("centrode") == key)


def pixel(x, y, z=0):
    """Where a place of the mechanism is in the window."""
    world = tagged("root").matrix_world @ Vector((x, y, z))
    inside = location_3d_to_region_2d(region(), area().spaces.active.region_3d, world)
    return round(region().x + inside.x), round(region().y + inside.y)


def place(point):
    return (
        tagged(f"point:{point}").evaluated_get(bpy.context.evaluated_depsgraph_get()).location[:2]
    )


def head(point):
    """The z of a pin's head."""
    pin = tagged(f"point:{point}")
    return pin.location.z + max(vertex.co.z for vertex in pin.data.vertices)


def view_kind():
    return area().spaces.active.region_3d.view_perspective


def module(name):
    return importlib.import_module(f"{PACKAGE}.{name}")


def mechanism():
    return importlib.import_module(PACKAGE).loads(tagged("root")["centrode_definition"])


class Hands:
    def __init__(self):
        self.at = (0, 0)

    def send(self, kind, value, **more):
        window().event_simulate(kind, value, x=self.at[0], y=self.at[1], **more)
        yield

    def move(self, at):
        self.at = at
        yield from self.send("MOUSEMOVE", "NOTHING")

    def press(self, key, **more):
        yield from self.send(key, "PRESS", **more)
        yield from self.send(key, "RELEASE", **{k: v for k, v in more.items() if k != "unicode"})

    def click(self, at, **more):
        yield from self.move(at)
        yield from self.press("LEFTMOUSE", **more)

    def drag(self, start, end):
        yield from self.move(start)
        yield from self.send("LEFTMOUSE", "PRESS")
        for share in (0.3, 0.7, 1):
            yield from self.move(
                tuple(round(a + (b - a) * share) for a, b in zip(start, end, strict=True))
            )
        yield from self.send("LEFTMOUSE", "RELEASE")

    def type(self, text):
        for char in text:
            window().event_simulate("A", "PRESS", unicode=char, x=self.at[0], y=self.at[1])
            window().event_simulate("A", "RELEASE", x=self.at[0], y=self.at[1])
        yield


hands = Hands()


def wait_until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        yield


def photograph(name):
    """Blender's own screenshot is black on a virtual screen, so the test outside takes it."""
    yield from range(3)
    request = FOLDER / f"{name}.wanted"
    request.touch()
    yield from wait_until(lambda: not request.exists())


def run(*parts):
    def session():
        yield from hands.move((700, 500))
        for part in parts:
            yield from part()

    steps = session()

    def tick():
        try:
            next(steps)
            return 0.025
        except StopIteration:
            (FOLDER / "finished").touch()
        except BaseException:
            traceback.print_exc()
        sys.stdout.flush()
        sys.stderr.flush()
        os._exit(0)

    bpy.app.timers.register(tick, first_interval=1.0, persistent=True)
