"""The balls and intervals of python-flint and mpmath, and our own, in the library's notation."""

from __future__ import annotations

import sys
from fractions import Fraction
from typing import Any

from ._elements import Ball
from ._notation import Notation, add, multiply, power

# A longer power of two would take long to write out.
_LARGEST_EXPONENT = 1_000_000


def _is_a(value: object, module: str, *names: str) -> bool:
    """The module is never imported to read: if it made the data, it is there."""
    classes = [getattr(sys.modules.get(module), name, None) for name in names]
    return isinstance(value, tuple(known for known in classes if known is not None))


def is_polynomial(value: object) -> bool:
    return _is_a(value, "flint", "arb_poly", "acb_poly")


def text(value: Any, notation: Notation) -> str | None:
    """`None` for any other value."""
    if isinstance(value, Ball):
        parts = [notation.ball(x.to_fraction(), x.radius()) for x in (value.real, value.imag)]
        return notation.complex(*parts)
    if is_polynomial(value):
        x = notation.symbol("x")
        terms = enumerate(value.coeffs())
        return add(multiply([_flint(c, notation), power(x, k)]) for k, c in terms)
    if _is_a(value, "flint", "arb", "acb"):
        return _flint(value, notation)
    if _is_a(value, "mpmath.ctx_iv", "ivmpf"):
        return _interval(value._mpi_, notation)
    if _is_a(value, "mpmath.ctx_iv", "ivmpc"):
        return notation.complex(*[_interval(ends, notation) for ends in value._mpci_])
    if _is_a(value, "mpmath", "mpf"):
        return notation.binary(*_mantissa_and_exponent(value._mpf_, notation), str(value))
    return None


def _flint(value: Any, notation: Notation) -> str:
    if _is_a(value, "flint", "acb"):
        return notation.complex(_flint(value.real, notation), _flint(value.imag, notation))
    if not value.is_finite():
        raise notation.refusal(f"{value} is not a finite number")
    parts = [value.mid().man_exp(), value.rad().man_exp()]
    return notation.ball(*[_fraction(int(m), int(e), notation) for m, e in parts])


def _interval(ends: Any, notation: Notation) -> str:
    lower, upper = [_fraction(*_mantissa_and_exponent(end, notation), notation) for end in ends]
    return notation.ball((lower + upper) / 2, (upper - lower) / 2)


def _mantissa_and_exponent(raw: Any, notation: Notation) -> tuple[int, int]:
    is_negative, mantissa, exponent, _ = raw
    # So mpmath marks its infinities and its NaN.
    if exponent and not mantissa:
        raise notation.refusal("this is not a finite number")
    return -int(mantissa) if is_negative else int(mantissa), int(exponent)


def _fraction(mantissa: int, exponent: int, notation: Notation) -> Fraction:
    if abs(exponent) > _LARGEST_EXPONENT:
        raise notation.refusal(f"a ball has an exponent past 2^{_LARGEST_EXPONENT}", "limit")
    return mantissa * Fraction(2) ** exponent
