"""What to render and where. This needs no Blender, so a bad request fails at once."""

from __future__ import annotations

import re
from dataclasses import dataclass
from pathlib import Path

from ...kinematics_core.api.options import check_size
from ...kinematics_core.errors import CentrodeError
from ...kinematics_core.export.saving import check_output
from ...kinematics_core.messages import message

ENGINES = ("fast", "workbench", "eevee", "cycles")
VIDEOS = (".mp4", ".webm")


@dataclass(frozen=True)
class Job:
    """A PNG whose name holds # signs is a numbered sequence; any other PNG is one still."""

    output: Path
    size: tuple[int, int] = (1280, 720)
    engine: str = ENGINES[0]
    samples: int | None = None
    transparent: bool = False
    # The first and last frame to render, counted from 1.
    span: tuple[int, int] | None = None

    @property
    def is_video(self) -> bool:
        return self.output.suffix.lower() in VIDEOS

    @property
    def is_still(self) -> bool:
        return not self.is_video and "#" not in self.output.name

    @property
    def pixels(self) -> tuple[int, int]:
        """Video in yuv420p needs even sides."""
        width, height = (side + side % 2 * self.is_video for side in self.size)
        return width, height

    @property
    def folder(self) -> Path:
        """Where finished frames wait until the output is whole."""
        return self.output.with_name(self.output.name.replace("#", "") + ".frames")

    def numbered(self, frame: int) -> Path:
        name = re.sub("#+", lambda marks: str(frame).zfill(len(marks[0])), self.output.name)
        return self.output.with_name(name)

    def check(self) -> None:
        check_output(self.output, *VIDEOS, ".png")
        check_size(self.size)
        if self.transparent and self.is_video:
            raise CentrodeError(
                message("a transparent ground needs PNG output, such as frame-####.png")
            )
