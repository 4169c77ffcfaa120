"""The commands that take several matrices, `slopes` and `factor`. The answers are planted."""

import pickle
import sys
from fractions import Fraction
from functools import partial

import flint
import numpy
import pytest
from sage.all__sagemath_modules import QQ, RBF, Zmod, matrix, vector
from sage.rings.padics.factory import Qp

import ostrowski


@pytest.mark.parametrize(
    "rhs",
    [[3, 4], [[3], [4]], "[3; 4]", numpy.array([3, 4]), vector(QQ, [3, 4]), ("3", Fraction(4))],
    ids=lambda rhs: type(rhs).__name__,
)
def test_a_right_hand_side_is_a_matrix_or_a_vector(rhs):
    result = ostrowski.linsolve([[2, 1], [1, 3]], rhs, field="R")
    assert (result.x, result.rank, result.residual) == ([[1.0], [1.0]], 2, None)
    assert result.x.to_flint()[0, 0].contains(1)


def test_least_squares_agree_with_numpy():
    a = numpy.vander(numpy.arange(6.0), 3)
    b = numpy.array([1.0, 0.0, 2.0, 7.0, 3.0, 4.0])
    x, squares, *_ = numpy.linalg.lstsq(a, b)
    for inexact in (False, True):
        result = ostrowski.linsolve(a, b, inexact=inexact)
        assert result.x.to_numpy()[:, 0] == pytest.approx(x)
        assert result.residual**2 == pytest.approx(squares[0])
        assert "residual" in result._repr_html_()


def test_the_field_may_come_from_any_matrix():
    result = ostrowski.linsolve([[7]], matrix(Qp(7, 5), [[14]]))
    assert (result.field, str(result.x[0, 0])) == ("Q7", "2 + O(7^5)")


def test_a_fault_in_a_later_matrix_is_named():
    with pytest.raises(ostrowski.Error, match="matrix 2: line 1") as refusal:
        ostrowski.joint([[[1]], "[)]"])
    assert (refusal.value.kind, refusal.value.line) == ("syntax", None)
    with pytest.raises(ostrowski.Error, match="at least one"):
        ostrowski.joint([])


def test_a_pencil_counts_its_infinite_eigenvalues():
    result = ostrowski.eigen([[5, 2], [1, 1]], pencil=[[1, 0], [0, 0]], field="R")
    assert ([root.value for root in result.eigenvalues], result.infinite) == ([3.0], 1)
    assert ostrowski.eigen([[1]]).infinite is None


def test_joint_eigenvalues_have_orbits():
    family = [[[0, 7], [1, 0]], [[1, 7], [1, 1]]]
    result = ostrowski.joint(family, field="Q7", prec=4, closure=True)
    first, second = result.orbits[0].values.to_sage()
    assert (first**2 == 7, second == first + 1, result.outside_field) == (True, True, 2)


def test_slopes_give_the_unit_root_subspace_of_sages_matrix():
    frobenius = matrix(Qp(5, 8), [[0, -5], [1, 3]])
    block = ostrowski.slopes(frobenius).blocks[0]
    v, x = block.v.to_sage(), block.x.to_sage()
    assert (block.valuation, frobenius * v == v * x, x[0, 0].valuation()) == ("0", True, 0)


def test_integers_modulo_a_prime_power_have_that_many_digits():
    result = ostrowski.det(matrix(Zmod(7**3), [[7, 0], [0, 7]]))
    assert (result.field, str(result.det)) == ("Q7", "7^2 + O(7^4)")
    with pytest.raises(ostrowski.Error, match="no power of a prime"):
        ostrowski.det(matrix(Zmod(12), [[1]]))


@pytest.mark.parametrize("ball", [flint.arb(2, 0.125), RBF(2, 0.125), "2 +/- 1/8"], ids=str)
def test_an_entry_may_be_a_ball(ball):
    determinant = ostrowski.det([[ball, 1], [1, 4]], field="R").ball.to_flint()
    assert [determinant.contains(x) for x in (6.5, 7.5, 8)] == [True, True, False]


def test_tolerances_reach_the_library():
    assert ostrowski.det([[100]], field="R", tolerance=0.01).ball.to_flint().contains(101)
    nearly = [[1, 1], [1, 1 + 1e-9]]
    assert ostrowski.svd(nearly, inexact=True).rank == 2
    assert ostrowski.svd(nearly, inexact=True, rank_tolerance=1e-6).rank == 1


def test_the_new_results_survive_a_pickle_and_show_in_a_notebook():
    for result in [
        ostrowski.linsolve([[2]], "[1]"),
        ostrowski.joint([[[2]], [[3]]], field="R,Q7"),
        ostrowski.slopes([[7, 1], [0, 1]], field="Q7"),
        ostrowski.factor("x^3 - 1", field="R"),
    ]:
        copy = pickle.loads(pickle.dumps(result))
        assert (copy, str(copy)) == (result, str(result))
        assert "<table>" in copy._repr_html_()


@pytest.mark.parametrize("field", ["R", "C", "R100"])
def test_eigenpairs_go_to_numpy_as_its_own_are(field):
    a = numpy.random.default_rng(0).normal(size=(7, 7))
    a = a + 1j * a.T if field == "C" else a + a.T
    result = ostrowski.eigen(a, field=field, inexact=True)
    assert result.pairs[2].vector[0] != 0
    for each in result, pickle.loads(pickle.dumps(result)):
        values, vectors = each.to_numpy()
        assert numpy.allclose(numpy.sort(values), numpy.sort(numpy.linalg.eigvals(a)))
        assert numpy.allclose(a @ vectors, vectors * values)
        assert numpy.allclose(numpy.linalg.norm(vectors, axis=0), 1)


@pytest.mark.parametrize("command", ["inverse", "eigen"])
def test_an_entry_that_nobody_reads_is_no_object(command):
    a = numpy.random.default_rng(0).normal(size=(100, 100))
    call = partial(getattr(ostrowski, command), a + a.T, field="R", inexact=True)
    call()
    blocks = sys.getallocatedblocks()
    result = call()
    array = result.inverse.to_numpy() if command == "inverse" else result.to_numpy()[1]
    assert sys.getallocatedblocks() - blocks < a.size / 2
    last = result.inverse[-1][3] if command == "inverse" else result.pairs[3].vector[-1]
    assert last == array[-1, 3]
