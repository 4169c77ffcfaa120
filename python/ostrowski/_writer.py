"""Any entry or equation, in the library's notation."""

from __future__ import annotations

import math
import numbers
import operator
import re
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from . import _from_balls, _from_sage, _from_sympy
from ._elements import Complex, LongFloat, Real, ValuedElement
from ._errors import described
from ._from_sage import SageWriter
from ._from_sympy import SympyWriter
from ._notation import Notation, add, multiply, rational

_INNERMOST_BRACKETS = re.compile(r"\([^()]*\)|(?<=\w)\[[^\[\]]*\]|\[[^\[\],]*(?:\+/-|±)[^\[\],]*\]")
# What would make one string more than one entry, or join it to the entries after it, or hide them.
_SEPARATOR = re.compile(r"[,;#%()\[\]{}]|//|&&")
# Any that the library knows.
_LINE_END = re.compile(r"[\r\n\x85\u2028\u2029]")
# It would run on into the next entry.
_OPEN_QUOTATION = re.compile("[\"'“”‘’][^\"'“”‘’]*")


class Writer:
    def __init__(self, notation: Notation) -> None:
        self._notation = notation
        self._sage = SageWriter(notation)
        self._sympy = SympyWriter(notation)

    def symbols(self) -> list[Any]:
        """Those of SymPy that it has written."""
        return list(self._sympy.symbols.values())

    def statement(self, value: Any) -> str:
        value = _without_symbolic_ring(value)
        if _from_sympy.is_sympy(value):
            return self._sympy.statement(value)
        if _from_sage.is_a(value, "element"):
            return self._sage.statement(value)
        if isinstance(value, Mapping):
            return add(multiply(map(self.expression, [c, key])) for key, c in value.items())
        if isinstance(value, bool):
            raise self._notation.refusal(
                f"{value} is no equation; Python decides `f == g` at once, so write f - g"
            )
        return self.expression(value)

    def expression(self, value: Any) -> str:
        value = _without_symbolic_ring(value)
        if isinstance(value, str):
            return self._string(value)
        if _from_sympy.is_sympy(value):
            return self._sympy.expression(value)
        if _from_sage.is_a(value, "element"):
            return self._sage.expression(value)
        if isinstance(value, ValuedElement | Real | Complex | LongFloat):
            self._notation.note_field(value._field)
        if isinstance(value, ValuedElement):
            return value._text
        if isinstance(value, LongFloat):
            parts = [rational(x.numerator, x.denominator) for x in value._parts()]
            return self._notation.complex(*parts) if len(parts) > 1 else parts[0]
        return self._number(value)

    def _number(self, value: Any) -> str:
        if ball := _from_balls.text(value, self._notation):
            return ball
        if isinstance(value, Decimal):
            if not value.is_finite():
                raise self._notation.refusal(f"{value} is not a finite number")
            return str(value)
        if hasattr(value, "__index__") and not hasattr(value, "__len__"):
            return rational(operator.index(value))
        if hasattr(value, "numerator") and hasattr(value, "denominator"):
            parts = [value.numerator, value.denominator]
            if all(hasattr(part, "__index__") for part in parts):
                return rational(*map(operator.index, parts))
        if isinstance(value, numbers.Real) and hasattr(value, "as_integer_ratio"):
            return self._float(value)
        if isinstance(value, numbers.Complex) and not isinstance(value, numbers.Real):
            return self._notation.complex(self._number(value.real), self._number(value.imag))
        raise self._notation.refusal(f"{described(value)} is no number or expression")

    def _float(self, value: Any) -> str:
        if math.isnan(value) or abs(value) == math.inf:
            raise self._notation.refusal(f"{value} is not a finite number")
        numerator, denominator = map(int, value.as_integer_ratio())
        return self._notation.binary(numerator, 1 - denominator.bit_length(), str(value))

    def _string(self, text: str) -> str:
        text = text.strip()
        if not _is_one_item(text):
            raise self._notation.refusal(
                f"{text!r} is not one entry or equation on one line; a whole text goes in no list"
            )
        return text


def _is_one_item(text: str) -> bool:
    """Whether it stays one entry or equation when it is set in a list."""
    if not text or _LINE_END.search(text) or _OPEN_QUOTATION.fullmatch(text):
        return False
    outside = text
    count = 1
    while count and _SEPARATOR.search(outside):
        outside, count = _INNERMOST_BRACKETS.subn("_", outside)
    return not _SEPARATOR.search(outside)


def _without_symbolic_ring(value: Any) -> Any:
    """Sage itself turns its symbolic expressions into SymPy's."""
    if _from_sage.is_a(value, "element") and _from_sage.is_a(value.parent(), "symbolic"):
        return value._sympy_()
    return value
