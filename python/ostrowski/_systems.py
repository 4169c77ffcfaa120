"""A system of equations, from any of the forms that it may be given in."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from . import _from_balls, _from_sage, _from_sympy, _sources
from ._errors import Error, placed
from ._notation import Notation
from ._sources import Source, Text
from ._writer import Writer


@dataclass(kw_only=True)
class _Equations(Text):
    """A text of ours, with an equation a line after the line of its bracket."""

    # For each equation that the caller gave as a string, the spaces that it started with.
    indents: dict[int, int]
    count: int

    def located(self, error: Error) -> Error:
        if error.line is None:
            return error
        line = min(max(error.line - 1, 1), self.count)
        if line not in self.indents or error.column is None or line != error.line - 1:
            return placed(error, line)
        return placed(error, line, error.column + self.indents[line])


def source(
    data: Any, variables: Sequence[str] | None, has_eisenstein: bool, is_integral: bool
) -> Source:
    notation = Notation(variables, has_eisenstein)
    notation.takes_series = is_integral
    writer = Writer(notation)
    statements = _statements(data)
    if not statements:
        raise Error("syntax", "the system has no equation")

    lines = []
    indents = {}
    for number, statement in enumerate(statements, 1):
        notation.place = (number, None)
        lines.append(writer.statement(statement))
        if isinstance(statement, str):
            indents[number] = len(statement) - len(statement.lstrip())
    text = "[\n" + ",\n".join(lines) + "\n]"
    if len(indents) == len(lines):
        return _Equations(text, indents=indents, count=len(lines))

    notation.place = (None, None)
    spellings = notation.variables()
    aliases = notation.aliases()
    if indents and aliases:
        _, name = aliases[0]
        message = f"a string could mean something else by `{name}`; give all equations in one way"
        raise Error("syntax", message, min(indents))
    return _Equations(
        text,
        aliases,
        indents=indents,
        count=len(lines),
        origin=notation.origin,
        doubt=notation.doubt,
        variables=spellings,
        symbols=writer.symbols(),
    )


def _statements(data: Any) -> list[Any]:
    """The equations in a collection of them, or the one that the data is."""
    if _from_sage.is_a(data, "ideal"):
        return list(data.gens())
    if _from_sage.is_a(data, "matrix"):
        return list(data.list())
    if _from_sage.is_a(data, "polynomial", "multivariate") or _from_balls.is_polynomial(data):
        return [data]
    if _from_sage.is_a(data, "element") and _from_sage.has_unknowns(data.parent()):
        return [data]
    if _from_sympy.is_sympy(data):
        statements = _from_sympy.statements(data)
    else:
        statements = _sources.members(data)
    if statements is None:
        return [data]
    return [part for statement in statements for part in _from_sympy.conjuncts(statement)]
