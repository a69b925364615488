"""An argparse parser whose every word comes from our catalogue, and whose errors are ours."""

from __future__ import annotations

import argparse
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NoReturn

from ..kinematics_core.errors import CentrodeError
from ..kinematics_core.messages import message, translated

# Those of argparse's own texts that our options can bring up. With its % fields filled in, each
# message is the very text that argparse looks up.
_OWN_WORDS = (
    message("usage: "),
    message("positional arguments"),
    message("options"),
    message("show this help message and exit"),
    message("expected one argument"),
    message("expected at least one argument"),
    message("argument {option}: {problem}", option="%(argument_name)s", problem="%(message)s"),
    message("the following arguments are required: {options}", options="%s"),
    message("unrecognized arguments: {arguments}", arguments="%s"),
    message("not allowed with argument {option}", option="%s"),
    message("ignored explicit argument {value}", value="%r"),
    message(
        "invalid choice: {value} (choose from {choices})", value="%(value)r", choices="%(choices)s"
    ),
)


class _Formatter(argparse.HelpFormatter):
    def add_text(self, text: str | None) -> None:
        super().add_text(text and translated(text))

    def _get_help_string(self, action: argparse.Action) -> str:
        # argparse takes % for the start of a field.
        return translated(action.help or "").replace("%", "%%")


class Parser(argparse.ArgumentParser):
    """Its descriptions and help texts are messages."""

    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings, formatter_class=_Formatter, allow_abbrev=False)

    def error(self, text: str) -> NoReturn:
        raise CentrodeError(
            message("{problem} (see '{command} --help')", problem=text, command=self.prog)
        )


@contextmanager
def argparse_translated() -> Iterator[None]:
    """argparse asks gettext's global domain, which is the program's to set and not ours. Its
    module's `_` is the only other way in."""
    module: Any = argparse
    own, said = module._, {str(text): translated(text) for text in _OWN_WORDS}
    module._ = lambda text: said.get(text, text)
    try:
        yield
    finally:
        module._ = own
