"""SymPy's expressions and equations, in the library's notation."""

from __future__ import annotations

import sys
from typing import Any

from ._fields import Local
from ._notation import Notation, add, bracketed, multiply, power, rational


def is_sympy(value: object) -> bool:
    sympy = sys.modules.get("sympy")
    return sympy is not None and isinstance(value, sympy.Basic | sympy.MatrixBase)


def is_matrix(value: Any) -> bool:
    return is_sympy(value) and bool(getattr(value, "is_Matrix", False))


def statements(value: Any) -> list[Any] | None:
    """The members of a conjunction, a tuple, a matrix or a Gröbner basis, if it is one."""
    sympy = sys.modules["sympy"]
    if isinstance(value, sympy.And | sympy.Tuple | sympy.FiniteSet):
        return list(value.args)
    if isinstance(value, sympy.GroebnerBasis):
        return list(value.polys)
    if isinstance(value, sympy.Eq) and is_matrix(value.lhs):
        return list((value.lhs - value.rhs).as_explicit())
    return list(_explicit(value)) if is_matrix(value) else None


def conjuncts(value: Any) -> list[Any]:
    """The members of a conjunction, which is how SymPy writes 0 < x < 1, or else the value."""
    is_conjunction = is_sympy(value) and isinstance(value, sys.modules["sympy"].And)
    return list(value.args) if is_conjunction else [value]


def rows(matrix: Any) -> list[list[Any]]:
    return list(_explicit(matrix).tolist())


def _explicit(matrix: Any) -> Any:
    return matrix.as_explicit() if hasattr(matrix, "as_explicit") else matrix


class SympyWriter:
    def __init__(self, notation: Notation) -> None:
        self._notation = notation
        self.symbols: dict[str, Any] = {}

    def statement(self, value: Any) -> str:
        """An equation, a condition f ≠ g, an inequality, or an expression that is to vanish."""
        sympy = sys.modules["sympy"]
        # SymPy decides an equation such as `Eq(x, x)` as it is made.
        if value is sympy.true or value is sympy.false:
            return "0" if value is sympy.true else "1"
        if isinstance(value, sympy.Rel):
            relation = "=" if isinstance(value, sympy.Eq) else value.rel_op
            return f"{self.expression(value.lhs)} {relation} {self.expression(value.rhs)}"
        return self.expression(value)

    def expression(self, value: Any) -> str:
        sympy = sys.modules["sympy"]
        if isinstance(value, sympy.Rational):
            return rational(int(value.p), int(value.q))
        if isinstance(value, sympy.Float):
            is_negative, mantissa, exponent, _ = value._mpf_
            mantissa = -int(mantissa) if is_negative else int(mantissa)
            return self._notation.binary(mantissa, int(exponent), str(value))
        if isinstance(value, sympy.Symbol | sympy.Indexed):
            return self._symbol(value)
        if value is sympy.I or value is sympy.pi:
            return self._notation.archimedean_constant(str(value))
        if isinstance(value, sympy.Add):
            return add(map(self.expression, value.args))
        if isinstance(value, sympy.Mul):
            return multiply(map(self.expression, value.args))
        if isinstance(value, sympy.Pow) and isinstance(value.exp, sympy.Rational):
            return self._power(value)
        if isinstance(value, sympy.Poly):
            return self._polynomial(value)
        if isinstance(value, sympy.Order) and all(point == 0 for point in value.point):
            return self._error_term(value)
        raise self._unreadable(value)

    def _symbol(self, symbol: Any) -> str:
        name = str(symbol)
        if self.symbols.setdefault(name, symbol) != symbol:
            raise self._notation.refusal(f"two different symbols have the name `{name}`")
        return self._notation.symbol(name)

    def _power(self, value: Any) -> str:
        base = self.expression(value.base)
        if value.exp.q == 2:
            base = f"sqrt({base})"
        elif value.exp.q != 1:
            raise self._unreadable(value)
        exponent = int(value.exp.p)
        return f"1/({power(base, -exponent)})" if exponent < 0 else power(base, exponent)

    def _polynomial(self, value: Any) -> str:
        names = [str(generator) for generator in value.gens]
        # SymPy makes a generator of anything, so these may be meant as constants.
        are_unknowns = all(generator.is_symbol for generator in value.gens)
        if are_unknowns and not {"t", "a", "pi"} & set(names):
            self._notation.declare(names)
        expression = self.expression(value.as_expr())
        if not value.domain.is_FiniteField:
            return expression
        prime = int(value.domain.characteristic())
        self._notation.note_field(Local(prime, is_series=True))
        return f"Mod(1, {prime})*{bracketed(expression)}"

    def _error_term(self, value: Any) -> str:
        base, exponent = value.expr.as_base_exp()
        if base == 1 and len(value.variables) == 1:
            base, exponent = value.variables[0], 0
        if str(base) != "t" or exponent != int(exponent):
            raise self._notation.refusal(f"{value} is no O(t**n)")
        return f"O(t^{int(exponent)})"

    def _unreadable(self, value: Any) -> Exception:
        return self._notation.refusal(
            f"`{value}` is not made of numbers and symbols by sums, products, integer powers and "
            "square roots"
        )
