"""Numbers that are typed while a tool is in use."""

from __future__ import annotations

from dataclasses import dataclass, replace

from ...errors import InputError
from ...messages import message

# More would be lost in the twelve digits that a definition is written with.
_MOST_LETTERS = 12
_SAME_KEY = {",": ".", "−": "-"}


@dataclass(frozen=True)
class Entry:
    """A row of fields, of which the `active` one takes the keys."""

    texts: tuple[str, ...] = ("", "")
    active: int = 0

    @property
    def is_begun(self) -> bool:
        return any(self.texts) or self.active > 0

    @property
    def values(self) -> tuple[float | None, ...]:
        """None for a field without a digit."""
        return tuple(float(text) if text.strip("-.") else None for text in self.texts)

    def typed(self, key: str) -> Entry | None:
        """After a letter, a tab or a backspace; None if the key means nothing here. A minus
        changes the sign wherever it is typed."""
        key, text = _SAME_KEY.get(key, key), self.texts[self.active]
        if key == "\t":
            return replace(self, active=(self.active + 1) % len(self.texts))
        if key == "\b":
            if text:
                return self._with(text[:-1])
            back = (self.active - 1) % len(self.texts)
            return replace(self, active=back) if self.is_begun else None
        if key == "-":
            return self._with(text[1:] if text.startswith("-") else f"-{text}")
        if len(key) != 1 or key not in "0123456789.":
            return None
        is_full = len(text) >= _MOST_LETTERS or (key == "." and key in text)
        return self if is_full else self._with(text + key)

    def _with(self, text: str) -> Entry:
        texts = (*self.texts[: self.active], text, *self.texts[self.active + 1 :])
        return replace(self, texts=texts)


def require_length(length: float | None) -> float:
    if length is None or length <= 0:
        raise InputError(message("type a length that is more than 0"))
    return length
