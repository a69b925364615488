"""Formulas as a textbook prints them, rewritten in the plain notation of `maths.expression`."""

from __future__ import annotations

import re
from collections.abc import Collection

from ..errors import InputError
from ..maths.units import unit_named
from ..messages import message
from .quantities import PLAIN_SIGNS, SEXAGESIMAL, quantity

_NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
_ALIASES = {"tg": "tan", "arctg": "atan", "arctan": "atan", "arcsin": "asin", "arccos": "acos"}
_OPERATORS = str.maketrans({"×": "*", "·": "*", "⋅": "*", "²": "^2", "³": "^3"})
_TOKEN = re.compile(rf"\s*(?:{_NUMBER}°?|[^\Wπ]+|\*\*|\S)")
_LONGEST_UNIT = 16


def split_unit(text: str, parameters: Collection[str]) -> tuple[str, str]:
    """A formula, and the unit that stands after it, if any: 'π/3 rad'."""
    text = _with_brackets(text.translate(PLAIN_SIGNS).strip())
    for at in range(max(len(text) - _LONGEST_UNIT, 1), len(text)):
        formula, unit = text[:at].rstrip(), text[at:]
        is_apart = text[at - 1] in " )π" or unit[0] == "°"
        ends_in_value = re.search(r"[\w).]$", formula[-1:])
        is_product = re.split(r"\W", unit)[0] in parameters
        if is_apart and ends_in_value and unit[0] != " " and not is_product and unit_named(unit):
            return formula, unit
    return text, ""


def _with_brackets(text: str) -> str:
    """'cos 30°20′' is cos(30.333…°)."""

    def in_degrees(match: re.Match[str]) -> str:
        found = quantity(match[0])
        return f"{found[0]!r}°" if found else match[0]

    if "°" not in text:
        return text
    text = re.sub(rf"(?<![0-9.,])[0-9]+ *{SEXAGESIMAL.pattern}", in_degrees, text)
    return re.sub(r"(sin|cos|tan|tg) *([0-9]+(?:[.,][0-9]+)?) *°", r"\1(\2°)", text, flags=re.I)


def plain_tokens(text: str, parameters: Collection[str]) -> list[str]:
    """Each token keeps the spaces before it. A number may still end in °."""
    text = re.sub(r"(?<=[0-9]) +°", "°", _decimal_points(text.translate(_OPERATORS)))
    given = _TOKEN.findall(text)
    words = [token.strip() for token in given]
    tokens: list[str] = []
    for at, (token, word) in enumerate(zip(given, words, strict=True)):
        before, after = words[at - 1] if at else "", "".join(words[at + 1 : at + 2])
        is_call = after == "(" and word[0].isalpha() and not _is_pi(word)
        if _is_implied_product(before, word, is_call):
            if at > 1 and words[at - 2] in ("/", "^", "**", "√"):
                raise InputError(
                    message(
                        "'{text}' can be read in two ways; put in brackets",
                        text="".join(words[at - 2 : at + 1]),
                    )
                )
            tokens.append("*")
        if word == "√":
            tokens += ["sqrt"] if after == "(" else ["sqrt", "("]
        elif is_call and word not in parameters and word.lower() in _ALIASES:
            tokens.append(token.replace(word, _ALIASES[word.lower()]))
        else:
            tokens.append(token.replace("π", "pi"))
        if before == "√" and word != "(":
            tokens.append(")")
    return tokens


def _is_pi(word: str) -> bool:
    return word.lower() in ("π", "pi")


def _is_implied_product(before: str, word: str, is_call: bool) -> bool:
    """Only beside π, √ and functions: '2a' may be a slip for a name, and '2m' for a length."""
    if before == "π":
        return bool(re.match(r"[^\W\d]|[(√]", word))
    if word in ("π", "√"):
        return bool(re.search(r"[\w)]$", before))
    return bool(re.fullmatch(_NUMBER, before)) and (is_call or _is_pi(word))


def _decimal_points(text: str) -> str:
    """With points for the commas that can only be decimal."""
    if "," not in text:
        return text
    pieces, several = [], [False]
    for token in re.findall(r"\w*\(|(?<=[0-9]),(?=[0-9])|\w+|.", text, re.S):
        if token.endswith("("):
            several.append(token.lower() in ("min(", "max("))
        elif token == ")" and len(several) > 1:
            several.pop()
        pieces.append("." if token == "," and not several[-1] else token)
    result = "".join(pieces)
    if re.search(r"[0-9],[0-9]", result) and re.search(r", ", result):
        raise InputError(
            message(
                "a comma between two digits could be a decimal comma; "
                "write a point, or a space after it"
            )
        )
    return result
