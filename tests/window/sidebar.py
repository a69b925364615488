"""Runs inside the Blender application: opening Centrode's panels."""

import bpy
import driver as ui


def panels():
    return [
        each
        for each in bpy.types.Panel.__subclasses__()
        if each.__name__.startswith("CENTRODE_PT") and each.is_registered
    ]


ALL = {panel.__name__: panel for panel in panels()}


def show_only(*names):
    """Python cannot open a panel, so each is registered anew, open, and the others left out."""
    for panel in sorted(panels(), key=lambda each: not hasattr(each, "bl_parent_id")):
        bpy.utils.unregister_class(panel)
    for name in names:
        panel = ALL[f"CENTRODE_PT_{name}"]
        panel.bl_options, panel.bl_idname = set(), f"CENTRODE_PT_{name}_open"
        if parent := getattr(panel, "bl_parent_id", ""):
            panel.bl_parent_id = parent.removesuffix("_open") + "_open"
        bpy.utils.register_class(panel)
    ui.area().tag_redraw()
    yield from range(3)
    ui.region("UI").active_panel_category = "Centrode"


def open_tab():
    ui.area().spaces.active.show_region_ui = True
    yield from range(8)
    ui.region("UI").active_panel_category = "Centrode"
