"""A plant with no storage, and its power at any flow and head."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import Annotated, Any, NamedTuple

import numpy as np

from hydrolib.errors import InputError, concerning
from hydrolib.machines import EfficiencyTable, water_power
from hydrolib.units import Q, Quantity
from hydrolib.units.boundary import In, checked, checked_fields
from hydrolib.units.kinds import Count, Flow, FlowOrZero, Length, LengthOrZero, Level, Power

CURVE_POINTS = 101
_NO_LOSS = Q(0.0, "m")


class Output(NamedTuple):
    """In each step: the power at the generators, the flow used, and the units that run."""

    power: Quantity
    turbined: Quantity
    running: Any


@checked_fields
@dataclass(frozen=True, eq=False)
class RiverPlant:
    r"""Equal units that take the water as it comes.

    With :math:`k` of its :math:`n` units running under the head :math:`H`,

    .. math::

        Q_k = \frac{k}{n} Q_d \min\left(1, \sqrt{H / H_d}\right) \qquad Q = \min(Q_u, Q_k)

        P = \min\left(P_\text{max},\ \eta(Q / Q_k) \, \rho g Q \, [H - h_L (Q / Q_d)^2]\right)

    and it runs the number that gives most power. The curve of efficiency does not change with
    the head, so the power is too high where a flood takes much of it.

    Examples
    --------
    >>> plant = RiverPlant(Q("10 m3/s"), Q("52 m"), 0.85, units=2, head_loss=Q("2 m"))
    >>> print(f"{plant.capacity:.2f~P}, {plant.operate(Q('5 m3/s')).power:.2f~P}")
    4.17 MW, 2.15 MW
    """

    #: Of all the units together.
    rated_flow: Flow
    #: At the rated flow, from the forebay to the tailwater or to an impulse runner above it.
    gross_head: Length
    #: From water to wire: one number, a table, or a function of a unit's load.
    efficiency: float | Callable[[Any], Any]
    _: KW_ONLY
    units: Count = 1
    #: At the rated flow. It falls with the square of the flow.
    head_loss: LengthOrZero = _NO_LOSS
    #: The share of its flow below which a unit stops. A table stops at its first load too.
    least_load: Annotated[float, In("", ge=0, lt=1)] = 0.0
    #: The share of the gross head below which the plant stops.
    least_head: Annotated[float, In("", gt=0, le=1)] = 0.5
    #: The generators' or the grid's limit.
    max_power: Power | None = None
    #: An impulse runner gains nothing when the tailwater falls.
    impulse: bool = False

    def __post_init__(self) -> None:
        if self.head_loss >= self.gross_head:
            raise InputError(
                "RiverPlant: head_loss: takes the whole gross head. Give a smaller one."
            )
        if isinstance(self.efficiency, EfficiencyTable):
            first = float(np.min(self.efficiency.loads))
            object.__setattr__(self, "least_load", max(self.least_load, first))

    @cached_property
    def _curve(self) -> np.ndarray:
        loads, given = np.linspace(self.least_load, 1, CURVE_POINTS), self.efficiency
        with concerning("RiverPlant: efficiency"):
            return In("", ge=0, le=1)(given(loads) if callable(given) else given) + 0 * loads

    def efficiency_at(self, load: Any) -> Any:
        """The efficiency that it reckons with: straight lines between 101 points of its curve."""
        return np.interp(load, np.linspace(self.least_load, 1, CURVE_POINTS), self._curve, left=0)

    @property
    def capacity(self) -> Quantity:
        """The most that it gives: its power at the rated flow, or ``max_power`` if that is less."""
        rated = water_power(self.rated_flow, self.gross_head - self.head_loss) * self._curve[-1]
        return rated if self.max_power is None else min(rated, self.max_power)

    @checked
    def operate(self, flow: FlowOrZero, gross_head: Level | None = None) -> Output:
        """Its output from usable flows, under its own gross head or under those given."""
        from hydrolib.river._stepping import step_through

        rated = self.gross_head.m
        flows, heads = np.broadcast_arrays(flow.m, rated if gross_head is None else gross_head.m)
        out = np.empty((3, flows.size))
        step_through(
            flows.ravel(),
            heads.ravel(),
            self.units,
            self.rated_flow.m,
            rated,
            self.head_loss.m,
            0.0,
            self._curve,
            self.least_load,
            self.least_head,
            rated if self.impulse else np.inf,
            np.inf if self.max_power is None else self.max_power.m,
            out,
        )
        power, turbined, running = out.reshape(3, *flows.shape)
        return Output(Q(power, "MW"), Q(turbined, "m3/s"), running.astype(int))
