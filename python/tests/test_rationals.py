"""The field Q, its number fields, and the summary."""

import pickle
from fractions import Fraction

import pytest
import sympy

import ostrowski
from ostrowski._to_sage import sage

CONICS = "x^2 + y^2 = 10, x*y = 1/2"
# Past degree 8 a point has a denominator.
LONG = "x^5 - x - 1, y^2 = x"


def test_elements_of_q_are_fractions():
    result = ostrowski.inverse([[1, 2], [3, 4]], field="Q")
    assert result.inverse == [[-2, 1], [Fraction(3, 2), Fraction(-1, 2)]]
    entry = result.inverse[1, 0]
    assert isinstance(entry, Fraction)
    assert (repr(entry), entry + 1, entry.to_sympy()) == ("3/2", 2.5, sympy.Rational(3, 2))
    assert pickle.loads(pickle.dumps(result)) == result
    assert ostrowski.det(result.inverse, field="Q").det == Fraction(-1, 2)


def test_a_long_fraction_crosses():
    assert ostrowski.det([[Fraction(7**9000, 2)]], field="Q").det == Fraction(7**9000, 2)


def test_sage_gives_the_field_and_gets_the_answer():
    matrix = sage("matrix")(sage("QQ"), [[1, 2], [3, 4]])
    assert ostrowski.inverse(matrix, field=sage("QQ")).inverse.to_sage() == ~matrix
    assert ostrowski.nullspace(matrix, field="QQ").basis.to_sage().base_ring() is sage("QQ")
    [orbit] = ostrowski.eigen(matrix, field="Q", closure=True).orbits
    vector = orbit.vector.to_sage()
    assert vector != 0
    assert matrix * vector == orbit.value.to_sage() * vector


def test_a_class_is_a_point_in_a_number_field_of_sage():
    [orbit] = ostrowski.solve(LONG, field="Q", closure=True).orbits
    x, y = orbit.point.to_sage()
    assert (x.parent().degree(), x**5 - x - 1, y**2) == (10, 0, x)
    assert orbit.minimal_polynomials[0] == [-1, -1, 0, 0, 0, 1]
    assert pickle.loads(pickle.dumps(orbit)) == orbit


@pytest.mark.parametrize("root", [0, 1])
def test_a_class_is_a_point_of_algebraic_numbers_of_sympy(root):
    orbit = ostrowski.solve(CONICS, field="Q", closure=True).orbits[0]
    x, y = (coordinate.to_sympy(root) for coordinate in orbit.point)
    assert isinstance(x, sympy.AlgebraicNumber)
    assert abs(sympy.N(x.as_expr() * y.as_expr(), 40) - sympy.Rational(1, 2)) < 1e-35

    [orbit] = ostrowski.solve(LONG, field="Q", closure=True).orbits
    x = orbit.point[0].to_sympy(root).as_expr()
    assert abs(sympy.N(x, 40) ** 5 - sympy.N(x, 40) - 1) < 1e-30


def test_a_rational_coordinate_of_a_class_is_a_fraction():
    [orbit] = ostrowski.solve("x^9 - x - 1, 3*y = 2", field="Q", closure=True).orbits
    assert orbit.point[1].to_fraction() == Fraction(2, 3)
    with pytest.raises(ValueError, match="not a fraction"):
        orbit.point[0].to_fraction()


def test_a_notebook_shows_the_summary():
    fields = ["Q", "R", "Q3", "Q7"]
    results = ostrowski.solve(CONICS, field=fields, closure=True)
    assert sorted(solution.over_q for solution in results["Q7"].solutions) == [0, 0, 1, 1]
    for shown in (str(results), results._repr_html_(), str(pickle.loads(pickle.dumps(results)))):
        assert "class 1" in shown
        assert "summary=False" in shown
        assert "O(7^20)" not in shown
    assert "O(7^20)" in ostrowski.solve(CONICS, field=fields, summary=False)._repr_html_()


def test_the_data_of_a_plot_is_in_the_result():
    figure = ostrowski.solve("x^2 = 4, y = x + 1", field="R", plot=True).figure
    assert figure == {"kind": "real_plane", "names": ["x", "y"], "xy": [[-2, -1], [2, 3]]}
