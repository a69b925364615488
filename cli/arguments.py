"""The commands and their options."""

from __future__ import annotations

import argparse
import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NoReturn

from ..addon.rendering.job import ENGINES
from ..kinematics_core.errors import CentrodeError, InputError
from ..kinematics_core.figures.timeline import FPS
from ..kinematics_core.maths.units import converted
from ..kinematics_core.reading.quantities import quantity
from ..kinematics_core.version import VERSION
from ..kinematics_core.view import CAMERAS, LESSONS, NOTATIONS, OVERLAYS, THEMES
from . import blender_commands, text_commands


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise CentrodeError(f"{message} (see '{self.prog} --help')")


def parse(arguments: Sequence[str]) -> argparse.Namespace:
    # argparse would take -30,5 for an option, but not with a real minus sign.
    values = [
        re.sub(r"^-(?=[0-9.,π√(])", "−", each) if _follows_number_option(arguments, at) else each
        for at, each in enumerate(arguments)
    ]
    return parser().parse_args(values)


def _follows_number_option(arguments: Sequence[str], at: int) -> bool:
    options = (each for each in reversed(arguments[:at]) if re.match("--|-[a-z]", each))
    return next(options, "") in ("--at", "--time")


def _seconds(text: str) -> float:
    try:
        value, unit = quantity(text) or (float(text), "")
        return converted(value, unit, "s") if unit else value
    except InputError as error:
        raise argparse.ArgumentTypeError(error.cause) from None
    except ValueError:
        raise argparse.ArgumentTypeError(f"'{text}' is not a number of seconds") from None


def _pair(pattern: str, example: str) -> Callable[[str], tuple[int, int]]:
    def read(text: str) -> tuple[int, int]:
        if not (match := re.fullmatch(rf"\s*(\d{{1,9}})\s*{pattern}\s*(\d{{1,9}})\s*", text)):
            raise argparse.ArgumentTypeError(f"'{text}' is not of the form {example}")
        return int(match[1]), int(match[2])

    return read


_size = _pair("[xX×х]", "1280x720")


def _count(most: int) -> Callable[[str], int]:
    def read(text: str) -> int:
        if not re.fullmatch(r"[0-9]{1,12}", text) or not 1 <= int(text) <= most:
            raise argparse.ArgumentTypeError(f"'{text}' is not a whole number from 1 to {most:,}")
        return int(text)

    return read


def _setting(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"'{text}' is not of the form NAME=VALUE")
    return name.strip(), value


def _names(text: str) -> list[str]:
    return [name.strip() for name in text.split(",") if name.strip()]


def parser() -> argparse.ArgumentParser:
    top = _Parser(
        prog="centrode",
        description="Solve, tabulate and animate planar mechanisms.",
        allow_abbrev=False,
    )
    top.add_argument("--version", action="version", version=f"centrode {VERSION}")
    commands = top.add_subparsers(required=True, metavar="COMMAND")

    def command(
        name: str, run: Callable[[argparse.Namespace], None], purpose: str
    ) -> argparse.ArgumentParser:
        sub = commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)
        sub.set_defaults(run=run)
        if name != "examples":
            _source_options(sub)
        return sub

    sub = command("examples", text_commands.examples, "list the built-in examples, or print one")
    sub.add_argument("name", nargs="?", help="the example whose file to print")
    sub.add_argument(
        "-o", "--output", type=Path, metavar="FILE.toml", help="default: standard output"
    )

    sub = command(
        "analyze", text_commands.analyze, "print the structure, and the state at given times"
    )
    sub.add_argument(
        "--time",
        type=_seconds,
        nargs="+",
        action="extend",
        metavar="T",
        help="in seconds (default 0)",
    )
    sub.add_argument("--json", action="store_true", help="print JSON")

    sub = command(
        "assemblies",
        text_commands.assemblies,
        "list the ways in which the links can be put together",
    )
    sub.add_argument("--json", action="store_true", help="print JSON")

    sub = command("table", text_commands.table, "write one cycle as CSV")
    sub.add_argument(
        "--frames", type=_count(10**6), default=360, metavar="N", help="rows (default 360)"
    )
    sub.add_argument(
        "--semicolons", action="store_true", help="semicolons between cells, and decimal commas"
    )
    sub.add_argument(
        "-o", "--output", type=Path, metavar="FILE.csv", help="default: standard output"
    )

    sub = command("figure", text_commands.figure, "draw one position as SVG")
    _view_options(sub)
    _position_options(sub)
    sub.add_argument(
        "--frames", type=_count(10**6), metavar="N", help="frames in one cycle, for --frame"
    )
    _size_option(sub, "its shape")
    sub.add_argument("-o", "--output", type=Path, required=True, metavar="FILE.svg")

    sub = command(
        "explain", text_commands.explain, "write a worked solution for one position as HTML"
    )
    _notation_option(sub)
    _position_options(sub)
    sub.add_argument(
        "--frames", type=_count(10**6), metavar="N", help="frames in one cycle, for --frame"
    )
    sub.add_argument("-o", "--output", type=Path, required=True, metavar="FILE.html")

    sub = command("build", blender_commands.build, "save the animation as a .blend file")
    _animation_options(sub)
    sub.add_argument("-o", "--output", type=Path, required=True, metavar="FILE.blend")

    sub = command("render", blender_commands.render, "render a video or pictures")
    _animation_options(sub)
    sub.add_argument(
        "-o",
        "--output",
        type=Path,
        required=True,
        metavar="FILE",
        help="x.mp4, x.webm, x.png (a still) or x-####.png (a sequence)",
    )
    sub.add_argument("--engine", choices=ENGINES, default=ENGINES[0], type=str.lower)
    sub.add_argument("--samples", type=_count(4096), metavar="N", help="samples a pixel")
    sub.add_argument("--transparent", action="store_true", help="no background (PNG only)")
    frames = sub.add_mutually_exclusive_group()
    frames.add_argument(
        "--frame", type=_count(10**6), metavar="N", help="the frame of a still (default 1)"
    )
    frames.add_argument(
        "--range",
        type=_pair("-", "1-60"),
        metavar="A-B",
        help="only these frames of a video or sequence",
    )
    return top


def _source_options(sub: argparse.ArgumentParser) -> None:
    sub.add_argument("file", metavar="FILE", help="a mechanism file, or the name of an example")
    sub.add_argument(
        "--set",
        type=_setting,
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="change a parameter",
    )
    sub.add_argument(
        "--assembly", type=_count(10**6), metavar="N", help="as numbered by 'centrode assemblies'"
    )
    sub.add_argument("--ground", metavar="LINK", help="hold this link still instead (an inversion)")


def _size_option(sub: argparse.ArgumentParser, meaning: str) -> None:
    sub.add_argument(
        "--size",
        type=_size,
        default=(1280, 720),
        metavar="WxH",
        help=f"{meaning} (default 1280x720)",
    )


def _view_options(sub: argparse.ArgumentParser) -> None:
    names = "NAME,NAME"
    sub.add_argument(
        "--show",
        type=_names,
        action="extend",
        default=[],
        metavar=names,
        help=(
            "add overlays, each perhaps for chosen points or "
            f"links (paths:B+C): {', '.join(OVERLAYS)}"
        ),
    )
    sub.add_argument(
        "--hide",
        type=_names,
        action="extend",
        default=[],
        metavar=names,
        help="remove overlays; 'all' removes all but those of --show",
    )
    sub.add_argument("--theme", choices=THEMES, type=str.lower)
    _notation_option(sub)


def _notation_option(sub: argparse.ArgumentParser) -> None:
    meanings = ", ".join(NOTATIONS)
    sub.add_argument("--notation", type=_names, metavar="NAME,NAME", help=f"any of: {meanings}")


def _position_options(sub: argparse.ArgumentParser) -> None:
    where = sub.add_mutually_exclusive_group()
    where.add_argument("--time", type=_seconds, metavar="T", help="in seconds (default 0)")
    where.add_argument("--at", metavar="VALUE", help="the first drive's angle or travel")
    where.add_argument(
        "--frame", type=_count(10**6), metavar="N", help="the position of this frame"
    )


def _animation_options(sub: argparse.ArgumentParser) -> None:
    _view_options(sub)
    sub.add_argument(
        "--lesson",
        choices=LESSONS,
        type=str.lower,
        help="play, freeze, and solve the position step by step",
    )
    sub.add_argument(
        "--at",
        metavar="VALUE",
        help="the drive's angle or travel at which the lesson freezes",
    )
    sub.add_argument(
        "--view", choices=CAMERAS, type=str.lower, help="flat, as in a textbook, or in perspective"
    )
    sub.add_argument(
        "--frames",
        type=_count(10**6),
        metavar="N",
        help="frames in one cycle (default: a watchable pace)",
    )
    sub.add_argument(
        "--fps", type=_count(240), default=FPS, metavar="N", help=f"frames a second (default {FPS})"
    )
    _size_option(sub, "in pixels")
