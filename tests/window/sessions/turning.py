"""A lecturer grabs the crank, with the tools that Blender starts with."""

import cmath
import math

import bpy
import driver as ui
from driver import hands


def scene():
    return ui.window().scene


def add(example, **view):
    with ui.in_viewport():
        if any(obj.get("centrode") == "root" for obj in scene().objects):
            bpy.ops.centrode.delete()
        bpy.ops.centrode.add_example(example=example)
        for name, value in view.items():
            setattr(ui.tagged("root").centrode_view, name, value)
        bpy.ops.centrode.present()
        bpy.ops.ed.undo_push()
    ui.area().spaces.active.shading.show_cavity = False
    yield from range(2)


def pin(name):
    with ui.in_viewport():
        bpy.context.region_data.update()
    return ui.pixel(*ui.tagged(f"point:{name}").location)


def between(a, b, share=0.5):
    return tuple(round(p + (q - p) * share) for p, q in zip(a, b, strict=True))


def crank_angle():
    return math.degrees(cmath.phase(complex(*ui.place("A")) - complex(*ui.place("O")))) % 360


def selected():
    return {obj.get("centrode") for obj in bpy.context.view_layer.objects.selected}


def is_turning():
    return "CENTRODE_OT_turn" in ui.window().modal_operators


def hold(start, *way):
    yield from hands.move(start)
    yield from hands.send("LEFTMOUSE", "PRESS")
    for at in way:
        yield from hands.move(at)


def let_go():
    yield from hands.send("LEFTMOUSE", "RELEASE")


def round_the_hub(*degrees):
    hub = complex(*pin("O"))
    places = (hub + cmath.rect(120, math.radians(each)) for each in degrees)
    return [(round(each.real), round(each.imag)) for each in places]


def turn_a_flat_crank():
    yield from add("engine-slider-crank", camera="flat")
    before = ui.tagged("root")["centrode_definition"]
    yield from hold(pin("A"), *round_the_hub(20, 130, 250, 370, 450))
    yield from ui.wait_until(lambda: abs(crank_angle() - 90) < 2, 20)
    assert is_turning()
    yield from let_go()
    assert not is_turning() and ui.tagged("root")["centrode_definition"] == before
    yield from hold(pin("A"), *round_the_hub(70, 0, -60))
    yield from ui.wait_until(lambda: abs(crank_angle() - 300) < 2, 20)
    yield from hands.press("RIGHTMOUSE")
    yield from let_go()
    assert abs(crank_angle() - 90) < 2
    yield from hands.press("Z", ctrl=True)
    # Or the next drag would count as one with Ctrl.
    yield from hands.send("LEFT_CTRL", "RELEASE")
    assert scene().frame_current == 1


def pump_its_piston():
    """Past both dead centres, to where the crank stands at 90° again."""
    scene().frame_set(1 + scene().frame_end // 4)
    (x, y), start = pin("B"), crank_angle()
    yield from hold((x, y), (x - 20, y), (x - 300, y), (x, y))
    yield from ui.wait_until(lambda: abs(crank_angle() - (360 - start)) < 2, 20)
    for at in ((x + 300, y), (x, y)):
        yield from hands.move(at)
    yield from let_go()
    assert abs(crank_angle() - start) < 2


def catch_it_while_it_plays():
    with ui.in_viewport():
        bpy.ops.screen.animation_play()
    # The hub is the one place where the crank is sure to be.
    yield from hold(pin("O"), *round_the_hub(0, 40))
    assert is_turning() and not ui.window().screen.is_animation_playing
    yield from hands.press("ESC")
    yield from let_go()
    assert ui.window().screen.is_animation_playing
    with ui.in_viewport():
        bpy.ops.screen.animation_cancel()


def select_as_ever():
    frame, rod = scene().frame_current, between(pin("A"), pin("B"), 0.4)
    yield from hands.click(rod)
    assert selected() == {"link:rod"}
    x, y = pin("A")
    yield from hands.drag((x - 60, y + 150), (x + 20, y - 20))
    assert {"link:crank", "point:A"} < selected() and scene().frame_current == frame


def tear_nothing_off():
    def is_whole():
        rod = ui.tagged("link:rod")
        return math.dist(rod.location[:2], ui.place("A")) < 1e-3 and rod.scale[:] == (1, 1, 1)

    x, y = rod = between(pin("A"), pin("B"), 0.4)
    yield from hands.click(rod)
    frame = scene().frame_current
    for key in "SG":
        yield from hands.move(rod)
        yield from hands.press(key)
        yield from hands.click((x - 40, y - 30))
        assert is_whole() and (scene().frame_current != frame) == (key == "G")
    for tool in ("builtin.move", "builtin.select", "centrode.turn_tool"):
        with ui.in_viewport():
            bpy.ops.wm.tool_set_by_id(name=tool)
        scene().frame_set(1)
        yield from hold(between(pin("A"), pin("B"), 0.6), *round_the_hub(20, 60))
        yield from let_go()
        assert is_whole() and scene().frame_current != 1, tool
    with ui.in_viewport():
        bpy.ops.wm.tool_set_by_id(name="builtin.select_box")


def follow_the_pin(name, frames, within):
    """The hand goes where the pin is seen in these frames."""
    way = []
    for frame in (1, *frames):
        scene().frame_set(frame)
        way.append(pin(name))
    scene().frame_set(1)
    yield from hold(*way)
    yield from let_go()
    assert abs(scene().frame_current - frames[-1]) <= within, (name, scene().frame_current)


def turn_in_space():
    yield from add("crank-rocker", orbit="sway")
    yield from follow_the_pin("A", (10, 40, 70, 100), 3)
    yield from add("hooke-joint")
    last = scene().frame_end
    # What the hand holds is the yoke's surface, which is some way in front of A.
    yield from follow_the_pin("A", (last - 6, last - 14, last - 24, last - 36), 8)


ui.run(
    turn_a_flat_crank,
    pump_its_piston,
    catch_it_while_it_plays,
    select_as_ever,
    tear_nothing_off,
    turn_in_space,
)
