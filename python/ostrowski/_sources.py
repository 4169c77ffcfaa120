"""The input of a command, once it is copied out of the caller's objects."""

from __future__ import annotations

import os
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from . import _native
from ._errors import Error
from ._fields import Field, common

# What is read from a text takes several times its bytes, as the command reckons too.
_BYTES_PER_BYTE_OF_A_FILE = 4


@dataclass(kw_only=True)
class Source(ABC):
    # The field of the data.
    origin: Field | None = None
    # The refusal, should the field have a valuation.
    doubt: Error | None = None
    # The option `variables`, if it must be other than the caller's.
    variables: Sequence[str] | None = None
    # SymPy's symbols in a system, which cross without their assumptions.
    symbols: Sequence[Any] = ()

    @abstractmethod
    def matrices(self) -> list[str | _native.Entries]:
        """As they cross."""

    def start(self, task: _native.Task) -> _native.Job:
        return task.take(self.matrices())

    @abstractmethod
    def stored(self) -> dict[str, Any]:
        """What `start` needs, as plain data for a pickle."""

    def located(self, error: Error) -> Error:
        """A refusal of the library, with its place in what the caller gave."""
        return error


@dataclass
class Text(Source):
    text: str
    aliases: Sequence[tuple[str, str]] = ()

    def _in_utf8(self) -> str:
        # Half of a surrogate pair is no UTF-8. The reader refuses what replaces it, in its place.
        return self.text if self.text.isascii() else self.text.encode(errors="replace").decode()

    def matrices(self) -> list[str | _native.Entries]:
        return [self._in_utf8()]

    def start(self, task: _native.Task) -> _native.Job:
        return task.read(self._in_utf8(), self.aliases)

    def stored(self) -> dict[str, Any]:
        return {"text": self.text, "aliases": self.aliases}


@dataclass
class Numbers(Source):
    """A matrix that crosses with no text between, in parts that each take a moment."""

    columns: int
    add: Callable[..., None]
    parts: Sequence[tuple[Any, ...]]

    def matrices(self) -> list[str | _native.Entries]:
        entries = _native.Entries(self.columns)
        for part in self.parts:
            self.add(entries, *part)
        return [entries]

    def stored(self) -> dict[str, Any]:
        return {"columns": self.columns, "add": self.add.__name__, "parts": self.parts}


@dataclass
class Several(Source):
    """The matrices of a command that takes more than one."""

    sources: Sequence[Source]

    def __post_init__(self) -> None:
        for source in self.sources:
            self.doubt = self.doubt or source.doubt
            if source.origin is not None:
                self.origin = common(self.origin, source.origin)

    def matrices(self) -> list[str | _native.Entries]:
        return [matrix for source in self.sources for matrix in source.matrices()]

    def stored(self) -> dict[str, Any]:
        return {"sources": [source.stored() for source in self.sources]}

    def located(self, error: Error) -> Error:
        # A refusal of any other has its place in the message.
        return self.sources[0].located(error)


def restored(stored: Mapping[str, Any]) -> Source:
    """The inverse of `Source.stored`. It must go on reading the pickles of every release."""
    if "text" in stored:
        return Text(stored["text"], stored["aliases"])
    if "sources" in stored:
        return Several([restored(source) for source in stored["sources"]])
    return Numbers(stored["columns"], getattr(_native.Entries, stored["add"]), stored["parts"])


def text(data: object, max_memory: int) -> Text | None:
    """The text of a string, of bytes or of a file; `None` for any other data."""
    if isinstance(data, str):
        return Text(data)
    if isinstance(data, bytes | bytearray):
        return Text(_native.decode(bytes(data)))
    if isinstance(data, os.PathLike):
        return Text(_native.decode(_read(data, max_memory // _BYTES_PER_BYTE_OF_A_FILE)))
    return None


def _read(path: os.PathLike[Any], allowed: int) -> bytes:
    contents = bytearray()
    try:
        with open(path, "rb") as file:
            while len(contents) <= allowed and (block := file.read(1 << 24)):
                contents += block
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise Error("io", f"cannot read {os.fsdecode(path)}: {reason}") from None
    if len(contents) > allowed:
        message = f"the input is larger than {allowed} bytes, a quarter of --max-memory; raise that"
        raise Error("limit", message)
    return bytes(contents)


def members(data: Any) -> list[Any] | None:
    """Those of a list, an array or a generator; `None` for what is no finite collection."""
    if isinstance(data, str | bytes | Mapping):
        return None
    if not isinstance(data, Iterator):
        try:
            len(data)
            iter(data)
        except (TypeError, NotImplementedError):
            return None
    # Unlike `list`, a loop sees Ctrl-C.
    return [member for member in data]
