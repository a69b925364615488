"""Words for why a mechanism has no motion to follow."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..errors import InputError
from ..messages import Message, listing, message, plural


def no_ground() -> Message:
    return message(
        "no link is the ground, so nothing holds the mechanism in place. Fix a point; in a file, "
        "the fixed link must be called 'ground'"
    )


def cannot_assemble(links: Message, gaps: Message) -> Message:
    return message(
        "cannot assemble {links}: at best, {gaps}. Check their lengths, and that the sketch is "
        "close to a possible position",
        links=links,
        gaps=gaps,
    )


def no_such_assembly(number: int, found: int) -> InputError:
    cause = plural(
        "there is no assembly {number}: the mechanism has {count} assembly",
        "there is no assembly {number}: the mechanism has {count} assemblies",
        found,
        number=number,
    )
    return InputError(cause, ("assembly",))


def shaky(mobility: int, links: Message) -> Message:
    return plural(
        "the mechanism has {count} degree of freedom, but the pairs hold {links} only shakily: "
        "they allow a further motion to begin, though not to go on, so the velocities are not "
        "determined. Add a pair that forbids that motion",
        "the mechanism has {count} degrees of freedom, but the pairs hold {links} only shakily: "
        "they allow a further motion to begin, though not to go on, so the velocities are not "
        "determined. Add a pair that forbids that motion",
        mobility,
        links=links,
        mobility=mobility,
    )


def wrong_drives(
    drives: Sequence[str], freedoms: tuple[int, int], loose: Sequence[str], locked: Sequence[str]
) -> Iterator[Message]:
    """`freedoms` are those that the pairs allow, and those that the drives allow too. The latter
    move the `loose` links, and none moves the `locked` ones."""
    mobility, undriven = freedoms
    yield _counts(mobility, len(drives))
    if undriven:
        yield message("Loose: {loose}", loose=listing(loose))
    if locked:
        yield message("Locked: {locked}", locked=listing(locked))
    if mobility and len(drives) > mobility - undriven:
        if len(drives) > 1:
            yield message(
                "The drives of {names} lock each other: not all of them are independent",
                names=listing(drives),
            )
        else:
            yield message("The drive of {drive} has nothing to move", drive=drives[0])


def _counts(mobility: int, drives: int) -> Message:
    """A clause for each number, since each has its own plural."""
    has = plural(
        "the mechanism has {count} degree of freedom",
        "the mechanism has {count} degrees of freedom",
        mobility,
        mobility=mobility,
    )
    counts = plural(
        "{clause} and {count} drive",
        "{clause} and {count} drives",
        drives,
        clause=has,
        drives=drives,
    )
    if not mobility or mobility == drives:
        return counts
    return plural(
        "{clause}, but needs {count} drive",
        "{clause}, but needs {count} drives",
        mobility,
        clause=counts,
    )
