"""From a file's bytes to its text, whichever way an editor saved it."""

from __future__ import annotations

import codecs
import re
import unicodedata

from ..errors import InputError
from ..messages import joined, message

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_IS_BLEND = message("this is a .blend file, not a mechanism file, which is plain text")
_OTHER_FILES = {
    b"BLENDER": _IS_BLEND,
    b"\x28\xb5\x2f\xfd": _IS_BLEND,
    b"PK\x03\x04": message("this is a zip or Word file, not a mechanism file, which is plain text"),
    b"{\\rtf": message("this is rich text, not a mechanism file, which is plain text"),
}
_REMEDY = message(
    "save it again as plain text with the encoding UTF-8 (in Notepad: File, Save As, Encoding)"
)

# Patterns that the reader of typed text shares. In a web address, // starts no comment.
COMMENT = r"(?:#|(?<!:)//)[^\r\n]*+"
ONE_LINE_STRING = r'"(?:[^"\\\n]|\\.)*+"|' r"'[^'\n]*+'"
_LONG_STRING = r'(?s:"{3}(?:[^\\]|\\.)*?"{3,5}|\'{3}.*?\'{3,5})'
STRING = f"{_LONG_STRING}|{ONE_LINE_STRING}"
# With strings that are never closed, which would else be scanned again from each mark in them.
_QUOTED = rf'{_LONG_STRING}|(?s:"{{3}}.*)|{ONE_LINE_STRING}|"[^\n]*'
ODD_LINE_ENDS = "[\x85\u2028\u2029]"
_STRAY_BYTE = re.compile("[\udc80-\udcff]")


def decode(data: bytes) -> str:
    """Letters in a legacy code page are refused, but for those in comments: the bytes do not tell
    Windows-1251 from 1250."""
    for start, cause in _OTHER_FILES.items():
        if data.startswith(start):
            raise InputError(cause)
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
    if encoding == "utf-8":
        return _without_stray_bytes(data.decode(encoding, "surrogateescape"))
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = _last_line(data[: error.start].decode(encoding, "replace"))
        problem = message("the {encoding} text is damaged", encoding=encoding.upper())
        raise InputError(joined("; ", (problem, _REMEDY)), line=line) from None


def _without_stray_bytes(text: str) -> str:
    if not _STRAY_BYTE.search(text):
        return text
    text = re.sub(f"({_QUOTED})|{COMMENT}", lambda found: found[1] or "#", text)
    if stray := _STRAY_BYTE.search(text):
        problem = message(
            "the byte 0x{byte:02X} is not UTF-8, so the file seems to be in a "
            "legacy code page (ANSI), such as Windows-1251 or Windows-1250",
            byte=ord(stray[0]) & 0xFF,
        )
        raise InputError(joined("; ", (problem, _REMEDY)), line=_last_line(text[: stray.start()]))
    return text


def _last_line(text: str) -> int:
    return tidy(text).count("\n") + 1


def tidy(text: str) -> str:
    """One kind of line end and of space, one spelling of each letter, and nothing invisible."""
    if text.isascii() and text.isprintable():
        return text
    text = re.sub(f"\r*\n|\r|{ODD_LINE_ENDS}", "\n", text.removesuffix("\x1a"))
    text = re.sub("[\ufeff\u200b\u2060\u00ad\u200e\u200f]", "", text)
    return unicodedata.normalize("NFC", re.sub("[\xa0\u2000-\u200a\u202f\u205f\u3000]", " ", text))
