"""Results, comparisons and errors survive a pickle whole."""

import copy
import multiprocessing
import pickle
import subprocess
import sys
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy
import pytest
from sage.all__sagemath_modules import ZZ, LaurentSeriesRing, matrix
from sage.all__sagemath_pari import GF, Qp
from sympy import Symbol

import ostrowski

ROWS = [[2, 1], [1, 3]]
RAMIFIED = Qp(11, 6).extension(ZZ["x"]([-11, 0, 1]), names="w")


def pickled(value: Any) -> Any:
    return pickle.loads(pickle.dumps(value))


def outputs(result: Any) -> list[str]:
    rendered = [result.render(format) for format in ("text", "json", "gp", "sage")]
    return [str(result), repr(result), result._repr_html_(), *rendered]


@pytest.mark.parametrize(
    ("function", "data", "keywords"),
    [
        (ostrowski.solve, "x^2 = 7", {"field": "Q7", "closure": True}),
        (ostrowski.solve, "x^2 = 2", {"field": "R,Q6,Q7"}),
        (ostrowski.solve, Symbol("x y") ** 2 + 1, {"progress": lambda _: None}),
        (ostrowski.tropical, "x^2 = 7, y = 7", {"field": "Q7", "plot": True}),
        (ostrowski.eigen, [[2, Fraction(1, 2)], [1, 3.0]], {"field": "R,C100"}),
        (ostrowski.eigen, [["t", 1], [0, 1]], {"field": "F5((t))"}),
        (ostrowski.eigen, numpy.array(ROWS, dtype=float), {}),
        (ostrowski.schur, matrix(ZZ, ROWS), {"field": "Q11"}),
        (ostrowski.schur, matrix(Qp(11, 6), ROWS), {}),
        (ostrowski.schur, matrix(RAMIFIED, ROWS), {}),
    ],
    ids=lambda _: "",
)
def test_a_copy_prints_and_plots(function: Any, data: Any, keywords: dict[str, Any]) -> None:
    result = function(data, **keywords)
    copies = [pickled(result), pickled(pickled(result)), copy.copy(result), copy.deepcopy(result)]
    for other in copies:
        assert other == result
        assert outputs(other) == outputs(result)
        assert other.plot().svg == result.plot().svg


def test_a_copy_refuses_what_the_original_does() -> None:
    def refusals(result: Any) -> list[ostrowski.Error]:
        with pytest.raises(ostrowski.Error, match="draws only") as no_plot:
            result.plot()
        with pytest.raises(ostrowski.Error, match="yaml") as no_format:
            result.render("yaml")
        return [no_plot.value, no_format.value]

    result = ostrowski.det(ROWS)
    assert refusals(pickled(result)) == refusals(result)


def test_pickling_repeats_no_work_and_keeps_a_plot(monkeypatch: pytest.MonkeyPatch) -> None:
    undrawn = ostrowski.eigen(ROWS)
    drawn = ostrowski.eigen(ROWS)
    svg = drawn.plot().svg
    monkeypatch.delattr("ostrowski._native.Task")
    assert str(pickled(undrawn)) == str(undrawn)
    assert pickled(drawn).plot().svg == svg


def test_a_refused_member_keeps_its_error() -> None:
    results = ostrowski.det([[1, 1], [1, Fraction(1, 5)]], field=["Q5", "F5((t))"])
    for member in (pickled(results)[1], pickled(results[1])):
        assert member == results[1]
        with pytest.raises(ostrowski.Error) as refusal:
            _ = member.det
        assert (refusal.value.kind, refusal.value.line, refusal.value.column) == ("field", 2, 2)
    assert results != ostrowski.det(ROWS, field=["Q5", "F5((t))"])


def test_results_and_errors_come_back_from_another_process() -> None:
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        result = pool.apply(ostrowski.eigen, (ROWS,), {"field": "R,Q11"})
        with pytest.raises(ostrowski.Error) as refusal:
            pool.apply(ostrowski.solve, ("x*y - 1",))
    expected = ostrowski.eigen(ROWS, field="R,Q11")
    assert outputs(result) == outputs(expected)
    assert result.plot().svg == expected.plot().svg
    assert (refusal.value.kind, refusal.value.dimension) == ("positive_dimension", 1)


@pytest.mark.parametrize(
    ("start", "shown", "expected"),
    [
        ("", "result.det.to_sage()", "s + O(s^3)"),
        ("sys.modules['sage'] = None", "result.det", "t + O(t^3)"),
    ],
    ids=["not imported", "not installed"],
)
def test_a_result_from_sage_loads_without_sage(start: str, shown: str, expected: str) -> None:
    s = LaurentSeriesRing(GF(9, "a"), "s", default_prec=3).gen()
    stored = pickle.dumps(ostrowski.det([[s]]))
    lines = ["import pickle, sys", start, "result = pickle.load(sys.stdin.buffer)"]
    program = "\n".join([*lines, f"print({shown})"])
    printed = subprocess.check_output([sys.executable, "-c", program], input=stored)
    assert printed.decode().strip() == expected


def test_a_pickle_of_release_0_2_loads() -> None:
    # inverse([[1, 2], [3, 13]], field=["C", "R128", "Q5", "F7((t))"], prec=6)
    stored = Path(__file__).parent / "stored" / "comparison-0.2.pickle"
    results = pickle.loads(stored.read_bytes())
    assert results["Q5"].inverse[0, 0].to_fraction() == Fraction(13, 7)
    assert results[3].error.kind == "singular"
    assert "R128" in str(results)
    assert pickled(results) == results
    with pytest.raises(TypeError, match="release 0.2"):
        results.render()
