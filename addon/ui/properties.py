"""Blender's kinds of property, with their names and items in our translation context."""

from __future__ import annotations

from functools import partial
from typing import Any

import bpy

from .wording import CONTEXT


def _in_our_context(kind: Any) -> Any:
    return partial(kind, translation_context=CONTEXT)


BoolProperty = _in_our_context(bpy.props.BoolProperty)
EnumProperty = _in_our_context(bpy.props.EnumProperty)
FloatProperty = _in_our_context(bpy.props.FloatProperty)
IntProperty = _in_our_context(bpy.props.IntProperty)
IntVectorProperty = _in_our_context(bpy.props.IntVectorProperty)
StringProperty = _in_our_context(bpy.props.StringProperty)
