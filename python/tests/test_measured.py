"""Measured coefficients and truncated series. The oracle is a member, solved in closed form."""

import pickle
from fractions import Fraction

import flint
import mpmath
import pytest
from sage.all__sagemath_modules import CBF, CIF, RBF, RIF, PolynomialRing, PowerSeriesRing
from sage.rings.padics.factory import Qp, Zp

import ostrowski

# Each is −4 ± 1/8.
REAL_BALLS = {
    "text": "-4 +/- 1/8",
    "arb": flint.arb(-4, 0.125),
    "mpmath": mpmath.iv.mpf([-4.125, -3.875]),
    "RBF": RBF(-4, 0.125),
    "RIF": RIF(-4.125, -3.875),
}
# Each is (0 ± 1/8) + (−2 ± 1/8) i.
COMPLEX_BALLS = {
    "acb": flint.acb(flint.arb(0, 0.125), flint.arb(-2, 0.125)),
    "mpmath": mpmath.iv.mpc([-0.125, 0.125], [-2.125, -1.875]),
    "CBF": CBF(RBF(0, 0.125), RBF(-2, 0.125)),
    "CIF": CIF(RIF(-0.125, 0.125), RIF(-2.125, -1.875)),
}


def holds(ball, value):
    return abs(ball.to_fraction() - Fraction(value)) <= ball.radius()


@pytest.mark.parametrize("ball", REAL_BALLS.values(), ids=REAL_BALLS)
def test_a_real_ball_is_solved_for_all_its_members(ball):
    result = ostrowski.solve({"x^2": 1, 1: ball}, field="R")
    root = result.solutions[1].balls[0]
    assert result.complete and result.undetermined == 0
    assert holds(root, 4.125**0.5) and holds(root, 3.875**0.5)
    assert root.radius() < 0.1


@pytest.mark.parametrize("ball", COMPLEX_BALLS.values(), ids=COMPLEX_BALLS)
def test_a_complex_ball_is_solved_for_all_its_members(ball):
    result = ostrowski.solve({"x^2": 1, 1: ball}, field="C")
    root = max((solution.balls[0] for solution in result.solutions), key=lambda z: float(z.real))
    for corner in [a + b * 1j for a in (-0.125, 0.125) for b in (1.875, 2.125)]:
        assert holds(root.real, (corner**0.5).real) and holds(root.imag, (corner**0.5).imag)
    assert root.radius() < 0.25


@pytest.mark.parametrize(
    "polynomial",
    [
        flint.arb_poly([flint.arb(-4, 0.125), 0, 1]),
        PolynomialRing(RBF, "x")([RBF(-4, 0.125), 0, 1]),
        PolynomialRing(RIF, "x")([RIF(-4.125, -3.875), 0, 1]),
    ],
    ids=["arb_poly", "RBF", "RIF"],
)
def test_a_polynomial_over_balls_is_one_equation(polynomial):
    root = ostrowski.solve(polynomial, field="R").solutions[1].balls[0]
    assert holds(root, 4.125**0.5) and holds(root, 3.875**0.5)


@pytest.mark.parametrize("field", ["R", "C"])
def test_a_ball_of_a_result_reads_back(field):
    equation = "x - (2 +/- 0.01)" if field == "R" else "x - (2 +/- 0.01) - (3 +/- 0.01)*I"
    first = ostrowski.solve(equation, field=field).solutions[0].balls[0]
    second = ostrowski.solve({"y": -1, 1: first}, field=field).solutions[0].balls[0]
    for before, after in [(first.real, second.real), (first.imag, second.imag)]:
        assert holds(after, before.to_fraction() - before.radius())
        assert holds(after, before.to_fraction() + before.radius())


def test_a_float_of_mpmath_keeps_all_its_bits():
    with mpmath.workprec(200):
        number = 1 + mpmath.mpf(2) ** -150
    ball = ostrowski.det([[number]], field="R", prec=60).ball
    assert holds(ball, 1 + Fraction(1, 2**150)) and not holds(ball, 1)


def test_a_tolerance_widens_every_coefficient():
    result = ostrowski.solve("x - 2", field="R", tolerance=0.01)
    assert holds(result.solutions[0].balls[0], 2.02 / 0.99)
    assert pickle.loads(pickle.dumps(result)).complete


@pytest.mark.parametrize("tolerance", [-0.1, 1, float("nan")])
def test_a_tolerance_is_below_one(tolerance):
    with pytest.raises(ostrowski.Error, match="tolerance"):
        ostrowski.solve("x - 2", field="R", tolerance=tolerance)


@pytest.mark.parametrize("ball", [flint.arb("nan"), mpmath.iv.mpf([0, "inf"]), RBF(1) / RBF(0)])
def test_a_ball_without_a_bound_is_refused(ball):
    with pytest.raises(ostrowski.Error, match="finite"):
        ostrowski.solve({"x": 1, 1: ball}, field="R")


def test_a_ball_is_refused_where_there_is_a_valuation():
    with pytest.raises(ostrowski.Error) as refusal:
        ostrowski.solve({"x": 1, 1: flint.arb(2, 0.5)}, field="Q7")
    assert refusal.value.kind == "field"


@pytest.mark.parametrize("ring", [Zp(5, 10), Qp(5, 10)], ids=["Zp", "Qp"])
def test_a_power_series_is_solved_in_the_unit_disc(ring):
    x = PowerSeriesRing(ring, "x", default_prec=12).gen()
    series = (x - 3) / (1 - 5 * x)
    result = ostrowski.solve(series, integral=True)
    assert (result.degree, result.complete) == (1, True)
    root = result.solutions[0].point[0].to_sage()
    assert root == 3 and 9 <= root.precision_absolute() <= 10
    with pytest.raises(ostrowski.Error, match="integral="):
        ostrowski.solve(series)


def test_two_power_series_are_solved_in_the_unit_polydisc():
    x, y = PowerSeriesRing(Zp(7, 8), "x,y", default_prec=10).gens()
    result = ostrowski.solve([(x - 2) / (1 - 7 * y), (y - x**2) / (1 + 7 * x)], integral=True)
    assert [[z.to_sage() for z in solution.point] for solution in result.solutions] == [[2, 4]]


def test_tate_series_are_solved_in_the_unit_polydisc():
    from sage.rings.tate_algebra import TateAlgebra

    x, y = TateAlgebra(Qp(7, 8), names="x,y").gens()
    unit = (1 - 7 * x * y).inverse_of_unit()
    result = ostrowski.solve([(x - 2) * unit, y - x**2], integral=True)
    assert [[z.to_sage() for z in solution.point] for solution in result.solutions] == [[2, 4]]
    wide = TateAlgebra(Qp(7, 8), names="x", log_radii=1).gen()
    with pytest.raises(ostrowski.Error, match="unit polydisc"):
        ostrowski.solve(wide - 1, integral=True)
