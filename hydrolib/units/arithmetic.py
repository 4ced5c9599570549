"""pint's quantity, with a short way through the arithmetic of floats in ordinary units.

At every operation pint asks afresh whether a unit has an offset, as °C has, and what the product
of two units is. Here each answer is remembered. Any other number, any other unit and every error
is left to pint, and the results are pint's to the bit.
"""

from functools import lru_cache
from typing import Any

import numpy as np
import pint
from pint.util import UnitsContainer

_FLOATS = frozenset({float, np.float64, np.ndarray})


class Quantity(pint.UnitRegistry.Quantity):
    def __new__(cls, value: Any, units: Any = None) -> Any:
        plain = units._units if type(units) is cls._REGISTRY.Unit else units
        if type(value) not in _FLOATS or type(plain) is not UnitsContainer:
            return super().__new__(cls, value, units)
        made = object.__new__(cls)
        made._magnitude, made._units = value, plain
        return made

    def _mul_div(self, other: Any, magnitude_op: Any, units_op: Any = None) -> Any:
        kind: Any = type(self)
        if type(other) in _FLOATS and _is_ordinary(kind, self._units):
            return kind(magnitude_op(self._magnitude, other), self._units)
        if other.__class__ is self.__class__:
            units = _combined(kind, self._units, other._units, units_op or magnitude_op)
            if units is not None:
                return kind(magnitude_op(self._magnitude, other._magnitude), units)
        return super()._mul_div(other, magnitude_op, units_op)

    def _add_sub(self, other: Any, op: Any) -> Any:
        kind: Any = type(self)
        alike = other.__class__ is self.__class__ and self._units == other._units
        if alike and _is_ordinary(kind, self._units):
            return kind(op(self._magnitude, other._magnitude), self._units)
        return super()._add_sub(other, op)


@lru_cache(maxsize=4096)
def _is_ordinary(kind: Any, units: UnitsContainer) -> bool:
    return kind(1.0, units)._is_multiplicative


@lru_cache(maxsize=4096)
def _combined(kind: Any, first: Any, second: Any, op: Any) -> UnitsContainer | None:
    return op(first, second) if _is_ordinary(kind, first) and _is_ordinary(kind, second) else None


class Registry(pint.UnitRegistry):
    """A registry of these quantities, which reads each unit's name and kind once."""

    Quantity = Quantity

    def __init__(self, **options: Any) -> None:
        super().__init__(None, **options)
        for name in ("parse_units_as_container", "_validate_and_extract"):
            setattr(self, name, lru_cache(maxsize=4096)(getattr(self, name)))
