"""The text of a drawing or a page, which shows itself in a notebook."""

from __future__ import annotations

import html
import os
import re


class Svg(str):
    """The text of an SVG file."""

    def __repr__(self) -> str:
        return f"<SVG of {len(self):,} characters>"

    def _repr_svg_(self) -> str:
        return with_unique_ids(self)


class Html(str):
    """The text of an HTML page."""

    def __repr__(self) -> str:
        return f"<HTML of {len(self):,} characters>"

    def _repr_html_(self) -> str:
        # In a frame of its own, or the page's style sheet would restyle the whole notebook.
        style = "width: 100%; height: 40rem; border: 0; resize: vertical"
        return f'<iframe sandbox style="{style}" srcdoc="{html.escape(self)}"></iframe>'


def with_unique_ids(svg: str) -> str:
    """On a page with several drawings, each would be clipped by the first path of a shared id."""
    prefix = f"c{os.urandom(6).hex()}-"
    # Quotation marks in a drawing's words are escaped, so only attributes match.
    return re.sub(r'(?:\sid="|="url\(#|href="#)', lambda found: found[0] + prefix, svg)
