"""Validate the extension and build its zip, with the tool that comes in Blender's module.

python scripts/extension.py [FOLDER]
"""

import importlib.util
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def main() -> None:
    folder = Path(sys.argv[1] if sys.argv[1:] else ROOT / "dist")
    folder.mkdir(exist_ok=True)
    spec = importlib.util.find_spec("bpy")
    if spec is None or spec.origin is None:
        sys.exit('This needs Blender\'s module: pip install ".[blender]"')
    tool = [sys.executable, str(next(Path(spec.origin).parent.rglob("blender_ext.py")))]
    subprocess.run([*tool, "validate", str(ROOT)], check=True)
    subprocess.run(
        [*tool, "build", "--source-dir", str(ROOT), "--output-dir", str(folder)], check=True
    )


if __name__ == "__main__":
    main()
