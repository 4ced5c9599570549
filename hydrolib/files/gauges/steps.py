"""Readings on a calendar of days or months. Those within a day are averaged."""

from dataclasses import dataclass

import numpy as np

from hydrolib.errors import InputError
from hydrolib.files.dates import DAY, step_of
from hydrolib.files.gauges.table import MOST_LISTED, Readings, some
from hydrolib.files.limits import MAX_STEPS

_HOUR = 3600


@dataclass(frozen=True)
class Steps:
    """Every date from the first to the last, and each reading's place among them."""

    step: str
    dates: np.ndarray
    places: np.ndarray
    #: The seconds that each reading stands for.
    seconds: np.ndarray
    within_days: bool


def days_in(dates: np.ndarray, step: str) -> np.ndarray:
    if step == "day":
        return np.ones(len(dates))
    months = dates.astype("datetime64[M]")
    following = months + np.timedelta64(1, "M")
    return (following.astype("datetime64[D]") - months.astype("datetime64[D]")).astype(float)


def place(readings: Readings) -> Steps:
    stamps, name, notes = readings.stamps, readings.table.sheet.name, readings.table.notes
    instants = stamps.days.astype(int) * DAY + stamps.seconds - np.nan_to_num(stamps.offset)
    order = np.argsort(instants, kind="stable")
    apart = np.diff(instants[order])
    usual = np.median(apart[apart > 0]) if apart.any() else DAY
    within_days = bool(usual < 0.75 * DAY)
    days = stamps.days if within_days else _local_days(readings)
    twice = np.flatnonzero((apart if within_days else np.diff(days[order]).astype(int)) == 0)
    if within_days:  # when the clocks go back, an hour of one night in the year comes twice
        nights = days[order[twice]]
        at_night = (stamps.seconds + _HOUR) % DAY <= 4 * _HOUR
        changed = (at_night & np.isnan(stamps.offset))[order[twice]]
        once_a_year = len(set(nights.tolist())) == len(set(nights.astype("datetime64[Y]").tolist()))
        twice = twice[~(changed & once_a_year)]
    if twice.size:
        pairs = zip(order[twice[:MOST_LISTED]], order[twice[:MOST_LISTED] + 1], strict=True)
        rows = readings.rows
        lines = [
            f"{name}, rows {rows[a]} and {rows[b]}: duplicate date {days[a]}." for a, b in pairs
        ]
        advice = "Keep one row for each date and time, of one gauge."
        raise InputError("\n".join([*lines, f"{twice.size:,} repeated in all. {advice}"]))
    if (step := "day" if within_days else step_of(days)) is None:
        raise InputError(
            f"{name}: the dates are {usual / DAY:.0f} days apart. Give daily or monthly flows."
        )
    steps = days.astype(f"datetime64[{step[0].upper()}]")
    places = (steps - steps.min()).astype(int)
    if places.max() >= MAX_STEPS:
        first, last = readings.rows[order[[0, -1]]]
        raise InputError(
            f"{name}, rows {first} and {last}: {steps.min()} to {steps.max()} is more than "
            f"the limit of {MAX_STEPS:,} steps. Check these years."
        )
    one = np.timedelta64(1, "M" if step == "month" else "D")
    dates = np.arange(steps.min(), steps.max() + one, one).astype("datetime64[D]")
    seconds = days_in(days, step) * DAY
    if within_days:
        # A reading stands for the time to its nearer neighbour, so none bridges a hole.
        spans = np.where(apart > 0, apart, usual)
        nearer = np.minimum(np.append(spans, np.inf), np.append(np.inf, spans))
        seconds[order] = np.minimum(nearer, max(usual, _HOUR))
        utc = ", which run from midnight UTC" if np.all(stamps.offset == 0) else ""
        notes.append(f"Readings {usual / 60:g} minutes apart are averaged to days{utc}.")
    return Steps(step, dates, places, seconds, within_days)


def _local_days(readings: Readings) -> np.ndarray:
    """East of Greenwich, a local midnight that is stamped in UTC falls on the day before."""
    stamps = readings.stamps
    times = np.unique(stamps.seconds)
    utc = bool(np.all(stamps.offset == 0))
    # Summer time moves such a stamp by an hour, which gives it away where no zone is named.
    summer = len(times) == 2 and np.ptp(times) in (_HOUR, DAY - _HOUR)
    # These are midnights on both sides of the date line, but only its west has summer time.
    date_line = utc and times[0] >= 10 * _HOUR and times[-1] <= 12 * _HOUR
    late = date_line | (stamps.seconds > 12 * _HOUR)
    late &= (stamps.seconds < DAY) & (stamps.seconds % 900 == 0)
    if not late.any() or len(times) > 3:
        return stamps.days
    stamp = "{:02}:{:02}".format(*divmod(int(stamps.seconds[late][0]) // 60, 60))
    if date_line and not summer:
        readings.table.notes.append(
            f"Stamps of {stamp} UTC keep their dates. If they are local midnights in New Zealand "
            "or the western Pacific, each is a day early: give the local dates with no time, or "
            "with their zone, as 2024-01-31T00:00+13:00."
        )
        return stamps.days
    following = stamps.days + np.timedelta64(1, "D")
    month_ends = len(following) > 1 and np.all(following == following.astype("datetime64[M]"))
    if utc or (np.isnan(stamps.offset).all() and (summer or month_ends)):
        readings.table.notes.append(
            f"Stamps of {stamp} UTC are taken as local midnight, so each belongs to the next day."
        )
        return stamps.days + late.astype("timedelta64[D]")
    return stamps.days


def mean_flows(readings: Readings, steps: Steps, flows: np.ndarray) -> np.ndarray:
    """The mean of each step's readings, and NaN where it has none."""
    known, count = np.isfinite(flows), len(steps.dates)
    if not steps.within_days:
        means = np.full(count, np.nan)
        means[steps.places] = flows
        return means
    places, seconds = steps.places[known], steps.seconds[known]
    covered = np.bincount(places, seconds, count)
    whole = np.full(count, DAY - 1)
    whole[steps.places[1:][np.diff(readings.stamps.offset) > 0]] -= _HOUR  # the clocks go forward
    part = steps.dates[(covered > 0) & (covered < whole)]
    if part.size:
        readings.table.notes.append(
            f"{len(part):,} part day{'s have' if len(part) > 1 else ' has'} the mean of fewer than "
            f"24 hours of readings: {some(part)}."
        )
    return np.bincount(places, flows[known] * seconds, count) / np.where(covered, covered, np.nan)
