"""The check at the library's boundary: dimension, finiteness and range, in one place.

One annotation serves a function's argument (through :func:`checked`) and a field of a study's
inputs (through pydantic).
"""

import copy
import functools
import inspect
import operator
import sys
import typing
import warnings
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any, ParamSpec, TypeVar

import numpy as np
import pint

from hydrolib.errors import InputError, RangeWarning
from hydrolib.units.money import currencies, resolved
from hydrolib.units.registry import Q, Quantity, parse_unit
from hydrolib.units.spellings import ANY_CURRENCY

_P = ParamSpec("_P")
_R = TypeVar("_R")

_BOUNDS = {
    "gt": (operator.gt, "more than"),
    "ge": (operator.ge, "at least"),
    "lt": (operator.lt, "less than"),
    "le": (operator.le, "at most"),
}
#: Beyond these sizes a value is a typing error, and its powers would overflow or vanish.
_LARGEST, _SMALLEST_POSITIVE = 1e30, 1e-30
_NO_CURRENCY = ((), (ANY_CURRENCY,))


@dataclass(frozen=True)
class In:
    """Annotation: convert to ``unit`` and keep within the bounds, which are in that unit.

    ``In("")`` is a plain number, which may be typed as a percentage and arrives as a float or an
    array. ``In(None)`` is a quantity of any dimension, left in its own unit. ``CUR`` in
    the unit stands for any one currency, which the value keeps.
    """

    unit: str | None
    _: KW_ONLY
    gt: float | None = None
    ge: float | None = None
    lt: float | None = None
    le: float | None = None
    whole: bool = False
    #: For a plain number that counts a unit, such as years: that unit, which may then be typed.
    counts: str = ""

    def __call__(self, value: Any) -> Any:
        """``value`` in this unit, or an :class:`InputError` that says how to mend it."""
        if isinstance(value, str):
            value = Q(value)
        elif isinstance(value, pint.Quantity) and not isinstance(value, Quantity):
            raise InputError("comes from another pint registry. Make it with hydrolib.Q.")
        given = value if isinstance(value, Quantity) else None
        if self.unit and ANY_CURRENCY in self.unit:
            if given is not None and given.unit_items() and currencies(given) in _NO_CURRENCY:
                example = self.unit.replace(ANY_CURRENCY, "USD")
                raise InputError(f"is in {given.units:~P}. Give it in a currency, as {example}.")
            return _in_currency(self, resolved(self.unit, given))(value)
        numbers = _numbers(value if given is None else given.magnitude)
        if self.unit == "":
            if given is not None:
                numbers = self._convert(Quantity(numbers, given.units))
            self._check_range(numbers)
            return self._as_whole(numbers) if self.whole else numbers
        if given is None or not given.unit_items():
            example = f"{numbers:g}" if np.ndim(numbers) == 0 else "1"
            raise InputError(
                f'has no unit. Write it with one, as "{example} {self.unit or "USD"}".'
            )
        unit = given.units if self.unit is None else parse_unit(self.unit)
        if given._units != unit._units:
            numbers = self._convert(Quantity(numbers, given.units))
        self._check_range(numbers)
        return Quantity(numbers, unit)

    def for_value(self, value: Any) -> "In | None":
        """The rule by which an input that has this value can be swept."""
        return self

    def _convert(self, given: Quantity) -> Any:
        if self.counts and given.is_compatible_with(parse_unit(self.counts)):
            return given.m_as(parse_unit(self.counts))
        try:
            return given.m_as(parse_unit(self.unit))
        except pint.DimensionalityError:
            needed = f"a unit that converts to {self.unit}" if self.unit else "a plain number"
            raise InputError(
                f"is in {given.units:~P}, the wrong dimension. Give {needed}."
            ) from None

    @functools.cached_property
    def _bounds(self) -> list[tuple[str, float, float]]:
        """Each bound's name, its limit, and the number that a value is compared with."""
        limits = [(name, getattr(self, name)) for name in _BOUNDS]
        return [
            (name, limit, _SMALLEST_POSITIVE if (name, limit) == ("gt", 0) else limit)
            for name, limit in limits
            if limit is not None
        ]

    def _check_range(self, numbers: Any) -> None:
        every: Any = bool if isinstance(numbers, float) else np.ndarray.all
        if not every(abs(numbers) < _LARGEST):
            raise InputError(f"must be a finite number, below {_LARGEST:g}.")
        for name, limit, held_to in self._bounds:
            holds, words = _BOUNDS[name]
            within = holds(numbers, held_to)
            if not every(within):
                unit = f" {self.unit or ''}".rstrip()
                bad = np.asarray(numbers)[~np.asarray(within)].flat[0]
                fix = ""
                if self.unit == "" and name in ("le", "lt") and limit <= 1 < bad <= 100:
                    fix = f' For a percentage write "{bad:g} %" or {bad / 100:g}.'
                raise InputError(f"is {bad:g}{unit}, but must be {words} {limit:g}{unit}.{fix}")

    @staticmethod
    def _as_whole(numbers: Any) -> Any:
        is_one = isinstance(numbers, float)
        if numbers % 1 if is_one else (numbers % 1).any():
            raise InputError("must be a whole number.")
        return int(numbers) if is_one else numbers.astype(int)

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> Any:
        from pydantic_core import core_schema

        def one_value(value: Any) -> Any:
            if isinstance(value, list):
                raise InputError("must be one value, not a list.")
            return copy.copy(_read(self, value)) if isinstance(value, str) else self(value)

        return core_schema.no_info_plain_validator_function(one_value)


@functools.lru_cache(maxsize=4096)  # a sweep reads every input again at each step
def _read(rule: In, text: str) -> Any:
    return rule(text)


@functools.cache
def _in_currency(rule: In, unit: str) -> In:
    return replace(rule, unit=unit.replace(ANY_CURRENCY, "USD"))


def _numbers(value: Any) -> Any:
    if isinstance(value, float) or (type(value) is int and abs(value) < 2**63):
        return float(value)
    array = np.asarray(value)
    if array.dtype.kind not in "iuf":
        raise InputError(f"must be a number, not {value!r:.40}.")
    return float(array) if array.ndim == 0 else array.astype(float, copy=False)


def rule_of(annotation: Any) -> In | None:
    """The :class:`In` of an annotation, looking inside ``X | None``."""
    if isinstance(annotation, In):
        return annotation
    if typing.get_origin(annotation) in (typing.Annotated, typing.Union):
        return next(filter(None, map(rule_of, typing.get_args(annotation))), None)
    return None


def checked(function: Callable[_P, _R]) -> Callable[_P, _R]:
    """Check every annotated argument, and report all the wrong ones at once.

    Arguments arrive converted to their annotation's unit, so the body computes on ``.m``. On a
    dataclass's ``__init__`` it checks the fields: see :func:`checked_fields`.
    """
    parameters = inspect.signature(function).parameters
    # Each annotated argument's rule, with its place, which is beyond reach if it is keyword-only.
    rules = [
        (p, rule, sys.maxsize if p.kind is p.KEYWORD_ONLY else place)
        for place, p in enumerate(parameters.values())
        if (rule := rule_of(p.annotation))
    ]
    optional = {p.name for p, _, _ in rules if type(None) in typing.get_args(p.annotation)}
    title = function.__qualname__.removesuffix(".__init__")

    @functools.wraps(function)
    def wrapper(*args: Any, **named: Any) -> Any:
        placed, problems = list(args), []
        for parameter, rule, place in rules:
            name = parameter.name
            value = args[place] if place < len(args) else named.get(name, parameter.default)
            # Python itself reports an argument that is missing.
            if value is parameter.empty or (value is None and name in optional):
                continue
            try:
                if place < len(args):
                    placed[place] = rule(value)
                else:
                    named[name] = rule(value)
            except InputError as error:
                problems.append(f"{title}: {name}: {error}")
        if problems:
            raise InputError("\n".join(problems))
        return function(*placed, **named)

    return wrapper


def checked_fields(cls: type[_R]) -> type[_R]:
    """Class decorator, above ``@dataclass``: check the fields as :func:`checked` does."""
    cls.__init__ = checked(cls.__init__)  # type: ignore[method-assign]
    return cls


def warn_outside(
    subject: str, value: Any, *, low: float = -np.inf, high: float = np.inf, unit: str = ""
) -> None:
    """Warn where ``value``, plain numbers in ``unit``, leaves a formula's range.

    Inside a study the warning becomes a failed design check.
    """
    if np.min(value) < low:
        warnings.warn(RangeWarning(subject, float(np.min(value)), "≥", low, unit), stacklevel=4)
    if np.max(value) > high:
        warnings.warn(RangeWarning(subject, float(np.max(value)), "≤", high, unit), stacklevel=4)
