"""Python's and NumPy's numbers on the way in, and elements on the way out."""

import math
import random
from decimal import Decimal
from fractions import Fraction
from typing import Any

import flint
import numpy
import pytest

import ostrowski


def exact_determinant(rows: Any) -> Fraction:
    entries = [[flint.fmpq(*Fraction(x).as_integer_ratio()) for x in row] for row in rows]
    value = flint.fmpq_mat(entries).det()
    return Fraction(int(value.p), int(value.q))


def holds(ball: ostrowski.Ball, value: Fraction) -> bool:
    return abs(ball.to_fraction() - value) <= ball.radius()


@pytest.mark.parametrize(
    "entry",
    [
        -3,
        2**63,
        -(2**63),
        pytest.param(-(10**5000) - 1, id="long"),
        Fraction(-(10**30), 7),
        0.1,
        5e-324,
        Decimal("-1.1e-3"),
        "-2/3",
    ],
)
@pytest.mark.parametrize("neighbour", [1, "1"], ids=["as numbers", "as text"])
def test_an_entry_is_exact(entry: Any, neighbour: Any) -> None:
    result = ostrowski.det([[entry, 0], [0, neighbour]], field="R100", prec=50)
    assert holds(result.ball, Fraction(entry))
    assert result.ball.radius() <= abs(Fraction(entry)) / 10**50


@pytest.mark.parametrize(
    "dtype", ["int8", "uint64", ">i4", "bool", "float16", "float32", ">f8", "longdouble", "object"]
)
def test_arrays_of_any_type_and_layout(dtype: str) -> None:
    array = numpy.array([[3, 9, 1, 9], [0, 9, 2, 9]]).astype(dtype)[:, ::2].T
    expected = numpy.array([[1, 0], [1, 1]] if dtype == "bool" else [[3, 0], [1, 2]])
    result = ostrowski.qr(array)
    assert result.field == ("R" if array.dtype.kind == "f" else "C")
    assert numpy.allclose(result.q.to_numpy() @ numpy.asarray(result.r), expected)


def test_no_integer_is_rounded() -> None:
    array = numpy.array([[2**64 - 1, 2**64 - 2], [1, 1]], dtype="uint64")
    assert ostrowski.det(array).det == 1


def test_the_ball_is_that_of_the_very_array() -> None:
    hilbert = 1 / (numpy.arange(12) + numpy.arange(1, 13)[:, None])
    assert holds(ostrowski.det(hilbert).ball, exact_determinant(hilbert.tolist()))


def test_complex_entries() -> None:
    rng = numpy.random.default_rng(0)
    array = rng.normal(size=(4, 4)) + 1j * rng.normal(size=(4, 4))
    with_text = [[*row[:-1], f"{row[-1].real} + {row[-1].imag}*I"] for row in array]
    for data in (array, array.tolist(), list(array), with_text):
        inverse = ostrowski.inverse(data).inverse.to_numpy()
        assert inverse.dtype == numpy.complex128
        assert numpy.allclose(inverse, numpy.linalg.inv(array))


def test_rounded_floats_have_numerical_ranks() -> None:
    array = numpy.arange(1, 10).reshape(3, 3) / 10
    assert ostrowski.nullspace(array).basis.to_numpy().shape == (0, 3)
    assert ostrowski.nullspace(array, inexact=True).basis.shape == (1, 3)


def test_with_a_valuation_a_float_must_print_exactly() -> None:
    assert ostrowski.det(numpy.array([[0.5]]), field="Q7").det.to_fraction() == Fraction(1, 2)
    for data in ([[1, 0.1]], numpy.array([[1, 0.1]])):
        with pytest.raises(ostrowski.Error, match="0.1") as refusal:
            ostrowski.svd(data, field="R,Q7")
        assert (refusal.value.kind, refusal.value.line, refusal.value.column) == ("field", 1, 2)


def test_fractions_come_back_from_qp() -> None:
    rng = random.Random(0)
    for prime in (2, 7, 2**61 - 1):
        rows = [[Fraction(rng.randint(-9, 9), rng.randint(1, 9)) for _ in "123"] for _ in "123"]
        determinant = ostrowski.det(rows, field=f"Q{prime}", prec=80).det
        assert determinant.to_fraction() == exact_determinant(rows)


def test_the_fraction_of_an_irrational_lies_in_its_ball() -> None:
    for digits in range(1, 12):
        root = ostrowski.solve("x^2 - 2", field="Q7", prec=digits).solutions[0].point[0]
        assert (root.to_fraction() ** 2 - 2).numerator % 7**digits == 0


def test_valuation_and_precision() -> None:
    def known(text: str) -> tuple[object, ...]:
        x = ostrowski.det([[text]]).det
        return str(x), x.valuation(), x.precision(), x.precision_relative()

    assert known("50/7 + O(7^3)") == ("7^-1 + 7 + O(7^3)", -1, 3, 4)
    assert known("O(7^5)") == ("O(7^5)", 5, 5, 0)
    assert known("t^2/2 + O(t^4)") == ("1/2*t^2 + O(t^4)", 2, 4, 2)
    zero = ostrowski.solve("x", field="Q7").solutions[0].point[0]
    assert zero.to_fraction() == 0
    assert zero.valuation() == zero.precision() >= 20


def test_elements_longer_than_python_prints() -> None:
    third = ostrowski.inverse([[3]], field="Q7", prec=6000).inverse[0, 0]
    assert third.to_fraction() == Fraction(1, 3)
    assert str(third).startswith("5 + 4*7 + 4*7^2")


def test_conversions_without_a_meaning() -> None:
    padic = ostrowski.det([[2]], field="Q7").det
    imaginary = ostrowski.det([[1 + 2j]]).det
    assert (repr(imaginary), complex(imaginary)) == ("1.0 + 2.0*I", 1 + 2j)
    for convert in (lambda: float(padic), padic.to_flint, imaginary.valuation):
        with pytest.raises(TypeError, match="an element of"):
            convert()
    with pytest.raises(TypeError, match="not real"):
        float(imaginary)
    with pytest.raises(ValueError, match="not a fraction"):
        ostrowski.det([["t"]], field="Q((t))").det.to_fraction()
    with pytest.raises(TypeError, match="NumPy"):
        ostrowski.inverse([[2]], field="Q7").inverse.to_numpy()


@pytest.mark.parametrize("field", ["R", "C", "R200", "C200"])
def test_floats_and_their_balls(field: str) -> None:
    solutions = ostrowski.solve("x^2 - 2", field=field, prec=40).solutions
    solution = max(solutions, key=lambda solution: float(solution.point[0]))
    (x,) = solution.point
    (ball,) = solution.balls
    assert float(x) == complex(x) == float(ball.real) == math.sqrt(2)
    assert x.precision() == int(field[1:] or 53)
    assert abs(x.to_fraction() ** 2 - 2) < Fraction(4, 2 ** (x.precision() - 1))
    assert x.to_fraction().denominator.bit_count() == 1

    usual_bits = flint.ctx.prec
    converted = [x.to_flint(), ball.to_flint()]
    assert flint.ctx.prec == usual_bits
    with flint.ctx.workprec(1000):
        for interval in converted:
            assert isinstance(interval, flint.arb if field[0] == "R" else flint.acb)
            assert interval.contains(flint.arb(2).sqrt())
            assert interval.rad() < 2e-40


def test_a_matrix_of_balls() -> None:
    result = ostrowski.inverse([[3, 1], [0, 7]], field="R", prec=30)
    with flint.ctx.workprec(500):
        exact = flint.arb_mat([[3, 1], [0, 7]]).inv()
        assert result.inverse.to_flint().contains(exact)
        assert result.balls.to_flint().contains(exact)
    assert numpy.array_equal(result.balls.to_numpy(), result.inverse.to_numpy())


@pytest.mark.parametrize("field", ["R", "C100", "Q7", "Q49", "F9((t))"])
def test_an_answer_is_an_input(field: str) -> None:
    inverse = ostrowski.inverse([[2, 1], [0, 1]], field=field).inverse
    again = ostrowski.inverse(inverse)
    assert again.field == field
    assert [[x.to_fraction() for x in row] for row in again.inverse] == [[2, 1], [0, 1]]
