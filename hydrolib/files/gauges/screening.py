"""Faults that no layout shows: a gauge that sticks, and a change of unit part-way through."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

import numpy as np

#: The steps of one value that make a gauge stuck. Estimates under ice run for some weeks.
STUCK = {"day": 90, "month": 6}
#: Below this share of the mean flow, rounding holds a value still, so twice the steps are allowed.
_TRICKLE = 0.05
#: The least shift that is taken for a change of unit. A slipped decimal point makes 10.
JUMP = 8
#: How far the river itself may move the size of that shift, from one step to the next.
_NATURAL = 4
_WEEK = 7
_YEAR, _SPELL = {"day": 365, "month": 12}, {"day": 30, "month": 3}


@dataclass(frozen=True)
class Fault:
    """A stuck gauge's first and last dates and flow, or the dates around a jump and its factor."""

    kind: Literal["stuck", "jump"]
    start: np.datetime64
    end: np.datetime64
    size: float

    @property
    def dates(self) -> str:
        return f"{self.start} to {self.end}"

    def __str__(self) -> str:
        if self.kind == "stuck":
            return f"The gauge seems stuck at {self.size:.6g} m³/s from {self.dates}."
        way, factor = "rise" if self.size > 1 else "fall", max(self.size, 1 / self.size)
        return (
            f"The flows {way} about {float(f'{factor:.2g}'):,g} times from {self.dates} and stay "
            "so, as after a change of unit."
        )


def screen(dates: np.ndarray, flows: np.ndarray, step: str) -> tuple[Fault, ...]:
    """The faults among the observed flows, in m³/s. A dry river's zeros are none."""
    wet = flows > 0
    return (*_stuck(dates, flows, step), *_jumps(dates[wet], np.log(flows[wet]), step))


def _stuck(dates: np.ndarray, flows: np.ndarray, step: str) -> list[Fault]:
    first = np.flatnonzero(np.diff(flows, prepend=np.nan))
    length, value = np.diff(first, append=len(flows)), flows[first]
    allowed = np.where(abs(value) < _TRICKLE * flows.mean(), 2, 1) * STUCK[step]
    stuck = (length >= allowed) & (value != 0)
    return [
        Fault("stuck", dates[at], dates[at + count - 1], float(flows[at]))
        for at, count in zip(first[stuck], length[stuck], strict=True)
    ]


def _jumps(dates: np.ndarray, logs: np.ndarray, step: str) -> list[Fault]:
    """Sudden shifts that last. A flood is as sudden, but it passes."""
    leaps, after_gap = np.diff(logs), np.diff(dates).astype(int) > _SPELL[step]
    found = _out_and_back(dates, logs) if step == "day" else {}
    for at in np.flatnonzero((abs(leaps) >= np.log(JUMP / 2)) | after_gap).tolist():
        shift = _shift(logs[at::-1], logs[at + 1 :], _YEAR[step], _SPELL[step])
        if shift and (after_gap[at] or abs(shift - leaps[at]) <= np.log(_NATURAL)):
            found[at] = shift
    # A flood in the months around a change shows part of the same shift.
    kept: list[int] = []
    for at in sorted(found, key=lambda at: -abs(found[at])):
        if not any(abs(at - k) < _YEAR[step] and found[at] * found[k] > 0 for k in kept):
            kept.append(at)
    return [Fault("jump", dates[at], dates[at + 1], np.exp(found[at])) for at in sorted(kept)]


def _out_and_back(dates: np.ndarray, logs: np.ndarray) -> dict[int, float]:
    """Two steps that undo each other within a year. No flood ends in a step, as these do."""
    leaps, steps = np.diff(logs), []
    for at in np.flatnonzero(abs(leaps) >= np.log(JUMP * 3 / 4)).tolist():
        start, end = at + 1 - _WEEK, at + _WEEK
        if start >= 0 and end < len(logs) and (dates[end] - dates[start]).astype(int) < 2 * _WEEK:
            shift = np.median(logs[at + 1 : end + 1]) - np.median(logs[start : at + 1])
            if abs(shift - leaps[at]) < np.log(2):
                steps.append(at)
    found: dict[int, float] = {}
    for out, back in pairwise(steps):
        undone = abs(leaps[out] + leaps[back]) < np.log(2)
        if undone and out not in found and _SPELL["day"] <= back - out <= _YEAR["day"]:
            found |= {out: leaps[out], back: leaps[back]}
    return found


def _shift(before: np.ndarray, after: np.ndarray, year: int, spell: int) -> float:
    """The lasting shift between log flows that each run away from one date, or else 0."""
    if min(len(before), len(after)) >= year:
        shift = after[:year].mean() - before[:year].mean()
        if abs(shift) >= np.log(JUMP):  # a new unit moves the low and the high flows alike
            low, high = (np.quantile(side[:year], [0.1, 0.5, 0.9]) for side in (before, after))
            if np.min(np.sign(shift) * (high - low)) >= np.log(JUMP * 2 / 3):
                return float(shift)
    # A shorter stretch might be a season, unless it lies beyond all of the other side.
    shift = after[:spell].mean() - before[:spell].mean()
    if min(len(before), len(after)) < spell or abs(shift) < np.log(JUMP):
        return 0.0
    low, high = (before, after) if shift > 0 else (after, before)
    above = high[: spell if len(low) >= 2 * year else None].min() > low.max()
    below = low[: spell if len(high) >= 2 * year else None].max() < high.min()
    return float(shift) if above or below else 0.0
