"""What the handouts share: a page that needs nothing else and prints well."""

from __future__ import annotations

from html import escape

from ..figures.text import Text, text
from ..messages import translated
from ..model import Mechanism
from .svg import FONT

_STYLE = f"""
body {{ font: 11pt/1.5 {FONT}; color: #1d232b; background: #fff;
  max-width: 52rem; margin: 2rem auto; padding: 0 1rem; }}
h1 {{ font-size: 1.7em; margin-bottom: 0; }}
h2 {{ font-size: 1.2em; margin-top: 1.8em; border-bottom: 1px solid #c8cacc; break-after: avoid; }}
svg {{ width: 100%; height: auto; border: 1px solid #e2e2de; break-inside: avoid; }}
li {{ margin: .45em 0; break-inside: avoid; }}
.formula {{ display: block; margin-left: 1.2em; color: #17457a; }}
table {{ border-collapse: collapse; margin: 1em 0; break-inside: avoid; }}
th, td {{ padding: .2em .9em; text-align: left; vertical-align: top;
  border-bottom: 1px solid #e2e2de; }}
sub, sup {{ line-height: 0; }}
.over {{ display: inline-block; width: 0; }}
@page {{ margin: 16mm; }}
@media print {{ body {{ margin: 0; max-width: none; }} }}
"""


def as_html(runs: Text) -> str:
    pieces: list[str] = []
    for before, run in zip((None, *runs), runs, strict=False):
        piece = f"<i>{escape(run.text)}</i>" if run.italic else escape(run.text)
        tag = {-1: "sub", 1: "sup"}.get(run.level)
        if before and (before.level, run.level) == (-1, 1):
            pieces.insert(-1, f'<sup class="over">{piece}</sup>')
        else:
            pieces.append(f"<{tag}>{piece}</{tag}>" if tag else piece)
    return "".join(pieces)


def tagged(tag: str, said: str) -> str:
    """The fields of what is said must be HTML already."""
    return f"<{tag}>{translated(said)}</{tag}>"


def opening(mechanism: Mechanism, style: str = "") -> list[str]:
    title = as_html(text(mechanism.name))
    return [
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{title}</title><style>{_STYLE}{style}</style></head><body>",
        f"<h1>{title}</h1><p>{as_html(text(mechanism.description))}</p>",
    ]
