"""From TOML as people type it to strict TOML, noting the line of every value on the way.

It supplies the quotes that names and quantities lack, straightens typographic ones, and reads a
decimal comma wherever it cannot be a separator. The standard library then does the parsing.
"""

from __future__ import annotations

import contextlib
import json
import re
import tomllib
from collections import Counter
from typing import Any

from ..errors import InputError, Place
from ..messages import Message, message
from .decoding import COMMENT, ODD_LINE_ENDS, ONE_LINE_STRING, STRING, tidy

MAX_NESTING = 12

_DOUBLE, _SINGLE = '"“”„‟«»', "'‘’‚"
_MINUS = str.maketrans(dict.fromkeys("−–—‐‑‒", "-"))
_BLANK = re.compile(rf"(?:[ \t]+|{COMMENT}|\n)*+")
_FENCE = re.compile(r"(?:`{3,}|~{3,})[ \t]*\w*[ \t]*(?=\n|\Z)")
_SPACE = re.compile(r"[ \t]*")
_END_OF_LINE = re.compile(rf"[ \t]*(?:{COMMENT}|`{{3,}}[ \t]*)?(?:\n|\Z)")
_STRICT_STRING = re.compile(STRING)
_AFTER_STRING = r"(?=[ \t]*(?:[,;\]}=.#\n]|//|```|\Z))"
_BARE_KEY = re.compile(r'[^=.,;#\n\[\]{}"“”«»]+')
_END_OF_BARE = re.compile(rf"[\n=\[\]{{}};]|{COMMENT}|```|\Z")
_LITERAL = re.compile(
    r"true|false|0x[0-9a-f](?:_?[0-9a-f])*+|0o[0-7](?:_?[0-7])*+|0b[01](?:_?[01])*+|[-+]?(?:inf|nan|"
    r"(?:0|[1-9](?:_?[0-9])*+)(?:\.[0-9](?:_?[0-9])*+)?(?:e[-+]?[0-9](?:_?[0-9])*+)?)"
)
# A comma that is followed by a digit and by no key; inside a list it is a separator all the same.
_DECIMAL_COMMA = re.compile(r"(?<=[0-9]),(?=[0-9][^=,}\n]*+(?!=))")
_SEMICOLON_LIST = re.compile(rf"(?:{STRING}|[“„«][^\n“”„«»]*+[”“»]|(?!//)[^\[\]{{}}\n#;])*+;")
# tomllib takes quadratic time over a key of very many parts.
_LONG_KEY = re.compile(rf"(?:\.[ \t]*+(?:[\w-]++|{ONE_LINE_STRING})[ \t]*+){{64}}")


class _Unclosed(InputError):
    """A quotation mark or bracket without its partner. The brackets around it are not to blame."""


def parse(text: str) -> dict[str, Any]:
    """Valid TOML means what it says; only other text is read as typed."""
    if not _LONG_KEY.search(text):
        with contextlib.suppress(ValueError, RecursionError):
            tables = tomllib.loads(text.removeprefix("\ufeff"))
            # [[Drive]] and [[drive]] are one list, whose order only the text has.
            if len({key.lower() for key in tables}) == len(tables):
                return tables
    return _parse_typed(tidy(text))


def lines_of(text: str) -> dict[Place, int]:
    """The line on which each place of the definition begins."""
    readers = [_Reader(tidy(each)) for each in (text, re.sub(ODD_LINE_ENDS, " ", text))]
    for reader in readers:
        with contextlib.suppress(InputError):
            reader.document()
            break
    return reader.lines


def _parse_typed(text: str) -> dict[str, Any]:
    reader = _Reader(text)
    strict = reader.document()
    try:
        return tomllib.loads(strict)
    except ValueError as error:
        cause, _, where = str(error).rpartition(" (at ")
        line = re.match(r"line (\d+)", where)
        # tomllib tells its faults apart only by their text, which is English in every language.
        if re.match("Cannot|Duplicate", cause):
            cause = message(
                "this key or table is given twice; remove one, or "
                "write [[name]] for a table that repeats"
            )
        elif "\\" in cause:
            cause = message("a backslash has a special meaning between quotes; write it twice")
        raise InputError(
            cause or message("a number is too long"), line=int(line[1]) if line else reader.line
        ) from None


class _Reader:
    def __init__(self, text: str) -> None:
        self.text, self.at = text, 0
        self.lines: dict[Place, int] = {}
        self._counted = (0, 1)

    @property
    def line(self) -> int:
        start, line = self._counted
        self._counted = self.at, line + self.text.count("\n", start, self.at)
        return self._counted[1]

    @property
    def ahead(self) -> str:
        return self.text[self.at : self.at + 1]

    def take(self, pattern: re.Pattern[str] | str) -> str | None:
        if isinstance(pattern, str):
            found = pattern if self.text.startswith(pattern, self.at) else None
        else:
            found = (match := pattern.match(self.text, self.at)) and match[0]
        self.at += len(found or "")
        return found

    def fault(self, cause: Message) -> InputError:
        return InputError(cause, line=self.line)

    def unexpected(self, expectation: Message) -> InputError:
        """`expectation` is a whole clause, such as "expected a name"."""
        if rest := self.text[self.at : self.at + 24].partition("\n")[0].strip():
            return self.fault(
                message("{expectation}, but found {text!r}", expectation=expectation, text=rest)
            )
        return self.fault(message("{expectation}, but the line ends", expectation=expectation))

    def document(self) -> str:
        """Each statement stays on the line where it began, so that line numbers hold."""
        statements: list[str] = []
        table: Place = ()
        repeats: Counter[Place] = Counter()
        while self.take(_BLANK) is not None and self.ahead:
            line = self.line
            if self.take(_FENCE):
                continue
            if opening := self.take("[[") or self.take("["):
                keys, closing = self.key(), "]" * len(opening)
                if not self.take(closing):
                    raise self.unexpected(
                        message("expected {bracket} after the table's name", bracket=closing)
                    )
                # Repeated tables count together, whatever their letter case.
                keys = (keys[0].lower(), *keys[1:])
                statement, table = f"{opening}{_dotted(keys)}{closing}", ()
                for depth, key in enumerate(keys, 1):
                    repeats[*table, key] += depth == len(keys) and opening == "[["
                    count = repeats[*table, key]
                    table = (*table, key, count - 1) if count else (*table, key)
                self.note(table, line)
            else:
                statement = self.assignment(table)
            if self.take(_END_OF_LINE) is None:
                raise self.unexpected(
                    message(
                        "expected the end of the line; put each key = value on a line of its own"
                    )
                )
            statements += [""] * (line - 1 - len(statements)) + statement.split("\n")
        return "\n".join(statements)

    def note(self, place: Place, line: int) -> None:
        if len(place) > MAX_NESTING:
            raise self.fault(message("values are nested more than {most} deep", most=MAX_NESTING))
        for end in range(1, len(place) + 1):
            self.lines.setdefault(place[:end], line)

    def key(self) -> tuple[str, ...]:
        parts: list[str] = []
        while not parts or self.take("."):
            self.take(_SPACE)
            if string := self.string():
                try:
                    parts.append(tomllib.loads(f"x = {string}")["x"])
                except ValueError:
                    raise self.fault(message("cannot read the name {name}", name=string)) from None
            elif bare := (self.take(_BARE_KEY) or "").strip():
                parts.append(bare.translate(_MINUS))
            else:
                raise self.unexpected(message("expected a name"))
            self.take(_SPACE)
            if len(parts) > MAX_NESTING:
                self.note(tuple(parts), self.line)
        return tuple(parts)

    def assignment(self, table: Place, inline: bool = False) -> str:
        keys = self.key()
        if not self.take("="):
            raise self.fault(
                message("'{key}' needs = and a value; a comment starts with #", key=keys[-1][:40])
            )
        self.take(_SPACE)
        return f"{_dotted(keys)} = {self.value((*table, *keys), ',}' if inline else '', True)}"

    def value(self, place: Place, stops: str, decimal_comma: bool) -> str:
        self.note(place, self.line)
        if self.ahead == "[":
            return self.bracketed(place, "]")
        if self.ahead == "{":
            return self.bracketed(place, "}")
        return self.string() or self.bare(stops, decimal_comma)

    def string(self) -> str | None:
        family = next(
            (each for each in (_DOUBLE, _SINGLE) if self.ahead and self.ahead in each), ""
        )
        if not family:
            return None
        strict = _STRICT_STRING.match(self.text, self.at)
        if strict and re.compile(_AFTER_STRING).match(self.text, strict.end()):
            self.at = strict.end()
            return strict[0]
        if typed := self.take(re.compile(f"[{family}][^\n]*?[{family}]{_AFTER_STRING}")):
            if re.search(f"[{family}][ \t]+[{family}]", typed[1:-1]):
                raise self.fault(message("a comma is missing between two values"))
            return _quoted(typed[1:-1])
        if strict:
            self.at = strict.end()
            return strict[0]
        raise _Unclosed(
            message("a quotation mark is opened here and not closed on its line"), line=self.line
        )

    def bare(self, stops: str, decimal_comma: bool) -> str:
        start, depth = self.at, 0
        while not _END_OF_BARE.match(self.text, self.at):
            char = self.ahead
            depth += (char == "(") - (char == ")")
            if (
                char in stops
                and depth <= 0
                and not (decimal_comma and _DECIMAL_COMMA.match(self.text, self.at))
            ):
                break
            self.at += 1
        word = self.text[start : self.at].strip()
        if not word:
            raise self.unexpected(message("expected a value"))
        if self.ahead == "=":
            raise self.fault(message("a comma or a new line is missing before the next key"))
        literal = word.translate(_MINUS).lower()
        return literal if _LITERAL.fullmatch(literal) else _quoted(word)

    def bracketed(self, place: Place, closing: str) -> str:
        opening, line = self.ahead, self.line
        self.at += 1
        separator = ";" if closing == "]" and _SEMICOLON_LIST.match(self.text, self.at) else ","
        items: list[str] = []
        while self.take(_BLANK) is not None and not self.take(closing):
            try:
                if closing == "}":
                    items.append(self.assignment(place, inline=True))
                else:
                    items.append(self.value((*place, len(items)), separator, False))
                self.take(_BLANK)
                if not self.take(separator) and self.ahead != closing:
                    raise self.unexpected(
                        message(
                            "expected '{separator}' or '{bracket}'",
                            separator=separator,
                            bracket=closing,
                        )
                    )
            except InputError as error:
                if (
                    error.line > line
                    and not isinstance(error, _Unclosed)
                    and closing not in self.text[self.at :].partition("\n")[0][:1]
                ):
                    cause = message(
                        "the {bracket} opened here is not closed, "
                        "or else in line {line}: {problem}",
                        bracket=opening,
                        line=error.line,
                        problem=error.cause,
                    )
                    raise _Unclosed(cause, line=line) from None
                raise
        return f"{opening}{', '.join(items)}{closing}"


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


def _dotted(keys: tuple[str, ...]) -> str:
    return ".".join(map(_quoted, keys))
