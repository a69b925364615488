"""Running the command as a user does: in a process of its own."""

import os
import subprocess
import sys

COMMAND = [sys.executable, "-m", "centrode"]


def run(*arguments, status=0, environment=None, **options):
    done = subprocess.run(
        [*COMMAND, *map(str, arguments)],
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        env={**os.environ, "PYTHONIOENCODING": "utf-8", **(environment or {})},
        **{"timeout": 240, **options},
    )
    assert done.returncode == status, done.stderr
    assert "Traceback" not in done.stderr
    return done


def refusal(*arguments, **options):
    """The one message of a command that must fail."""
    done = run(*arguments, status=2, **options)
    assert not done.stdout
    (message,) = done.stderr.splitlines()
    return message
