"""Warnings about what the caller's objects say, and the answer does not heed."""

from __future__ import annotations

import sys
from collections.abc import Iterable
from typing import Any

from . import _from_sage, _from_sympy, _sources


def of_rings(field: Any) -> list[str]:
    """One for each ring in the keyword `field` that is no field, such as `Zp(7)`."""
    rings = [field] if _from_sage.is_a(field, "parent") else _sources.members(field) or []
    return [
        f"{ring} is not a field; the answer is over its field of fractions"
        for ring in rings
        if _from_sage.is_a(ring, "parent") and not ring.is_field()
    ]


def of_symbols(symbols: Iterable[Any], is_real: bool) -> list[str]:
    """One for each of SymPy's symbols that assumes more than the field ensures."""
    warnings = []
    for symbol in filter(_from_sympy.is_sympy, symbols):
        if assumptions := _assumptions(symbol, is_real):
            warnings.append(
                f"SymPy's {', '.join(assumptions)} on `{symbol}` is ignored; "
                "solutions that break it are not left out; for a sign, add an inequality such as "
                f"`{symbol} > 0`"
            )
    return list(dict.fromkeys(warnings))


def _assumptions(symbol: Any, is_real: bool) -> list[str]:
    """Those that a solution may break, as `positive=True`."""
    unknown = sys.modules["sympy"].Symbol("x", **{"real" if is_real else "complex": True})
    ensured = unknown.assumptions0.items()
    ignored = dict(sorted(symbol.assumptions0.items() - ensured))
    # SymPy derives a dozen from the one that was written.
    written = getattr(symbol, "_assumptions_orig", {})
    names = [name for name in ignored if name in written] or list(ignored)
    return [f"{name}={ignored[name]}" for name in names]
