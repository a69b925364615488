"""Collect every message of the source into the catalogue that translations start from.

python scripts/catalogue.py
"""

import io
import tomllib
from collections.abc import Iterator
from pathlib import Path

from babel.messages import Catalog
from babel.messages.extract import extract_from_file
from babel.messages.pofile import write_po

ROOT = Path(__file__).resolve().parents[1]
CATALOGUE = ROOT / "kinematics_core" / "messages" / "centrode.pot"
# For each function, which of its arguments are templates, and which is a context.
KEYWORDS = {"message": (1,), "message_in": ((1, "c"), 2), "plural": (1, 2), "template": (1,)}
COMMENT_TAG = "Translators:"
# What the gallery shows of an example.
_EXAMPLE_KEYS = {
    "topic": "A topic in the gallery of examples.",
    "name": "The name of an example.",
    "description": "The description of an example.",
}
# Babel's own header has the date and its version, which would change the file for nothing.
_HEADER = r"""# Centrode's messages. Written by scripts/catalogue.py; do not edit.
msgid ""
msgstr ""
"Project-Id-Version: Centrode\n"
"MIME-Version: 1.0\n"
"Content-Type: text/plain; charset=UTF-8\n"
"Content-Transfer-Encoding: 8bit\n"

"""


def sources() -> list[Path]:
    folders = (sorted((ROOT / name).rglob("*.py")) for name in ("kinematics_core", "cli", "addon"))
    return [ROOT / "__init__.py", *(path for folder in folders for path in folder)]


def _entries() -> Iterator[tuple[Path, str | tuple[str, ...], list[str], str | None]]:
    """Each with its file, its text or texts, its comments and its context."""
    for path in sources():
        found = extract_from_file("python", path, KEYWORDS, [COMMENT_TAG], strip_comment_tags=True)
        for _, text, comments, context in found:
            yield path, text, comments, context
    for path in sorted((ROOT / "kinematics_core" / "library").glob("*.toml")):
        example = tomllib.loads(path.read_text("utf-8"))
        for key, comment in _EXAMPLE_KEYS.items():
            yield path, example[key], [comment], None


def extract() -> Catalog:
    catalogue = Catalog()
    for path, text, comments, context in _entries():
        place = path.relative_to(ROOT).as_posix(), None
        catalogue.add(text, locations=[place], auto_comments=comments, context=context)
        # Babel would take the % of a percentage for a field.
        entry = catalogue.get(text, context)
        entry.flags = {"python-brace-format"} if "{" in "".join(text) else set()
    return catalogue


def as_text(catalogue: Catalog) -> str:
    written = io.BytesIO()
    write_po(written, catalogue, width=100, omit_header=True, include_lineno=False)
    return _HEADER + written.getvalue().decode().rstrip("\n") + "\n"


def main() -> None:
    catalogue = extract()
    CATALOGUE.write_text(as_text(catalogue), "utf-8", newline="\n")
    print(f"{len(catalogue)} messages in {CATALOGUE.relative_to(ROOT)}")


if __name__ == "__main__":
    main()
