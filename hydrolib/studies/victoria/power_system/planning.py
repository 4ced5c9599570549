"""The least-cost plan with each option forced in."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from hydrolib.errors import InputError, concerning
from hydrolib.grid import LoadCurve, Plan, Plant, Project, least_cost_plan, share_reservoir
from hydrolib.studies.victoria.power_system.inputs import NO_OPTION, PowerSystem
from hydrolib.units import Q, Quantity


@dataclass(frozen=True)
class Outcome:
    """A plan, with the plants that it runs and the fuel under which each is counted."""

    plan: Plan
    plants: tuple[Plant, ...]
    fuels: dict[str, str]

    @property
    def operation(self) -> Quantity:
        """The cost of operation over the plan, undiscounted."""
        return self.plan.operating_cost.sum()

    @property
    def capital(self) -> Quantity:
        """The capital spent over the plan, undiscounted and with no salvage."""
        return self.plan.investment.sum()

    @property
    def total(self) -> Quantity:
        return self.operation + self.capital

    def yearly(self, field: str, names: Sequence[str], unit: str) -> Quantity:
        """A field of each year's production, summed over the named plants."""
        figures = [getattr(run, field) for run in self.plan.production]
        return Q([sum(f[name].m_as(unit) for name in names if name in f) for f in figures], unit)

    def by_fuel(self, field: str, unit: str) -> dict[str, Quantity]:
        """The ``capacity`` or ``energy`` of each fuel in each year."""
        return {
            fuel: self.yearly(field, [n for n, f in self.fuels.items() if f == fuel], unit)
            for fuel in dict.fromkeys(self.fuels.values())
        }

    def hours(self, name: str) -> Quantity:
        """A plant's hours at full output in each year, and NaN where it is not in service."""
        absent = Q(np.nan, "h")
        return Q([run.running_hours.get(name, absent).m for run in self.plan.production], "h")

    def mean_hours(self, name: str, start: int | None) -> Quantity:
        """Their mean over the plant's years of service from ``start`` on."""
        return np.nanmean(self.hours(name)[self.plan.years >= (start or 0)])

    def fleet(self, year: int) -> list[Plant]:
        """The plants in service in a year, each with as many units as then stand."""
        installed = self.plan.production[year - self.plan.years[0]].capacity
        return [
            replace(plant, units=round(installed[plant.name].m / plant.capacity.m))
            for plant in self.plants
            if plant.name in installed
        ]


class Planner:
    """Finds the plans of one power system, each when it is first asked for."""

    def __init__(self, inputs: PowerSystem) -> None:
        self.inputs = inputs
        self.options = {row.name: row for row in inputs.options or ()}
        self._found: dict[tuple[str, bool], Outcome] = {}

    @cached_property
    def loads(self) -> dict[int, LoadCurve]:
        """The load shape, scaled to each year's demand."""
        shape, loads = self.inputs.shape, {}
        for row in sorted(self.inputs.demand, key=lambda row: row.year):
            with concerning(f"power_system.demand: {row.year}"):
                loads[row.year] = shape.scaled(row.energy, row.peak)
        return loads

    def outcome(self, option: str = NO_OPTION, *, share_water: bool | None = None) -> Outcome:
        """The plan with an option. ``share_water`` overrides the input of that name."""
        shares = self.inputs.share_water if share_water is None else share_water
        key = option, shares and option != NO_OPTION and bool(self.options[option].water_from)
        if key not in self._found:
            self._found[key] = self.solve(*key)
        return self._found[key]

    def outcomes(self, *, share_water: bool | None = None) -> dict[str, Outcome]:
        """The plan with each option, in the order of their table."""
        return {name: self.outcome(name, share_water=share_water) for name in self.options}

    def ranking(self, *, share_water: bool | None = None) -> list[str]:
        """The options by the present cost of their plans, cheapest first."""
        outcomes = self.outcomes(share_water=share_water)
        return sorted(outcomes, key=lambda name: outcomes[name].plan.present_cost.m)

    def solve(self, option: str, share_water: bool, also: Sequence[Project] = ()) -> Outcome:
        """The plan with an option and any further projects forced in."""
        given, row = self.inputs, self.options.get(option)
        fleet, forced = [row.plant for row in given.fleet], [*([row.project] if row else []), *also]
        fuels = {r.name: r.fuel or r.name for r in [*given.fleet, *given.candidates]}
        fuels |= {project.plant.name: project.plant.name for project in forced}
        if row and row.fuel:
            fuels[row.name] = row.fuel
        if row and row.water_from and share_water:
            host = next(plant for plant in fleet if plant.name == row.water_from)
            *hosts, new = share_reservoir(host, row.plant)
            fleet = [plant for plant in fleet if plant is not host] + hosts
            forced[0], fuels[hosts[-1].name] = replace(row.project, plant=new), fuels[host.name]
        candidates, loads = [candidate.project for candidate in given.candidates], self.loads
        try:
            plan = least_cost_plan(
                fleet,
                candidates,
                loads,
                discount_rate=given.discount_rate,
                unserved_cost=given.unserved_cost,
                lolp_limit=given.lolp_limit,
                min_reserve=given.min_reserve,
                max_reserve=given.max_reserve,
                limits_from=given.limits_from,
                forced=forced,
                seasons=given.river_states,
                depreciation=given.depreciation,
            )
        except InputError as error:
            names = " and ".join(project.plant.name for project in forced)
            where = f"power_system, with {names}" if names else "power_system"
            raise InputError(f"{where}: {error}") from None
        return Outcome(plan, (*fleet, *(p.plant for p in [*forced, *candidates])), fuels)
