"""Isolated solutions and inequalities."""

import pytest
import sympy

import ostrowski

x, y = sympy.symbols("x y")


def test_the_isolated_solutions_are_asked_for_by_a_keyword():
    system = [x * (x - 2), x * (y - 1)]
    with pytest.raises(ostrowski.Error, match="isolated="):
        ostrowski.solve(system)
    result = ostrowski.solve(system, field="Q", isolated=True)
    assert ([solution.point for solution in result.solutions], result.dimension) == ([[2, 1]], 1)
    tropical = ostrowski.tropical(system, field="Q2", isolated=True)
    assert (tropical.points[0].valuations, tropical.dimension) == (["1", "0"], 1)
    assert ostrowski.solve([x, x - 1], isolated=True).dimension == -1


@pytest.mark.parametrize(
    ("relation", "roots"),
    [(x > 0, [1]), (x >= 0, [0, 1]), (x < 0, [-1]), (x <= 0, [-1, 0]), ((x > -1) & (x < 1), [0])],
)
def test_the_relations_of_sympy_select(relation, roots):
    result = ostrowski.solve([x**3 - x, relation])
    assert result.field == "R"
    assert [solution.point[0] for solution in result.solutions] == roots
    assert result.excluded == 3 - len(roots)


def test_the_warning_about_an_assumption_names_the_inequality():
    positive = sympy.Symbol("z", positive=True)
    with pytest.warns(UserWarning, match="`z > 0`"):
        ostrowski.solve([positive**2 - 1], field="R")
