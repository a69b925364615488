"""Render the gallery's thumbnails and the manual's pictures, and write docs/gallery.md.

python scripts/pictures.py [thumbnails] [gallery] [overlays]
python scripts/pictures.py window FOLDER
"""

from __future__ import annotations

import sys
import tempfile
from collections import defaultdict
from pathlib import Path
from typing import Any

import bpy
from PIL import Image, ImageChops

from centrode.addon.scene import scene_setup
from centrode.addon.scene.fresh import fresh_scene
from centrode.kinematics_core.sources import example_source, examples

ROOT = Path(__file__).resolve().parents[1]
IMAGES = ROOT / "docs" / "images"
CRANK, SHAPER = "offset-slider-crank", "shaper-with-ram"


def shown(*overlays: str, **more: Any) -> dict[str, Any]:
    return {"show": ["names", *overlays], **more}


# For each picture: the example, its view, and how far through the animation.
OVERLAYS: dict[str, tuple[str, dict[str, Any], float]] = {
    "default": (CRANK, {}, 0),
    "dark-3d": ("four-bar-and-disc", {"camera": "3d", "theme": "dark"}, 0.85),
    "velocity-plan": ("crank-with-plate", shown("velocity", "velocity-plan"), 0),
    "acceleration": ("crank-rocker", shown("acceleration", "values"), 0.8),
    "acceleration-plan": (SHAPER, shown("acceleration", "acceleration-plan"), 0.08),
    "relative": (CRANK, shown("relative", "values"), 0),
    "coriolis": ("shaper", shown("coriolis", "values"), 0.14),
    "projections": ("crank-rocker", shown("projections", "values"), 0.85),
    "distribution": ("four-bar-and-disc", shown("distribution:rocker+disc"), 0.85),
    "centrodes": ("antiparallelogram", shown("centrodes:follower/crank"), 0),
    "kennedy": ("four-bar-with-plate", shown("kennedy"), 0),
    "curvature": (CRANK, shown("curvature"), 0),
    "ghosts": (SHAPER, shown("ghosts"), 0),
    "groups": ("shaper-on-rocker", shown("groups"), 0.08),
    "charts": (SHAPER, shown("velocity:A+C", "charts"), 0.08),
    "mesh": ("spur-gears", {}, 0.21),
    "equivalent": ("swinging-follower", {}, 0),
    "conjugate": ("conjugate-profile", {}, 0.01),
    "trace": ("hypocycloid", {}, 0.7),
    "speed-rays": ("spindle-speeds", {}, 0),
    "lesson": (CRANK, {"lesson": "velocity-plan"}, 0.64),
}


def render(
    example: str, view: dict[str, Any], share: float, size: tuple[int, int], bare: bool = False
) -> Image.Image:
    scene = fresh_scene(example_source(example).changed({"view": view}).stored(), None, size)
    scene_setup.use_engine(scene, "workbench", 16)
    for obj in list(scene.objects) if bare else ():
        if obj.parent and obj.parent["centrode"] == "sheet":
            bpy.data.objects.remove(obj)
    scene.frame_set(1 + int(share * scene.frame_end))
    with tempfile.TemporaryDirectory() as scratch:
        scene.render.filepath = str(Path(scratch, "picture.png"))
        bpy.ops.render.render(write_still=True)
        return Image.open(scene.render.filepath).convert("RGB")


def save(picture: Image.Image, path: Path, colours: int = 128) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    picture.quantize(colours, Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE).save(
        path, optimize=True
    )


def thumbnails() -> None:
    for name in examples():
        picture = render(name, {"show": ["paths"]}, 0.08, (900, 640), bare=True)
        paper = Image.new("RGB", picture.size, picture.getpixel((0, 0)))
        picture = picture.crop(
            ImageChops.difference(picture, paper).point(lambda v: 255 * (v > 8)).getbbox()
        )
        side = round(1.08 * max(picture.size))
        paper = paper.resize((side, side))
        paper.paste(picture, ((side - picture.width) // 2, (side - picture.height) // 2))
        save(
            paper.resize((192, 192), Image.Resampling.LANCZOS),
            ROOT / "addon/ui/thumbnails" / f"{name}.png",
            48,
        )


def gallery() -> None:
    topics = defaultdict(list)
    for name in examples():
        each = example_source(name).definition()
        # A curve that is traced as it goes is not there yet in the first frame.
        traces = any(str(o).startswith("trace") for o in each.get("view", {}).get("show", ()))
        save(render(name, {}, 0.7 * traces, (640, 360)), IMAGES / "gallery" / f"{name}.png")
        topics[each["topic"]].append(
            f"| ![{each['name']}](images/gallery/{name}.png) | `{name}`<br>{each['description']} |"
        )
    lines = [
        "# Gallery",
        "",
        "Every built-in example. `centrode examples NAME` prints its file.",
    ]
    for topic, rows in sorted(topics.items()):
        lines += ["", f"## {topic}", "", "| picture | example |", "|---|---|", *rows]
    (ROOT / "docs" / "gallery.md").write_text("\n".join(lines) + "\n", "utf-8")


def overlays() -> None:
    for name, (example, view, share) in OVERLAYS.items():
        save(
            render(example, view, share, (1280, 720) if name == "default" else (960, 540)),
            IMAGES / f"{name}.png",
            200,
        )


def window(folder: Path) -> None:
    """Cut the viewport out of the window test's screenshots."""
    for name in ("gallery", "drawing", "refusal", "inspect", "overlays"):
        whole = Image.open(folder / f"window-{name}.png").convert("RGB")
        bottom = whole.height if name == "drawing" else 790
        save(whole.crop((0, 24, 1316, bottom)), IMAGES / f"window-{name}.png", 256)


if __name__ == "__main__":
    jobs = {"thumbnails": thumbnails, "gallery": gallery, "overlays": overlays}
    if sys.argv[1:2] == ["window"]:
        window(Path(sys.argv[2]))
    else:
        for job in sys.argv[1:] or jobs:
            jobs[job]()
