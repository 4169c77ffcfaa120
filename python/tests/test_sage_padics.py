"""Every kind of Sage's p-adic rings and fields. The oracle is the formula that made an element."""

import random
from typing import Any

import pytest
from sage.all__sagemath_modules import ZZ, matrix
from sage.rings.padics import factory

import ostrowski

# Sage calls its lattices and its relaxed numbers experimental.
pytestmark = pytest.mark.filterwarnings("ignore::FutureWarning")

X = ZZ["x"].gen()
CAP = 8

PRIME_KINDS = ["QpCR", "QpFP", "QpLC", "QpLF", "QpER"]
PRIME_KINDS += ["ZpCR", "ZpCA", "ZpFM", "ZpFP", "ZpLC", "ZpLF", "ZpER"]
UNRAMIFIED_KINDS = ["QqCR", "QqFP", "ZqCR", "ZqCA", "ZqFM", "ZqFP"]
# Sage has no Eisenstein extension of the others.
RAMIFIED_KINDS = ["QpCR", "ZpCR", "ZpCA", "ZpFM", *UNRAMIFIED_KINDS]
RINGS = [(kind, p, 1) for kind in PRIME_KINDS + UNRAMIFIED_KINDS for p in (2, 5)]
RINGS += [(kind, p, e) for kind in RAMIFIED_KINDS for p, e in [(5, 2), (2, 2), (3, 3), (5, 4)]]


def make_ring(kind: str, p: int, e: int = 1) -> Any:
    make = getattr(factory, kind)
    base = make(ZZ(p**2), CAP, names="a") if kind in UNRAMIFIED_KINDS else make(p, CAP)
    if e == 1:
        return base
    return base.extension(X**e - p if p == 5 else X**e + p * X + p * (p + 1), names="w")


def evaluated(ring: Any, digits: list[tuple[int, int]], valuation: int) -> Any:
    """The sum of (c + d a) π^k over the digits (c, d), from k = valuation on."""
    unramified = ring.base_ring() if ring.absolute_e() > 1 else ring
    a = ring(unramified.gen()) if ring.absolute_f() > 1 else ring(0)
    pi = ring.uniformizer()
    unit = sum((c + d * a) * pi**k for k, (c, d) in enumerate(digits))
    return unit * pi**valuation if valuation >= 0 else unit / pi**-valuation


def written(ring: Any, digits: list[tuple[int, int]], valuation: int) -> str:
    a = "a" if ring.absolute_f() > 1 else "0"
    pi = "pi" if ring.absolute_e() > 1 else ring.prime()
    return " + ".join(f"({c} + {d}*{a})*{pi}^({k})" for k, (c, d) in enumerate(digits, valuation))


@pytest.mark.parametrize(("kind", "p", "e"), RINGS)
def test_every_digit_crosses_and_comes_back(kind: str, p: int, e: int) -> None:
    ring = make_ring(kind, p, e)
    rng = random.Random(0)
    for valuation in range(-5 if ring.is_field() else 0, 6):
        digits = [(1, 0), *((rng.randrange(p), rng.randrange(p)) for _ in range(CAP * e + 5))]
        x = evaluated(ring, digits, valuation)
        precision = valuation + CAP if ring.is_relaxed() else x.precision_absolute()

        # The determinant is x minus its exact value, times π^v. Rows of one size lose no digit.
        rows = [[x, written(ring, digits, valuation)], [written(ring, [(1, 0)], valuation)] * 2]
        difference = ostrowski.det(rows, prec=99).det
        assert difference.precision_relative() == 0
        assert difference.precision() == precision + valuation

        for data in ([[x]], matrix(ring, [[x]])):
            back = ostrowski.det(data, prec=99).det.to_sage()
            assert (back.valuation(), back.precision_absolute()) == (valuation, precision)
            assert back == evaluated(back.parent(), digits, valuation)


@pytest.mark.parametrize(("kind", "p", "e"), RINGS)
def test_a_polynomial_and_the_keyword_field(kind: str, p: int, e: int) -> None:
    ring = make_ring(kind, p, e)
    (solution,) = ostrowski.solve(ring["y"]([-ring.uniformizer() - 1, 1])).solutions
    root = solution.point[0].to_sage()
    assert root == root.parent().uniformizer() + 1
    assert root.precision_absolute() == CAP * e
    if ring.is_field():
        assert ostrowski.det([[1]], field=ring).det.precision() == CAP * e


@pytest.mark.parametrize(("kind", "p", "e"), RINGS)
def test_a_zero_is_exact_only_if_sage_says_so(kind: str, p: int, e: int) -> None:
    ring = make_ring(kind, p, e)
    zeros = [ring(0)]
    if not ring.is_fixed_mod() and not ring.is_floating_point():
        zeros += [ring(0).add_bigoh(k) for k in range(-2 if ring.is_field() else 1, 4)]
    for zero in zeros:
        for data in ([[zero]], matrix(ring, [[zero]])):
            det = ostrowski.det(data, prec=99).det
            assert det.precision_relative() == 0
            assert min(det.precision(), 99) == min(zero.precision_absolute(), 99)


def test_an_element_of_negative_valuation_gains_no_digit() -> None:
    field = factory.Qp(5).extension(X**2 - 5, names="w")
    x = 1 / field.gen() + 1
    back = ostrowski.det(matrix(field, [[x]])).det.to_sage()
    assert str(back) == "w^-1 + 1 + O(w^39)"


@pytest.mark.parametrize(
    ("kind", "e"), [("QpFP", 1), ("ZpFP", 1), ("QqFP", 1), ("ZqFP", 1), ("QqFP", 2)]
)
def test_infinity_is_refused_in_its_place(kind: str, e: int) -> None:
    ring = make_ring(kind, 5, e)
    infinity = ~ring(0)
    rows = [[ring(1), ring(2)], [infinity, ring(3)]]
    for data in (rows, matrix(rows)):
        with pytest.raises(ostrowski.Error, match="infinity") as refusal:
            ostrowski.det(data)
        assert (refusal.value.kind, refusal.value.line, refusal.value.column) == ("syntax", 2, 1)
    with pytest.raises(ostrowski.Error, match="line 2: infinity"):
        ostrowski.solve(["y - 1", infinity.parent()["x"]([infinity, 1])])


def test_a_relaxed_number_that_looks_like_zero_is_a_ball() -> None:
    ring = make_ring("ZpER", 5)
    third = ring(1) / ring(3)
    det = ostrowski.det([[3 * third - 1 + ring(5) ** 500]], prec=999).det
    assert det.precision_relative() == 0
    assert CAP <= det.precision() <= 500


def test_a_relaxed_number_without_its_definition_is_refused() -> None:
    unknown = make_ring("ZpER", 5).unknown()
    with pytest.raises(ostrowski.Error, match="relaxed") as refusal:
        ostrowski.det([[1, unknown], [0, 1]])
    assert (refusal.value.kind, refusal.value.line, refusal.value.column) == ("precision", 1, 2)
