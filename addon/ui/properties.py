"""Blender's kinds of property, with their names and items in our translation context."""

from __future__ import annotations

from typing import Any

import bpy

from .wording import context_of


def _in_our_context(kind: Any) -> Any:
    def declare(**options: Any) -> Any:
        # Blender looks an enum's items up in the context of its name.
        return kind(translation_context=context_of(options.get("name", "")), **options)

    return declare


BoolProperty = _in_our_context(bpy.props.BoolProperty)
EnumProperty = _in_our_context(bpy.props.EnumProperty)
FloatProperty = _in_our_context(bpy.props.FloatProperty)
FloatVectorProperty = _in_our_context(bpy.props.FloatVectorProperty)
IntProperty = _in_our_context(bpy.props.IntProperty)
IntVectorProperty = _in_our_context(bpy.props.IntVectorProperty)
StringProperty = _in_our_context(bpy.props.StringProperty)
