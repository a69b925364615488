"""From the text of an option to its value."""

from __future__ import annotations

import argparse
import re
from collections.abc import Callable

from ..kinematics_core.api.options import split_names
from ..kinematics_core.errors import InputError
from ..kinematics_core.maths.units import converted
from ..kinematics_core.messages import message, translated
from ..kinematics_core.reading.quantities import quantity


def _refusal(text: str) -> argparse.ArgumentTypeError:
    return argparse.ArgumentTypeError(translated(text))


def _malformed(text: str, example: str) -> argparse.ArgumentTypeError:
    return _refusal(message("'{text}' is not of the form {example}", text=text, example=example))


def seconds(text: str) -> float:
    try:
        value, unit = quantity(text) or (float(text), "")
        return converted(value, unit, "s") if unit else value
    except InputError as error:
        raise _refusal(error.cause) from None
    except ValueError:
        raise _refusal(message("'{text}' is not a number of seconds", text=text)) from None


def pair(pattern: str, example: str) -> Callable[[str], tuple[int, int]]:
    def read(text: str) -> tuple[int, int]:
        if not (match := re.fullmatch(rf"\s*(\d{{1,9}})\s*{pattern}\s*(\d{{1,9}})\s*", text)):
            raise _malformed(text, example)
        return int(match[1]), int(match[2])

    return read


size = pair("[xX×х]", "1280x720")


def count(most: int) -> Callable[[str], int]:
    def read(text: str) -> int:
        if not re.fullmatch(r"[0-9]{1,12}", text) or not 1 <= int(text) <= most:
            raise _refusal(
                message("'{text}' is not a whole number from 1 to {most:,}", text=text, most=most)
            )
        return int(text)

    return read


def setting(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise _malformed(text, "NAME=VALUE")
    return name.strip(), value


def names(text: str) -> list[str]:
    return split_names([text])
