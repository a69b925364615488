"""Runs inside the Blender application: finding one's way in Centrode's sidebar."""

import bpy
import driver as ui
from driver import hands

ALL = {
    each.__name__: each
    for each in bpy.types.Panel.__subclasses__()
    if each.__name__.startswith("CENTRODE_PT") and each.is_registered
}
# In pixels: less than the height of any field.
STRIDE = 16


def state():
    return bpy.context.window_manager.centrode_sidebar


def open_tab():
    ui.area().spaces.active.show_region_ui = True
    yield from range(8)
    ui.region("UI").active_panel_category = "Centrode"


def show_only(name):
    """Turn to the tab that has this panel."""
    state().gallery = name == "gallery"
    state().tab = getattr(ALL[f"CENTRODE_PT_{name}"], "tab", state().tab)
    ui.area().tag_redraw()
    yield from range(2)


def hovered():
    """The name of the property under the pointer."""
    with bpy.context.temp_override(window=ui.window(), area=ui.area(), region=ui.region("UI")):
        found = bpy.context.property
    return found[1] if found else ""


def find_field(ending, below=220):
    """Run the pointer down the sidebar until it is on this property. Returns where that is."""
    region = ui.region("UI")
    for y in range(region.y + region.height - below, region.y, -STRIDE):
        yield from hands.move((region.x + 100, y))
        if hovered().endswith(ending):
            return hands.at
    raise AssertionError(f"{ending} is not to be seen in the sidebar")


def find_dimension(name):
    """By its English label, as `set_dimension` takes it."""
    dimensions = ui.module("addon.ui.sidebar.dimensions").dimensions_of(ui.tagged("root"))
    number = [each.name.replace("–", "-") for each in dimensions].index(name)
    return (yield from find_field(f"_{number}"))


def scrolls():
    """Whether the sidebar is longer than the window has room for."""
    region = ui.region("UI")
    top = region.view2d.region_to_view(0, 0)[1]
    yield from hands.move((region.x + 12, region.y + region.height - 60))
    yield from hands.send("WHEELDOWNMOUSE", "PRESS")
    has_moved = abs(region.view2d.region_to_view(0, 0)[1] - top) > 1
    if has_moved:
        yield from hands.send("WHEELUPMOUSE", "PRESS")
    return has_moved
