"""The inputs of an own plant that are still the example's, and what each does to the answer."""

import math
from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import Any

from hydrolib.errors import InputError
from hydrolib.inputs.document import commented_out, get, leaves
from hydrolib.inputs.ranges import Axis
from hydrolib.inputs.schema import Loaded, Table, canonical
from hydrolib.studies.examples import example_of
from hydrolib.studies.study import Study
from hydrolib.uncertainty import Swing, Test, ranges_of, tested
from hydrolib.units import Q
from hydrolib.units.money import without_currency

#: An input with no assumed range is halved and doubled, or moved less where that is refused.
_FACTORS = (2, 1.5, 1.2, 1.05)
#: Keys that say how to calculate and report, and nothing of the plant.
NOT_DATA = (
    *("format_version", "study", "method", "project.", "sources.", "errata."),
    *("prices.currency", "uncertainty."),
)


def _values(study: Study[Any]) -> dict[str, str]:
    """The same number in another currency is the example's still."""
    return {
        key: without_currency(canonical(value.content if isinstance(value, Table) else value))
        for key, value in leaves(study.given.as_read)
        if not key.startswith(NOT_DATA) and value is not None and canonical(value) not in ("", "[]")
    }


def still_example(study: Study[Any]) -> list[str]:
    """The keys whose values are those that a new folder starts from, in this or an earlier form.

    A default that the plant's file does not set is part of the method.
    """
    examples = _values(example_of(type(study))), _values(study.published())
    offered, unused = commented_out(example_of(type(study)).given.path), study._unused()

    def is_example(key: str, value: str) -> bool:
        if (typed := get(study.given.document, key)) is None or key.startswith(unused):
            return False
        # A file that has the name which the example suggests is still the owner's.
        is_file = isinstance(get(study.inputs, key), Loaded)
        suggested = key in offered and not is_file and typed == offered[key][0]
        return suggested or value in (example.get(key) for example in examples)

    return [key for key, value in _values(study).items() if is_example(key, value)]


def _steps(axis: Axis, sign: int) -> Iterator[float]:
    """Values to one side of the present one, the furthest first."""
    # A material's strength or a machine's efficiency is known far better than to a factor of two.
    of_material = any(Q(1, axis.unit).is_compatible_with(unit) for unit in ("Pa", "kg/m3"))
    high_share = axis.is_share and axis.base > 0.5
    narrow = of_material or ("efficiency" in axis.key and not high_share)
    for factor in _FACTORS[2:] if narrow else _FACTORS:
        # Of a high share, it is the loss that may be half or twice as large.
        moved = 1 - (1 - axis.base) / factor**sign if high_share else axis.base * factor**sign
        yield axis.clip(moved)


@lru_cache(maxsize=1)  # two pages of a report ask for it
def influences(study: Study[Any]) -> dict[str, Swing | None]:
    """The recommendation's lead at both ends of each example value's range.

    Below zero, it is reversed. A design that was searched for is held. ``None`` means that the
    input is no number, or cannot be moved alone.
    """
    test, built, ranges = tested(study), study._as_built, ranges_of(study)
    return {key: _swing(built, key, test, ranges) for key in still_example(study)}


def _swing(built: Study[Any], key: str, test: Test, ranges: Mapping[Axis, Any]) -> Swing | None:
    try:
        axis = Axis.of(built.inputs, key)
    except InputError:
        return None
    if math.isnan(axis.base) or axis.unit == "Hz" or not (axis.base or axis in ranges):
        return None
    here = axis.base, test(built).value

    def end(numbers: Any) -> tuple[float, float]:
        for number in numbers:
            try:
                moved = built.vary({key: axis.value(number)})
                if key.startswith(built._broadcasts()):  # as in a draw, which holds every size
                    moved = built._sampled({key: get(moved.inputs, key)})
                return number, test(moved).value
            except InputError:
                continue
        return here

    sides = [[e] for e in ranges[axis]] if axis in ranges else [_steps(axis, s) for s in (-1, 1)]
    (low, at_low), (high, at_high) = sorted(map(end, sides))
    if axis.value(low) == axis.value(high):
        return None
    return Swing(key, axis.value(low), axis.value(high), float(at_low), float(at_high))
