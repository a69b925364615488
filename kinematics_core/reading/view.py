"""The `[view]` table."""

from __future__ import annotations

from collections.abc import Collection

from ..model.view import CAMERAS, DEFAULT_OVERLAYS, OVERLAYS, THEMES, View
from .fields import Field, unknown


def read_view(field: Field, names: Collection[str]) -> View:
    """`names` are the points and links that an overlay may be chosen for."""
    keys = field.table("show", "theme", "camera", "duration", "seconds", "velocity_scale")

    def optional(key: str) -> float | None:
        return keys[key].positive() if key in keys else None

    return View(
        show=_overlays(keys.get("show", DEFAULT_OVERLAYS), names),
        theme=keys.get("theme", THEMES[0]).choice("theme", THEMES),
        camera=keys.get("camera", CAMERAS[0]).choice("camera", CAMERAS),
        duration=optional("duration"),
        seconds=optional("seconds"),
        velocity_scale=optional("velocity_scale"),
    )


def _overlays(field: Field, names: Collection[str]) -> dict[str, tuple[str, ...]]:
    """Entries such as "velocity" or "paths:B+C"."""
    show: dict[str, tuple[str, ...]] = {}
    for item in field.items():
        overlay, _, chosen = (part.strip() for part in item.text().partition(":"))
        if overlay not in OVERLAYS:
            raise field.fault(unknown("overlay", overlay, OVERLAYS))
        targets = [chosen] if chosen in names else [t.strip() for t in chosen.split("+") if t]
        for target in targets:
            if target not in names:
                raise field.fault(unknown("point or link", target, names))
        show[overlay] = tuple(dict.fromkeys((*show.get(overlay, ()), *targets)))
    return show
