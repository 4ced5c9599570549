"""Probabilistic production cost on a load-duration curve."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hydrolib.grid.dispatch import System
from hydrolib.grid.load import LoadCurve
from hydrolib.grid.plants import ONE_SEASON, EnergyPrice, Plant, Season
from hydrolib.units import Q, Quantity
from hydrolib.units.boundary import checked


@dataclass(frozen=True)
class Production:
    """What a fleet is expected to generate and cost over the period of a load.

    Each dictionary is keyed by plant name. ``energy`` includes what a plant generates for the
    pumps, ``cost`` is variable and fixed cost together, and ``running_hours`` is energy over
    installed capacity: the hours at full output.
    """

    load: LoadCurve
    capacity: dict[str, Quantity]
    energy: dict[str, Quantity]
    pumping_energy: dict[str, Quantity]
    running_hours: dict[str, Quantity]
    cost: dict[str, Quantity]
    operating_cost: Quantity
    unserved_energy: Quantity
    shortage_cost: Quantity
    lolp: float


@checked
def production_cost(
    fleet: Sequence[Plant],
    load: LoadCurve,
    *,
    unserved_cost: EnergyPrice,
    seasons: Sequence[Season] = ONE_SEASON,
) -> Production:
    r"""Expected energy and cost of each plant, dispatched at least cost.

    Thermal units are loaded in merit order. Each, of capacity :math:`C` and outage rate :math:`q`,
    lowers the duration curve of the load still to be served:

    .. math:: F'(x) = q\, F(x) + (1 - q)\, F(x + C)

    Energy-limited hydro shaves the highest load that its water can reach. Pumped storage fills
    from the cheapest spare energy and displaces the dearest, for as long as the price of pumping
    is below the cycle efficiency times the price displaced.

    Maintenance derates a unit evenly through the year. Hydro and storage are firm at their mean
    available capacity, and their water is budgeted on average over outages and over each season.
    With one store the dispatch is the exact optimum. Several are filled one after another, the
    most efficient first, which can cost a little more. Capacity is counted in steps of about 0.2 %
    of the peak or finer. Minimum loads, ramps and start-ups are not modelled.

    Examples
    --------
    >>> fleet = [
    ...     Plant("Coal", "80 MW", variable_cost="50 USD/MWh"),
    ...     Plant("Gas", "50 MW", variable_cost="180 USD/MWh"),
    ...     Plant("Store", "20 MW", cycle_efficiency="70 %"),
    ... ]
    >>> load = LoadCurve(Q([110, 40], "MW"), weights=[3, 21])
    >>> run = production_cost(fleet, load, unserved_cost="1 USD/kWh")
    >>> print(f"{run.running_hours['Store']:.0f~P}")
    1095 h
    """
    system = System(fleet, seasons, unserved_cost)
    return production_of(system, fleet, np.array([plant.units for plant in fleet]), load)


def production_of(
    system: System, plants: Sequence[Plant], units: np.ndarray, load: LoadCurve
) -> Production:
    """The production of one configuration. Plants with no units are left out."""
    run = system.dispatch(units[None], load)
    costs, hours = system.costs(units[None], load, run)[0] / 1e6, load.duration.m
    installed, present = units * system.size, np.flatnonzero(units)

    def by_plant(values: np.ndarray, unit: str, rows: np.ndarray = present) -> dict[str, Quantity]:
        return {plants[row].name: Q(float(values[row]), unit) for row in rows}

    millions = f"M{system.currency}"
    stores = np.intersect1d(present, system.stores)
    return Production(
        load=load,
        capacity=by_plant(installed, "MW"),
        energy=by_plant(run.output[0] * hours / 1000, "GWh"),
        pumping_energy=by_plant(run.pumping[0] * hours / 1000, "GWh", stores),
        running_hours=by_plant(run.output[0] * hours / installed.clip(1e-30), "h"),
        cost=by_plant(costs, millions),
        operating_cost=Q(float(costs[:-1].sum()), millions),
        unserved_energy=Q(float(run.unserved[0]) * hours / 1000, "GWh"),
        shortage_cost=Q(float(costs[-1]), millions),
        lolp=float(run.lolp[0]),
    )
