"""How sure a decision is: sweeps, tornado bars, switching values and Monte Carlo, for any study.

The ranges come from ``[uncertainty]`` in ``inputs.toml``. They are assumptions, each taken as
uniform and independent of the others. On an owner's plant the tornado, the switching value and the
draws test the study's recommendation. On a published case they test its source's decision.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from hydrolib.errors import InputError
from hydrolib.frames import frame, titled
from hydrolib.inputs.ranges import Axis, assumed_ranges
from hydrolib.record import Check, Result
from hydrolib.units.boundary import checked
from hydrolib.units.kinds import Count, CountOrZero

__all__ = ["Samples", "Sweep", "Swing", "monte_carlo", "sweep", "switching_value", "tornado"]

_MOST_STEPS, _MOST_SAMPLES = 1000, 2**20


#: A :class:`hydrolib.studies.Study`, which imports this module for its verdict.
Study = Any
#: What must hold of a study, or of its copy on other inputs.
Test = Callable[[Study], Check]


def tested(study: Study) -> Test:
    """That the course which is best on this study's inputs is still the best."""
    if study.tells_case:
        return _decision
    best = study._choice().best
    return lambda other: other._choice().lead(best)


def _decision(study: Study) -> Check:
    return study.decision()


def _at_once(study: Study, axis: Axis) -> bool:
    return axis.key.startswith(study._broadcasts()) and not axis.rule.whole


def _decide(
    study: Study, numbers: Mapping[Axis, np.ndarray], test: Test
) -> tuple[np.ndarray, np.ndarray]:
    """The test's measure, and whether it holds, at each point."""
    test(study)  # so that the copies share the stages that they cannot affect
    count = len(next(iter(numbers.values())))
    if all(_at_once(study, axis) for axis in numbers):
        check = test(study._sampled({axis.key: axis.value(n) for axis, n in numbers.items()}))
        return np.broadcast_to(check.value, count), np.broadcast_to(check.passed, count)
    checks = [
        test(study.vary({axis.key: axis.value(n[point]) for axis, n in numbers.items()}))
        for point in range(count)
    ]
    return np.array([c.value for c in checks], dtype=float), np.array([c.passed for c in checks])


@dataclass(frozen=True)
class Sweep:
    """A study at each of several values of one input."""

    key: str
    values: Any
    results: tuple[dict[str, Result], ...]
    decisions: tuple[Check, ...]
    #: The names of the design checks that fail at each value.
    failed: tuple[tuple[str, ...], ...]
    #: On an owner's plant: the recommendation's lead at each value, and the best course there.
    leads: tuple[Check, ...] = ()
    courses: tuple[str, ...] = ()

    def to_frame(self) -> Any:
        """A pandas DataFrame with a row for each value, and units in the column names."""
        results = {
            titled(key, result.unit): [
                row[key].value if key in row else None for row in self.results
            ]
            for row in self.results
            for key, result in row.items()
        }
        outcome = {
            "holds": [check.passed for check in self.decisions],
            "failed checks": ["; ".join(names) for names in self.failed],
        }
        swept = f"input {self.key}" if self.key in self.results[0] else self.key
        return frame({swept: self.values} | results | outcome)


@checked
def sweep(
    study: Study,
    key: str,
    start: Any,
    stop: Any,
    steps: Count = 11,
    *,
    progress: Callable[[Any], Iterable[Any]] = iter,
) -> Sweep:
    """Run a study at evenly spaced values of one input. ``progress`` wraps the loop.

    Examples
    --------
    >>> from hydrolib import load
    >>> swept = sweep(load("laxapana"), "generator.frequency", "50 Hz", "60 Hz", 2)
    >>> [results["runner.speed"].value for results in swept.results]
    [500.0, 450.0]
    """
    if not 2 <= steps <= _MOST_STEPS:
        raise InputError(f"sweep: steps: is {steps}, but must be 2 to {_MOST_STEPS}.")
    axis = Axis.of(study.inputs, key)
    numbers = np.linspace(axis.number(start), axis.number(stop), steps)
    if numbers[0] == numbers[-1]:
        raise InputError(f"{key}: the sweep starts and stops at one value. Give two.")
    if axis.rule.whole:
        numbers = np.array(list(dict.fromkeys(np.rint(numbers))))
    study.checks()
    rows, choices = [], []
    for number in progress(numbers):
        case = study.vary({key: axis.value(number)})
        failed = tuple(check.name for check in case.checks() if not check.passed)
        rows.append((case.results(), case.decision(), failed))
        if not study.tells_case:
            choices.append(case._choice())
    results, decisions, failures = zip(*rows, strict=True)
    leads = tuple(choice.lead(study._choice().best) for choice in choices)
    courses = tuple(choice.best.words for choice in choices)
    return Sweep(key, axis.value(numbers), results, decisions, failures, leads, courses)


def switching_value(
    study: Study, key: str, start: Any = None, stop: Any = None, *, test: Test | None = None
) -> Any:
    """The value of one input at which the decision flips, or ``None`` where it does not.

    The search runs from ``start`` to ``stop``; by default from a fifth of the present value to
    five times it, within the input's own bounds. It scans 17 points, and narrows the flip
    nearest the present value to a millionth of the span. Two flips within one step are missed.
    """
    axis = Axis.of(study.inputs, key)
    low = axis.clip(axis.base / 5) if start is None else axis.number(start)
    high = axis.clip(axis.base * 5) if stop is None else axis.number(stop)
    return _switch(study, axis, low, high, test or tested(study))


def _switch(study: Study, axis: Axis, low: float, high: float, test: Test) -> Any:
    span, points, at_once = abs(high - low), 17, _at_once(study, axis)

    @cache  # each narrowing tries its two ends again
    def holds_at(number: float) -> bool:
        return _decide(study, {axis: np.array([number])}, test)[1][0]

    while True:
        grid = np.linspace(low, high, points)
        if at_once:
            holds = _decide(study, {axis: grid}, test)[1]
        else:
            holds = np.array([*map(holds_at, np.rint(grid) if axis.rule.whole else grid)])
        flips = np.flatnonzero(holds[1:] != holds[:-1])
        if not flips.size:
            return None
        nearest = flips[np.argmin(np.abs((grid[flips] + grid[flips + 1]) / 2 - axis.base))]
        low, high = grid[nearest], grid[nearest + 1]
        if abs(high - low) <= 1e-6 * span:
            # The side on which the decision has flipped, which matters for a whole number.
            return axis.value(max(low, high, key=lambda end: abs(end - axis.base)))
        # Arrays cost the same at any length; a study run point by point is bisected.
        points = 257 if at_once else 3


@dataclass(frozen=True)
class Swing:
    """One bar of a tornado chart: the decision's measure at the two ends of an input's range."""

    key: str
    low: Any
    high: Any
    at_low: float
    at_high: float

    @property
    def reverses(self) -> bool:
        # Where the measure is a lead: whether it is lost at either end.
        return not (self.at_low >= 0 and self.at_high >= 0)

    @property
    def width(self) -> float:
        # An input that takes the measure out of existence, as it may an IRR, matters most.
        return float(np.nan_to_num(abs(self.at_high - self.at_low), nan=np.inf))


def ranges_of(study: Study) -> dict[Axis, tuple[float, float]]:
    """The ranges in ``inputs.toml``, and for an owner's plant the usual ones that it lacks."""
    return assumed_ranges(study.inputs, {} if study.tells_case else study._usual_ranges())


def _ranges(study: Study) -> dict[Axis, tuple[float, float]]:
    if ranges := ranges_of(study):
        return ranges
    raise InputError("inputs.toml: uncertainty: states no range. Add one, as the guide shows.")


def reachable_switch(study: Study, key: str) -> Any:
    """The switching value in or beyond an input's range, unless no plant could have it."""
    axis = Axis.of(study.inputs, key)
    assumed = ranges_of(study)[axis]
    wide = [*assumed, axis.clip(axis.base / 5), axis.clip(axis.base * 5)]
    for low, high in ((np.nanmin(wide), np.nanmax(wide)), assumed):
        try:
            if (value := _switch(study, axis, low, high, tested(study))) is None:
                continue
            checks = study.vary({key: value}).checks()
        except InputError:
            continue
        return None if any(check.physical and not check.passed for check in checks) else value
    return None


def tornado(study: Study, *, test: Test | None = None) -> list[Swing]:
    """Move each uncertain input alone to both ends of its range. The widest swing comes first."""
    swings, test = [], test or tested(study)
    for axis, (low, high) in _ranges(study).items():
        at_low, at_high = _decide(study, {axis: np.array([low, high])}, test)[0]
        swings.append(Swing(axis.key, axis.value(low), axis.value(high), at_low, at_high))
    return sorted(swings, key=lambda swing: -swing.width)


@dataclass(frozen=True)
class Samples:
    """The uncertain inputs drawn together, with each draw's measure and outcome."""

    inputs: dict[str, Any]
    measure: np.ndarray
    holds: np.ndarray
    #: That of the measure.
    unit: str = ""

    def to_frame(self) -> Any:
        """A pandas DataFrame with a row for each draw, and units in the column names."""
        return frame(
            self.inputs | {titled("measure", self.unit): self.measure, "holds": self.holds}
        )

    @property
    def chance(self) -> float:
        """The share of draws in which the recommendation holds."""
        return float(np.mean(self.holds))


def samples_for(study: Study) -> int:
    """How many draws a verdict takes: fewer where each needs a run of its own."""
    return 4096 if all(_at_once(study, axis) for axis in _ranges(study)) else 128


@checked
def monte_carlo(
    study: Study, samples: Count = 4096, *, seed: CountOrZero = 0, test: Test | None = None
) -> Samples:
    """Draw all the uncertain inputs together, by a seeded Latin hypercube."""
    if samples > _MOST_SAMPLES:
        raise InputError(f"monte_carlo: samples: is {samples}; the limit is {_MOST_SAMPLES}.")
    ranges = _ranges(study)
    # SciPy's LatinHypercube draws the same, but takes longer to import than the draws to judge.
    (random,) = np.random.default_rng(seed).spawn(1)
    numbers, offsets = {}, random.uniform(size=(samples, len(ranges))).T
    for (axis, (low, high)), within in zip(ranges.items(), offsets, strict=True):
        share = (random.permutation(samples) + 1 - within) / samples
        reach = 0.5 - 1e-9 if axis.rule.whole else 0  # gives the end values their full share
        numbers[axis] = low - reach + (high - low + 2 * reach) * share
    drawn = {axis.key: axis.value(values) for axis, values in numbers.items()}
    test = test or tested(study)
    return Samples(drawn, *_decide(study, numbers, test), test(study).unit)
