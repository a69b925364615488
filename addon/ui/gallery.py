"""The sidebar's gallery of examples."""

from __future__ import annotations

from functools import cache
from pathlib import Path
from typing import Any

import bpy
import bpy.utils.previews

from ...kinematics_core.messages import joined, message, template
from .add_menu import from_library, topics
from .common import Sidebar, paragraph
from .properties import (
    EnumProperty,
)
from .wording import labelled

_THUMBNAILS = Path(__file__).with_name("thumbnails")


@cache
def _previews() -> Any:
    return bpy.utils.previews.new()


# Cached for Blender's sake too: it does not keep the strings of a dynamic list alive.
@cache
def _entries(topic: str) -> list[tuple[str, str, str, int, int]]:
    return [
        (
            name,
            each["name"],
            each["description"],
            _previews().load(name, str(_THUMBNAILS / f"{name}.png"), "IMAGE").icon_id,
            number,
        )
        for number, (name, each) in enumerate(topics()[topic].items())
    ]


# Blender evaluates a property's annotation where a lambda would not see this module's names.
def _topic_entries(gallery: Any, context: Any) -> list[tuple[str, str, str, int, int]]:
    return _entries(gallery.topic)


def _show_first(gallery: Any, context: Any) -> None:
    gallery.example = _entries(gallery.topic)[0][0]


class CentrodeGallery(bpy.types.PropertyGroup):
    topic: EnumProperty(
        name=template("Topic"),
        description=template("The kind of example to choose from"),
        items=[(topic, topic, "") for topic in topics()],
        update=_show_first,
    )
    example: EnumProperty(
        name=template("Example"),
        description=template("Click to see the topic's examples"),
        items=_topic_entries,
    )


class CENTRODE_PT_gallery(Sidebar, bpy.types.Panel):
    bl_label = template("Add")

    def draw(self, context: Any) -> None:
        layout: Any = self.layout
        gallery = context.window_manager.centrode_gallery
        row = layout.row(align=True)
        row.operator("centrode.new", icon="GREASEPENCIL")
        row.operator("centrode.open_file", **labelled(message("Open…")), icon="FILE_FOLDER")
        layout.prop(gallery, "topic", text="")
        layout.template_icon_view(gallery, "example", show_labels=True, scale=6, scale_popup=7)
        if chosen := topics()[gallery.topic].get(gallery.example):
            about = (from_library(chosen[key]) for key in ("name", "description"))
            paragraph(layout, context, joined(". ", about))
            layout.operator("centrode.add_example", icon="ADD").example = gallery.example


CLASSES = (CentrodeGallery, CENTRODE_PT_gallery)
POINTERS = ((bpy.types.WindowManager, "centrode_gallery", CentrodeGallery),)


def unregister() -> None:
    bpy.utils.previews.remove(_previews())
    _previews.cache_clear()
    _entries.cache_clear()
