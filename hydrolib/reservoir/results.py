"""What a simulation gives: each reservoir's operation and each demand's supply."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from hydrolib.frames import frame
from hydrolib.reservoir.generation import divide
from hydrolib.reservoir.hydrograph import Calendar
from hydrolib.reservoir.hydrology import exceeded
from hydrolib.reservoir.rules import ZONES, RuleCurve, by_month
from hydrolib.units import Q, Quantity
from hydrolib.units.boundary import checked
from hydrolib.units.kinds import Fraction


@dataclass(frozen=True, eq=False)
class Supply:
    """The volumes asked for and delivered in each step, and how well the demand was served."""

    demand: Quantity
    delivered: Quantity

    @property
    def deficit(self) -> Quantity:
        """The volume not delivered in each step."""
        return self.demand - self.delivered

    @property
    def _failed(self) -> np.ndarray:
        return self.delivered.m < self.demand.m * (1 - 1e-9) - 1e-12

    @property
    def reliability(self) -> float:
        """The share of steps in which the demand was met in full."""
        return float(1 - self._failed.mean())

    @property
    def volumetric_reliability(self) -> float:
        """The share of the demanded volume that was delivered."""
        asked = self.demand.m.sum()
        return float(self.delivered.m.sum() / asked) if asked else 1.0

    @property
    def resilience(self) -> float:
        """The chance that a failed step is followed by a sound one; 1 if none failed.

        A failure in the last step counts as not yet recovered.
        """
        failed = self._failed
        return float((failed[:-1] & ~failed[1:]).sum() / failed.sum()) if failed.any() else 1.0

    @property
    def vulnerability(self) -> float:
        """The worst share of the demand missed in a run of failed steps, averaged over the runs."""
        failed = self._failed
        if not failed.any():
            return 0.0
        missed = np.where(failed, self.deficit.m / np.maximum(self.demand.m, 1e-300), 0)
        starts = np.flatnonzero(failed & ~np.r_[False, failed[:-1]])
        return float(np.maximum.reduceat(missed, starts).mean())


def serve(outflow: np.ndarray, demands: Mapping[str, np.ndarray]) -> dict[str, Supply]:
    """Divide the last reservoir's outflow among the demands, in their order."""
    shares = divide(outflow, list(demands.values()), in_order=True)
    return {
        name: Supply(Q(demand, "MCM"), Q(share, "MCM"))
        for (name, demand), share in zip(demands.items(), shares, strict=True)
    }


def steps_frame(
    edges: np.ndarray, lakes: Sequence[Mapping[str, Any]], supplies: Mapping[str, Supply]
) -> Any:
    """Columns by the first day of each step. Several reservoirs are numbered from upstream."""
    owners = [f"reservoir {k + 1} " for k in range(len(lakes))] if len(lakes) > 1 else [""]
    columns = {
        owner + name.replace("storage", "end storage"): values
        for owner, lake in zip(owners, lakes, strict=True)
        for name, values in lake.items()
    }
    for name, supply in supplies.items():
        columns |= {f"{name} demand": supply.demand, f"{name} delivered": supply.delivered}
    return frame(columns, edges[:-1]).rename_axis("date")


@dataclass(frozen=True, eq=False)
class Operation:
    """One reservoir through a simulation, with a value for each step.

    ``storage`` has one value more: the start of each step, and the end of the last. Its change is
    ``inflow − evaporation − turbined − bypassed − spill``. ``inflow`` includes what the reservoir
    above lets go; ``bypassed`` is released around the turbines. ``level`` is the one that gave
    the head. The three arrays of power and energy have a row for each plant.
    """

    storage: Quantity
    inflow: Quantity
    evaporation: Quantity
    turbined: Quantity
    bypassed: Quantity
    spill: Quantity
    level: Quantity
    #: What had to leave the reservoir (its minimum release, or the demands) and did not.
    shortfall: Quantity
    peak_output: Quantity
    available_output: Quantity
    off_peak_energy: Quantity
    _zone: np.ndarray = field(repr=False)
    _peak_share: float = field(repr=False)
    _calendar: Calendar = field(repr=False)

    @property
    def zone(self) -> np.ndarray:
        """The zone of each step under a zone rule: A, B1, B2 or C."""
        return np.array(ZONES)[self._zone.astype(int)]

    @property
    def peak_power(self) -> Quantity:
        """The output of all the plants in the peak hours of each step."""
        return Q(self.peak_output.m.sum(axis=0), "MW")

    @property
    def firm_energy(self) -> Quantity:
        """Mean yearly energy in the peak hours. Only a zone rule has peak hours."""
        return self._in_peak(self.peak_power.m)

    def _in_peak(self, power: np.ndarray) -> Quantity:
        # Not a dot product: BLAS would start threads of its own, which stall an ensemble's.
        return Q(self._peak_energy(power).sum() / self._calendar.years, "GWh/year")

    def _peak_energy(self, power: np.ndarray) -> np.ndarray:
        return power * self._calendar.hours * (self._peak_share / 1000)

    @property
    def energy(self) -> Quantity:
        """What all the plants make in each step."""
        return Q(self._peak_energy(self.peak_power.m) + self.off_peak_energy.m.sum(axis=0), "GWh")

    @property
    def secondary_energy(self) -> Quantity:
        """Mean yearly energy outside the peak hours."""
        return Q(self.off_peak_energy.m.sum() / self._calendar.years, "GWh/year")

    @property
    def annual_energy(self) -> Quantity:
        """Mean yearly energy, firm and secondary."""
        return self.firm_energy + self.secondary_energy

    @property
    def annual_spill(self) -> Quantity:
        """Mean yearly volume over the spillway."""
        return Q(self.spill.m.sum() / self._calendar.years, "MCM/year")

    @checked
    def dependable_capacity(self, share: Fraction = 0.95) -> Quantity:
        """The peak output equalled or exceeded in a share of the steps."""
        return exceeded(self.peak_power, share)

    @checked
    def dependable_energy(self, share: Fraction = 0.95) -> Quantity:
        """The part of :attr:`firm_energy` that is made within the dependable capacity."""
        return self._in_peak(np.minimum(self.peak_power.m, self.dependable_capacity(share).m))

    @checked
    def operating_curve(self, share: Fraction) -> RuleCurve:
        """The storage on the first of each month that is reached in a share of the years."""
        firsts = by_month(self._calendar.edges, self.storage.m)
        return RuleCurve(Q([exceeded(Q(years, "MCM"), share).m for years in firsts], "MCM"))

    def to_frame(self) -> Any:
        """A row for each step, with units in the column names. The plants are added together."""
        return steps_frame(self._calendar.edges, [self._columns()], {})

    def _columns(self) -> dict[str, Any]:
        names = ("inflow", "evaporation", "turbined", "bypassed", "spill", "shortfall", "level")
        return {
            "storage": self.storage[1:],
            **{name: getattr(self, name) for name in names},
            "energy": self.energy,
            **({"peak output": self.peak_power, "zone": self.zone} if self._peak_share else {}),
        }


@dataclass(frozen=True, eq=False)
class Simulation:
    """The reservoirs from upstream down, and the demands by name.

    ``dates`` holds the first day of each step and the day after the last, as ``storage`` does.
    """

    dates: np.ndarray
    reservoirs: tuple[Operation, ...]
    supplies: Mapping[str, Supply]

    @property
    def annual_energy(self) -> Quantity:
        """Mean yearly energy of the whole chain."""
        return Q(sum(one.annual_energy.m for one in self.reservoirs), "GWh/year")

    def to_frame(self) -> Any:
        """A row for each step, and columns for each reservoir and demand, with their units."""
        return steps_frame(self.dates, [one._columns() for one in self.reservoirs], self.supplies)
