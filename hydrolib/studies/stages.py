"""The steps of a calculation, each computed once."""

import warnings
from collections.abc import Callable
from typing import Any, Generic, TypeVar

from hydrolib.errors import RangeWarning

_T = TypeVar("_T")
#: Keys that change no figure.
NOT_CALCULATION = ("format_version", "project.", "uncertainty.", "sources.")
#: For each computation under way, the range warnings of the stages that it has used.
_USED: list[list[RangeWarning]] = []


def with_ranges(compute: Callable[[], _T]) -> tuple[_T, list[RangeWarning]]:
    """A value, and each formula that it used out of range, in cached stages too."""
    _USED.append(used := [])
    try:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", RangeWarning)
            value = compute()
    finally:
        _USED.pop()
    for said in caught:
        if isinstance(said.message, RangeWarning):
            used.append(said.message)
        else:
            warnings.warn_explicit(said.message, said.category, said.filename, said.lineno)
    used.sort(key=lambda warning: abs(warning.value - warning.limit))  # so the worst of each stays
    return value, list({(w.subject, w.relation): w for w in used}.values())


class Stage(Generic[_T]):
    """A step of a study, computed on first use. See :func:`stage`."""

    def __init__(self, compute: Callable[[Any], _T], ignores: tuple[str, ...]) -> None:
        self.compute, self.ignores = compute, ignores
        self.__doc__ = compute.__doc__

    def __get__(self, study: Any, owner: Any = None) -> _T:
        if study is None:
            return self  # type: ignore[return-value]
        if self not in study._stages:
            study._stages[self] = with_ranges(lambda: self.compute(study))
        value, ranges = study._stages[self]
        if _USED:
            _USED[-1].extend(ranges)
        return value


#: Each stage that has been computed, with its value and its range warnings.
Computed = dict[Stage[Any], tuple[Any, list[RangeWarning]]]


def stage(*ignores: str) -> Callable[[Callable[[Any], _T]], Stage[_T]]:
    """Make a method a cached stage whose range warnings become failed design checks.

    ``ignores`` are the starts of keys that cannot affect it, such as ``"economics."``. A copy of
    the study in which only those differ shares the stage instead of computing it again.
    """
    return lambda compute: Stage(compute, (*ignores, "finance", *NOT_CALCULATION))
