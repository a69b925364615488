"""A picture to trace: an image empty, over the paper and under the links."""

from __future__ import annotations

import cmath
from pathlib import Path
from typing import Any

import bpy

from ...kinematics_core.errors import InputError
from ...kinematics_core.figures.box import Box
from ...kinematics_core.messages import message
from . import scene_setup
from .tags import TAG, tag_of

KEY = "picture"
# In heights of the paper, which is a hundredth of that behind the links: one layer over it.
_LAYER = 0.003
_OPACITY = 0.85


def _child(root: Any, key: str) -> Any:
    return next((obj for obj in root.children if tag_of(obj) == key), None)


def of(root: Any) -> Any:
    """The mechanism's picture, or None."""
    obj = _child(root, KEY)
    return obj if obj and obj.data else None


def load(path: str) -> Any:
    """The image, packed so that the .blend needs the file no more."""
    if not Path(path).is_file():
        raise InputError(message("there is no file '{path}'", path=path))
    try:
        image: Any = bpy.data.images.load(path)
    except RuntimeError:
        image = None
    if image is None or image.source != "FILE" or not min(image.size):
        if image:
            bpy.data.images.remove(image)
        raise InputError(
            message(
                "'{name}' is no picture that Blender can read; save the page as PNG or JPEG",
                name=Path(path).name,
            )
        )
    image.pack()
    return image


def add(root: Any, image: Any, frame: Box) -> None:
    """As large as fits into the frame. A rebuild gives it its depth."""
    obj: Any = bpy.data.objects.new(KEY, None)
    obj[TAG], obj.parent, obj.empty_display_type, obj.data = KEY, root, "IMAGE", image
    obj.empty_display_size, obj.empty_image_offset = 1, (-0.5, -0.5)
    obj.hide_render = obj.hide_select = obj.use_empty_image_alpha = True
    obj.color[3], obj.show_empty_image_perspective = _OPACITY, False
    root.users_collection[0].objects.link(obj)
    _place(obj, frame.centre, frame.fit(_own_box(obj)))


def _own_box(obj: Any) -> Box:
    """Blender gives an image's longer side the empty's size."""
    size = complex(*obj.data.size)
    half = size / (2 * max(size.real, size.imag, 1))
    return Box(-half, half)


def _placement(obj: Any) -> tuple[complex, complex]:
    """Its middle, and its longer side's length and turn as one factor."""
    return complex(*obj.location[:2]), cmath.rect(obj.scale.x, obj.rotation_euler.z)


def _place(obj: Any, middle: complex, factor: complex) -> None:
    obj.location[:2] = middle.real, middle.imag
    obj.scale, obj.rotation_euler.z = [abs(factor)] * 3, cmath.phase(factor)


def corners(root: Any) -> list[complex]:
    """None without a picture."""
    if not (obj := of(root)):
        return []
    middle, factor = _placement(obj)
    return [complex(middle + factor * corner) for corner in _own_box(obj).corners]


def move(root: Any, factor: complex, shift: complex = 0j) -> None:
    """Take each of its places p to factor·p + shift."""
    if obj := of(root):
        middle, own = _placement(obj)
        _place(obj, factor * middle + shift, factor * own)


def dim(root: Any) -> None:
    """Fainter, then hidden, and then as it was at first."""
    if not (obj := of(root)):
        return
    if not obj.show_empty_image_orthographic:
        obj.color[3], obj.show_empty_image_orthographic = _OPACITY, True
    elif obj.color[3] > 0.7 * _OPACITY:
        obj.color[3] = 0.6 * _OPACITY
    else:
        obj.show_empty_image_orthographic = False


def level(root: Any, layer: int = 1) -> float:
    """The z of a layer between the flat drawing's paper and its links."""
    paper = _child(root, "backdrop")
    return float(paper.location.z + layer * _LAYER * paper.scale.y) if paper else 0.0


def lay(root: Any, is_flat: bool) -> None:
    """After a rebuild. It would only be in the way of a machine."""
    if obj := of(root):
        obj.location.z = level(root)
        if obj.hide_viewport == is_flat:
            obj.hide_viewport = not is_flat


def reveal(area: Any, scene: Any, root: Any, is_wanted: bool = True) -> None:
    """Blender shows an image empty only with the overlay Extras, which also shows the lamps. A
    scene that is set up gets that only while there is something to trace."""
    space, is_set_up = area.spaces.active, bool(scene_setup.key_of(scene))
    if of(root) and (is_wanted or is_set_up):
        space.overlay.show_extras = is_wanted
        if is_set_up:
            space.show_object_viewport_light = not is_wanted
