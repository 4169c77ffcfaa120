"""Tables for a notebook. Every text passes through `text`, so a name is never markup."""

from __future__ import annotations

import html
from collections.abc import Iterable, Sequence

# What a table shows of a long answer.
MOST_ROWS = 60
MOST_COLUMNS = 20

ELLIPSIS = "…"


def text(value: object) -> str:
    return html.escape(str(value))


def framed(content: str) -> str:
    """The classes keep MathJax from typesetting a name such as `$x$`."""
    return f'<div class="ostrowski tex2jax_ignore mathjax_ignore">{content}</div>'


def paragraph(value: object) -> str:
    return f"<p>{text(value)}</p>"


def preformatted(value: object) -> str:
    return f"<pre>{text(value)}</pre>"


def table(
    rows: Iterable[Sequence[str]], header: Sequence[str] = (), caption: str | None = None
) -> str:
    """The cells are HTML already. The header and the caption are text."""
    parts = ["<table>"]
    if caption is not None:
        parts.append(f"<caption>{text(caption)}</caption>")
    if header:
        names = "".join(f"<th>{text(name)}</th>" for name in header)
        parts.append(f"<thead><tr>{names}</tr></thead>")
    parts.append("<tbody>")
    for row in rows:
        parts.append("<tr>" + "".join(f"<td>{cell}</td>" for cell in row) + "</tr>")
    parts.append("</tbody></table>")
    return "".join(parts)


def cells(values: Sequence[object]) -> list[str]:
    shown = [text(value) for value in values[:MOST_COLUMNS]]
    return [*shown, ELLIPSIS] if len(values) > MOST_COLUMNS else shown


def remainder(count: int) -> str:
    """Says how many of so many rows a table leaves out."""
    left_out = count - MOST_ROWS
    return paragraph(f"{ELLIPSIS} and {left_out} more, of {count}") if left_out > 0 else ""


def matrix(rows: Sequence[Sequence[object]], caption: str | None = None) -> str:
    return table(map(cells, rows[:MOST_ROWS]), caption=caption) + remainder(len(rows))
