"""Keywords, as the options of the command line."""

from __future__ import annotations

import numbers
import re
from collections.abc import Mapping
from typing import Any

from . import _from_sage, _from_sympy, _printed, _sources, _to_sage
from ._errors import Error, described
from ._fields import Exact, Field, Local
from ._notation import Notation
from ._writer import Writer

Options = dict[str, Any]

_SWITCHES = ("closure", "inexact", "integral", "isolated", "pivot", "projective")
_POLYNOMIALS = {"modulus": "a", "eisenstein": "pi"}

# A comma inside brackets is part of a name, as in `x[1,2]` and `Qp(5,70)`.
_NAME_IN_LIST = re.compile(r"(?:[^,\[(]|[\[(][^\])]*[\])]?)+")


def normalized(keywords: Mapping[str, Any]) -> Options:
    """The options that were given, with lists of names for `field` and `variables`."""
    options = {
        key: value
        for key, value in keywords.items()
        if value is not None and not (value is False and key in _SWITCHES)
    }
    if "variables" in options:
        options["variables"] = _names(options["variables"])
    for key, name in _POLYNOMIALS.items():
        if key in options and not isinstance(options[key], str):
            options[key] = _polynomial(options[key], name)
    if "field" in options:
        fields = _fields_in(options["field"])
        options["field"] = [field if isinstance(field, str) else field.name for field in fields]
        rings = [field for field in fields if isinstance(field, Local)]
        if len(fields) > 1 and any(ring.modulus or ring.eisenstein for ring in rings):
            raise Error("field", "an extension field of Sage cannot be one of several; name it")
        if rings:
            options = with_origin(options, max(rings, key=lambda ring: ring.digits or 0))
    return options


def sage_field(field: object) -> Field | None:
    """The field that the keyword `field` is, if it is one of Sage."""
    return _field_of_ring(field) if _from_sage.is_a(field, "parent") else None


def is_comparison(field: object) -> bool:
    """Whether the keyword `field` is a list or a range, even if that holds only one."""
    if isinstance(field, str):
        return ".." in field
    return field is not None and not _from_sage.is_a(field, "parent")


def has_valuation(options: Options) -> bool:
    """Whether a field that is asked for has one, or is Q, which has them all."""
    names = [name for names in options.get("field", []) for name in _names(names)]
    return any(name.upper().startswith(("Q", "F", "G")) for name in names)


def is_real(options: Options) -> bool:
    """Whether every root that is asked for is real."""
    names = [name.upper() for names in options.get("field", ["C"]) for name in _names(names)]
    are_real = all(name.startswith("R") or name in ("Q", "QQ") for name in names)
    return are_real and not options.get("closure")


def with_origin(options: Options, origin: Field | None) -> Options:
    """The options, with the field of the data for what they leave open."""
    if origin is None:
        return options
    options = {"field": [origin.name], **options}
    if not isinstance(origin, Local):
        return options
    # The digits count powers of another uniformizer if the caller adjoins one.
    has_its_uniformizer = origin.eisenstein or "eisenstein" not in options
    if origin.digits is not None and has_its_uniformizer and has_valuation(options):
        options.setdefault("prec", origin.digits)
    for key in _POLYNOMIALS:
        own = getattr(origin, key)
        if own is not None and options.setdefault(key, own) != own:
            raise Error("field", f"the input brings its own --{key}; leave that out")
    return options


def words(options: Options) -> list[str]:
    """The options as the command line has them."""
    words = []
    for key, value in options.items():
        flag = "--" + key.replace("_", "-")
        if key in _SWITCHES or key == "plot":
            words.extend([flag if key in _SWITCHES else "--plot=-"] if value else [])
        elif key == "summary":
            words.append(flag if value else "--no-summary")
        elif isinstance(value, list):
            words.append(f"{flag}={','.join(map(str, value))}")
        elif isinstance(value, numbers.Integral) and not isinstance(value, bool):
            words.append(f"{flag}={_printed.decimal(int(value))}")
        else:
            words.append(f"{flag}={value}")
    return [word.encode(errors="replace").decode() for word in words]


def _names(names: Any) -> list[str]:
    if isinstance(names, str):
        return [name.strip() for name in _NAME_IN_LIST.findall(names)]
    return [str(name) for name in listed(names)]


def listed(variables: Any) -> list[Any]:
    """The members of the keyword `variables`, which may be one alone."""
    is_one = _from_sage.is_a(variables, "polynomial", "multivariate")
    members = None if is_one else _sources.members(variables)
    return [variables] if members is None else members


def _fields_in(fields: Any) -> list[str | Field]:
    is_one = isinstance(fields, str) or _from_sage.is_a(fields, "parent")
    members = [fields] if is_one else _sources.members(fields)
    if not members or not all(isinstance(x, str) or _from_sage.is_a(x, "parent") for x in members):
        raise Error("field", "--field is a name such as Q7 or a field of Sage, or a list of those")
    return [sage_field(field) or field for field in members]


def _field_of_ring(ring: Any) -> Field:
    if ring is _to_sage.sage("QQ"):
        return Exact()
    notation = Notation(variables=[], has_eisenstein=False)
    if hasattr(ring, "zero"):
        Writer(notation).expression(ring.zero())
    is_complete = _from_sage.is_a(ring, "p-adics", "Laurent series", "power series")
    if notation.origin is None or (isinstance(notation.origin, Local) and not is_complete):
        raise Error(
            "field", f"{ring} is not Q, nor a p-adic, Laurent series, real or complex field"
        )
    return notation.origin


def _polynomial(value: Any, name: str) -> str:
    """A polynomial of Sage in any variable, or one of SymPy, as a polynomial in `name`."""
    if _from_sage.is_a(value, "polynomial"):
        value = value.change_variable_name(name)
    elif not _from_sympy.is_sympy(value):
        raise Error("field", f"{described(value)} is no polynomial in {name}")
    return str(value.as_expr() if hasattr(value, "as_expr") else value)
