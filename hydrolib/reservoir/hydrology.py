"""What a flow record says before any reservoir is run on it."""

from typing import Annotated

import numpy as np

from hydrolib.errors import InputError
from hydrolib.reservoir.hydrograph import Hydrograph
from hydrolib.units import Q, Quantity
from hydrolib.units.boundary import In, checked
from hydrolib.units.kinds import Area, FlowOrZero, Fraction

Sample = Annotated[Quantity, In(None)]


@checked
def flow_duration(values: Sample) -> tuple[np.ndarray, Quantity]:
    r"""The duration curve of flows, or of any quantity: shares of the time, and values descending.

    The value of rank :math:`m` among :math:`n` is equalled or exceeded for :math:`m/(n+1)` of the
    time (Weibull's plotting position).
    """
    if np.ndim(values.m) != 1 or not len(values.m):
        raise InputError("values: must be a list of one value or more.")
    count = len(values.m)
    return np.arange(1, count + 1) / (count + 1), Q(np.sort(values.m)[::-1], values.units)


@checked
def exceeded(values: Sample, share: Fraction) -> Quantity:
    """The value equalled or exceeded for a share of the time, read from :func:`flow_duration`.

    Examples
    --------
    >>> print(f"{exceeded(Q(np.arange(1, 20), 'm3/s'), '95 %'):.1f~P}")
    1.0 m³/s
    """
    shares, ranked = flow_duration(values)
    return Q(np.interp(share, shares, ranked.m), values.units)


@checked
def residual_inflow(gauged: Hydrograph, upper_catchment: Area, lower_catchment: Area) -> Hydrograph:
    r"""Inflow from the land between two dams, if it yields as much per km² as the land above.

    .. math:: Q_r = Q \, (A_\text{lower} - A_\text{upper}) / A_\text{upper}

    ``lower_catchment`` is the whole catchment of the lower dam, the upper one included.
    """
    if lower_catchment < upper_catchment:
        raise InputError(
            "the lower dam's catchment is smaller than the upper dam's. "
            "Give its whole catchment, the upper one included."
        )
    return gauged.with_flow(gauged.flow * (lower_catchment.m / upper_catchment.m - 1))


@checked
def sequent_peak(inflow: Hydrograph, draft: FlowOrZero) -> Quantity:
    r"""The drawdown after each step of a bottomless reservoir that starts full and meets a draft.

    .. math:: K_t = \max\left(0,\; K_{t-1} + (D_t - Q_t)\,\Delta t\right)

    Its largest value is the live storage that the draft needs on this record. If the last value
    is the largest, the record ends in its worst drought and the need may be greater.

    Examples
    --------
    >>> days = Hydrograph("2024-01-01", "day", Q([9, 2, 3, 20], "m3/s"))
    >>> print(f"{sequent_peak(days, Q('5 m3/s')).max():.3f~P}")
    0.432 MCM
    """
    if np.shape(draft.m) not in [(), (len(inflow),)]:
        raise InputError("sequent_peak: draft: give one flow, or one for each step of the inflow.")
    drawn = np.cumsum((draft.m - inflow.flow.m) * inflow.calendar.volume_per_flow)
    return Q(drawn - np.minimum.accumulate(np.minimum(drawn, 0)), "MCM")
