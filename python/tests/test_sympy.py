"""SymPy's expressions, equations and matrices."""

from fractions import Fraction
from typing import Any

import pytest
import sympy
from sympy import Eq, I, Matrix, Ne, Poly, Rational, Symbol, pi, sqrt, symbols

import ostrowski

x, y, t, a = symbols("x y t a")


def points(result: ostrowski.SolveResult) -> set[tuple[Fraction, ...]]:
    return {tuple(c.to_fraction() for c in solution.point) for solution in result.solutions}


@pytest.mark.parametrize(
    "system",
    [
        [(x - 1) * (2 * x + 3), y - x / 2],
        (Eq(2 * x**2, 3 - x), Eq(2 * y, x)),
        Matrix([2 * x**2 + x - 3, x - 2.0 * y]),
        Eq(Matrix([2 * x**2 + x, x]), Matrix([3, 2 * y])),
        Eq(2 * x**2, 3 - x) & Eq(2 * y, x),
        [Poly(2 * x**2 + x - 3, x, y), "2y = x", Eq(x, x)],
        sympy.groebner([2 * x**2 + x - 3, x - 2 * y], x, y),
        [2 * x + 1 - 3 / x, y / x - Rational(1, 2)],
        [x * (x - 1) * (2 * x + 3), x - 2 * y, Ne(y, 0)],
    ],
    ids=str,
)
def test_the_forms_of_a_system(system: Any) -> None:
    result = ostrowski.solve(system, field="Q7")
    assert result.variables == ["x", "y"]
    assert points(result) == {(1, Fraction(1, 2)), (Fraction(-3, 2), Fraction(-3, 4))}


def test_the_order_of_the_unknowns() -> None:
    x2, x10 = symbols("x2 x10")
    assert ostrowski.solve([x10 - 1, x2 - 2]).variables == ["x2", "x10"]
    assert ostrowski.solve([x10 - I, x2 - 2]).variables == ["x2", "x10"]
    assert ostrowski.solve([Poly(x - 1, y, x), y]).variables == ["y", "x"]
    assert points(ostrowski.solve([x - 1, y - 2], variables=[y, x])) == {(2, 1)}


@pytest.mark.parametrize("name", ["I", "i", "pi", "O", "lambda", "x y", "x+1", "α", "x_{1,2}", "2"])
def test_a_symbol_of_any_name_is_an_unknown(name: str) -> None:
    unknown = Symbol(name)
    for variables in (None, [unknown]):
        result = ostrowski.solve(unknown**2 - 2 * I * unknown - 1, variables=variables)
        assert result.variables == [name]
        assert [(s.point[0], s.multiplicity) for s in result.solutions] == [(1j, 2)]


def test_t_and_a_are_constants_where_the_field_has_them() -> None:
    (solution,) = ostrowski.solve(t * x - a, field="F9((t))", prec=3).solutions
    assert str(solution.point[0]) == "a*t^-1 + O(t^3)"
    assert ostrowski.solve([t - 1, a - 2], field="Q7").variables == ["a", "t"]
    assert ostrowski.solve(t - 1, field="F5((t))", variables=[t]).degree == 1


def test_square_roots_and_pi_are_exact() -> None:
    (tangency,) = ostrowski.solve([x**2 + y**2 - 1, x + y - sqrt(2)], field="R").solutions
    assert tangency.multiplicity == 2
    (solution,) = ostrowski.solve(x * sqrt(3) ** 3 - pi, field="R").solutions
    assert solution.point[0] == pytest.approx(float(pi / sqrt(27)))


def test_matrices() -> None:
    hilbert = Matrix(4, 4, lambda i, j: Rational(1, i + j + 1))
    assert ostrowski.inverse(hilbert, field="Q5", prec=40).inverse[3, 3].to_fraction() == 2800
    assert ostrowski.det(Matrix([[I, 1], [-1, 2 - I]])).det == 2 + 2j
    assert ostrowski.det(sympy.SparseMatrix([[0, 1], [2, 0]])).det == -2
    series = Matrix([[2 + sympy.O(t**2), 1], [0, 1 / (1 - t)]])
    assert str(ostrowski.det(series).det) == "2 + 2*t + O(t^2)"


def test_a_polynomial_over_a_finite_field() -> None:
    result = ostrowski.solve(Poly(x**2 + 1, x, modulus=5))
    assert (result.field, points(result)) == ("F5((t))", {(2,), (3,)})


@pytest.mark.parametrize(
    ("equation", "field", "kind", "cause"),
    [
        (sympy.sin(y), "C", "syntax", "sin"),
        (y**x, "C", "syntax", "integer powers"),
        (y < 1, "C", "field", "inequality"),
        (y - sympy.oo, "C", "syntax", "oo"),
        (y - sympy.E, "R", "syntax", "E"),
        (y - Symbol("x", real=True), "C", "syntax", "two different symbols"),
        (y - Symbol(""), "C", "syntax", "cannot be printed"),
        (y - pi, "Q7", "field", "pi"),
        (y - I, "R", "syntax", "`I`"),
        (y - 0.1, "Q7", "field", "float"),
        (y - Rational(1, 5), "F5((t))", "field", "5"),
        (y ** (10**7), "C", "limit", "exponent"),
        (y == 1, "C", "syntax", "f - g"),
    ],
    ids=str,
)
def test_a_refusal_names_its_equation(equation: Any, field: str, kind: str, cause: str) -> None:
    with pytest.raises(ostrowski.Error, match=cause) as refusal:
        ostrowski.solve([x - 1, equation], field=field)
    assert (refusal.value.kind, refusal.value.line) == (kind, 2)


def test_an_expression_too_deep_for_python() -> None:
    nested = x
    for _ in range(2000):
        nested = sympy.Add(nested, 1, evaluate=False)
    with pytest.raises(ostrowski.Error) as refusal:
        ostrowski.solve(nested)
    assert refusal.value.kind == "limit"


@pytest.mark.parametrize(
    ("assumption", "keywords"),
    [
        ("positive", {"field": "R"}),
        ("integer", {"field": "Q7"}),
        ("real", {}),
        ("real", {"field": "Q7"}),
        ("real", {"field": "R", "closure": True}),
    ],
    ids=str,
)
def test_an_assumption_is_ignored_with_a_warning(assumption: str, keywords: dict[str, Any]) -> None:
    z = Symbol("z", **{assumption: True})
    expected = ostrowski.solve("z^4 = 4", **keywords)
    for system, variables in [(z**4 - 4, None), (Poly(z**4 - 4), None), ("z^4 = 4", iter([z]))]:
        with pytest.warns(UserWarning, match=f"SymPy's {assumption}=True on `z`") as caught:
            result = ostrowski.solve(system, variables=variables, **keywords)
        assert result.solutions == expected.solutions
        assert [(str(w.message), w.filename) for w in caught] == [(*result.warnings, __file__)]
        assert result.warnings[0] in result.render("json")


def test_an_assumption_that_the_field_ensures_needs_no_warning() -> None:
    assert not ostrowski.solve(Symbol("z", real=True) ** 4 - 4, field="R,R100")[0].warnings
    assert not ostrowski.solve(Symbol("z", complex=True) ** 4 - 4).warnings


def test_a_symbol_is_an_unknown_whatever_a_text_would_make_of_its_name():
    x1, x2, product, im = sympy.symbols("x1 x2 x1x2 im")
    result = ostrowski.solve([x1 - 2, x2 - 3, product - 5], field="R")
    assert result.solutions[0].point[result.variables.index("x1x2")] == 5
    with pytest.raises(ostrowski.Error, match="infinitely many"):
        ostrowski.solve([x1 - 3 * im])
