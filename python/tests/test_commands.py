"""The functions against the command: the same options, keys and answers."""

import importlib.metadata
import inspect
import json
import pickle
import re
import subprocess
import sys
from pathlib import Path
from typing import Any

import pytest

import ostrowski

SYSTEM = "x^2 + y^2 = 13, x*y = 1/3"
MATRIX = "[2, 1, 0; 1, 3, 7; 0, 7, 1/2]"
MATRIX_COMMANDS = ["eigen", "schur", "qr", "svd", "det", "inverse", "nullspace", "charpoly"]
COMMANDS = ["solve", "tropical", *MATRIX_COMMANDS]
FIELDS = ["R", "C", "R100", "C100", "Q7", "Q25", "F5((t))", "F49((t))", "Q((t))"]


def assert_same_shape(ours: Any, theirs: Any) -> None:
    """Each key is a declared attribute, and all that is no element is equal."""
    if isinstance(ours, ostrowski.Record):
        assert list(ours.keys()) == list(theirs)
        declared = {key for kind in type(ours).__mro__ for key in inspect.get_annotations(kind)}
        assert declared >= set(theirs)
        for key, value in theirs.items():
            assert_same_shape(getattr(ours, key), value)
    elif isinstance(ours, list | ostrowski.Matrix):
        for item, value in zip(ours, theirs, strict=True):
            assert_same_shape(item, value)
    elif isinstance(ours, complex):
        assert [ours.real, ours.imag] == theirs
    elif isinstance(ours, float) or not isinstance(ours, ostrowski.Element):
        assert ours == theirs


@pytest.mark.parametrize("field", FIELDS)
@pytest.mark.parametrize("name", COMMANDS)
def test_attributes_are_the_keys_of_the_json(name: str, field: str, command_json: Any) -> None:
    text = MATRIX if name in MATRIX_COMMANDS else SYSTEM
    expected = command_json(name, text, "--field", field)
    if "error" in expected:
        assert (name, field[0]) in [("tropical", "R"), ("tropical", "C")]
        with pytest.raises(ostrowski.Error, match="no valuation"):
            ostrowski.tropical(text, field=field)
        return
    result = getattr(ostrowski, name)(text, field=field)
    assert json.loads(result.render("json")) == expected
    assert_same_shape(result, expected)
    assert "<table>" in result._repr_html_()
    assert pickle.loads(pickle.dumps(result)) == result


def test_every_command_and_option_has_its_function_and_keyword(command: Any) -> None:
    manual = command("--help").stdout
    commands = re.findall(r"(?m)^  ([a-z]+)  ", manual)
    functions = [name for name in ostrowski.__all__ if name.islower()]
    assert sorted(commands) == sorted([*functions, "help"])
    flags = {flag.replace("-", "_") for flag in re.findall(r"(?m)^ +--([a-z-]+)", manual)}
    keywords = {key for name in functions for key in parameters(name)}
    # `Result.render` stands for the first two, and `summary=False` for the last.
    assert flags - keywords == {"json", "format", "no_summary"}
    assert keywords - flags == {"system", "polynomial", "matrix", "matrices", "progress"}


def parameters(name: str) -> list[str]:
    return list(inspect.signature(getattr(ostrowski, name)).parameters)


@pytest.mark.parametrize(
    ("name", "text", "keywords", "options"),
    [
        ("solve", SYSTEM, {"variables": "y,x", "prec": 5}, "--variables y,x --prec 5"),
        ("solve", SYSTEM, {"variables": ["y", "x"], "seed": 3}, "--variables y,x --seed 3"),
        ("solve", SYSTEM, {"normal_form": "macaulay"}, "--normal-form macaulay"),
        ("solve", SYSTEM, {"degree": 4, "threads": 1}, "--degree 4"),
        ("solve", "x^2 - 2, y - x", {"inexact": True}, "--inexact"),
        ("solve", "x - y, y^2 - 2", {"groebner": "lex"}, "--groebner lex"),
        ("solve", "x^2 - 2*y^2", {"projective": True}, "--projective"),
        ("solve", "x^2 - 3", {"closure": True}, "--closure"),
        ("solve", "x^2 - 7", {"eisenstein": "pi^2 - 7"}, "--eisenstein pi^2-7"),
        ("eigen", MATRIX, {"method": "qr", "shift": "constant"}, "--method qr --shift constant"),
        ("eigen", "[0, 7; 1, 0]", {"closure": True}, "--closure"),
        ("qr", MATRIX, {"pivot": True, "max_memory": "1G"}, "--pivot"),
    ],
)
def test_keywords_are_options(
    name: str, text: str, keywords: dict[str, Any], options: str, command_json: Any
) -> None:
    expected = command_json(name, text, "--field", "Q7", *options.split())
    result = getattr(ostrowski, name)(text, field="Q7", **keywords)
    assert json.loads(result.render("json")) == expected
    assert_same_shape(result, expected)


def test_several_fields(command: Any) -> None:
    results = ostrowski.solve("x^2 = 2", field="R,Q5..Q7,Q6")
    assert [result.field for result in results] == ["R", "Q5", "Q7", "Q6"]
    assert [len(result.solutions) for result in results[:3]] == [2, 0, 2]
    assert results["Q7"] is results[2]
    assert results["Q7"].error is None
    assert results["Q6"].error.kind == "field"
    for key in ("solutions", "orbits"):
        with pytest.raises(ostrowski.Error, match="prime"):
            getattr(results["Q6"], key)
    printed = command("solve", "-", "--field", "R,Q5..Q7,Q6", text="x^2 = 2").stdout
    assert results.render() == printed
    assert str(results).splitlines()[:5] == printed.splitlines()[:5]
    assert "prime" in results._repr_html_()


def test_a_list_of_one_field_is_a_comparison() -> None:
    (result,) = ostrowski.det([[3]], field=["Q3"])
    assert result.det.valuation() == 1


def test_the_closure_of_the_reals_is_complex() -> None:
    (orbit,) = ostrowski.solve("x^2 + 4", field="R", closure=True).orbits
    assert orbit.e is None
    assert orbit.point[0] in (2j, -2j)


def test_warnings_point_at_the_caller() -> None:
    with pytest.warns(UserWarning, match="variables=") as caught:
        result = ostrowski.solve("U = 6*I, U*I = 24")
    assert caught[0].filename == __file__
    assert len(result.warnings) == 1
    assert not ostrowski.solve("x - 1").warnings


def test_files_and_bytes_in_any_encoding(tmp_path: Path) -> None:
    contents = "x,y\n5\nx^2-4,\ny-1\n".encode("utf-16")
    path = tmp_path / "system.ms"
    path.write_bytes(contents)
    for data in (path, contents):
        result = ostrowski.solve(data)
        assert (result.field, result.degree) == ("F5((t))", 2)


def test_the_command_exits_as_the_binary_does(command: Any) -> None:
    version = importlib.metadata.version("ostrowski")
    assert ostrowski.__version__ == version
    assert command("--version").stdout == f"ostrowski {version}\n"
    assert command("det", "-", "--field", "Q7", text="[1, 2; 3, 55]").stdout == "49 + O(7^20)\n"
    assert command("inverse", "-", text="[1, 2; 2, 4]").returncode == 3
    misuse = command("det", "-", "--json", "--nonsense")
    assert (misuse.returncode, json.loads(misuse.stdout)["error"]["kind"]) == (2, "syntax")


def test_the_wheel_carries_the_licences_of_what_it_links() -> None:
    distribution = importlib.metadata.distribution("ostrowski")
    assert distribution.read_text("licenses/LICENSE-MIT")
    notices = distribution.read_text("licenses/python/NOTICES.txt")
    for name in ("std", "pyo3", "nalgebra", "dashu-int", "encoding_rs"):
        assert f"\n{name}: " in notices
    # The data in encoding_rs has a licence of its own.
    assert "WHATWG" in notices


def test_no_other_package_is_needed_or_imported() -> None:
    requirements = importlib.metadata.requires("ostrowski") or []
    assert all("extra ==" in requirement for requirement in requirements)
    program = (
        "import sys, ostrowski; ostrowski.det([[1, 0.5], ['1/3', 2]])._repr_html_();"
        "print({'numpy', 'sympy', 'sage', 'flint'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "set()\n"
