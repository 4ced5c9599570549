"""A flow record on daily or monthly steps, with their true calendar lengths."""

from dataclasses import dataclass
from datetime import timedelta
from functools import cached_property, lru_cache
from typing import Any, Literal

import numpy as np

from hydrolib.errors import InputError
from hydrolib.frames import dated_series, local_dates
from hydrolib.reservoir.kinds import HOURS_A_YEAR, NetFlow
from hydrolib.units import Q, Quantity
from hydrolib.units.boundary import checked_fields

Step = Literal["day", "month"]


def place_in_year(dates: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The month of each date (January is 0) and the share of that month gone by."""
    months = dates.astype("datetime64[M]")
    first = months.astype("datetime64[D]")
    following = (months + np.timedelta64(1, "M")).astype(first.dtype)
    return months.astype(int) % 12, (dates - first) / (following - first)


@dataclass(frozen=True, eq=False)
class Calendar:
    """The steps of a record. ``edges`` holds the first day of each, and the day after the last."""

    edges: np.ndarray

    @cached_property
    def hours(self) -> np.ndarray:
        return np.diff(self.edges).astype(float) * 24

    @cached_property
    def volume_per_flow(self) -> np.ndarray:
        """MCM that 1 m³/s delivers in each step."""
        return self.hours * 3600 / 1e6

    @cached_property
    def place(self) -> tuple[np.ndarray, np.ndarray]:
        return place_in_year(self.edges)

    @property
    def months(self) -> np.ndarray:
        return self.place[0][:-1]

    @cached_property
    def years(self) -> float:
        return float(self.hours.sum() / HOURS_A_YEAR)


# The members of an ensemble, and the inflows of a chain, share one calendar.
@lru_cache(maxsize=8)
def _calendar(start: np.datetime64, step: Step, count: int) -> Calendar:
    first = start.astype("datetime64[M]") if step == "month" else start
    one = np.timedelta64(1, "M" if step == "month" else "D")
    edges = (first + one * np.arange(count + 1)).astype("datetime64[D]")
    edges.flags.writeable = False
    return Calendar(edges)


@checked_fields
@dataclass(frozen=True, eq=False)
class Hydrograph:
    """The mean flow in each of an unbroken run of days or calendar months.

    Examples
    --------
    >>> record = Hydrograph("2024-01-01", "month", Q([100, 100], "m3/s"))
    >>> print(f"{record.volume[1]:.2f~P}")
    250.56 MCM
    """

    start: Any
    step: Step
    flow: NetFlow

    def __post_init__(self) -> None:
        if self.step not in ("day", "month"):
            raise InputError(f"Hydrograph: step: is {self.step!r}. Write 'day' or 'month'.")
        if np.ndim(self.flow.m) != 1 or not len(self.flow.m):
            raise InputError("Hydrograph: flow: must be a list with one flow for each step.")
        try:
            start = np.datetime64(self.start).astype("datetime64[D]")
        except ValueError:
            start = np.datetime64("NaT", "D")
        if np.isnat(start):
            raise InputError(f"Hydrograph: start: {self.start!r} is no date. Write 1985-01-01.")
        if self.step == "month" and start != start.astype("datetime64[M]"):
            raise InputError("Hydrograph: start: a monthly record starts on the first of a month.")
        object.__setattr__(self, "start", start)

    @classmethod
    def from_series(cls, series: Any, unit: str) -> "Hydrograph":
        """From a pandas Series with a flow in ``unit`` for every day, or for every month.

        Examples
        --------
        >>> import pandas as pd
        >>> flows = pd.Series([100.0, 200.0], pd.date_range("2024-01-01", periods=2))
        >>> print(f"{Hydrograph.from_series(flows, 'cfs').mean:.2f~P}")
        4.25 m³/s
        """
        stamps = local_dates(series)
        dates = stamps.astype("datetime64[D]")
        late = stamps - dates > np.timedelta64(10, "h")
        if late.any() and all(stamp.utcoffset() == timedelta(0) for stamp in series.index):
            raise InputError(
                "from_series: its times are late in the day in UTC, so they may be the next day's "
                "local midnights. Use tz_convert with the gauge's zone, or tz_localize(None)."
            )
        order = np.argsort(dates)
        dates, months = dates[order], dates[order].astype("datetime64[M]")
        daily = np.all(np.diff(dates).astype(int) == 1)
        if not daily and np.any(np.diff(months).astype(int) != 1):
            raise InputError(
                "from_series: the Series needs one flow for every day or every month. "
                'Use resample("D").mean(), and fill any gaps.'
            )
        if (gaps := series.isna().to_numpy()[order]).any():
            raise InputError(f"from_series: has no flow for {dates[gaps][0]}. Fill the gaps.")
        if series.dtype.kind not in "iuf":
            raise InputError("from_series: the Series holds text. Use to_numeric.")
        flow = Q(series.to_numpy(float)[order], unit)
        return cls(dates[0], "day", flow) if daily else cls(months[0], "month", flow)

    def to_series(self) -> Any:
        """The flows as a pandas Series in m³/s, by date."""
        return dated_series(self.dates, self.flow, "flow")

    def __len__(self) -> int:
        return len(self.flow.m)

    @property
    def calendar(self) -> Calendar:
        return _calendar(self.start, self.step, len(self))

    @property
    def dates(self) -> np.ndarray:
        """The first day of each step."""
        return self.calendar.edges[:-1]

    @property
    def volume(self) -> Quantity:
        """The volume of each step."""
        return Q(self.flow.m * self.calendar.volume_per_flow, "MCM")

    @property
    def mean(self) -> Quantity:
        """The mean flow, each step weighted by its length."""
        return Q(np.average(self.flow.m, weights=self.calendar.hours), "m3/s")

    def with_flow(self, flow: Quantity) -> "Hydrograph":
        """Other flows on the same dates."""
        return Hydrograph(self.start, self.step, flow)

    def monthly(self) -> "Hydrograph":
        """The mean flow of each whole calendar month. A part month at either end is left out."""
        if self.step == "month":
            return self
        firsts = np.flatnonzero(self.calendar.place[1] == 0)
        if len(firsts) < 2:
            raise InputError("the record holds no whole calendar month. Give a longer one.")
        totals = np.add.reduceat(self.flow.m[: firsts[-1]], firsts[:-1])
        return Hydrograph(self.dates[firsts[0]], "month", Q(totals / np.diff(firsts), "m3/s"))
