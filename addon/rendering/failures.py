"""Why a child process ended, from what it printed."""

from __future__ import annotations

from pathlib import Path

from ...kinematics_core.messages import message


def cause_of_end(output: Path, status: int) -> str:
    """The last error that Python or Blender printed. A child has factory settings, so whatever the
    user's language, they print English."""
    lines = (line.strip() for line in output.read_text("utf-8", "replace").splitlines())
    errors = [line for line in lines if "rror" in line and "script failed" not in line]
    if errors:
        return errors[-1][:200]
    return message("it ended with status {status}", status=status)
