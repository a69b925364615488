"""What a presentation draws over the viewport: black bars beside the picture, and a hint."""

from __future__ import annotations

import blf

from ..painting import fill_box, write

# In heights of the screen: the hint's letters.
_LETTERS = 1 / 48
_BLACK = (0.0, 0.0, 0.0, 1.0)


def draw_bars(screen: complex, picture: complex) -> None:
    """Both are sizes in pixels. The bars cover Blender's dashed edge of the frame too."""
    bars = (screen - picture) / 2
    if bars.real >= 1:
        fill_box(0j, complex(bars.real, screen.imag), 0, _BLACK)
        fill_box(complex(screen.real - bars.real, 0), screen, 0, _BLACK)
    if bars.imag >= 1:
        fill_box(0j, complex(screen.real, bars.imag), 0, _BLACK)
        fill_box(complex(0, screen.imag - bars.imag), screen, 0, _BLACK)


def draw_hint(text: str, screen: complex, strength: float) -> None:
    letters = _LETTERS * min(screen.imag, screen.real / 1.6)
    blf.size(0, letters)
    half = complex(blf.dimensions(0, text)[0] / 2, 0)
    middle, margin = complex(screen.real / 2, 6 * letters), complex(1.3, 1.2) * letters
    paper, ink = (0.11, 0.11, 0.12, 0.9 * strength), (1.0, 1.0, 1.0, strength)
    fill_box(middle - half - margin, middle + half + margin, margin.imag, paper)
    write(text, middle - half - 0.36j * letters, ink)
