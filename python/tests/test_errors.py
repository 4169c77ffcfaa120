"""Bad input gets an `Error` with its kind and its place."""

import contextlib
import pickle
import random
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy
import pytest

import ostrowski

CIRCULAR: list[Any] = []
CIRCULAR.append(CIRCULAR)


def refusal(function: Any, data: Any, **keywords: Any) -> ostrowski.Error:
    with pytest.raises(ostrowski.Error) as caught:
        function(data, **keywords)
    return caught.value


def test_a_text_has_the_refusal_of_the_command(command_json: Any) -> None:
    for text in ("x - 1\ny $ 2", "x*y - 1", "x^10000000"):
        error = refusal(ostrowski.solve, text)
        expected = command_json("solve", text)["error"]
        for key in ("kind", "message", "line", "column", "dimension"):
            assert getattr(error, key) == expected.get(key)
        assert vars(pickle.loads(pickle.dumps(error))) == vars(error)


@pytest.mark.parametrize(
    ("data", "kind", "line", "column"),
    [
        ([[1, 2], [2, 4]], "singular", None, None),
        ([[1, 2]], "shape", None, None),
        ([[1, 2], [3]], "shape", 2, None),
        ([1, 2], "shape", 1, None),
        (["12", "34"], "shape", 1, None),
        ([], "shape", None, None),
        ([[]], "shape", None, None),
        (numpy.zeros((0, 3)), "shape", None, None),
        (numpy.zeros((2, 2, 2)), "shape", None, None),
        (numpy.broadcast_to(1.0, (10**6, 10**6)), "limit", None, None),
        ([[0] * 10**5] * 10**5, "limit", None, None),
        (numpy.array([[1, 2], [numpy.inf, 3]]), "syntax", 2, 1),
        (numpy.array([[1, complex(1, numpy.nan)]]), "syntax", 1, 2),
        (numpy.ma.masked_equal([[1, 2], [3, 4]], 3), "syntax", 2, 1),
        (numpy.zeros((1, 1), dtype="datetime64[ns]"), "syntax", None, None),
        ([[1, None]], "syntax", 1, 2),
        ([["1", float("inf")]], "syntax", 1, 2),
        ([[Decimal("1e999999999")]], "limit", 1, 1),
        ([[1, 2], ["1 + 1", "2 $ 3"]], "syntax", 2, 2),
        ([[1, 2], ["z", 3]], "syntax", 2, 1),
        ([["1, 2"], ["3, 4"]], "syntax", 1, 1),
        ([["1 # one", 2]], "syntax", 1, 1),
        ([["(1", "2)"]], "syntax", 1, 1),
        ([["1 -2"], ["3 -4"]], "syntax", 1, 1),
        (numpy.array([["1"], ["3\t4"]]), "syntax", 2, 1),
        ([["1 2"]], "syntax", 1, 1),
        ([[1, "(2"], ["3)", 4]], "syntax", 1, 2),
        ([["'1", "5'"], [1, 2]], "syntax", 1, 1),
        ([[1, "(2\u2028+ 3)"], [1, 2]], "syntax", 1, 2),
        (CIRCULAR, "syntax", 1, 1),
        (None, "syntax", None, None),
        ({1: 2}, "syntax", None, None),
        ("1 \ud800", "syntax", 1, 3),
        (Path("no such file"), "io", None, None),
    ],
    ids=lambda _: "",
)
def test_matrices(data: Any, kind: str, line: int | None, column: int | None) -> None:
    error = refusal(ostrowski.inverse, data)
    assert (error.kind, error.line, error.column) == (kind, line, column)


@pytest.mark.parametrize(
    ("cell", "value"),
    [("1 - 2", -1), ("(1 -2)", -1), ("'3'", 3), ("(1//2)", 0.5), ("Fraction(1, 2)", 0.5)],
)
def test_a_cell_with_spaces_or_marks_is_one_entry(cell: str, value: float) -> None:
    assert ostrowski.det([[cell]]).det == value
    assert ostrowski.det([[cell, 0], [cell, 1]]).det == value


def test_random_cells_never_change_the_shape() -> None:
    rng = random.Random(0)
    pieces = [*"123123 \t-+*.,;()[]'\"#%&|│\u00a0\u2028", " -2", " 3", "I", "j", "//"]
    answered = 0
    for _ in range(1500):
        m = rng.randint(1, 2)
        n = rng.randint(1, 2)
        cells = ["".join(rng.choices(pieces, k=rng.randint(1, 3))) for _ in range(m * n)]
        with contextlib.suppress(ostrowski.Error):
            assert ostrowski.qr(numpy.array(cells).reshape(m, n)).r.shape == (m, n), cells
            answered += 1
    assert answered > 50


@pytest.mark.parametrize("neighbour", [1, "1"])
def test_an_entry_that_the_field_lacks(neighbour: Any) -> None:
    error = refusal(ostrowski.det, [[1, 1], [neighbour, Fraction(1, 5)]], field="F5((t))")
    assert (error.kind, error.line, error.column) == ("field", 2, 2)
    error = refusal(ostrowski.det, [[1, 1], [neighbour, 1j]], field="R")
    assert (error.line, error.column) == (2, 2)


@pytest.mark.parametrize(
    ("data", "line", "column"),
    [
        ([], None, None),
        (["x - 1", "  y $ 2"], 2, 5),
        (["x - 1", "y, z"], 2, None),
        (["(x - 1", "y - 2)"], 1, None),
        (["x - 1", "y\u2028z"], 2, None),
        (["x - 1", object()], 2, None),
        (CIRCULAR, 1, None),
    ],
    ids=lambda _: "",
)
def test_systems(data: Any, line: int | None, column: int | None) -> None:
    error = refusal(ostrowski.solve, data)
    assert (error.kind, error.line, error.column) == ("syntax", line, column)


def test_the_deepest_brackets_fit_the_stack() -> None:
    assert ostrowski.solve("(" * 999 + "x - 1" + ")" * 999).degree == 1
    assert refusal(ostrowski.solve, "(" * 10**5 + "x" + ")" * 10**5).kind == "limit"


@pytest.mark.parametrize(
    ("keywords", "kind", "cause"),
    [
        ({"field": "Q6"}, "field", "6"),
        ({"field": 7}, "field", "field="),
        ({"field": []}, "field", "field="),
        ({"field": "Q7", "prec": 10**5000}, "limit", "precision"),
        ({"prec": -1}, "syntax", "prec="),
        ({"prec": 1.5}, "syntax", "prec="),
        ({"method": "--help"}, "syntax", "method="),
        ({"threads": 0}, "syntax", "threads="),
        ({"seed": 2**64}, "syntax", "seed="),
        ({"max_memory": "much"}, "syntax", "max_memory="),
        ({"max_memory": 10}, "limit", "max_memory="),
        ({"plot": "no such folder/plot.svg"}, "io", "cannot write"),
    ],
    ids=lambda _: "",
)
def test_keywords(keywords: dict[str, Any], kind: str, cause: str) -> None:
    error = refusal(ostrowski.eigen, [[1, 2], [3, 4]], **keywords)
    assert error.kind == kind
    assert cause in str(error)


@pytest.mark.filterwarnings("ignore")
def test_random_data_is_answered_or_refused() -> None:
    rng = random.Random(0)
    atoms = [0, 1, -(2**63), 10**400, 0.5, 1e308, 5e-324, 1j, Fraction(1, 7), True, None, b"1"]
    atoms += ["", "x", "t", "1/0", "O(7^2)", "O(t)", "x^2 - 2", "[", ")", "\0", (), numpy.ones(2)]
    functions = [ostrowski.det, ostrowski.eigen, ostrowski.svd, ostrowski.solve]
    answered = 0
    for _ in range(1000):
        n = rng.randint(1, 2)
        data = [rng.choices(atoms, k=n) for _ in range(n)]
        function = rng.choice(functions)
        with contextlib.suppress(ostrowski.Error):
            field = rng.choice([None, "R", "Q7", "F7((t))"])
            result = function(data[0] if function is ostrowski.solve else data, field=field)
            answered += bool(repr(result) and result._repr_html_())
    assert answered > 100
