"""Join pictures into a video with Blender's own FFmpeg."""

from __future__ import annotations

import shutil
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import bpy

from ...kinematics_core.export.saving import replacing
from .. import compat
from ..written import cannot_write, checked

_FORMATS = {".mp4": ("MPEG4", "H264"), ".webm": ("WEBM", "WEBM")}


def set_output(settings: Any, suffix: str) -> None:
    """H.264 or VP9 in yuv420p, which slides and browsers play."""
    compat.set_file_format(settings.image_settings, "FFMPEG")
    settings.image_settings.color_mode = "RGB"
    ffmpeg = settings.ffmpeg
    ffmpeg.format, ffmpeg.codec = _FORMATS[suffix]
    ffmpeg.constant_rate_factor, ffmpeg.gopsize, ffmpeg.audio_codec = "PERC_LOSSLESS", 15, "NONE"


def encode(
    files: Sequence[Path], output: Path, size: tuple[int, int], fps: int, fps_base: float
) -> None:
    scene: Any = bpy.data.scenes.new("Centrode video")
    try:
        editor = scene.sequence_editor_create()
        # Each picture is needed once, and the cache would keep gigabytes of them.
        editor.use_cache_raw = editor.use_cache_final = False
        strips = compat.strips(editor)
        strip = strips.new_image("frames", str(files[0].resolve()), 1, 1)
        for file in files[1:]:
            strip.elements.append(file.name)
        scene.frame_end = len(files)
        scene.view_settings.view_transform = "Standard"
        settings = scene.render
        settings.resolution_x, settings.resolution_y = size
        settings.fps, settings.fps_base, settings.dither_intensity = fps, fps_base, 0
        set_output(settings, suffix := output.suffix.lower())
        # Half the time, for a larger file of the same quality.
        settings.ffmpeg.ffmpeg_preset = "REALTIME"
        # In a plain folder, since Blender would read # and {} in the user's path as patterns.
        with tempfile.TemporaryDirectory() as scratch:
            joined = Path(scratch, "video" + suffix)
            settings.filepath = str(joined)
            with checked(joined, cannot_write(output)):
                bpy.ops.render.render(animation=True, scene=scene.name)
            with replacing(output) as draft:
                shutil.move(joined, draft)
    finally:
        bpy.data.scenes.remove(scene)
