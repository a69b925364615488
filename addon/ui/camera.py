"""The panel for the camera."""

from __future__ import annotations

from typing import Any

import bpy

from ...kinematics_core.messages import template
from ..scene import rig
from .common import MechanismPanel


class CENTRODE_PT_camera(MechanismPanel, bpy.types.Panel):
    bl_label = template("Camera")
    bl_options = {"DEFAULT_CLOSED"}

    def show(self, layout: Any, context: Any, root: Any) -> None:
        settings, in_3d = root.centrode_view, layout.column()
        view = rig.draft_of(root).view
        in_3d.active = "3d" in view.cameras or view.is_spatial
        column = in_3d.column(align=True)
        column.prop(settings, "azimuth")
        column.prop(settings, "elevation")
        in_3d.prop(settings, "orbit")
        layout.prop(settings, "zoom")
        layout.prop(settings, "ride")


CLASSES = (CENTRODE_PT_camera,)
