"""What all parts of the sheet are made of: rounded cards, and words in rows."""

from __future__ import annotations

import math

import numpy as np

from ..box import Box
from ..primitives import Fill, Label
from ..text import SMALL, Text

ROW, PAD, GUTTER = 4.9, 1.8, 3.6
VALUE_SIZE = 3.3


def card(key: str, box: Box, ink: str = "card", radius: float = 1.2) -> Fill:
    quarter = radius * np.exp(1j * np.linspace(math.pi, 1.5 * math.pi, 6))
    corners = [corner + quarter * 1j**k for k, corner in enumerate(box.grown(-radius).corners)]
    return Fill(key, ink, np.concatenate(corners))


def words(
    key: str, ink: str, runs: Text, place: complex, size: float = SMALL, align: float = 0
) -> Label:
    return Label(key, ink, runs, place, size, align)
