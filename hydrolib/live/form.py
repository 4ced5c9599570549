"""The form's fields, made from the inputs' schema and from the comments in ``inputs.toml``."""

import re
import typing
from collections.abc import Iterator
from typing import Any

from hydrolib.inputs.document import commented_out, get
from hydrolib.inputs.schema import Either, Range, ReadWith, Section, Table
from hydrolib.studies import Study
from hydrolib.studies.examples import example_of
from hydrolib.units import Quantity
from hydrolib.words import capitalised

_FIXED = ("format_version", "study")
_LAST = ("uncertainty", "sources", "", "errata")


def _parts(annotation: Any) -> Iterator[Any]:
    """A type, and every type or value within it."""
    yield annotation
    for part in typing.get_args(annotation):
        yield from _parts(part)


def reads(field: Any) -> tuple[Any, Any]:
    """The model of a row, if the field takes a table, and the reader, if it takes a series."""
    rows = reader = None
    for part in [*field.metadata, *_parts(field.annotation)]:
        if typing.get_origin(part) is Table:
            rows = typing.get_args(part)[0]
        elif isinstance(part, Either | ReadWith):
            rows, reader = getattr(part, "rows", None), getattr(part, "reader", None)
    return rows, reader


def _choices(annotation: Any) -> list[Any]:
    """The values of a field that takes only a few."""
    options = typing.get_args(annotation) if type(None) in _parts(annotation) else [annotation]
    found: list[Any] = []
    for option in options:
        if option is bool:
            found += [True, False]
        elif typing.get_origin(option) is typing.Literal:
            found += typing.get_args(option)
        elif option is type(None):
            found.append(None)
        else:
            return []
    return found


def _plain(value: Any) -> Any:
    """A default as ``inputs.toml`` would hold it."""
    if isinstance(value, Quantity):
        return f"{value.m:.12g} {value.units:~C}".strip()
    if isinstance(value, Range):
        return value.model_dump(by_alias=True, exclude_none=True, mode="json")
    return list(map(_plain, value)) if isinstance(value, tuple) else value


def walk(model: Any, values: Any, prefix: str = "") -> Iterator[tuple[str, Any, Any, bool]]:
    """Each key, given or not: its field if it has one, its value, and whether it is a section."""
    declared = [(name, field, get(values, name)) for name, field in model.model_fields.items()]
    named = [(name, None, v) for name, v in (getattr(values, "model_extra", None) or {}).items()]
    for name, field, value in declared + named:
        key = prefix + name
        kinds = _parts(field.annotation) if field and value is None else [type(value)]
        inner = [kind for kind in kinds if isinstance(kind, type) and issubclass(kind, Section)]
        if isinstance(value, dict):
            yield key, field, value, True
            yield from ((f"{key}.{label}", None, item, False) for label, item in value.items())
        elif inner and not (field and reads(field)[0]):
            yield key, field, value, True
            yield from walk(inner[0], value, f"{key}.")
        else:
            yield key, field, value, False


def _control(field: Any) -> dict[str, Any]:
    """What the page needs to know to choose a field's control."""
    parts, (rows, reader) = [*field.metadata, *_parts(field.annotation)], reads(field)
    return {
        "choices": _choices(field.annotation),
        "list": any(typing.get_origin(part) is tuple for part in parts),
        "twelve": any(getattr(part, "twelve", False) for part in parts),
        "file": "table" if rows else "series" if reader else "",
        "required": field.is_required(),
    }


def sections(study: Study[Any], chapter: str) -> list[dict[str, Any]]:
    """The sections of the form. Those that the ``chapter``'s text uses most come first."""
    example, given = example_of(type(study)).given, study.given
    comments = example.comments | given.comments
    offered = commented_out(example.path) | commented_out(given.path)
    found: dict[str, dict[str, Any]] = {"": {"key": "", "name": "Method", "on": True, "fields": []}}
    owner = found[""]
    for key, field, value, is_section in walk(study.inputs_model, given.as_read):
        typed, (sample, hint) = get(given.document, key), offered.get(key, (None, ""))
        name, comment = capitalised(study.inputs.name_of(key)), comments.get(key, hint)
        entry: dict[str, Any] = {"key": key, "name": name, "comment": comment}
        if is_section:
            optional = field is None or type(None) in _parts(field.annotation)
            # An owner may have any number of machines and upgrades, as Whitney's inputs allow.
            state = {"on": value is not None, "optional": optional, "repeats": field is None}
            owner = found[key] = entry | state | {"fields": []}
        elif key not in _FIXED:
            sample = get(example.document, key) if sample is None else sample
            usual = typed is not None or sample is not None or comment or key.startswith("project.")
            entry |= {"value": _plain(value) if typed is None else typed, "example": sample}
            entry["rare"] = bool(field) and (not usual or key == "project.own")
            home = found.get(key.rpartition(".")[0], owner) if field else owner
            home["fields"].append(entry | (_control(field) if field else {}))
    words = set(re.findall(r"(?<=\.)\w+", chapter))
    for key, section in found.items():
        top = key.partition(".")[0]
        uses = sum(each["key"].rpartition(".")[2] in words for each in found[top]["fields"])
        section["use"] = 1 + uses if top in words and top not in _LAST else 0
    last = {key: place for place, key in enumerate(_LAST, start=1)} | {"finance": 0.5}
    return sorted(found.values(), key=lambda each: (-each["use"], last.get(each["key"], 0)))
