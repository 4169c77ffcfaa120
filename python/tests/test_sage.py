"""Sage's rings in and out, with Sage's own arithmetic as the oracle."""

from typing import Any

import pytest
from sage.all__sagemath_flint import ComplexBallField, RealBallField
from sage.all__sagemath_modules import (
    CC,
    CDF,
    QQ,
    RDF,
    RR,
    ZZ,
    ComplexField,
    LaurentSeriesRing,
    PolynomialRing,
    PowerSeriesRing,
    RealField,
    matrix,
    set_random_seed,
)
from sage.all__sagemath_pari import GF, Qp, Qq, Zmod, Zp

import ostrowski

X = ZZ["x"].gen()
Q7 = Qp(7, 12)
Q49 = Qq(ZZ(49), 8, names="a")
F9T = LaurentSeriesRing(GF(9, "a"), "t", default_prec=9)

# Those that print as we do, since their generators have our names.
PRINTING_ALIKE = [
    ("Q7", Q7),
    ("Q2", Qp(2, 70)),
    ("Q49", Q49),
    ("F5((t))", LaurentSeriesRing(GF(5), "t")),
    ("F9((t))", F9T),
    ("Q((t))", LaurentSeriesRing(QQ, "t", default_prec=5)),
]
VALUED = [
    *PRINTING_ALIKE,
    ("Q49", Qq(ZZ(49), 8, names="w", modulus=X**2 + 7 * X - 3)),
    ("F9((t))", LaurentSeriesRing(GF(9, "c", modulus=X**2 + 1), "s")),
    ("Q7", Q7.extension(X**3 - 7 * X + 14, names="u")),
    ("Q49", Q49.extension(X**2 - 7, names="u")),
]


def precision(x: Any) -> Any:
    return x.precision_absolute()


def random_ball(field: Any, digits: int) -> Any:
    """One of valuation about -1, with all of the field's generators in it."""
    uniformizer = field.uniformizer()
    is_series = not hasattr(field, "prime")
    residues = field.base_ring() if is_series or field.absolute_e() > 1 else field.integer_ring()
    terms = [field(residues.random_element()) * uniformizer**k for k in range(-1, digits)]
    return sum(terms, field.zero()).add_bigoh(digits)


@pytest.fixture(autouse=True)
def seed() -> None:
    set_random_seed(0)


@pytest.mark.parametrize(("name", "field"), VALUED, ids=str)
def test_an_element_comes_back_as_it_went(name: str, field: Any) -> None:
    balls = [random_ball(field, digits) for digits in (0, 1, 2, 3, 4, 5)]
    for x in [*balls, *(field(0).add_bigoh(digits) for digits in (-2, 1, 3))]:
        result = ostrowski.det(matrix(field, [[x]]))
        back = result.det.to_sage()
        assert result.field == name
        assert (back.parent(), back, precision(back)) == (field, x, precision(x))
        assert result.det.precision() == precision(x)
        if x:
            assert result.det.valuation() == x.valuation()
        if (name, field) in PRINTING_ALIKE:
            assert repr(result.det) == repr(x)


@pytest.mark.parametrize(("name", "field"), VALUED, ids=str)
def test_each_entry_has_its_own_precision(name: str, field: Any) -> None:
    entries = [[field(1).add_bigoh(2), field(0)], [field(0), field(2).add_bigoh(4)]]
    digits = min(2 + field(2).valuation(), 4)
    for data in (matrix(field, entries), matrix(field, entries).rows(), entries):
        determinant = ostrowski.det(data).det
        assert (determinant.to_sage(), determinant.precision()) == (2, digits)


@pytest.mark.parametrize(("name", "field"), VALUED, ids=str)
def test_the_identity_of_qr_holds_in_sage(name: str, field: Any) -> None:
    a = matrix(field, 3, 2, [random_ball(field, 4) for _ in range(6)])
    result = ostrowski.qr(a)
    assert result.q.to_sage() * result.r.to_sage() == a


@pytest.mark.parametrize(("name", "field"), VALUED, ids=str)
def test_polynomials_and_ideals(name: str, field: Any) -> None:
    ring = PolynomialRing(field, "y,b")
    y, b = ring.gens()
    root = 1 + field.uniformizer() * field.gen()
    equations = [y * (y - root), b - y - 1]
    for system in (equations, ring.ideal(equations)):
        result = ostrowski.solve(system)
        assert (result.field, result.variables, len(result.solutions)) == (name, ["y", "b"], 2)
        for solution in result.solutions:
            point = solution.point.to_sage()
            assert min(map(precision, point)) >= 4
            assert all(f(*point) == 0 for f in equations)


def test_a_coefficient_that_may_be_zero_is_not_dropped() -> None:
    ring = Q7["x"]
    (solution,) = ostrowski.solve(ring([Q7(0, 3), 1])).solutions
    assert str(solution.point[0]) == "O(7^3)"


def test_the_generators_of_a_ring_are_unknowns_whatever_their_names() -> None:
    u, v = PolynomialRing(F9T, "pi,I").gens()
    result = ostrowski.solve([u - F9T.gen(), v - F9T.base_ring().gen()], prec=2)
    assert result.variables == ["pi", "I"]
    assert str(result.solutions[0].point) == "[t + O(t^2), a + O(t^2)]"

    x, t = QQ["x,t"].gens()
    assert ostrowski.solve([x - t, t - 1], field="Q((t))").variables == ["x", "t"]
    assert ostrowski.solve(x - t, field="Q((t))", variables=[x]).degree == 1
    with pytest.raises(ostrowski.Error) as refusal:
        ostrowski.solve(x - 1)
    assert (refusal.value.kind, refusal.value.dimension) == ("positive_dimension", 1)
    assert ostrowski.solve(x.parent().ideal(1)).degree == 0


def test_a_quotient_of_polynomials() -> None:
    x = QQ["x"].gen()
    assert ostrowski.solve(x - 4 / x, field="Q7").degree == 2


@pytest.mark.parametrize("sparse", [False, True])
@pytest.mark.parametrize("ring", [ZZ, QQ])
def test_exact_matrices(ring: Any, sparse: bool) -> None:
    corner = ring(-(10**40)) if ring is ZZ else QQ((-(10**40), 21))
    a = matrix(ring, [[corner, 2, 0], [-3, 4, 5], [0, 1, 7]], sparse=sparse)
    assert ostrowski.det(a).field == "C"
    inverse = ostrowski.inverse(a, field="Q7", prec=ZZ(50)).inverse.to_sage()
    assert inverse == a.inverse()
    assert min(map(precision, inverse.list())) >= 50


@pytest.mark.parametrize(
    ("name", "ring", "parent"),
    [
        ("R", RDF, RDF),
        ("R", RR, RDF),
        ("C", CDF, CDF),
        ("C", CC, CDF),
        ("R200", RealField(200), RealField(200)),
        ("C200", ComplexField(200), ComplexField(200)),
    ],
)
def test_floats(name: str, ring: Any, parent: Any) -> None:
    x = (ring(-2) if name[0] == "C" else ring(2)).sqrt() + 1
    result = ostrowski.det(matrix(ring, [[x]]), prec=80)
    assert result.field == name
    assert (result.det.to_sage().parent(), result.det.to_sage()) == (parent, parent(x))


def test_balls() -> None:
    for field, balls in [("R", RealBallField(900)), ("C", ComplexBallField(900))]:
        result = ostrowski.inverse([[3]], field=field, prec=50)
        ball = result.balls.to_sage()[0, 0]
        assert balls(ball).contains_exact(QQ((1, 3)))
        assert ball.rad() < 1e-50


@pytest.mark.parametrize(
    ("name", "entry"),
    [
        ("Q7", Zp(7, 5)(3)),
        ("Q7", Zp(7, 5, "capped-abs")(3)),
        ("Q7", Zp(7, 5, "fixed-mod")(3)),
        ("F5((t))", GF(5)(3)),
        ("F25((t))", GF(25, "z")(3)),
        ("F5((t))", GF(5)["t"](3)),
        ("F5((t))", GF(5)["t"].fraction_field()(3)),
        ("Q((t))", PowerSeriesRing(QQ, "q")(3).add_bigoh(4)),
    ],
    ids=str,
)
def test_other_rings(name: str, entry: Any) -> None:
    result = ostrowski.det(matrix([[entry]]))
    assert (result.field, result.det.to_fraction()) == (name, 3)


def test_the_field_may_be_one_of_sage() -> None:
    for field, digits in [(Q7, 12), (Q49, 8), (F9T, 9)]:
        root = ostrowski.solve("x^2 - 2", field=field).solutions[0].point[0]
        assert root.precision() == digits
        assert (root.to_sage().parent(), root.to_sage() ** 2) == (field, 2)
    results = ostrowski.det([[1]], field=[Qp(5, 30), "R", Q7])
    assert [result.det.precision() for result in results] == [30, 53, 30]
    assert ostrowski.det([[1]], field=RDF).field == "R"
    assert ostrowski.det([[1]], field="Q49", modulus=X**2 + 1).modulus == "a^2 + 1"


@pytest.mark.parametrize(
    ("ring", "equation"),
    [(Zp(7), "7*x - 1"), (Zp(7, 5, "fixed-mod"), "7*x - 1"), (GF(5)[["t"]], "t*x - 1")],
    ids=str,
)
def test_a_ring_stands_for_its_field_with_a_warning(ring: Any, equation: str) -> None:
    with pytest.warns(UserWarning, match="is not a field"):
        result = ostrowski.solve(equation, field=ring)
    assert result.solutions[0].point[0].valuation() == -1
    with pytest.warns(UserWarning, match="is not a field"):
        assert ostrowski.solve(equation, field=iter([ring]))[0].warnings == result.warnings
    assert not ostrowski.solve(equation, field=ring.fraction_field()).warnings


def test_an_answer_with_more_digits_than_the_cap_keeps_them() -> None:
    root = ostrowski.solve("x^2 - 2", field=Q7, prec=50).solutions[0].point[0].to_sage()
    assert (precision(root), root**2) == (50, 2)


@pytest.mark.parametrize("field", ["Q3", "Q2", "Q9", "F3((t))", "F9((t))"])
def test_an_orbit_is_a_root_in_its_own_field(field: str) -> None:
    uniformizer = "t" if "t" in field else "6"
    text = f"(x^2 - {uniformizer}) * (x^3 - x - 1) * (x^4 + {uniformizer}^2)"
    result = ostrowski.solve(text, field=field, prec=8, closure=True)
    assert sum(orbit.e * orbit.f for orbit in result.orbits) == result.outside_field
    for orbit in result.orbits:
        x = orbit.point[0].to_sage()
        u = in_field_of(orbit, field, uniformizer).to_sage()
        assert (x**2 - u) * (x**3 - x - 1) * (x**4 + u**2) == 0
        assert (x.valuation(), precision(x)) == (
            orbit.point[0].valuation(),
            orbit.point[0].precision(),
        )


def in_field_of(orbit: ostrowski.Orbit, base: str, text: str) -> ostrowski.Element:
    order = int(base[1]) ** orbit.f
    return ostrowski.det(
        [[text]],
        field=f"{base[0]}{order}{base[2:]}",
        modulus=orbit.modulus,
        eisenstein=orbit.eisenstein,
        prec=8 * orbit.e,
    ).det


@pytest.mark.parametrize("field", ["F2((t))", "F9((t))", "Q((t))"])
def test_a_ramified_series_is_one_in_pi(field: str) -> None:
    def converted(text: str) -> Any:
        options = {"field": field, "eisenstein": "pi^3 + t*pi - t - t^2", "prec": 30}
        return ostrowski.det([[text]], **options).det.to_sage()

    pi, t, x = map(converted, ["pi", "t", "(1 + pi)/t^4"])
    assert pi == pi.parent().gen()
    assert (pi**3 + t * pi - t - t**2, x * t**4) == (0, 1 + pi)
    assert [precision(y) for y in (pi, t, x)] == [30, 30, 30]


@pytest.mark.parametrize(
    ("data", "keywords"),
    [
        (matrix(Q7, [[1]]), {"field": "Q5"}),
        (matrix(Q7, [[1]]), {"field": "R"}),
        (matrix(Q49, [[Q49.gen()]]), {"modulus": "a^2 + 1"}),
        (matrix(Q49, [[Q49.gen()]]), {"field": "Q343"}),
        (matrix(GF(5), [[2]]), {"field": "Q7"}),
        (matrix(F9T, [[F9T.gen()]]), {"field": "F25((t))"}),
        (matrix(Zmod(6), [[1]]), {}),
        (matrix(Qp(2**89 - 1, 2), [[1]]), {}),
        (matrix(QQ["x"], [[1]]), {}),
        ([[Q7(1), Qp(5)(1)]], {}),
        ([[Q7(1), 0.1]], {}),
        ([[Q49.gen(), VALUED[6][1].gen()]], {}),
        ([[1]], {"field": QQ}),
        ([[Q7.extension(X**2 - 35, names="u").gen()]], {"field": "Q5"}),
    ],
)
def test_data_of_another_field_is_refused(data: Any, keywords: dict[str, Any]) -> None:
    with pytest.raises(ostrowski.Error) as refusal:
        ostrowski.svd(data, **keywords)
    assert refusal.value.kind == "field"


def test_a_huge_sparse_matrix_is_refused_before_it_is_made_dense() -> None:
    with pytest.raises(ostrowski.Error) as refusal:
        ostrowski.det(matrix(QQ, 10**6, sparse=True))
    assert refusal.value.kind == "limit"
