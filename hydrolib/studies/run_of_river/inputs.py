"""The inputs of a run-of-river scheme. ``inputs.toml`` explains each key."""

import re
from dataclasses import dataclass
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import field_validator, model_validator

from hydrolib.civil.floods import Catchment
from hydrolib.economics.avoided_cost import Loss
from hydrolib.errors import InputError, suggest
from hydrolib.files.flows import FlowRecord, read_flows
from hydrolib.inputs.estimate import OwnCosts, OwnEconomics
from hydrolib.inputs.schema import Either, Loaded, ReadWith, Section, StudyInputs, Table, needs
from hydrolib.machines import TURBINE_KINDS, EfficiencyTable
from hydrolib.machines.pelton import Jets
from hydrolib.machines.turbines import GridFrequency
from hydrolib.reservoir.kinds import Seed
from hydrolib.river.floods import ReturnPeriod
from hydrolib.river.reaches import Friction, SideSlope, Slope, material_of
from hydrolib.river.sediment import Share
from hydrolib.units import Quantity
from hydrolib.units.boundary import In
from hydrolib.units.kinds import (
    Flow,
    FlowOrZero,
    Fraction,
    Length,
    LengthOrZero,
    Level,
    Positive,
    Power,
    Speed,
    Stress,
    Years,
)
from hydrolib.waterway.pipe import SafetyFactor

AUTO = "auto"
Cost = Annotated[Quantity, In("MCUR", ge=0)]
Exponent = Annotated[float, In("", gt=0, le=2)]
Factor = Annotated[float, In("", gt=0, le=20)]
Markup = Annotated[float, In("", ge=0, le=5)]
Rate = Annotated[Quantity, In("CUR/m3", ge=0)]
EACH_DAY = "% of each day's flow"
WITH_JETS = ("pelton", "turgo")
KINDS = ("canal", "tunnel", "pipe", "tailrace canal", "tailrace tunnel")


@dataclass(frozen=True)
class Residual(Either):
    """Besides what :class:`Either` takes: "Q95", "20 % of each day's flow", or a dated record."""

    reader = staticmethod(read_flows)

    def for_value(self, value: Any) -> In | None:
        return self if isinstance(value, str) else super().for_value(value)

    def _validate(self, given: Any, info: Any) -> Any:
        text = given.strip() if isinstance(given, str) else ""
        if isinstance(given, dict | Loaded) or re.search(r"\.[A-Za-z]{3,4}$", text):
            return ReadWith(self.reader)._validate(given, info)
        if found := re.fullmatch(r"(?i)Q ?(\d\d?(\.\d+)?)", text):
            return f"Q{float(found[1]):g}"
        daily = r"(?i)(\d\d?(\.\d+)?) ?% (daily|of (each |the )?(day(['’]s flow)?|(daily )?flow))"
        if found := re.fullmatch(daily, text):
            return f"{float(found[1]):g} {EACH_DAY}"
        try:
            return super()._validate(given, info)
        except InputError as error:
            others = f'"Q95", "20 {EACH_DAY}" or {{ file = "releases.csv" }}'
            raise InputError(f"{error} Or write {others}.") from None


class Exceedance(Section):
    exceeded: Fraction
    flow: FlowOrZero


class River(Section):
    record: Annotated[Loaded[FlowRecord], ReadWith(read_flows)] | None = None
    monthly_flows: Annotated[Any, Either("m3/s", ge=0, twelve=True)] | None = None
    duration_curve: Table[Exceedance] | None = None
    #: Of the synthetic river that stands in where no flows are given.
    seed: Seed | None = None
    gauge_catchment: Catchment | None = None
    site_catchment: Catchment | None = None
    residual_flow: Annotated[Any, Residual("m3/s", ge=0, share=True, twelve=True)]

    @model_validator(mode="after")
    def _one_river(self) -> Self:
        if self.gauge_catchment or self.site_catchment:
            needs(self, "to scale the record", "gauge_catchment", "site_catchment")
        if [self.record, self.monthly_flows, self.duration_curve].count(None) < 2:
            raise InputError("give only one of record, monthly_flows and duration_curve.")
        if isinstance(self.monthly_flows, Quantity):
            raise InputError("monthly_flows: give twelve flows, from January.")
        return self

    @property
    def scale(self) -> float:
        site, gauge = self.site_catchment, self.gauge_catchment
        return site.m / gauge.m if site and gauge else 1.0


class Tailwater(Section):
    flow: FlowOrZero
    level: Level


class Site(Section):
    headwater: Level
    tailwater: Annotated[Any, Either("m", rows=Tailwater)]
    frequency: GridFrequency

    def tailwater_at(self, flow: Any) -> Any:
        """In m, at a river's flow in m³/s. Above its table it goes on at the last slope."""
        if not isinstance(self.tailwater, Table):
            return self.tailwater.m + 0 * flow
        flows, levels = (self.tailwater.column(name).m for name in ("flow", "level"))
        levels = np.maximum.accumulate(levels)
        slope = (levels[-1] - levels[-2]) / (flows[-1] - flows[-2])
        return np.interp(flow, flows, levels) + slope * np.maximum(flow - flows[-1], 0)

    @property
    def dips(self) -> np.ndarray:
        """How far each level of the tailwater table lies below an earlier one, in m."""
        table = self.tailwater
        levels = table.column("level").m if isinstance(table, Table) else np.zeros(1)
        return np.maximum.accumulate(levels) - levels

    @model_validator(mode="after")
    def _has_a_head(self) -> Self:
        if isinstance(table := self.tailwater, Table):
            flows, levels = (table.column(name).m for name in ("flow", "level"))
            if len(table) < 2:
                raise InputError(f"tailwater: {table.path.name} needs two rows or more.")
            slight = max(0.3, 0.05 * (levels[-1] - levels[0]))
            for row in range(1, len(table)):
                where = f"tailwater: {table.path.name}, row {row + 2} ({flows[row]:g} m³/s)"
                if flows[row] <= flows[row - 1]:
                    raise InputError(f"{where}: the flows must rise from row to row. Sort them.")
                if self.dips[row] > slight + 1e-9:
                    raise InputError(
                        f"{where}: the level falls by {self.dips[row]:.3g} m, and only a dip of "
                        f"{slight:.2g} m is taken as survey error. Check it and the row above."
                    )
        if (lowest := self.tailwater_at(0.0)) >= self.headwater.m:
            raise InputError(
                f"the tailwater, at {lowest:g} m, is not below the headwater, at "
                f"{self.headwater.m:g} m, so there is no head. Give both as levels."
            )
        return self


class Row(Section):
    """One reach of the waterway. A blank size is chosen."""

    kind: str
    length: Length
    material: str | None = None
    diameter: Length | None = None
    width: Length | None = None
    depth: Length | None = None
    slope: Slope | None = None
    side_slope: SideSlope | None = None
    roughness: Friction | None = None
    fall: LengthOrZero | None = None
    count: Annotated[int, In("", ge=1, le=50, whole=True)] = 1
    cost: Annotated[Quantity, In("CUR/m", ge=0)] | None = None

    @field_validator("kind")
    @classmethod
    def _known(cls, typed: str) -> str:
        kind = " ".join(typed.lower().split()).removeprefix("headrace ").replace("penstock", "pipe")
        if kind not in KINDS:
            raise InputError(f"'{typed}' is no kind of reach. {suggest(kind, KINDS)}")
        return kind

    @property
    def form(self) -> str:
        return self.kind.removeprefix("tailrace ")

    @property
    def made_of(self) -> str:
        return material_of(self.form, self.material)

    @model_validator(mode="after")
    def _fits_its_kind(self) -> Self:
        material_of(self.form, self.material)
        section = ("width", "depth", "slope", "side_slope")
        for key in ("diameter", "fall") if self.form == "canal" else section:
            if getattr(self, key) is not None:
                raise InputError(f"a {self.form} takes no {key}. Leave that cell blank.")
        if self.depth is not None and (self.width is None or self.slope is not None):
            raise InputError("give a canal's depth with its width, and without its slope.")
        return self


class Waterway(Section):
    reaches: Table[Row] | None = None
    length: LengthOrZero
    diameter: Annotated[Any, Either("m", gt=0, word=AUTO)]
    friction_factor: Friction
    other_loss: Annotated[float, In("", ge=0, le=0.25)]
    closing_time: Annotated[Quantity, In("s", ge=1, le=600)]
    safety_factor: SafetyFactor
    tensile_strength: Stress
    corrosion_allowance: LengthOrZero
    surge_tank: bool | None = None
    tank_diameter: Length | None = None

    @property
    def rows(self) -> tuple[Row, ...]:
        """From the intake down: the table's, or else one steel pipe, or none."""
        if self.reaches is not None:
            return self.reaches.content
        bore = self.diameter if isinstance(self.diameter, Quantity) else None
        return (Row(kind="pipe", length=self.length, diameter=bore),) if self.length.m else ()

    @model_validator(mode="after")
    def _tailrace_last(self) -> Self:
        below = [row.kind != row.form for row in self.reaches or ()]
        if below != sorted(below):
            raise InputError("reaches: list them from the intake down, with any tailrace last.")
        if self.surge_tank is False and self.tank_diameter is not None:
            raise InputError("tank_diameter is given, and surge_tank is false. Remove one.")
        return self


class Peak(Section):
    peak: Flow


class Flood(Section):
    peaks: Table[Peak] | None = None
    return_period: ReturnPeriod = 100
    distribution: Literal["log-Pearson III", "Gumbel", "GEV"] = "log-Pearson III"


class SettlingBasin(Section):
    grain: Annotated[Quantity, In("mm", ge=0.1, le=1)]
    trapped: Share = 0.9


class Point(Section):
    load: Fraction
    efficiency: Fraction


class Plant(Section):
    turbine: str
    units: Annotated[Any, Either("", ge=1, le=50, whole=True, word=AUTO)]
    design_flow: Annotated[Any, Either("m3/s", gt=0, word=AUTO)]
    most_units: Annotated[int, In("", ge=1, le=12, whole=True)]
    objective: Literal["npv", "lcoe"]
    efficiency: Table[Point] | None = None
    lowest_setting: Level | None = None
    max_power: Power | None = None
    jets: Jets | None = None
    speed: Speed | None = None
    least_head: Annotated[float, In("", gt=0, le=1)]
    outages: Loss
    station_use: Loss

    @field_validator("turbine")
    @classmethod
    def _known(cls, typed: str) -> str:
        if (kind := typed.strip().lower()) not in (known := (AUTO, *TURBINE_KINDS)):
            raise InputError(f"'{typed}' is no type of turbine. {suggest(kind, known)}")
        return kind

    @property
    def table(self) -> EfficiencyTable | None:
        if self.efficiency is None:
            return None
        return EfficiencyTable(*(self.efficiency.column(name) for name in ("load", "efficiency")))

    @property
    def delivered(self) -> float:
        """The share of the generators' energy that is sold."""
        return (1 - self.outages) * (1 - self.station_use)

    @model_validator(mode="after")
    def _table_has_a_type(self) -> Self:
        if self.table is not None and self.turbine == AUTO:
            raise InputError("an efficiency table belongs to one type. Name it in turbine.")
        if self.jets is not None and self.turbine not in (AUTO, *WITH_JETS):
            raise InputError(f"jets belong to a pelton or a turgo, and not to a {self.turbine}.")
        return self


class TurbineCosts(Section):
    francis: Factor
    kaplan: Factor
    propeller: Factor
    pelton: Factor
    turgo: Factor
    crossflow: Factor


class PipeCosts(Section):
    ductile_iron: Factor = 0.5
    grp: Factor = 1.6
    polyethylene: Factor = 0.9


class Costs(OwnCosts):
    headworks: Cost
    headworks_flow: Flow
    headworks_exponent: Exponent
    steel: Annotated[Quantity, In("CUR/tonne", gt=0)]
    laying: Annotated[Quantity, In("CUR/m", ge=0)]
    pipes: PipeCosts = PipeCosts()
    excavation: Rate | None = None
    tunnelling: Rate | None = None
    concrete: Rate | None = None
    reinforcement: Annotated[Quantity, In("CUR/tonne", ge=0)] | None = None
    machine: Annotated[Quantity, In("MCUR", gt=0)]
    machine_capacity: Power
    machine_head: Length
    machine_exponent: Exponent
    turbines: TurbineCosts
    powerhouse: Markup
    connection: Annotated[Quantity, In("CUR/kW", ge=0)]
    fixed: Cost
    engineering: Markup
    contingency: Markup
    factor: Positive
    benchmark: Literal["new site", "existing dam", "conduit"]
    dollar_of_2014: Annotated[Quantity, In("CUR", gt=0)]
    north_america: bool = False


class Economics(OwnEconomics):
    tariff: Annotated[Any, Either("CUR/kWh", ge=0, twelve=True)]
    tariff_factor: Factor
    energy_factor: Factor
    om_rate: Fraction
    discount_rate: Fraction
    construction: Annotated[int, In("", ge=1, le=20, whole=True, counts="year")]
    life: Years
    equipment_life: Years = 35

    @property
    def tariffs(self) -> Quantity:
        """For each month, along the last axis."""
        if isinstance(self.tariff, tuple):
            return Quantity.from_list(self.tariff)
        return Quantity(np.multiply.outer(self.tariff.m, np.ones(12)), self.tariff.units)


class Inputs(StudyInputs):
    first = (
        *("river.record", "river.residual_flow", "site.headwater", "site.tailwater"),
        *("waterway.length", "economics.tariff"),
    )
    river: River
    site: Site
    waterway: Waterway
    flood: Flood | None = None
    settling_basin: SettlingBasin | None = None
    plant: Plant
    costs: Costs
    economics: Economics

    @model_validator(mode="after")
    def _seasons_known(self) -> Self:
        if self.river.duration_curve is not None and isinstance(self.economics.tariff, tuple):
            raise InputError("economics.tariff: a duration curve has no seasons. Give one price.")
        return self

    @property
    def keeps_slips(self) -> bool:
        return False

    @property
    def greatest_head(self) -> Quantity:
        return self.site.headwater - Quantity(self.site.tailwater_at(0.0), "m")
