"""A step of a solution, and the words and numbers that steps are written with."""

from __future__ import annotations

import math
from dataclasses import dataclass

from ...maths.arrays import Array
from ...messages import listing
from ...planar.derivation.relations import MaterialPoint
from ..context import Context
from ..numbers import written
from ..quantities import (
    LINEAR,
)
from ..text import Text, name, symbol, text


@dataclass(frozen=True)
class Step:
    """What is said, what is worked out, and the primitives that it brings into the picture."""

    say: Text
    formula: Text = ()
    reveals: tuple[str, ...] = ()
    # Whether its primitives move while the mechanism stands still.
    is_animated: bool = False

    @property
    def caption(self) -> Text:
        return text(self.say, "  " * bool(self.formula), self.formula)


class Wording:
    """The numbers of one frame, in the figure's units and the file's notation."""

    def __init__(self, context: Context, frame: int) -> None:
        self.context, self.frame, self.view = context, frame, context.view

    def now(self, values: Array) -> complex:
        return complex(values[self.frame])

    def size(self, values: Array, order: int) -> float:
        """The size of a length (order 0), velocity (1) or acceleration (2), free of noise."""
        value = abs(self.now(values))
        return value if value > self.context.floors[order] else 0.0

    def number(self, value: float, digits: int = 3) -> Text:
        return written(
            value, max(digits, min(math.floor(math.log10(abs(value) or 1)) + 1, 4)), self.view.point
        )

    def measure(self, value: float, order: int) -> Text:
        """The number of a length (order 0), speed (1) or acceleration (2). A length is as a slide
        rule gives it: four digits after a leading 1, and otherwise three."""
        value *= self.context.unit(LINEAR[order]).factor
        return self.number(value, 3 + (not order and f"{value:e}".startswith("1")))

    def length(self, value: float) -> Text:
        return self.measure(value, 0)

    def amount(self, value: float, order: int) -> Text:
        return text(self.measure(value, order), " ", self.context.unit(LINEAR[order]).symbol)

    def rate(self, link: str, order: int) -> float:
        """ω (order 1) or ε (order 2), free of noise."""
        own = self.context.motion.of_link(link)
        value = float((own.omega, own.epsilon)[order - 1][self.frame])
        return (
            value if abs(value) * self.context.mechanism.size > self.context.floors[order] else 0.0
        )

    def rate_name(self, link: str, order: int) -> Text:
        return symbol("ω" if order == 1 else self.view.epsilon, link)

    def turning(self, link: str, order: int) -> Text:
        """The size of ω or ε with its unit and its sense."""
        value = self.rate(link, order)
        sense = "" if not value else ", counter-clockwise" if value > 0 else ", clockwise"
        return text(self.number(abs(value)), " rad/s" + "²" * (order - 1) + sense)

    def vector(self, particle: MaterialPoint | str, order: int) -> Text:
        particle = MaterialPoint(particle) if isinstance(particle, str) else particle
        return symbol(self.context.letter(order), particle.point + "′" * bool(particle.under))

    def result(self, particle: MaterialPoint | str, order: int) -> Text:
        particle = MaterialPoint(particle) if isinstance(particle, str) else particle
        value = self.size(particle.motion(self.context.motion)[order], order)
        return text(self.vector(particle, order), " = ", self.amount(value, order))

    def apart(self, first: str, second: str) -> float:
        return self.size(self.context.place(first) - self.context.place(second), 0)

    def underneath(self, particle: MaterialPoint) -> Text:
        point = name(particle.point)
        return text(point, f"′ is the point of {the(particle.under)} that lies under ", point, ".")

    def as_a_whole(self, links: tuple[str, ...]) -> Text:
        if len(links) == 1:
            return text(
                f"The motion of {the(links[0])} follows from its pairs with the links before it."
            )
        return text(
            f"Links {listing(links)} cannot be taken one by one: this group is solved as a whole."
        )


def the(link: str, opening: bool = False) -> str:
    """A link in a sentence: 'the rod', but 'link AB'."""
    article = "the" if link.isascii() and link.isalpha() and link.islower() else "link"
    return f"{article.capitalize() if opening else article} {link}"


def segment(first: str | Text, second: str | Text) -> Text:
    return text(*(name(end) if isinstance(end, str) else end for end in (first, second)))


def joined(pieces: list[Text], between: str = "; ") -> Text:
    return text(*(part for piece in filter(None, pieces) for part in (between, piece)))[1:]
