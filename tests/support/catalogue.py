"""A made-up translation that goes a real one's way: catalogue, .po, .mo and gettext."""

import io
import runpy
from functools import cache
from pathlib import Path
from types import SimpleNamespace

from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po, write_po

from .language import Bracketed

script = SimpleNamespace(**runpy.run_path(Path(__file__).parents[2] / "scripts" / "catalogue.py"))
extracted = cache(script.extract)


def pseudo_translation():
    """The text of a .po file in the bracketed language. It has the three plural forms of Ukrainian,
    each of which ends in its own number."""
    catalogue, bracket = read_po(io.StringIO(script.as_text(extracted()))), Bracketed().gettext
    catalogue.locale, catalogue.fuzzy = "uk", False
    for entry in filter(lambda entry: entry.id, catalogue):
        if entry.pluralizable:
            entry.string = tuple(f"{bracket(entry.id[form > 0])}⟦{form}⟧" for form in range(3))
        else:
            entry.string = bracket(entry.id)
    written = io.BytesIO()
    write_po(written, catalogue)
    return written.getvalue().decode()


def compiled(po):
    """The bytes of a .mo file."""
    written = io.BytesIO()
    write_mo(written, read_po(io.StringIO(po)))
    return written.getvalue()
