"""What any run of a study gives: headline results and design checks."""

import math
import operator
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from hydrolib.units import Q
from hydrolib.units.money import resolved
from hydrolib.units.systems import as_shown

_RELATIONS = {"≤": operator.le, "≥": operator.ge, "<": operator.lt, ">": operator.gt}


def magnitude(value: Any, unit: str) -> Any:
    """Plain numbers in ``unit``. A bare number is a ratio; text and ``None`` pass through."""
    if value is None or isinstance(value, str):
        return value
    return Q(value).m_as(resolved(unit, value))


def plain(value: Any) -> Any:
    """A value that JSON can hold: what is not finite becomes ``None``."""
    value = value.item() if isinstance(value, np.generic | np.ndarray) else value
    return None if isinstance(value, float) and not math.isfinite(value) else value


@dataclass(frozen=True)
class Result:
    """A headline result: a quantity, a ratio, text or ``None``, and how to show it."""

    label: str
    quantity: Any
    unit: str = ""
    digits: int = 2
    #: What a table shows in the place of a key.
    words: str = ""

    def __post_init__(self) -> None:
        object.__setattr__(self, "unit", resolved(self.unit, self.quantity))

    @property
    def value(self) -> Any:
        """The result as a plain number in :attr:`unit`."""
        return magnitude(self.quantity, self.unit)


@dataclass(frozen=True)
class Check:
    """A value against its limit. ``relation`` is ``≤``, ``≥``, ``<`` or ``>``."""

    name: str
    quantity: Any
    relation: str
    bound: Any
    unit: str = ""
    digits: int = 2
    #: Where the limit comes from.
    basis: str = ""
    #: What an answer needs if this fails, as in "a flow record of ten years or more".
    needs: str = ""
    #: Whether the answer stands even if this fails.
    advisory: bool = False
    #: Whether no plant could exist that fails it, as one that runs more hours than a year has.
    physical: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "unit", resolved(self.unit, self.quantity, self.bound))

    @property
    def value(self) -> Any:
        """The value as a plain number in :attr:`unit`."""
        return magnitude(self.quantity, self.unit)

    @property
    def limit(self) -> Any:
        """The limit as a plain number in :attr:`unit`."""
        return magnitude(self.bound, self.unit)

    @property
    def passed(self) -> Any:
        """Whether the relation holds. A value designed to sit on its limit counts as equal."""
        value, limit = np.asarray(self.value, dtype=float), self.limit
        value = np.where(np.isclose(value, limit, rtol=1e-12, atol=0), limit, value)
        holds = _RELATIONS[self.relation](value, limit)
        return bool(holds) if np.ndim(holds) == 0 else holds


def as_json(results: Mapping[str, Result], checks: Iterable[Check]) -> dict[str, Any]:
    """Results and checks as JSON can hold them."""
    return {
        "results": {
            key: {"value": plain(result.value), "unit": as_shown(result.unit)[0]}
            for key, result in results.items()
        },
        "checks": [
            {
                "name": check.name,
                "value": plain(check.value),
                "relation": check.relation,
                "limit": plain(check.limit),
                "unit": check.unit,
                "passed": check.passed,
                "basis": check.basis,
            }
            for check in checks
        ],
    }
