"""Text with real subscripts, and its measurements."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from string import Formatter
from typing import Any, NamedTuple

from ..messages import message, translated, translated_template

# Sizes of an em. At LABEL a capital is 2.6% of the frame's height.
TITLE, LABEL, SMALL = 4.2, 3.6, 2.9
CAP_HEIGHT = 0.7275
DIGIT_WIDTH = 0.62
SLANT = 0.17
_SCRIPT_SIZE = 0.72
_RISE = {0: 0.0, -1: -0.2, 1: 0.42}

# Advance widths in the typeface Inter, which comes with Blender, in per cent of an em.
_WIDTHS = {
    24: "ijії′", 28: " !',.:;lιł·’", 32: "`t|₁", 36: "/\\fr", 40: "()[]{}₇",
    44: "-I_гІЇґ°“”²³₀₂₃₄₅₆₈₉″", 48: '"^зтτ–', 52: "?sεζκ",
    56: "JLackvxyzГавклсухчьэяγξςχҐє", 60: "EFbdeghnopquЕЗбдеийнопрцβδημνοπρυЁёŁ",
    62: "0123456789", 68: "AKVXYАКХфαΔΣ⊥", 72: "CDСЦЧЭыφЄ", 76: "GHNOQUИЙЛНОПмψΩ",
    80: "wДЪжω", 84: "Фшщю", 88: "mЫΦ…", 92: "MМ∞", 96: "@ЖШЩ→←↺↻", 100: "%WЮ—",
}  # fmt: skip
_ADVANCE = {char: width / 100 for width, chars in _WIDTHS.items() for char in chars}
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_LEVELLED = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")


class Run(NamedTuple):
    """`level` is −1 for a subscript and 1 for a superscript."""

    text: str
    italic: bool = False
    level: int = 0

    @property
    def size(self) -> float:
        return _SCRIPT_SIZE if self.level else 1.0

    @property
    def rise(self) -> float:
        return _RISE[self.level]


Text = tuple[Run, ...]


def text(*pieces: str | Text) -> Text:
    """Join strings and other texts. This is where a message is translated."""
    runs = (
        run
        for piece in pieces
        for run in ((Run(_printable(translated(piece))),) if isinstance(piece, str) else piece)
    )
    return tuple(run for run in runs if run.text)


def phrase(template: str, /, **fields: Any) -> Text:
    """A message whose fields may be texts, such as symbols with subscripts. Its template is
    marked with `messages.template`."""
    pieces: list[str | Text] = []
    for words, name, spec, _ in Formatter().parse(translated_template(message(template, **fields))):
        field = fields[name] if name else ""
        pieces += [words, field if isinstance(field, str | tuple) else format(field, spec or "")]
    return text(*pieces)


def _printable(string: str) -> str:
    if string.isprintable():
        return unicodedata.normalize("NFC", string)
    # Soft hyphens and other marks of formatting take no room.
    visible = (char for char in string if unicodedata.category(char) != "Cf")
    return _printable("".join(char if char.isprintable() else " " for char in visible))


def _stem(name: str) -> tuple[str, str]:
    """'O1', 'O_1' and 'O₁' are all O with the index 1."""
    name = _printable(name)
    match = re.fullmatch(r"([^\W\d_]['′]?)(?:_(.+)|([0-9₀-₉]+))", name.translate(_LEVELLED))
    return (match[1], match[2] or match[3]) if match else (name, "")


def name(point: str) -> Text:
    stem, index = _stem(point)
    return text((Run(stem, len(stem) <= 2), Run(index, level=-1)))


def symbol(letter: str, *indices: str, upper: str = "") -> Text:
    """A quantity such as v with the names of its points or link below, and a mark above."""
    stems = [_stem(index) for index in indices]
    lower = ("," if any(len(stem) > 2 for stem, _ in stems) else "").join(
        stem + index.translate(_LOWERED) for stem, index in stems
    )
    italic = all(len(stem) == 1 and stem.isalpha() for stem, _ in stems)
    return text((Run(letter, True), Run(lower, italic, -1), Run(upper, True, 1)))


def plain(runs: Text) -> str:
    return "".join({0: "", -1: "_", 1: "^"}[run.level] + run.text for run in runs)


@lru_cache(maxsize=4096)
def advance(char: str) -> float:
    if unicodedata.east_asian_width(char) in "WF":
        return 1.0
    return _ADVANCE.get(char) or _ADVANCE.get(unicodedata.normalize("NFD", char)[0], 0.64)


def placed(runs: Text) -> Iterator[tuple[Run, float, float]]:
    """Each run with where it starts and ends, in ems. A superscript stands over a subscript."""
    end = start = 0.0
    level = 0
    for run in runs:
        start = start if (level, run.level) == (-1, 1) else end
        stop = start + run.size * sum(map(advance, run.text))
        shift = 0.08 * (run.level == 1)
        yield run, start + shift, stop + shift
        end, level = max(end, stop + shift), run.level


@lru_cache(maxsize=4096)
def width(runs: Text) -> float:
    return max((stop for _, _, stop in placed(runs)), default=0.0)


def shortened(string: str, ems: float) -> Text:
    runs = text(string[:200])
    while width(runs) > ems and len(string) > 1:
        string = string[:200][:-1]
        runs = text(string.rstrip() + "…")
    return runs


def wrap(runs: Text, ems: float) -> list[Text]:
    """Break a text into lines at its spaces."""
    words: list[list[Run]] = [[]]
    for run in runs:
        for piece in re.findall(r"[^ ]+ ?| ", run.text):
            words[-1].append(run._replace(text=piece))
            if piece.endswith(" ") and not run.level:
                words.append([])
    lines: list[Text] = [()]
    for word in map(tuple, words):
        if lines[-1] and width(lines[-1] + word) > ems:
            lines.append(())
        lines[-1] += word
    return lines
