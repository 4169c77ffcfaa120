"""The examples of the manual and of the docstrings, and the stubs."""

import ast
import doctest
import inspect
from pathlib import Path

import ostrowski
from ostrowski import _commands

MANUAL = Path(__file__).parents[2] / "docs" / "python.md"


def test_the_examples_of_the_manual() -> None:
    failed, attempted = doctest.testfile(str(MANUAL), module_relative=False, encoding="utf-8")
    assert (failed, attempted > 0) == (0, True)


def test_the_examples_of_the_docstrings() -> None:
    for module in (ostrowski, _commands):
        failed, attempted = doctest.testmod(module)
        assert (failed, attempted > 0) == (0, True)


def test_all_that_is_public_has_a_docstring() -> None:
    for name in ostrowski.__all__:
        item = getattr(ostrowski, name)
        assert item.__doc__, name
        for key, member in vars(item).items():
            if inspect.isfunction(member) and not key.startswith("_"):
                assert inspect.getdoc(member), f"{name}.{key}"


def test_the_stubs_have_the_keywords_of_the_functions() -> None:
    package = Path(ostrowski.__file__).parent
    assert (package / "py.typed").exists()
    keywords = {"TypedDict": set[str]()}
    stubbed = set()
    for node in ast.parse((package / "__init__.pyi").read_text()).body:
        if isinstance(node, ast.ClassDef):
            own = {line.target.id for line in node.body if isinstance(line, ast.AnnAssign)}
            keywords[node.name] = own.union(*(keywords.get(base.id, ()) for base in node.bases))
        elif isinstance(node, ast.FunctionDef):
            named = {argument.arg for argument in node.args.args + node.args.kwonlyargs}
            named |= keywords[node.args.kwarg.annotation.slice.id]
            assert named == set(inspect.signature(getattr(ostrowski, node.name)).parameters)
            stubbed.add(node.name)
    assert stubbed == {name for name in ostrowski.__all__ if name.islower()}
