"""A made-up language, which brackets every template. What stays outside brackets was never
entered in the catalogue, or lost its way to the reader."""

import re
from gettext import NullTranslations

from centrode.kinematics_core.messages import speaking


class Bracketed(NullTranslations):
    """Fields stand outside the brackets, so that plain English in a field shows too."""

    def gettext(self, message):
        pieces = re.split(r"(\{\w+[^{}]*\})", message)
        return "".join(p if k % 2 or not p else f"⟦{p}⟧" for k, p in enumerate(pieces))

    def ngettext(self, msgid1, msgid2, n):
        return self.gettext(msgid1 if n == 1 else msgid2)

    def pgettext(self, context, message):
        return self.gettext(message)


def bracketed():
    return speaking(Bracketed())


def untranslated(text, names=()):
    """The words of a text that are neither in brackets nor part of the given names."""
    words = re.findall(r"[^\W\d_]{3,}", re.sub("⟦[^⟧]*⟧", " ", text))
    own = {word for name in names for word in re.findall(r"[^\W\d_]+", name)}
    return [word for word in words if word not in own]
