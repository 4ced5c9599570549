"""Operating rules: a target storage through the year, and the four-zone peaking rule."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Annotated, Any

import numpy as np

from hydrolib.errors import InputError
from hydrolib.reservoir.hydrograph import place_in_year
from hydrolib.reservoir.kinds import Storage, twelve
from hydrolib.units import Q, Quantity
from hydrolib.units.boundary import In, checked_fields

PeakHours = Annotated[Quantity, In("hour", gt=0, le=24)]
ZONES = ("A", "B1", "B2", "C")


def by_month(dates: np.ndarray, values: np.ndarray) -> list[np.ndarray]:
    """The values that fall on the first of each month, from January."""
    month, gone = place_in_year(dates)
    firsts = [values[(month == m) & (gone == 0)] for m in range(12)]
    if not all(map(len, firsts)):
        raise InputError("rule curves need a record of a whole year or more.")
    return firsts


@checked_fields
@dataclass(frozen=True, eq=False)
class RuleCurve:
    """A storage for the first of each month from January, or one for all, joined by lines.

    As a reservoir's rule, it releases what is needed downstream and turbines whatever stands
    above the curve. It is tied to the day of the month, so a leap day shifts nothing after it.

    Examples
    --------
    >>> curve = RuleCurve(Q(np.arange(100, 220, 10), "MCM"))
    >>> print(f"{curve.on(['2023-03-01', '2024-03-01', '2024-04-16']):~P}")
    [120.0 120.0 135.0] MCM
    """

    storage: Storage

    def __post_init__(self) -> None:
        object.__setattr__(self, "storage", Q(twelve(self.storage.m, "RuleCurve: storage"), "MCM"))

    def on(self, dates: Any) -> Quantity:
        """The curve's storage at the start of a day, or of each of several."""
        try:
            days = np.asarray(dates, dtype="datetime64[D]")
        except ValueError:
            raise InputError("RuleCurve.on: dates: write each as 2024-03-01.") from None
        return Q(self._at(*place_in_year(days)), "MCM")

    def _at(self, month: np.ndarray, gone: np.ndarray) -> np.ndarray:
        values = self.storage.m
        return values[month] + gone * (np.roll(values, -1) - values)[month]


@checked_fields
@dataclass(frozen=True, eq=False)
class ZoneRule:
    r"""Three curves that divide a peaking reservoir into four zones.

    ==== ================= =======================================================================
    Zone Storage           Release
    ==== ================= =======================================================================
    A    below ``low``     The peak hours only, at the reduced flow below.
    B1   up to ``middle``  The peak hours at full flow.
    B2   up to ``high``    Full flow for as long as passes the inflow, and at least the peak hours.
    C    above ``high``    Full flow until the storage is back at ``high``.
    ==== ================= =======================================================================

    .. math:: Q_A = Q_{\min} + (Q_{\max} - Q_{\min}) \frac{S - S_{\min}}{S_\text{middle} - S_{\min}}

    The storage at the start of a step sets the zone, but a step that would end above ``high`` is
    in zone C. The rule is that of JICA's feasibility study for the Victoria expansion, 6.1.6 (3).

    Parameters
    ----------
    looks_ahead
        Zone A, and its :math:`S`, go by the storage at the end of the step, as in that source's
        equations. On monthly steps a dry start then does not cut back a wet month.
    committed
        For each plant, the share of its flow that it commits to the peak; without it, all. In
        zones B2 and C the shares are raised together until one is whole. Turbines beyond that take
        only water that would pass them by, so the storage does not depend on their number.
    sheds
        In zone A the first plant keeps its flow and the others stop.
    """

    low: RuleCurve
    middle: RuleCurve
    high: RuleCurve
    peak_hours: PeakHours
    _: KW_ONLY
    looks_ahead: bool = False
    committed: Sequence[float] | None = None
    sheds: bool = False

    def __post_init__(self) -> None:
        curves = (self.low, self.middle, self.high)
        if not all(isinstance(curve, RuleCurve) for curve in curves):
            raise InputError("ZoneRule: low, middle and high must each be a RuleCurve.")
        low, middle, high = (curve.storage.m for curve in curves)
        if max((low - middle).max(), (middle - high).max()) > 1e-9:
            raise InputError("ZoneRule: the curves cross. Keep low ≤ middle ≤ high in every month.")
        shares = self.committed
        if shares is not None and not (any(shares) and all(0 <= one <= 1 for one in shares)):
            raise InputError("ZoneRule: committed: give shares from 0 to 1, not all zero.")
