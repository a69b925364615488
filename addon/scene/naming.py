"""A mechanism's name follows that of its root object."""

from __future__ import annotations

import re
from typing import Any

import bpy

from ...kinematics_core.reading.writing import dumps
from ...kinematics_core.sources import Source
from . import rig
from .tags import is_linked, tag_of

_NUMBERED = re.compile(r"\.\d{3,}$")
# In bytes: Blender before 5.0 cuts a longer name off, and at a whole letter.
_CUT_AT = 60


def stem(name: str) -> str:
    """Without the number that Blender adds to a name that is taken."""
    return _NUMBERED.sub("", name)


def meant(root: Any, before: str) -> str:
    """The name that the user has given, or nothing if only Blender has changed it. In
    "Problem 3.101" the number is the user's, unless there is a "Problem 3" too."""
    everything: Any = bpy.data.objects
    bare, title = stem(root.name), rig.draft_of(root).name
    if bare == before or (bare == stem(before) and before != title):
        return ""
    name = str(bare if bare in everything else root.name).strip()
    is_cut = len(name.encode()) >= _CUT_AT and title.startswith(name)
    return "" if is_cut or name == title else name


def follow(scene: Any, root: Any, before: str) -> bool:
    """Whether there was a new name to follow. A collection or scene named after it follows too."""
    if not (name := meant(root, before)):
        return False
    old, tables = rig.draft_of(root).name, Source(rig.definition_of(root)).definition()
    rig.refresh(scene, root, dumps(tables | {"name": name}))
    for block in (*filter(tag_of, root.users_collection), scene):
        if old in (block.name, stem(block.name)) and not is_linked(block):
            block.name = name
    return True
