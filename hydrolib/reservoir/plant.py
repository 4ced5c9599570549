"""A power plant on a reservoir: its flow limit and its output at any head and load."""

from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Annotated, Any

import numpy as np

from hydrolib.constants import GRAVITY, WATER_DENSITY
from hydrolib.errors import InputError
from hydrolib.units import Q, Quantity
from hydrolib.units.boundary import In, checked, checked_fields
from hydrolib.units.kinds import (
    Efficiency,
    FlowOrZero,
    Fraction,
    LengthOrZero,
    Level,
    NonNegative,
    Power,
)

Units = Annotated[int, In("", ge=1, le=100, whole=True)]

_MW_PER_FLOW_AND_HEAD = WATER_DENSITY * GRAVITY / 1e6
#: The flow limit is tabulated at this many heads in each rated gross head, up to three times it.
_ROWS_PER_RATED_HEAD = 1000


@checked_fields
@dataclass(frozen=True)
class TurbineEfficiency:
    r"""Efficiency of turbine and generator together: a smooth hill over load and head.

    .. math:: \eta = \eta_0 \left[1 - a (q - q_0)^2\right] \left[1 - b (h - 1)^2\right]

    :math:`q` is a unit's flow over its rated flow and :math:`h` the net head over the rated one.
    The defaults are assumed, for a Francis unit: 90 % at best, 89 % at full load, 81 % at 40 %
    load, and 2.4 % less at a head a fifth away from the rated one. Fit a maker's hill chart
    where there is one. With both droops zero the efficiency is constant.

    Examples
    --------
    >>> print(f"{TurbineEfficiency().at(load=0.4, head=1.0):.3f}")
    0.809
    """

    best: Efficiency = 0.90
    best_load: Efficiency = 0.85
    load_droop: Fraction = 0.5
    head_droop: Fraction = 0.6

    @checked
    def at(self, load: NonNegative, head: NonNegative) -> Any:
        """The efficiency at a flow and a net head, both as shares of the rated ones."""
        return self._by_load(load) * self._by_head(head)

    def _by_load(self, load: Any) -> Any:
        return self.best * np.maximum(1 - self.load_droop * (load - self.best_load) ** 2, 0)

    def _by_head(self, head: Any) -> Any:
        return np.maximum(1 - self.head_droop * (head - 1) ** 2, 0)


@checked_fields
@dataclass(frozen=True)
class Plant:
    r"""Equal units on one waterway, which give ``capacity`` with the reservoir at ``rated_level``.

    .. math:: P = \rho g Q H \eta, \qquad H = z - z_\text{tail} - h_f (Q/Q_r)^2

    ``head_loss`` is :math:`h_f`, the loss at the rated flow :math:`Q_r`. Below the rated level the
    gates are fully open and the flow falls with the root of the head; above it the generators
    limit the output. At part load the plant runs the number of units that gives most power.

    With ``tailwater_follows``, the tailwater is the level of the next reservoir down, and
    ``tailwater`` is only the level that the plant was designed for.

    Examples
    --------
    >>> plant = Plant(3, Q("210 MW"), Q("415 m"), tailwater=Q("232 m"), head_loss=Q("8 m"))
    >>> print(f"{plant.rated_flow:.1f~P}, {plant.power(Q('400 m')):.0f~P}")
    137.5 m³/s, 185 MW
    """

    units: Units
    capacity: Power
    rated_level: Level
    tailwater: Level
    head_loss: LengthOrZero
    efficiency: TurbineEfficiency = field(default_factory=TurbineEfficiency)
    #: The least flow of one unit, as a share of its rated flow. Assumed, for a Francis unit.
    minimum_load: Fraction = 0.4
    tailwater_follows: bool = False

    def __post_init__(self) -> None:
        # At a third of the gross head, more flow would give no more power.
        if self.head_loss.m >= self._gross_head / 3:
            raise InputError(
                f"a plant rated at {self.rated_level.m:g} m with its tailwater at "
                f"{self.tailwater.m:g} m has too little head for a loss of {self.head_loss.m:g} m. "
                "The loss must be under a third of the gross head: check the three values."
            )

    @cached_property
    def _gross_head(self) -> float:
        return self.rated_level.m - self.tailwater.m

    @cached_property
    def rated_head(self) -> Quantity:
        """Net head at the rated level and flow."""
        return Q(self._gross_head - self.head_loss.m, "m")

    @cached_property
    def rated_flow(self) -> Quantity:
        """Flow through all the units at capacity and the rated level."""
        per_flow = _MW_PER_FLOW_AND_HEAD * self.rated_head.m * self.efficiency.at(1.0, 1.0)
        return Q(self.capacity.m / per_flow, "m3/s")

    @checked
    def maximum_flow(self, level: Level) -> Quantity:
        """The most that the plant can pass at a reservoir level and its design tailwater."""
        return Q(self._flow_limit(level.m - self.tailwater.m), "m3/s")

    @checked
    def power(self, level: Level, flow: FlowOrZero | None = None) -> Quantity:
        """Output at a reservoir level. A flow beyond the plant's limit, or none, is that limit."""
        head = level.m - self.tailwater.m
        limit = self._flow_limit(head)
        return Q(self._power(head, limit if flow is None else np.minimum(flow.m, limit)), "MW")

    # The rest works on plain numbers (gross head in m, m³/s, MW), for simulation and optimisation.

    def _output(self, head: Any, flow: Any, running: Any) -> Any:
        load, hill = flow / self.rated_flow.m, self.efficiency
        net = np.maximum(head - self.head_loss.m * load**2, 0)
        efficiency = hill._by_load(load * (self.units / running))
        efficiency = efficiency * hill._by_head(net / self.rated_head.m)
        return _MW_PER_FLOW_AND_HEAD * flow * net * efficiency

    def _power(self, head: Any, flow: Any) -> Any:
        needed = self.units * flow / np.maximum(self._flow_limit(head), 1e-12)
        at_best = self.units * flow / (self.rated_flow.m * self.efficiency.best_load)
        # The best number of units is one of the two beside the number that would run at best load.
        fewer = np.clip(np.maximum(np.ceil(needed - 1e-9), np.floor(at_best)), 1, self.units)
        running = np.minimum([fewer, fewer + 1], self.units)
        most = running * (self.capacity.m / self.units)
        return np.minimum(self._output(head, flow, running), most).max(axis=0)

    def _full_power(self, head: Any, limit: Any) -> Any:
        return np.minimum(self._output(head, limit, self.units), self.capacity.m)

    @cached_property
    def _limits(self) -> tuple[np.ndarray, np.ndarray]:
        """Evenly spaced gross heads from zero, and the flow limit at each."""
        return _flow_limits(self)

    def _flow_limit(self, head: Any) -> Any:
        heads, limits = self._limits
        return np.interp(head, heads, limits)


@lru_cache(maxsize=64)  # a study on other inputs builds the same plants again
def _flow_limits(plant: Plant) -> tuple[np.ndarray, np.ndarray]:
    shares = np.arange(3 * _ROWS_PER_RATED_HEAD + 1) / _ROWS_PER_RATED_HEAD
    heads = shares * plant._gross_head
    low, high = np.zeros_like(heads), plant.rated_flow.m * np.sqrt(shares)
    for _ in range(36):  # close the gates until the generators are not overloaded
        middle = (low + high) / 2
        over = plant._output(heads, middle, plant.units) > plant.capacity.m
        low, high = np.where(over, low, middle), np.where(over, middle, high)
    return heads, high
