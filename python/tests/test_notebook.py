"""Tables and plots."""

from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import pytest
from sympy import Symbol

import ostrowski

MARKUP = '<script>alert("&amp;")</script>'


def texts(markup: str, tag: str) -> list[str]:
    """The text of each such element. The markup must be well formed, and hold no script."""
    root = ElementTree.fromstring(markup)
    assert not root.findall(".//{*}script")
    return ["".join(node.itertext()).strip() for node in root.findall(f".//{{*}}{tag}")]


def test_a_table_of_solutions() -> None:
    table = ostrowski.solve("x^2 = 2, y = 7", field="Q7", prec=2)._repr_html_()
    assert texts(table, "th")[:3] == ["x", "y", "multiplicity"]
    assert texts(table, "td")[:3] == ["3 + 7 + O(7^2)", "7 + O(7^2)", "1"]


def test_a_table_has_balls_in_the_place_of_floats() -> None:
    result = ostrowski.inverse([[3]], field="R")
    assert texts(result._repr_html_(), "td") == [str(result.balls[0, 0])]


def test_a_long_table_says_what_it_leaves_out() -> None:
    q = ostrowski.qr([[1]] * 70, field="R").q
    assert len(texts(q._repr_html_(), "tr")) == 60
    assert texts(q._repr_html_(), "p") == ["… and 10 more, of 70"]
    assert repr(q).startswith("70 x 70 matrix over R")
    assert len(str(q).splitlines()) == 70


@pytest.mark.parametrize(
    ("function", "field"),
    [(ostrowski.solve, "C"), (ostrowski.solve, "Q7,R"), (ostrowski.tropical, "Q7")],
)
def test_names_stay_text(function: Any, field: str) -> None:
    x = Symbol(MARKUP)
    result = function([x**2 - 2, Symbol("y") - 7 * x], field=field)
    assert MARKUP in texts(result._repr_html_(), "th")
    assert any(MARKUP in text for text in texts(result.plot()._repr_svg_(), "text"))


def test_a_refused_name_stays_text() -> None:
    table = ostrowski.det([[1]], field=["R", MARKUP])._repr_html_()
    assert MARKUP in texts(table, "td")


def test_the_plot_is_that_of_the_command(command: Any, tmp_path: Path) -> None:
    text = "[2, 1; 1, 3]"
    command("eigen", "-", "--field", "R,Q11", "--plot", str(tmp_path / "theirs.svg"), text=text)
    ostrowski.eigen(text, field="R,Q11", plot=tmp_path / "ours.svg")
    expected = (tmp_path / "theirs.svg").read_text()
    assert (tmp_path / "ours.svg").read_text() == expected
    assert ostrowski.eigen(text, field="R,Q11").plot().svg == expected


def test_a_later_plot_is_of_the_data_as_it_was() -> None:
    rows = [[2, 1], [1, 3]]
    expected = ostrowski.eigen(rows, plot=True).plot().svg
    result = ostrowski.eigen(rows)
    rows[0][1] = 100
    assert result.plot().svg == expected


def test_a_determinant_has_no_plot() -> None:
    with pytest.raises(ostrowski.Error, match="draws only"):
        ostrowski.det([[1]]).plot()
