"""A daily pumping cycle on top of a plant's conventional operation."""

from dataclasses import dataclass, replace
from typing import Annotated

import numpy as np

from hydrolib.errors import InputError
from hydrolib.reservoir.kinds import HOURS_A_YEAR
from hydrolib.reservoir.results import Operation
from hydrolib.units import Q, Quantity
from hydrolib.units.boundary import In, checked
from hydrolib.units.kinds import CountOrZero, Efficiency

YearlyEnergy = Annotated[Quantity, In("GWh/year", ge=0)]


@dataclass(frozen=True, eq=False)
class PumpedStorage:
    """The operation with the pumped water's output added, and the yearly energy of the cycle."""

    operation: Operation
    generated: Quantity
    pumping: Quantity


@checked
def pumped_storage(
    operation: Operation, plant: CountOrZero, energy: YearlyEnergy, cycle_efficiency: Efficiency
) -> PumpedStorage:
    """Let a reversible plant generate ``energy`` a year from water that it pumps back each night.

    ``plant`` is its place among the reservoir's plants, from 0. The water returns within the day,
    so the storage does not change. In each calendar year the energy first fills the plant's idle
    capacity in the peak hours, and the rest is secondary. Energy for which the plant has no idle
    hours, once it has also pumped, is neither generated nor paid for.
    """
    if plant >= len(operation.peak_output.m):
        raise InputError(f"pumped_storage: plant: the reservoir has no plant number {plant}.")
    calendar, share = operation._calendar, operation._peak_share
    year = calendar.edges[:-1].astype("datetime64[Y]").astype(int)
    year -= year[0]
    budget = np.bincount(year, calendar.hours) / HOURS_A_YEAR * energy.m

    def spend(room: np.ndarray, budget: np.ndarray) -> np.ndarray:
        return room * np.minimum(budget / np.maximum(np.bincount(year, room), 1e-300), 1)[year]

    peak, off_peak = operation.peak_output.m.copy(), operation.off_peak_energy.m.copy()
    available, gwh_per_mw = operation.available_output.m[plant], calendar.hours / 1000
    idle_peak = np.maximum(available - peak[plant], 0) * gwh_per_mw * share
    idle_off_peak = np.maximum(available * gwh_per_mw * (1 - share) - off_peak[plant], 0)
    firm = spend(np.minimum(idle_peak, idle_off_peak * cycle_efficiency), budget)
    room = (idle_off_peak - firm / cycle_efficiency) / (1 + 1 / cycle_efficiency)
    secondary = spend(np.maximum(room, 0), np.maximum(budget - np.bincount(year, firm), 0))
    peak[plant] += firm / (gwh_per_mw * (share or 1))
    off_peak[plant] += secondary
    generated = Q((firm.sum() + secondary.sum()) / calendar.years, "GWh/year")
    topped_up = replace(operation, peak_output=Q(peak, "MW"), off_peak_energy=Q(off_peak, "GWh"))
    return PumpedStorage(topped_up, generated, Q(generated / cycle_efficiency))
