"""A reservoir with its plants, and a chain of reservoirs with its inflows and demands."""

from calendar import month_name
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Any, Literal

import numpy as np

from hydrolib.errors import InputError, concerning
from hydrolib.reservoir.curves import StorageCurve
from hydrolib.reservoir.hydrograph import Calendar, Hydrograph
from hydrolib.reservoir.kinds import twelve
from hydrolib.reservoir.plant import Plant
from hydrolib.reservoir.rules import RuleCurve
from hydrolib.units import Q, Quantity
from hydrolib.units.boundary import In, checked_fields
from hydrolib.units.kinds import FlowOrZero, Level

Evaporation = Annotated[Quantity, In("mm/day", ge=0)]
#: By name and in order of priority: one flow, twelve monthly flows, or a record.
Demands = Mapping[str, Quantity | Hydrograph]

_NO_EVAPORATION, _NO_FLOW = Q("0 mm/day"), Q("0 m3/s")


@checked_fields
@dataclass(frozen=True, eq=False)
class Reservoir:
    """A reservoir that is run between two levels, and the plants that draw on it.

    ``evaporation`` and ``minimum_release`` take one value, or twelve from January. With
    ``dispatch="shared"`` the plants divide the flow in proportion to their limits; with
    ``"in order"`` each takes all it can before the next starts.

    ``flood_pool`` and ``lowest_level`` are an owner's highest and lowest levels: one, or twelve
    from January. Each holds through its month, so a stricter one is approached in the month
    before. They come before every demand, and water is held back in time to keep the lowest.
    """

    curve: StorageCurve
    full_level: Level
    minimum_level: Level
    plants: Sequence[Plant] = ()
    dispatch: Literal["shared", "in order"] = "shared"
    evaporation: Evaporation = _NO_EVAPORATION
    minimum_release: FlowOrZero = _NO_FLOW
    flood_pool: Level | None = None
    lowest_level: Level | None = None

    def __post_init__(self) -> None:
        if self.minimum >= self.capacity:
            raise InputError(
                f"the minimum level, {self.minimum_level.m:g} m, must be below the full level, "
                f"{self.full_level.m:g} m."
            )
        if self.dispatch not in ("shared", "in order"):
            raise InputError(f"dispatch: is {self.dispatch!r}. Write 'shared' or 'in order'.")
        twelve(self.evaporation.m, "Reservoir: evaporation")
        twelve(self.minimum_release.m, "Reservoir: minimum_release")
        floor, ceiling = (limit.storage.m for limit in self.limits)
        if (crossed := np.flatnonzero(floor > ceiling)).size:
            raise InputError(
                f"lowest_level is above flood_pool on 1 {month_name[crossed[0] + 1]}, when the "
                "levels of both adjoining months hold. Lower the one, or raise the other."
            )

    @cached_property
    def limits(self) -> tuple[RuleCurve, RuleCurve]:
        """The least and the most that it may hold through the year."""

        def curve(name: str, otherwise: Quantity, stricter: Any) -> RuleCurve:
            given = getattr(self, name)
            levels = twelve((otherwise if given is None else given).m, name)
            low, high = self.minimum_level.m, self.full_level.m
            if levels.min() < low - 1e-6 or levels.max() > high + 1e-6:
                raise InputError(
                    f"{name}: runs from {levels.min():g} to {levels.max():g} m. Give levels "
                    f"between the minimum and full levels, {low:g} and {high:g} m."
                )
            firsts = stricter(levels, np.roll(levels, 1)).clip(low, high)
            return RuleCurve(self.curve.storage(Q(firsts, "m")))

        floor = curve("lowest_level", self.minimum_level, np.maximum)
        return floor, curve("flood_pool", self.full_level, np.minimum)

    @cached_property
    def capacity(self) -> Quantity:
        """Gross storage at the full level."""
        return self.curve.storage(self.full_level)

    @cached_property
    def minimum(self) -> Quantity:
        """Gross storage at the minimum level, below which nothing is released."""
        return self.curve.storage(self.minimum_level)


@dataclass(frozen=True, eq=False)
class Chain:
    """Checked arguments as plain arrays: MCM in each step, a row for each reservoir."""

    reservoirs: tuple[Reservoir, ...]
    calendar: Calendar
    inflow: np.ndarray
    evaporation_depth: np.ndarray  # m
    #: The least that must leave each reservoir: its minimum release, or the demands below the last.
    need: np.ndarray
    demands: dict[str, np.ndarray]
    initial: np.ndarray
    #: The least and the most that may be held at each step's edge.
    floor: np.ndarray
    ceiling: np.ndarray

    @classmethod
    def of(cls, reservoirs: Any, inflows: Any, demands: Demands | None, initial: Any) -> "Chain":
        reservoirs = listed(reservoirs, Reservoir, "reservoirs")
        inflows = listed(inflows, Hydrograph, "inflows", len(reservoirs))
        calendar = inflows[0].calendar
        for inflow in inflows[1:]:
            _same_dates(inflow, inflows[0], "inflows")
        if any(plant.tailwater_follows for plant in reservoirs[-1].plants):
            raise InputError(
                "a plant of the last reservoir has no reservoir below it for its tailwater to "
                "follow. Add that reservoir, or give the plant a fixed tailwater."
            )
        months, per_flow = calendar.months, calendar.volume_per_flow
        wanted = {
            name: _demand(demand, inflows[0], f"demands: {name}") * per_flow
            for name, demand in (demands or {}).items()
        }
        need = np.array([twelve(r.minimum_release.m, "")[months] * per_flow for r in reservoirs])
        need[-1] = np.maximum(need[-1], sum(wanted.values()))
        depth = [twelve(r.evaporation.m / 24e3, "")[months] * calendar.hours for r in reservoirs]
        volumes = np.array([inflow.flow.m * per_flow for inflow in inflows])
        start = storages(initial, reservoirs, "initial")
        floor, ceiling = np.empty((2, len(reservoirs), len(calendar.edges)))
        for k, lake in enumerate(reservoirs):
            floor[k], ceiling[k] = lake.minimum.m, lake.capacity.m
            if lake.flood_pool is not None:
                ceiling[k] = lake.limits[1]._at(*calendar.place)
                start[k] = min(start[k], ceiling[k, 0])
            if lake.lowest_level is not None:
                gain = volumes[k] - depth[k] * lake.curve.area(lake.full_level).m
                floor[k] = _in_time(lake.limits[0]._at(*calendar.place), gain).clip(max=ceiling[k])
                start[k] = max(start[k], floor[k, 0])
        return cls(
            reservoirs, calendar, volumes, np.array(depth), need, wanted, start, floor, ceiling
        )


def _in_time(floor: np.ndarray, gain: np.ndarray) -> np.ndarray:
    """The least storage from which the steps' own gains keep a reservoir on every later floor."""
    gained = np.append(0, np.cumsum(gain))
    return gained + np.maximum.accumulate((floor - gained)[::-1])[::-1]


def listed(given: Any, kind: Any, name: str, count: int | None = None) -> tuple:
    """One item or several, as a tuple with one for each reservoir."""
    items = tuple(given) if isinstance(given, list | tuple) else (given,)
    if not items or not all(isinstance(item, kind) for item in items):
        wanted = kind.__name__ if isinstance(kind, type) else "rule"
        raise InputError(f"{name}: give a {wanted}, or a list of them from upstream down.")
    if count is not None and len(items) != count:
        raise InputError(f"{name}: has {len(items)}, but there are {count} reservoirs.")
    return items


def storages(given: Any, reservoirs: Sequence[Reservoir], name: str) -> np.ndarray:
    """A storage in MCM for each reservoir. None means full."""
    full = np.array([reservoir.capacity.m for reservoir in reservoirs])
    if given is None:
        return full
    values = np.hstack([_converted(one, "MCM", name) for one in listed(given, object, name)])
    if values.shape != full.shape:
        raise InputError(f"{name}: has {values.size}, but there are {full.size} reservoirs.")
    for value, most in zip(values, full, strict=True):
        if value > most * (1 + 1e-12):
            raise InputError(f"{name}: {value:g} MCM is more than the capacity, {most:g} MCM.")
    return np.minimum(values, full)


def _converted(value: Any, unit: str, name: str) -> Any:
    with concerning(name):
        return In(unit, ge=0)(value).m


def _demand(demand: Quantity | Hydrograph, inflow: Hydrograph, name: str) -> np.ndarray:
    if isinstance(demand, Hydrograph):
        _same_dates(demand, inflow, name)
        return _converted(demand.flow, "m3/s", name)
    return twelve(_converted(demand, "m3/s", name), name)[inflow.calendar.months]


def _same_dates(one: Hydrograph, other: Hydrograph, name: str) -> None:
    if (one.start, one.step, len(one)) != (other.start, other.step, len(other)):
        raise InputError(
            f"{name}: a record of {len(one)} {one.step}s from {one.start} does not match the "
            f"inflow's {len(other)} {other.step}s from {other.start}. Cut both to the same dates."
        )
