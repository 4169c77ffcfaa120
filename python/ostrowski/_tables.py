"""An answer as tables for a notebook."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from . import _html
from ._arrays import Matrix, Vector
from ._errors import in_keywords
from ._records import MIDPOINTS, Record

# A ball stands in the place of its midpoint, and says what these would.
_BESIDE_BALLS = {"ball", "balls", "residual", "errors", "error"}


def answer(result: Record) -> str:
    """A line of the keys that have short values, then a table for each other key."""
    variables = dict(result).get("variables", [])
    summary = []
    tables = []
    for key, value in _shown(result).items():
        if isinstance(value, Matrix):
            tables.append(_html.matrix(value, caption=key))
        elif isinstance(value, Vector):
            tables.append(_html.matrix([[entry] for entry in value], caption=key))
        elif key == "det":
            tables.append(_html.matrix([[value]], caption=key))
        elif key == "warnings":
            tables.extend(_html.paragraph(f"warning: {in_keywords(text)}") for text in value)
        elif isinstance(value, list) and all(isinstance(item, Record) for item in value):
            tables.append(_records(key, value, variables))
        else:
            summary.append(f"{key}: {_inline(value)}")
    return _html.paragraph("; ".join(summary)) + "".join(tables)


def _shown(record: Record) -> dict[str, Any]:
    """The keys, with proven balls in the place of floats."""
    keys = dict(record)
    keys.pop("figure", None)
    balls = keys.get("ball", keys.get("balls"))
    if balls is None:
        return keys
    shown = {}
    for key, value in keys.items():
        # That of least squares is no error of a midpoint.
        if key not in _BESIDE_BALLS or (key == "residual" and "x" in keys):
            shown[key] = balls if key in MIDPOINTS else value
    return shown


def _records(caption: str, records: Sequence[Record], variables: Sequence[str]) -> str:
    """A row for each record, and a column for each key or coordinate."""
    if not records:
        return _html.table([["none"]], caption=caption)
    shown = [_shown(record) for record in records[: _html.MOST_ROWS]]
    keys = list(dict.fromkeys(key for record in shown for key in record))
    spread = {"point", "valuations"} if variables else set()

    header: list[str] = []
    for key in keys:
        header.extend(variables if key in spread else [key])
    rows = []
    for record in shown:
        values: list[object] = []
        for key in keys:
            values.extend(record[key] if key in spread else [_inline(record.get(key, ""))])
        rows.append([_html.text(value) for value in values])
    return _html.table(rows, header, caption) + _html.remainder(len(records))


def _inline(value: object) -> str:
    if isinstance(value, Matrix):
        return _inline([_inline(row) for row in value[: _html.MOST_COLUMNS + 1]])
    if not isinstance(value, list):
        return str(value)
    items = [str(item) for item in value[: _html.MOST_COLUMNS]]
    if len(value) > _html.MOST_COLUMNS:
        items.append(_html.ELLIPSIS)
    return f"({', '.join(items)})"
