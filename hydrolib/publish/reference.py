"""Sphinx hooks that fit the docstrings to the API reference."""

import inspect
import re
from typing import Any

_MARK = "\N{RATIO}"


def hide_colons(app: Any, what: str, name: str, thing: Any, options: Any, lines: list[str]) -> None:
    """Napoleon takes what stands before a colon in an attribute's docstring for its type."""
    if what in ("attribute", "data", "property"):
        lines[:] = [line.replace(": ", f"{_MARK} ") for line in lines]


def finish(app: Any, what: str, name: str, thing: Any, options: Any, lines: list[str]) -> None:
    """Put the colons back, and list the unit that each argument must convert to."""
    from hydrolib.units.boundary import rule_of

    lines[:] = [line.replace(_MARK, ":") for line in lines]
    if lines and what in ("function", "method", "class"):
        kinds = {None: "any unit", "": "number"}
        units = [
            f"*{parameter.name}* ({kinds.get(rule.unit, rule.unit)})"
            for parameter in inspect.signature(thing).parameters.values()
            if (rule := rule_of(parameter.annotation))
        ]
        if units:
            end = lines.index("") if "" in lines else len(lines)
            lines[end:end] = ["", f"Takes {', '.join(units)}."]


def plain_signature(*event: Any) -> tuple[str | None, str | None]:
    """Write a default quantity as a user would, and leave out private fields."""
    signature, returns = event[-2:]
    if signature:
        signature = re.sub(r"<Quantity(\(.*?\))>", r"Q\1", signature)
        signature = re.sub(r"<(built-in )?function [^,]*>", "...", signature)
        signature = re.sub(r", _\w+(?=[,)])", "", signature)
    return signature, returns


def skip_fields(app: Any, what: str, name: str, member: Any, *_: Any) -> bool | None:
    """Leave out a named tuple's fields, which its signature lists."""
    return True if (getattr(member, "__doc__", "") or "").startswith("Alias for field") else None
