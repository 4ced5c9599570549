"""The inputs of a Pelton refit. ``example.toml`` explains each key."""

from typing import Annotated, Any, Self

import numpy as np
from pydantic import field_validator, model_validator

from hydrolib.errors import InputError, concerning
from hydrolib.inputs.estimate import OwnCosts, OwnEconomics
from hydrolib.inputs.river import River
from hydrolib.inputs.schema import (
    Section,
    StudyInputs,
    Switches,
    Table,
    needs,
    one_of,
    refuse_repeats,
)
from hydrolib.machines.generator import poles_for
from hydrolib.machines.pelton import Jets, SpeedRatio
from hydrolib.river.reaches import Friction
from hydrolib.schedule import ScheduledTask, critical_path
from hydrolib.units import Q, Quantity
from hydrolib.units.boundary import In
from hydrolib.units.kinds import (
    Angle,
    ApparentPower,
    Count,
    Density,
    Efficiency,
    Energy,
    Flow,
    FlowOrZero,
    Fraction,
    Frequency,
    Length,
    LengthOrZero,
    NonNegative,
    Positive,
    Power,
    Speed,
    Stress,
    Velocity,
    Years,
)
from hydrolib.units.money import currencies, in_unit
from hydrolib.waterway import Material
from hydrolib.waterway.pipe import SafetyFactor
from hydrolib.words import listed

Cost = Annotated[Quantity, In("MCUR", ge=0)]
EnergyPrice = Annotated[Quantity, In("CUR/kWh", gt=0)]
YearlyEnergy = Annotated[Quantity, In("GWh/year", gt=0)]
Few = Annotated[int, In("", ge=1, le=48, whole=True)]
_MOST_UNITS = 48


class Errata(Switches):
    stage_2_gain: bool | None = None
    net_tariff: bool | None = None
    whole_rating: bool | None = None
    yearly_om: bool | None = None
    joined_flow: bool | None = None
    contraction: bool | None = None


class Month(Section):
    once = "the month {year}-{month:02}"
    year: Count
    month: Annotated[int, In("", ge=1, le=12, whole=True)]
    energy: Energy | None = None
    unit_1: Energy | None = None
    unit_2: Energy | None = None
    unit_3: Energy | None = None
    unit_4: Energy | None = None
    unit_5: Energy | None = None


class Existing(Section):
    """The old units. The ``stage_`` keys describe a plant of three units and then two."""

    units: tuple[Power, ...] | None = None
    capability: Power | None = None
    flow: Flow | None = None
    energy: YearlyEnergy | None = None
    generation: Table[Month] | None = None
    om_cost: Annotated[Quantity, In("MCUR/year", ge=0)] | None = None
    forced_outage_rate: Annotated[float, In("", gt=0, lt=1)]
    stage_1_unit_rating: Power | None = None
    stage_1_uprated_unit: Power | None = None
    stage_2_unit_rating: Power | None = None
    stage_2_capability: Power | None = None
    stage_flow: Flow | None = None

    @property
    def in_two_stages(self) -> bool:
        return self.stage_1_unit_rating is not None or self.stage_1_uprated_unit is not None

    @property
    def ratings(self) -> list[list[Any]]:
        """The units of each stage. The last stage is the one that is decided on."""
        last = [self.stage_2_unit_rating] * 2 if self.stage_2_unit_rating else [*(self.units or ())]
        return [[self.stage_1_unit_rating] * 3, last] if self.in_two_stages else [last]

    @property
    def capabilities(self) -> list[Any]:
        """What each stage can deliver."""
        last = self.stage_2_capability or self.capability or sum(self.ratings[-1])
        return [3 * self.stage_1_uprated_unit, last] if self.stage_1_uprated_unit else [last]

    @property
    def old_flow(self) -> Any:
        """Through one stage's units together."""
        return self.stage_flow or self.flow

    @property
    def energy_columns(self) -> list[str]:
        return [f"unit_{n + 1}" for n in range(5)] if self.in_two_stages else ["energy"]

    @field_validator("units", mode="before")
    @classmethod
    def _a_short_list(cls, given: Any) -> Any:
        units = [given] if isinstance(given, str) else given
        if units is not None and not (isinstance(units, list) and 0 < len(units) <= _MOST_UNITS):
            raise InputError(f'list 1 to {_MOST_UNITS} ratings, as ["12 MW", "8 MW"].')
        return units

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.in_two_stages:
            staged = [key for key in type(self).model_fields if key.startswith("stage_")]
            needs(self, "as the plant is in two stages", *staged, "generation")
            if mixed := [key for key in ("units", "capability", "flow") if getattr(self, key)]:
                raise InputError(f"{mixed[0]} does not go with the stage_1 keys. Remove one kind.")
        else:
            needs(self, "for the old units", "units", "flow")
        one_of(self, "energy", "generation")
        if self.generation is not None:
            for row in self.generation:
                where = f"for {row.year}-{row.month:02} in {self.generation.path.name}"
                needs(row, where, *self.energy_columns)
            if not any(self.generation.column(name).m.any() for name in self.energy_columns[-2:]):
                raise InputError("the units to be replaced generate nothing. Give their energy.")
        return self


class Refit(Section):
    """What takes the place of one stage."""

    units: Few = 1
    #: With none, the old ones are kept.
    penstocks: Annotated[int, In("", ge=0, le=48, whole=True)] = 1
    energy: YearlyEnergy | None = None

    @property
    def lines(self) -> int:
        """How many times the units take the rated flow."""
        return self.penstocks or 1

    @model_validator(mode="after")
    def _shared_evenly(self) -> Self:
        if self.units % self.lines:
            raise InputError("make units a multiple of penstocks, so that each feeds as many.")
        return self


class Plant(Section):
    max_power: Power | None = None


class Headworks(Section):
    tunnel_head: LengthOrZero
    tunnel_loss: LengthOrZero
    tunnel_loss_flow: Flow | None = None
    other_flow: FlowOrZero = Q("0 m3/s")
    usual_pond_rise: LengthOrZero
    highest_pond_rise: LengthOrZero

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.usual_pond_rise > self.highest_pond_rise:
            raise InputError(
                "usual_pond_rise is above highest_pond_rise. Measure both from the lowest level."
            )
        if self.tunnel_loss.m:
            needs(self, "the flow at which tunnel_loss occurs", "tunnel_loss_flow")
        return self


class PipeSection(Section):
    section: str
    length: Length
    drop: LengthOrZero
    slope: Angle | None = None
    old_diameter: Length | None = None
    old_contraction: NonNegative = 0
    old_wall: Length | None = None

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if self.drop > self.length:
            raise InputError("the drop exceeds the length. Measure the length along the pipe.")
        return self


class Penstock(Section):
    profile: Table[PipeSection]
    rated_flow: Flow
    min_velocity: Velocity
    max_velocity: Velocity
    diameter_step: LengthOrZero
    safety_factor: SafetyFactor
    corrosion_allowance: LengthOrZero
    elastic_modulus: Stress
    tensile_strength: Stress
    steel_density: Density
    closing_time: Annotated[Quantity, In("s", ge=0, le=600)]
    minimum_wall: LengthOrZero
    apply_minimum_wall: bool = False
    include_pond: bool = False

    @property
    def slopes(self) -> Quantity:
        """As given, or else from each section's length and drop."""
        slopes = (
            np.arcsin(row.drop / row.length) if row.slope is None else row.slope
            for row in self.profile
        )
        return Quantity.from_list([slope.to("degree") for slope in slopes])

    @property
    def steel(self) -> Material:
        return Material(self.elastic_modulus, self.tensile_strength, self.steel_density)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.min_velocity > self.max_velocity:
            raise InputError("min_velocity is above max_velocity. Swap them.")
        if not self.profile.column("drop").m.any():
            raise InputError("the profile has no drop. Give each section's fall in height.")
        return self


class Losses(Section):
    friction_factor: Friction
    roughness: Annotated[Quantity, In("mm", ge=0, le=50)]
    entrance: NonNegative
    guard_valve: NonNegative = 0
    contraction: NonNegative
    bend_per_degree: NonNegative
    nozzle: NonNegative
    margin: LengthOrZero


class Runner(Section):
    jets: Jets
    speed: Speed | None = None
    speed_ratio: SpeedRatio
    jet_ratio: Annotated[float, In("", ge=4, le=100)]
    bucket_width_ratio: Positive
    bucket_length_ratio: Positive
    efficiency: Efficiency


class Generator(Section):
    frequency: Frequency
    efficiency: Efficiency
    power_factor: Efficiency
    transformer_rating: ApparentPower | None = None


class Task(Section):
    once = "the task '{task}'"
    task: str
    duration: Annotated[Quantity, In("day", gt=0)]
    #: The tasks that must finish first, joined by " + ".
    after: str = ""


class Outage(Section):
    schedule: Table[Task] | None = None
    duration: Annotated[Quantity, In("day", ge=0)] | None = None
    days_per_month: Annotated[float, In("", ge=28, le=31)] = 365 / 12

    @property
    def plan(self) -> dict[str, ScheduledTask]:
        if self.schedule is None:
            return critical_path({"Rebuild": self.duration}, {})
        after = {
            t.task: [n.strip() for n in t.after.split(" + ")] for t in self.schedule if t.after
        }
        return critical_path({row.task: row.duration for row in self.schedule}, after)

    @model_validator(mode="after")
    def _can_be_scheduled(self) -> Self:
        one_of(self, "schedule", "duration")
        _ = self.plan
        return self


class Costs(OwnCosts):
    """The two rates join ``prices.exchange_rates``. As keys, they can be swept and given ranges."""

    steel_price: Annotated[Quantity, In("CUR/tonne", gt=0)]
    erection: Annotated[float, In("", ge=0, le=10)]
    machine_price: Annotated[Quantity, In("MCUR/MVA", gt=0)]
    foundations: Cost
    other_civil_works: Cost
    contingency: Fraction = 0
    engineering: Fraction = 0
    usd_rate: Annotated[Quantity, In(None, gt=0)] | None = None
    eur_rate: Annotated[Quantity, In(None, gt=0)] | None = None

    @field_validator("usd_rate", "eur_rate")
    @classmethod
    def _between_two(cls, rate: Quantity | None) -> Quantity | None:
        codes = currencies(rate)
        if rate is not None and not (len(codes) == 2 and rate.is_compatible_with("/".join(codes))):
            raise InputError('must join two currencies, as "1.1 USD/EUR" does.')
        return rate


class Economics(OwnEconomics):
    thermal_cost: EnergyPrice
    tariff: EnergyPrice
    network_losses: Fraction
    other_deductions: Fraction
    om_rate: Fraction
    discount_rate: Fraction
    life: Years
    civil_life: Years = 80

    @model_validator(mode="after")
    def _something_is_sold(self) -> Self:
        if self.network_losses + self.other_deductions >= 1:
            raise InputError("network_losses and other_deductions must add to less than 100 %.")
        return self


class Reuse(Section):
    pipes: Few = 2
    friction_factor: Friction
    inner_refurbishment: Cost
    outer_refurbishment: Cost
    junction_length: Length | None = None
    junction_slope: Angle | None = None
    junction_coefficient: NonNegative | None = None
    pipe_length: Length | None = None
    pipe_wall: Length | None = None
    tensile_strength: Stress | None = None


class Inputs(StudyInputs):
    first = (
        "existing.units",
        "existing.capability",
        "existing.flow",
        "existing.generation",
        "refit.units",
        "refit.penstocks",
        "penstock.profile",
        "penstock.rated_flow",
        "costs.machine_price",
        "economics.thermal_cost",
        "economics.discount_rate",
    )
    converts = False

    errata: Errata = Errata()
    existing: Existing
    refit: Refit = Refit()
    plant: Plant = Plant()
    river: River | None = None
    headworks: Headworks
    penstock: Penstock
    losses: Losses
    runner: Runner
    generator: Generator
    outage: Outage
    costs: Costs
    economics: Economics
    reuse: Reuse | None = None

    @classmethod
    def from_version_1(cls, document: dict[str, Any]) -> dict[str, Any]:
        # That format rounded the generator's rating by either method.
        kept = {"errata.whole_rating": False} if document.get("method") == "corrected" else {}
        return super().from_version_1(document) | kept

    @property
    def keeps_slips(self) -> bool:
        return not all(map(self.mends, ("yearly_om", "joined_flow", "contraction")))

    @property
    def is_own(self) -> bool:
        return self.project.own or bool(self.project.name.strip())

    @property
    def exchange_rates(self) -> tuple[Quantity, ...]:
        named = self.costs.usd_rate, self.costs.eur_rate
        return *(rate for rate in named if rate is not None), *self.prices.exchange_rates

    @property
    def new_flow(self) -> Quantity:
        """Through one stage's new units together."""
        return self.refit.lines * self.penstock.rated_flow

    @property
    def unit_flow(self) -> Quantity:
        return self.new_flow / self.refit.units

    @property
    def standing_head(self) -> Quantity:
        """At the foot of each section, with the pond above it if the inputs count the pond."""
        head = np.cumsum(self.penstock.profile.column("drop"))
        pond = self.headworks.tunnel_head + self.headworks.highest_pond_rise
        return head + pond if self.penstock.include_pond else head

    @property
    def joins_pipes(self) -> bool:
        """Whether several old pipes run into one. Kept as they are, each may feed its own units."""
        pipes, refit = self.reuse.pipes if self.reuse else 1, self.refit
        return pipes > refit.penstocks if refit.penstocks else refit.units % pipes > 0

    @property
    def knows_old_walls(self) -> bool:
        return any(row.old_wall is not None for row in self.penstock.profile)

    @property
    def energy_value(self) -> Quantity:
        """What a kilowatt-hour gained or lost is worth, in the record's currency."""
        return self.in_currency(self.economics.thermal_cost)

    def money(self, amount: Quantity, unit: str = "MCUR") -> Quantity:
        """An amount in the record's currency."""
        return in_unit(self.in_currency(amount), unit)

    @model_validator(mode="after")
    def _one_rate_for_a_pair(self) -> Self:
        pairs = (" and ".join(sorted(currencies(rate))) for rate in self.exchange_rates)
        refuse_repeats([f"[costs] and [prices]: the rate between {pair}" for pair in pairs])
        return self

    @model_validator(mode="after")
    def _fit_together(self) -> Self:
        if self.river and self.refit.energy is not None:
            raise InputError("give either [river] or refit.energy, and not both.")
        if self.runner.speed is not None:
            with concerning("runner.speed"):
                poles_for(self.generator.frequency, self.runner.speed)
        return self

    @model_validator(mode="after")
    def _old_pipes_are_described(self) -> Self:
        if self.reuse is None:
            if not self.refit.penstocks:
                raise InputError(
                    "refit.penstocks: 0 keeps the old penstocks. Describe them under [reuse], by "
                    "pipes, friction_factor, inner_refurbishment and outer_refurbishment."
                )
            return self
        profile = self.penstock.profile
        if self.knows_old_walls and any(row.old_wall is None for row in profile):
            raise InputError(f"{profile.path.name}: give old_wall in every row, or in none.")
        if any(row.old_diameter is None for row in profile):
            raise InputError(
                f"reuse: give old_diameter in every row of {profile.path.name}, or delete [reuse] "
                "if no old penstock can be kept."
            )
        if (pipes := self.reuse.pipes) % self.refit.lines:
            raise InputError(f"reuse.pipes: is {pipes}. Make it a multiple of refit.penstocks.")
        if self.joins_pipes:
            wanted = (key for key, _ in self.reuse if key.startswith(("junction_", "pipe_")))
            if missing := [f"reuse.{key}" for key in wanted if getattr(self.reuse, key) is None]:
                raise InputError(f"give {listed(missing)}, since the old pipes must be joined.")
            if len(profile) < 2:
                raise InputError(
                    "reuse: the joined pipe takes the place of the last section, so "
                    f"{profile.path.name} needs at least two."
                )
        return self
