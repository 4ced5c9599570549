"""The section ``[power_system]`` and its tables. The guide page explains each column."""

from dataclasses import replace
from typing import Annotated, Any, Self

from pydantic import field_validator, model_validator

from hydrolib.errors import InputError, suggest
from hydrolib.grid import LoadCurve, Plant, Project, Season
from hydrolib.grid.expansion import Reserve
from hydrolib.grid.investment import CapitalCost, Depreciation
from hydrolib.grid.load import YEAR
from hydrolib.grid.plants import ONE_SEASON, CalendarYear, EnergyPrice, FixedCost, Units
from hydrolib.inputs.schema import Section, Table, refuse_repeats
from hydrolib.units import Q, Quantity
from hydrolib.units.boundary import In
from hydrolib.units.kinds import (
    CountOrZero,
    Efficiency,
    Energy,
    Fraction,
    NonNegative,
    Power,
    PowerOrZero,
    Years,
)

#: The plan with no option forced in, against which the options are weighed.
NO_OPTION = "No option"
_MOST_OPTIONS = 20


def slug(name: str) -> str:
    """An option's name as it stands in the keys of its results."""
    return "_".join(name.lower().split())


class PlantRow(Section):
    """``capacity`` is one unit's, and ``energy`` the whole plant's in a year."""

    name: str
    fuel: str | None = None
    units: Units = 1
    capacity: Power
    outage_rate: Fraction = 0.0
    maintenance: Fraction = 0.0
    variable_cost: EnergyPrice | None = None
    fixed_cost: FixedCost | None = None
    energy: Energy | None = None
    cycle_efficiency: Efficiency | None = None
    pumping_capacity: Power | None = None
    first_year: CalendarYear | None = None

    @property
    def plant(self) -> Plant:
        given = {n: v for n, v in self if n in Plant.__dataclass_fields__ and v is not None}
        if self.energy is not None:
            given["energy"] = self.energy / self.units
        return Plant(**given)

    @model_validator(mode="after")
    def _possible(self) -> Self:
        plant = self.plant
        if plant.energy is not None and plant.energy > plant.capacity * YEAR * (1 + 1e-9):
            most = (self.units * self.capacity * YEAR).m_as("GWh")
            raise InputError(
                f"{self.name}: its units can make at most {most:,.0f} GWh in a year. Give the "
                "energy of the whole plant and the capacity of one unit."
            )
        return self


class FleetRow(PlantRow):
    last_year: CalendarYear | None = None


class ProjectRow(PlantRow):
    capital_cost: CapitalCost
    life: Years

    @property
    def project(self) -> Project:
        given = {name: value for name, value in self if name in Project.__dataclass_fields__}
        return Project(self.plant, **given)


class CandidateRow(ProjectRow):
    max_builds: CountOrZero | None = None
    max_per_year: CountOrZero | None = None


class OptionRow(ProjectRow):
    first_year: CalendarYear
    water_from: str | None = None

    @property
    def plant(self) -> Plant:
        """New units on another plant's reservoir bring no water unless they state some."""
        plant = super().plant
        return replace(plant, energy=Q("0 GWh")) if self.water_from and not self.energy else plant


class DemandRow(Section):
    once = "the year {year}"
    year: CalendarYear
    energy: Annotated[Quantity, In("GWh", gt=0)]
    peak: Power | None = None


class LoadRow(Section):
    load: PowerOrZero | None = None
    share_of_peak: Fraction | None = None
    duration: Annotated[Quantity, In("h", ge=0)] | None = None


class SeasonRow(Section):
    share: Fraction
    hydro_energy: NonNegative = 1.0
    hydro_capacity: Fraction = 1.0


class KiriketiTrial(Section):
    first_year: CalendarYear
    outage_rate: Fraction
    maintenance: Fraction


class PowerSystem(Section):
    fleet: Table[FleetRow]
    candidates: Table[CandidateRow]
    options: Table[OptionRow] | None = None
    demand: Table[DemandRow]
    load: Table[LoadRow]
    seasons: Table[SeasonRow] | None = None
    share_water: bool
    discount_rate: Fraction
    depreciation: Depreciation
    unserved_cost: EnergyPrice
    lolp_limit: Fraction
    min_reserve: Reserve
    max_reserve: Reserve
    limits_from: CalendarYear | None = None
    hours_from: CalendarYear | None = None
    kiriketi: KiriketiTrial | None = None

    @property
    def years(self) -> list[int]:
        return sorted(row.year for row in self.demand)

    @property
    def shape(self) -> LoadCurve:
        return _shape(self.load)

    @property
    def river_states(self) -> tuple[Season, ...]:
        return tuple(Season(**dict(row)) for row in self.seasons or ()) or ONE_SEASON

    @field_validator("load")
    @classmethod
    def _one_form(cls, table: Table[LoadRow]) -> Table[LoadRow]:
        forms = {tuple(value is None for _, value in row) for row in table}
        if len(forms) > 1 or len(set(forms.pop()[:2])) == 1:
            raise InputError(
                f"{table.path.name}: fill one of the columns load and share_of_peak in every row, "
                "and duration in every row or in none."
            )
        _shape(table)
        return table

    @model_validator(mode="after")
    def _parts_fit(self) -> Self:
        options, years = list(self.options or ()), self.years
        if len(options) > _MOST_OPTIONS:
            raise InputError(f"options: has {len(options)} rows. Give at most {_MOST_OPTIONS}.")
        names = [row.name for row in [*self.fleet, *self.candidates, *options]]
        where = "among the fleet, candidates and options"
        refuse_repeats([f"{where}, the name '{name}'" for name in [*names, NO_OPTION]])
        refuse_repeats([f"options: the name '{slug(row.name)}'" for row in options])
        dated = {
            "limits_from": self.limits_from,
            "hours_from": self.hours_from,
            "kiriketi.first_year": self.kiriketi.first_year if self.kiriketi else None,
        } | {f"options: the first_year of {row.name}": row.first_year for row in options}
        outside = [
            f"{key}: is {year}. Give a year of the demand, from {years[0]} to {years[-1]}."
            for key, year in dated.items()
            if year is not None and not years[0] <= year <= years[-1]
        ]
        if outside:
            raise InputError("\n".join(outside))
        for option in options:
            if option.water_from is not None:
                self._check_host(option, option.water_from)
        return self

    def _check_host(self, option: OptionRow, name: str) -> None:
        hosts = [
            row.name
            for row in self.fleet
            if row.energy is not None
            and row.cycle_efficiency is None
            and all(map(row.plant.in_service, (option.first_year, self.years[-1])))
        ]
        if option.cycle_efficiency is not None:
            raise InputError(f"options: {option.name} pumps its own water. Clear its water_from.")
        if name not in hosts:
            raise InputError(
                f"options: {option.name} takes water from '{name}', which is no hydro plant of the "
                f"fleet in service from {option.first_year} to the end. "
                + (suggest(name, hosts) if hosts else "Clear its water_from.")
            )


def _shape(table: Table[LoadRow]) -> LoadCurve:
    """Only the proportions count, since each year's demand scales them."""
    levels = [row.share_of_peak if row.load is None else row.load.m for row in table]
    weights: Any = [1.0 if row.duration is None else row.duration.m for row in table]
    return LoadCurve(Q(levels, "MW"), weights=weights)
