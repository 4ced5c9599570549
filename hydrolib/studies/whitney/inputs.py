"""The inputs of an ageing plant's appraisal. ``example.toml`` explains each key."""

import re
from typing import Annotated, Any, Literal, Self, TypeVar

from pydantic import ConfigDict, PlainValidator, ValidationInfo, field_validator, model_validator

from hydrolib.condition.answers import find_item
from hydrolib.errors import InputError, suggest
from hydrolib.inputs.river import River
from hydrolib.inputs.schema import (
    Section,
    StudyInputs,
    Switches,
    Table,
    UnknownKeys,
    refuse_repeats,
)
from hydrolib.reliability import fit_weibull
from hydrolib.reliability.kinds import ConditionIndex, Confidence, Lifetime
from hydrolib.studies.whitney.tables import (
    GeneratorObservation,
    LifeRow,
    MachineAge,
    MeteredYear,
    TurbineObservation,
    life_data,
)
from hydrolib.units import Q, Quantity
from hydrolib.units.boundary import In
from hydrolib.units.kinds import (
    Efficiency,
    Fraction,
    Length,
    Positive,
    Power,
    PowerOrZero,
    Years,
)

_S = TypeVar("_S", bound=Section)
_MACHINE = re.compile(r"(generator|turbine)_[1-9]\d*")
_COSTS = (
    "Give each alternative's cost as its direct_cost. If that is the whole capital, set "
    "capital.contingency and capital.indirect to 0."
)

ChargeRate = Annotated[float, In("", gt=0, le=1)]
Cost = Annotated[Quantity, In("kCUR", ge=0)]
EnergyPrice = Annotated[Quantity, In("CUR/kWh", ge=0)]
Outage = Annotated[Quantity, In("day", ge=0, le=3650)]
Span = Annotated[float, In("", ge=0, le=100, counts="year")]
Wait = Annotated[int, In("", ge=0, le=100, whole=True, counts="year")]


class Errata(Switches):
    censoring: bool | None = None
    revenue_basis: bool | None = None
    om_basis: bool | None = None
    tax_credit: bool | None = None
    interest_base: bool | None = None
    fixed_charge: bool | None = None


class Machine(Section):
    age: MachineAge
    condition_index: ConditionIndex
    mean_time_to_failure: Lifetime | None = None
    mean_time_to_repair: Outage | None = None

    @model_validator(mode="after")
    def _both_times(self) -> Self:
        if (self.mean_time_to_failure is None) != (self.mean_time_to_repair is None):
            raise InputError(
                "give both mean_time_to_failure and mean_time_to_repair, or neither, "
                "so that the two describe the same stops."
            )
        return self

    @field_validator("sheet", check_fields=False)
    @classmethod
    def _each_item_once(cls, sheet: Table[Any] | None) -> Table[Any] | None:
        items = [find_item(row.item, type(row).checklist()) for row in sheet or ()]
        refuse_repeats([f"item {item.label}" for item in items])
        return sheet


class Generator(Machine):
    sheet: Table[GeneratorObservation] | None = None


class Turbine(Machine):
    sheet: Table[TurbineObservation] | None = None


class GreatestScores(Section):
    """The most points that each component can earn. They weight it, and change no class."""

    stator_winding: Positive = 231
    stator_core: Positive = 265
    rotor: Positive = 256
    mechanical: Positive = 88
    external_factors: Positive = 103


class Condition(Section):
    rated_head: Length
    turbine: Literal["francis", "kaplan", "propeller", "pelton"] = "francis"
    points: Literal["table", "appendix"] = "table"
    greatest_scores: GreatestScores = GreatestScores()


class Reliability(Section):
    generators: Table[LifeRow]
    turbines: Table[LifeRow]
    outlook: Annotated[Quantity, In("year", gt=0, le=100)]
    tolerable_chance: Fraction
    confidence: Confidence

    @field_validator("generators", "turbines")
    @classmethod
    def _can_be_fitted(cls, table: Table[LifeRow]) -> Table[LifeRow]:
        try:
            fit_weibull(life_data(table))
        except InputError as error:
            raise InputError(f"{table.path.name}: {error}") from None
        return table


class History(Section):
    metered: Table[MeteredYear]


class Alternative(Section):
    name: str
    direct_cost: Cost
    om_cost: Annotated[Quantity, In("kCUR/year", ge=0)]
    om_growth: Annotated[float, In("", ge=-0.25, le=0.25)]
    #: Left out, it is computed from the flow record at this efficiency and availability.
    energy: Annotated[Any, In("GWh/year", ge=0)] | None = None
    efficiency: Efficiency | None = None
    availability: Efficiency = 1.0
    capacity: Power
    dependable_capacity: PowerOrZero

    @model_validator(mode="after")
    def _within_capacity(self) -> Self:
        if self.dependable_capacity > self.capacity:
            raise InputError("dependable_capacity is above capacity. Check both.")
        if self.energy is None and self.efficiency is None:
            raise InputError("give energy, or else efficiency and a flow record under [river].")
        if self.energy is not None and self.energy > self.capacity:
            raise InputError("energy is more than the capacity makes in a year. Check both.")
        return self


class Upgrade(Alternative):
    direct_cost: Annotated[Quantity, In("kCUR", gt=0)]
    renews: tuple[str, ...] = ("generators", "turbines")
    #: The share of A's capital that it makes needless.
    avoids: Fraction = 1.0
    #: Of each unit in which it renews a machine, or of every unit if it renews none.
    planned_outage: Outage = Q(0.0, "day")

    @field_validator("renews", mode="before")
    @classmethod
    def _a_list(cls, given: Any) -> Any:
        if not isinstance(given, list | tuple):
            raise InputError('must be a list, as ["generators", "turbine_2"].')
        return given

    def makes_new(self, machine: str) -> bool:
        return machine in self.renews or f"{kind_of(machine)}s" in self.renews


class Capital(Section):
    contingency: Fraction
    indirect: Fraction
    lead_years: Span
    escalation_years: Span | None = None
    interest_years: Span | None = None
    interest_rate: Fraction | None = None
    interest: Literal["compound", "simple"] = "compound"
    tax_and_insurance: Fraction = 0.0
    fixed_charge_rate: ChargeRate | None = None
    applied_charge_rate: ChargeRate | None = None

    @property
    def years_of_interest(self) -> Any:
        """From mid-construction to operation: as given, or else half of the lead time."""
        return self.lead_years / 2 if self.interest_years is None else self.interest_years

    @property
    def years_of_escalation(self) -> Any:
        """From the date of the estimate, which is today unless stated, to mid-construction."""
        given = self.escalation_years
        return self.lead_years - self.years_of_interest if given is None else given

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.years_of_escalation < 0:
            raise InputError(
                "interest_years is more than lead_years, which puts mid-construction in the past. "
                "Shorten it, or give escalation_years too."
            )
        if self.applied_charge_rate is not None and self.fixed_charge_rate is None:
            raise InputError(
                "applied_charge_rate is a second reading of fixed_charge_rate, which is not given. "
                "Remove it too, and the charge rate will follow the discount rate."
            )
        return self


class Economics(Section):
    appraisal: Literal["cash flow", "fixed charge"] = "fixed charge"
    proposed: str | None = None
    energy_price: EnergyPrice
    capacity_price: Annotated[Quantity, In("CUR/kW/year", ge=0)]
    escalation: Annotated[float, In("", ge=-0.25, le=1)]
    discount_rate: Fraction
    life: Years
    residual_value: bool = False
    #: Of an upgrade's equipment, where it is longer than the period of the appraisal.
    equipment_life: Years | None = None
    tax_credit: EnergyPrice
    tax_credit_years: Wait

    @model_validator(mode="before")
    @classmethod
    def _no_om(cls, given: Any) -> Any:
        if isinstance(given, dict) and "om_cost" in given:
            raise UnknownKeys({"om_cost": "Give each alternative its own, as A.om_cost."})
        return given


class Risk(Section):
    generator_repair: Cost
    generator_outage: Outage
    turbine_repair: Cost
    turbine_outage: Outage
    energy_lost: Fraction
    already_in_om: Fraction
    a_spending_years: Annotated[float, In("", ge=1, le=500, counts="year")]
    tax_credit_wait: Wait
    longest_wait: Annotated[int, In("", ge=1, le=100, whole=True, counts="year")]


def _model_of(key: str, given: Any) -> type[Section] | None:
    """What a section that the owner names holds: a machine, an upgrade or nothing known."""
    if _MACHINE.fullmatch(key):
        return Generator if kind_of(key) == "generator" else Turbine
    is_upgrade = isinstance(given, dict) and not given.keys().isdisjoint(Upgrade.model_fields)
    return Upgrade if is_upgrade else None


def _named_section(tagged: tuple[type[Section], Any], info: ValidationInfo) -> Section:
    model, given = tagged
    return model.model_validate(given, context=info.context)


class Inputs(StudyInputs):
    """Beside these sections stand any number of further machines, and of upgrades by any name."""

    first = (
        *("generator_1.age", "generator_1.condition_index", "turbine_1.age"),
        *("turbine_1.condition_index", "A.capacity", "A.energy", "A.om_cost"),
        *("economics.energy_price", "economics.discount_rate"),
    )
    model_config = ConfigDict(extra="allow")
    __pydantic_extra__: dict[str, Annotated[Any, PlainValidator(_named_section)]]

    errata: Errata = Errata()
    generator_1: Generator
    turbine_1: Turbine
    condition: Condition
    reliability: Reliability
    river: River | None = None
    history: History | None = None
    A: Alternative
    capital: Capital
    economics: Economics
    risk: Risk

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        named = {key: _model_of(key, given[key]) for key in given if key not in cls.model_fields}
        if unknown := [key for key, model in named.items() if model is None]:
            known = [*cls.model_fields]
            raise UnknownKeys({k: _COSTS if k == "costs" else suggest(k, known) for k in unknown})
        for key in named:
            if not re.fullmatch(r"[^\W\d_][\w-]{0,29}", key) or key in ("timing", "best"):
                raise InputError(
                    f"[{key:.40}]: cannot name an upgrade. Use one word of up to 30 letters, "
                    "digits and _, as [new_runners], other than best or timing."
                )
        return given | {key: (model, given[key]) for key, model in named.items()}

    def _all(self, model: type[_S]) -> dict[str, _S]:
        return {key: value for key, value in self if isinstance(value, model)}

    @property
    def generators(self) -> dict[str, Generator]:
        return self._all(Generator)

    @property
    def turbines(self) -> dict[str, Turbine]:
        return self._all(Turbine)

    @property
    def machines(self) -> dict[str, Generator | Turbine]:
        return {**self.generators, **self.turbines}

    @property
    def upgrades(self) -> dict[str, Upgrade]:
        return self._all(Upgrade)

    @property
    def alternatives(self) -> dict[str, Any]:
        """Carrying on, and then each upgrade."""
        return {"A": self.A, **self.upgrades}

    def share_stopped(self, upgrade: Upgrade) -> float:
        """The share of the units that an upgrade takes out of service, each in its turn."""
        units = {key.partition("_")[2] for key in self.machines}
        stopped = {key.partition("_")[2] for key in self.machines if upgrade.makes_new(key)}
        return len(stopped or units) / len(units)

    @property
    def by_cash_flow(self) -> bool:
        """Whether gains start with operation, and the spending that an upgrade avoids counts."""
        return self.economics.appraisal == "cash flow"

    @property
    def keeps_slips(self) -> bool:
        """The choice between two readings of the charge rate is no slip."""
        kept = [name for name, switch in self.errata if switch is False]
        return self.method == "published" or bool(set(kept) - {"fixed_charge"})

    @property
    def corrected(self) -> Self:
        """These inputs by the corrected method. A switch that is set still holds."""
        return self.model_copy(update={"method": "corrected"})

    def switched(self, **switches: bool) -> Self:
        return self.model_copy(update={"errata": self.errata.model_copy(update=switches)})

    def label(self, key: str) -> str:
        """An alternative in a sentence: by its letter, if it has one, or else by its name."""
        return key if len(key) == 1 else f"“{self.upgrades[key].name}”"

    def title(self, key: str) -> str:
        """An alternative as a sentence first names it."""
        name = self.alternatives[key].name
        return f"alternative {key} ({name})" if len(key) == 1 else f"“{name}”"

    def equipment(self, machine: str) -> str:
        """A machine's key in :data:`hydrolib.condition.LIFETIMES`."""
        return "generator" if machine in self.generators else f"{self.condition.turbine}_turbine"

    @model_validator(mode="after")
    def _names_exist(self) -> Self:
        if not self.upgrades:
            raise InputError(
                "there is no upgrade. Add a section such as [B], with the keys of [A]."
            )
        if self.economics.proposed not in (None, *self.upgrades):
            raise InputError(
                f"economics.proposed: there is no section [{self.economics.proposed}]. "
                f"Choose from: {', '.join(self.upgrades)}."
            )
        for key, option in self.alternatives.items():
            if option.energy is None and self.river is None:
                raise InputError(f"{key}.energy: give it, or name a flow record as river.record.")
        known = ["generators", "turbines", *self.machines]
        for key, upgrade in self.upgrades.items():
            for name in (name for name in upgrade.renews if name not in known):
                raise InputError(
                    f"{key}.renews: '{name:.40}' is no machine. {suggest(name, known)}"
                )
        return self

    def name_of(self, key: str) -> str:
        # The list of names serves every machine and alternative, so say which one is meant.
        section, _, rest = key.partition(".")
        if section in self.machines:
            owner = name_of(section).lower()
        elif section in self.alternatives:
            owner = f"alternative {self.label(section)}"
        else:
            return super().name_of(key)
        return f"{super().name_of(key)} of {owner}" if rest else owner


def kind_of(key: str) -> str:
    """``generator`` from ``generator_1``."""
    return key.partition("_")[0]


def name_of(key: str) -> str:
    """``Generator 1`` from ``generator_1``."""
    return key.replace("_", " ").capitalize()
