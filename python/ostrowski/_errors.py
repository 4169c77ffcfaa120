"""The one exception."""

from __future__ import annotations

import re

_OPTION = re.compile(
    r"--(closure|degree|eisenstein|field|groebner|inexact|integral|isolated|max-memory|method"
    r"|modulus|normal-form|pivot|plot|prec|projective|rank-tolerance|seed|shift|threads"
    r"|tolerance|variables)\b"
    r"( Q7| qr| auto| <[^>]*>)?"
)


def in_keywords(message: str) -> str:
    """A message of the library, with each option of the command line spelt as its keyword."""

    def keyword(match: re.Match[str]) -> str:
        name = match[1].replace("-", "_")
        value = (match[2] or "").strip()
        return f'{name}="{value}"' if value.isalnum() else f"{name}="

    message = message.replace(" or `System::with_variables`", "")
    return _OPTION.sub(keyword, message.replace("--no-summary", "summary=False"))


class Error(Exception):
    """A refusal, with its cause and its place.

    Attributes:
        kind: `syntax`, `shape`, `field`, `io`, `positive_dimension`, `singular`, `precision` or
            `limit`, as in the command's JSON.
        message: What is wrong and what to do, without the place.
        line: The line of a text, the row of a matrix or the equation of a list, from 1.
        column: The character of a text or the column of a matrix, from 1.
        dimension: That of the set of solutions, if it is infinite.
    """

    __module__ = "ostrowski"

    def __init__(
        self,
        kind: str,
        message: str,
        line: int | None = None,
        column: int | None = None,
        dimension: int | None = None,
    ) -> None:
        super().__init__(kind, message, line, column, dimension)
        self.kind = kind
        self.message = message
        self.line = line
        self.column = column
        self.dimension = dimension

    def __eq__(self, other: object) -> bool:
        return self.args == other.args if isinstance(other, Error) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.args)

    def __str__(self) -> str:
        message = in_keywords(self.message)
        if self.line is None:
            return message
        if self.column is None:
            return f"line {self.line}: {message}"
        return f"line {self.line}, column {self.column}: {message}"


def described(value: object) -> str:
    return f"an object of type {type(value).__name__}"


def placed(error: Error, line: int | None, column: int | None = None) -> Error:
    """The same refusal, at another place."""
    return Error(error.kind, error.message, line, column, error.dimension)
