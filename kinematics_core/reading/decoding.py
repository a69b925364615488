"""From a file's bytes to its text, whichever way an editor saved it."""

from __future__ import annotations

import codecs
import re
import unicodedata

from ..errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_FILES = {
    b"BLENDER": "a .blend file",
    b"\x28\xb5\x2f\xfd": "a .blend file",
    b"PK\x03\x04": "a zip or Word file",
    b"{\\rtf": "rich text",
}
_REMEDY = (
    "save it again as plain text with the encoding UTF-8 (in Notepad: File, Save As, Encoding)"
)


def decode(data: bytes) -> str:
    """Letters in a legacy code page are refused: the bytes do not tell Windows-1251 from 1250."""
    for start, kind in _OTHER_FILES.items():
        if data.startswith(start):
            raise InputError(f"this is {kind}, not a mechanism file, which is plain text")
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "")
    if not encoding:
        even, odd = data[0:400:2].count(0), data[1:400:2].count(0)
        encoding = (
            "utf-8"
            if max(even, odd) <= len(data[:400]) / 16
            else "utf-16-le"
            if odd > even
            else "utf-16-be"
        )
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = tidy(data[: error.start].decode(encoding, "replace")).count("\n") + 1
        if encoding != "utf-8":
            raise InputError(
                f"the {encoding.upper()} text is damaged; {_REMEDY}", line=line
            ) from None
        raise InputError(
            f"the byte 0x{data[error.start]:02X} is not UTF-8, so the file seems to be in a legacy "
            f"code page (ANSI), such as Windows-1251 or Windows-1250; {_REMEDY}",
            line=line,
        ) from None


def tidy(text: str) -> str:
    """One kind of line end and of space, one spelling of each letter, and nothing invisible."""
    text = re.sub("\r*\n|[\r\x85\u2028\u2029]", "\n", text.removesuffix("\x1a"))
    text = re.sub("[\ufeff\u200b\u2060\u00ad\u200e\u200f]", "", text)
    return unicodedata.normalize("NFC", re.sub("[\xa0\u2000-\u200a\u202f\u205f\u3000]", " ", text))
