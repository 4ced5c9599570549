"""An input's value as a reader is told it."""

from contextlib import suppress
from typing import Any

import numpy as np

from hydrolib.errors import InputError
from hydrolib.inputs.document import get, number_rule
from hydrolib.inputs.schema import Loaded, StudyInputs
from hydrolib.units import Q, Quantity
from hydrolib.units.systems import as_shown
from hydrolib.words import num, unit_text

_TIMES = {"d": "day", "h": "hour", "a": "year"}


def exact(value: Any) -> str:
    """A value with every digit that it was given."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, tuple | list):
        return ", ".join(map(exact, value))
    if not isinstance(value, Quantity):
        return f"{value:,.8g}".replace("-", "−") if isinstance(value, float) else str(value)
    unit = f"{value.units:~C}"
    if as_shown(unit)[0] != unit:
        return num(value, unit)
    return f"{exact(float(value.m))}\xa0{unit_text(unit)}".strip()


def is_monthly(value: Any) -> bool:
    if isinstance(value, Quantity):
        return np.shape(value.m) == (12,)
    return isinstance(value, tuple) and len(value) == 12


def counted(inputs: StudyInputs, key: str) -> str:
    """The unit that a plain number counts, such as years, if it counts one."""
    try:
        return number_rule(inputs, key).counts
    except InputError:
        return ""


def _typed_unit(value: Quantity, typed: Any) -> str:
    with suppress(InputError):
        if isinstance(typed, str) and Q(typed).is_compatible_with(value):
            return _TIMES.get(unit := f"{Q(typed).units:~C}", unit).replace("/yr", "/year")
    return ""


def value_text(inputs: StudyInputs, key: str, typed: Any) -> str:
    """An input's value for a reader, in the unit that it was typed in."""
    value = get(inputs, key)
    if isinstance(value, Loaded):
        return value.path.name
    if is_monthly(value):
        return "by month"
    if isinstance(value, Quantity) and (unit := _typed_unit(value, typed)):
        as_typed = as_shown(unit)[0] == unit and unit not in _TIMES.values()
        return unit_text(typed.strip()) if as_typed else num(value, unit)
    if isinstance(value, float) and "%" in str(typed):
        return f"{exact(100 * value)}\xa0%"
    return exact(value)


def other_value_text(value: Any, typed: Any) -> str:
    """Another value of an input, in the unit in which that was ``typed``."""
    if not isinstance(value, Quantity):
        return num(value, "%" if "%" in str(typed) else "")
    return num(value, _typed_unit(value, typed) or f"{value.units:~C}")
