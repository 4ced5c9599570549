"""The inputs of a reservoir's expansion. ``example.toml`` explains each key."""

import re
from typing import Annotated, Any, Literal, Self

from pydantic import field_validator, model_validator

from hydrolib.economics import MarketPrices
from hydrolib.economics.avoided_cost import Loss
from hydrolib.errors import InputError, suggest
from hydrolib.files.flows import FlowRecord, read_flows
from hydrolib.files.prices import read_prices
from hydrolib.grid.frequency import Stiffness
from hydrolib.inputs.estimate import OwnCosts, OwnEconomics
from hydrolib.inputs.schema import Either, Loaded, ReadWith, Section, StudyInputs, Table, dotted
from hydrolib.machines.turbines import GridFrequency
from hydrolib.reservoir import Plant, Reservoir, StorageCurve, TurbineEfficiency
from hydrolib.reservoir.curves import SurfaceArea
from hydrolib.reservoir.kinds import Resolution, Seed, Storage, twelve
from hydrolib.reservoir.optimisation import Penalty
from hydrolib.reservoir.plant import Units
from hydrolib.reservoir.rules import PeakHours
from hydrolib.reservoir.synthetic import Correlation
from hydrolib.reservoir.system import Evaporation
from hydrolib.studies.victoria.cases import Case, Weight
from hydrolib.studies.victoria.power_system.inputs import PowerSystem
from hydrolib.units import Q, Quantity
from hydrolib.units.boundary import In
from hydrolib.units.kinds import (
    Area,
    Efficiency,
    Flow,
    FlowOrZero,
    Fraction,
    Frequency,
    Length,
    LengthOrZero,
    Level,
    NonNegative,
    Positive,
    Power,
    Years,
)

FlowFile = Annotated[Loaded[FlowRecord], ReadWith(read_flows)]
EnergyPrice = Annotated[Quantity, In("CUR/kWh", ge=0)]
CalendarYear = Annotated[int, In("", ge=1, le=9000, whole=True)]
MonthlyLevel = Annotated[Any, Either("m", twelve=True)]


def by_month(given: Any) -> Any:
    """One value, none, or twelve as an array."""
    return Quantity.from_list(given) if isinstance(given, tuple) else given


class StandIn(Section):
    mean: Flow
    spilled_share: Loss
    season: tuple[NonNegative, ...]
    variation: Annotated[float, In("", ge=0, le=5)]
    persistence: Correlation
    first_year: CalendarYear
    years: Annotated[int, In("", ge=2, le=500, whole=True)]
    seed: Seed

    @field_validator("season")
    @classmethod
    def _a_year(cls, season: tuple[float, ...]) -> tuple[float, ...]:
        if len(season) != 12 or not any(season):
            raise InputError("needs twelve numbers from January to December, not all zero.")
        return season


class Inflow(Section):
    record: FlowFile | None = None
    spill: FlowFile | None = None
    flushing: Annotated[Any, Either("m3/s", ge=0, twelve=True)] = Q("0 m3/s")
    stand_in: StandIn | None = None

    @property
    def flushing_flows(self) -> Quantity:
        """The flushing of each month from January."""
        return Q(twelve(by_month(self.flushing).m, "flushing"), "m3/s")

    @field_validator("record", "spill")
    @classmethod
    def _no_gap(cls, file: Loaded[FlowRecord] | None) -> Loaded[FlowRecord] | None:
        if file is not None:
            file.content.complete()
        return file

    @model_validator(mode="after")
    def _one_river(self) -> Self:
        if self.record is None and (self.spill or self.stand_in is None):
            raise InputError('has no record. Name the file of flows, as record = "inflow.csv".')
        return self


class CurvePoint(Section):
    level: Level
    storage: Storage
    area: SurfaceArea | None = None


class Turbines(Section):
    best_efficiency: Efficiency
    best_load: Efficiency
    load_droop: Fraction
    head_droop: Fraction
    minimum_load: Fraction
    frequency: GridFrequency = Q("50 Hz")

    @property
    def efficiency(self) -> TurbineEfficiency:
        return TurbineEfficiency(
            self.best_efficiency, self.best_load, self.load_droop, self.head_droop
        )


class Dam(Section):
    name: str
    curve: Table[CurvePoint]
    catchment: Area | None = None
    full_level: Level
    minimum_level: Level
    flood_pool: MonthlyLevel | None = None
    lowest_level: MonthlyLevel | None = None
    evaporation: Evaporation = Q("0 mm/day")
    minimum_release: FlowOrZero = Q("0 m3/s")
    units: Units
    capacity: Power
    rated_level: Level
    tailwater: Level
    head_loss: LengthOrZero

    def reservoir(self, turbines: Turbines | None = None) -> Reservoir:
        """The reservoir with its existing plant."""
        rows = sorted(self.curve, key=lambda row: row.level.m)
        areas = [row.area.m for row in rows if row.area is not None]
        curve = StorageCurve(
            Q([row.level.m for row in rows], "m"),
            Q([row.storage.m_as("MCM") for row in rows], "MCM"),
            Q(areas, "km2") if areas else None,
        )
        hill = (turbines.efficiency, turbines.minimum_load) if turbines else ()
        plant = Plant(
            self.units, self.capacity, self.rated_level, self.tailwater, self.head_loss, *hill
        )
        return Reservoir(
            curve,
            self.full_level,
            self.minimum_level,
            [plant],
            evaporation=self.evaporation,
            minimum_release=self.minimum_release,
            flood_pool=by_month(self.flood_pool),
            lowest_level=by_month(self.lowest_level),
        )

    def require_within(self, name: str, level: Quantity) -> None:
        if not self.minimum_level.m - 1e-6 <= level.m <= self.full_level.m + 1e-6:
            raise InputError(
                f"{name} is {level.m:g} m. Give a level between the reservoir's minimum and full "
                f"levels, {self.minimum_level.m:g} and {self.full_level.m:g} m."
            )

    @model_validator(mode="after")
    def _possible(self) -> Self:
        self.reservoir()
        self.require_within("rated_level", self.rated_level)
        return self


class UpperDam(Dam):
    sediment: Annotated[Quantity, In("tonne/year", gt=0)] | None = None


class LowerDam(Dam):
    drawdown_level: Level | None = None

    @model_validator(mode="after")
    def _can_be_drawn_down(self) -> Self:
        if self.drawdown_level is not None:
            self.require_within("drawdown_level", self.drawdown_level)
        return self


class Demand(Section):
    once = "the demand '{demand}'"
    demand: str
    jan: FlowOrZero
    feb: FlowOrZero
    mar: FlowOrZero
    apr: FlowOrZero
    may: FlowOrZero
    jun: FlowOrZero
    jul: FlowOrZero
    aug: FlowOrZero
    sep: FlowOrZero
    oct: FlowOrZero
    nov: FlowOrZero
    dec: FlowOrZero

    @property
    def flows(self) -> Quantity:
        return Q([flow.m for column, flow in self if column != "demand"], "m3/s")


class Operation(Section):
    demands: Table[Demand] | None = None
    demand_factor: NonNegative = 1.0
    peak_hours: PeakHours
    committed_peak: Literal["auto", "best", "all"] = "auto"
    firm_energy: Literal["auto", "dependable", "peak hours"] = "auto"
    low_curve: Fraction = 1.0
    zone_a_by: Literal["end", "start"] = "end"
    priority_sheds: bool = False
    run_in: bool = True
    dependability: Efficiency
    cycle_efficiency: Efficiency
    start_fill: Fraction
    resolution: Resolution
    penalty: Penalty
    deduct_spill: bool
    energies: Literal["auto", "simulated"] = "auto"


class Expansion(Section):
    cases: Table[Case]
    recommended: str | None = None
    rank_by: Literal["benefit-cost", "npv"] = "benefit-cost"

    @model_validator(mode="after")
    def _named(self) -> Self:
        names = self.cases.column("case")
        if self.recommended not in (None, *names):
            raise InputError(
                f"recommended is '{self.recommended}', which is not among the cases. "
                f"{suggest(str(self.recommended), names)} Or delete the key."
            )
        return self


class Economics(OwnEconomics):
    discount_rate: Fraction
    life: Years
    works_life: Years = 50
    administration: Fraction
    contingency: Fraction
    cost_factor: Positive
    interest_factor: Fraction
    civil_om: Fraction
    equipment_om: Fraction
    hydro_station_use: Loss
    hydro_maintenance: Loss
    hydro_forced_outage: Loss
    gas_capital_cost: Annotated[Quantity, In("CUR/kW", ge=0)] | None = None
    gas_life: Years | None = None
    gas_fixed_om: Annotated[Quantity, In("CUR/kW/year", ge=0)] | None = None
    gas_fuel_cost: EnergyPrice | None = None
    gas_efficiency: Efficiency | None = None
    gas_variable_om: EnergyPrice | None = None
    gas_station_use: Loss | None = None
    gas_maintenance: Loss | None = None
    gas_forced_outage: Loss | None = None
    coal_fuel_cost: EnergyPrice | None = None
    coal_efficiency: Efficiency | None = None
    coal_variable_om: EnergyPrice | None = None
    coal_station_use: Loss | None = None

    def running_cost(self, plant: str) -> Quantity:
        """Of the ``"gas"`` or ``"coal"`` plant. With an efficiency, its fuel is priced as heat."""
        fuel, efficiency, other = (
            getattr(self, f"{plant}_{key}") for key in ("fuel_cost", "efficiency", "variable_om")
        )
        return (fuel if efficiency is None else fuel / efficiency) + other

    @model_validator(mode="before")
    @classmethod
    def _heat_is_not_electricity(cls, given: Any) -> Any:
        for plant in ("gas", "coal") if isinstance(given, dict) else ():
            as_heat = re.search("btu|therm", str(given.get(f"{plant}_fuel_cost")), re.IGNORECASE)
            if as_heat and given.get(f"{plant}_efficiency") is None:
                raise InputError(
                    f"{plant}_fuel_cost is a price of heat. Add the share of it that the plant "
                    f'turns into electricity, as {plant}_efficiency = "35 %".'
                )
        return given


class Market(Section):
    prices: Annotated[Loaded[MarketPrices], ReadWith(read_prices)]
    price_factor: Positive = 1.0
    capacity_payment: Annotated[Quantity, In("CUR/kW/year", ge=0)] | None = None


class Forecast(Section):
    once = "the year {year}"
    year: CalendarYear
    energy: Annotated[Quantity, In("GWh", gt=0)]


class FrequencyLimit(Section):
    forecast: Table[Forecast]
    year: CalendarYear
    stiffness: Stiffness
    allowed_drop: Frequency

    @model_validator(mode="after")
    def _forecast_has_the_year(self) -> Self:
        if self.year not in self.forecast.column("year"):
            raise InputError(f"the forecast has no row for the year {self.year}. Add one.")
        return self


class Transport(Section):
    heaviest_load: Weight
    road_width: Length


class Inputs(StudyInputs):
    first = (
        *("inflow.record", "upper.curve", "upper.full_level", "upper.minimum_level"),
        *("upper.capacity", "upper.tailwater", "operation.peak_hours", "expansion.cases"),
    )
    inflow: Inflow
    upper: UpperDam
    lower: LowerDam | None = None
    turbines: Turbines
    operation: Operation
    expansion: Expansion
    costs: OwnCosts = OwnCosts()
    economics: Economics
    market: Market | None = None
    frequency: FrequencyLimit | None = None
    transport: Transport | None = None
    power_system: PowerSystem | None = None

    @classmethod
    def from_version_1(cls, document: dict[str, Any]) -> dict[str, Any]:
        rule = {"committed_peak": "all", "firm_energy": "peak hours"}
        settings: dict[str, Any] = rule | {"zone_a_by": "start", "run_in": False}
        kept = {f"operation.{key}": value for key, value in settings.items()}
        return super().from_version_1(document) | kept

    @property
    def cases(self) -> dict[str, Case]:
        """The cases that can be built. Some need a lower reservoir."""
        return {c.case: c for c in self.expansion.cases if self.lower or not c.needs_lower}

    @property
    def chooses_peak(self) -> bool:
        """Whether the station commits to the peak that is most dependable, or to all its units."""
        choice = self.operation.committed_peak
        return self.method == "corrected" if choice == "auto" else choice == "best"

    @property
    def firm_is_dependable(self) -> bool:
        """Whether energy in the peak hours is firm only up to the dependable capacity."""
        choice = self.operation.firm_energy
        return self.method == "corrected" if choice == "auto" else choice == "dependable"

    @field_validator("power_system", mode="before")
    @classmethod
    def _goes_with_its_section(cls, given: Any) -> Any:
        """TOML brings a deleted section back for the sake of a subsection that is left."""
        return None if isinstance(given, dict) and given.keys() <= {"kiriketi"} else given

    @model_validator(mode="before")
    @classmethod
    def _a_market_needs_no_fuel(cls, given: Any) -> Any:
        if not (isinstance(given, dict) and given.get("market")):
            return given
        ranges = dotted(given.get("uncertainty", {}), tables=True)
        thermal = "economics.gas_", "economics.coal_"
        if isinstance(ranges, dict):
            ranges = {key: ends for key, ends in ranges.items() if not key.startswith(thermal)}
        return given | {"uncertainty": ranges}

    @model_validator(mode="after")
    def _output_has_a_value(self) -> Self:
        thermal = [key for key in Economics.model_fields if key.startswith(("gas_", "coal_"))]
        missing = [k for k in thermal if getattr(self.economics, k) is None and "effic" not in k]
        if missing and self.market is None:
            raise InputError(
                f"economics.{missing[0]}: is missing. Add it, or value the output at market.prices."
            )
        return self

    @model_validator(mode="after")
    def _parts_fit(self) -> Self:
        upper, lower, file = self.upper, self.lower, self.expansion.cases.path.name
        if lower and (
            upper.catchment is None or lower.catchment is None or lower.catchment < upper.catchment
        ):
            raise InputError(
                "lower.catchment: give both catchments, the lower with the upper one included."
            )
        if lower and lower.full_level >= upper.full_level:
            raise InputError(
                "lower.full_level: is not below upper.full_level. Describe your own lower "
                "reservoir, or delete the section [lower] if there is none."
            )
        if not self.cases or self.expansion.recommended not in (None, *self.cases):
            raise InputError(
                f"expansion: the recommended case, or every case in {file}, needs a lower "
                "reservoir. Add the section [lower], or a case whose outlet is the river."
            )
        for case in self.cases.values():
            upper.require_within(f"{file}: the intake_level of {case.case}", case.intake_level)
            if case.drawdown.m and lower and lower.drawdown_level is None:
                raise InputError(f"lower.drawdown_level: is missing, and {case.case} needs it.")
        return self
