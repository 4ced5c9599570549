"""The inputs of a pumped-storage site. ``example.toml`` explains each key."""

from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, field_validator, model_validator

from hydrolib.civil.floods import Catchment
from hydrolib.economics.market import MarketPrices
from hydrolib.errors import InputError, suggest
from hydrolib.files.prices import read_prices
from hydrolib.inputs.document import get
from hydrolib.inputs.estimate import OwnCosts, OwnEconomics
from hydrolib.inputs.schema import (
    Loaded,
    ReadWith,
    Section,
    StudyInputs,
    Switches,
    Table,
    needs,
    one_of,
    refuse_repeats,
)
from hydrolib.machines.generator import poles_for
from hydrolib.machines.turbines import GridFrequency
from hydrolib.units import Q, Quantity
from hydrolib.units.boundary import In
from hydrolib.units.kinds import (
    Efficiency,
    Flow,
    FlowOrZero,
    Fraction,
    Length,
    LengthOrZero,
    Level,
    NonNegative,
    Positive,
    Power,
    PowerOrZero,
    Speed,
    Velocity,
    Volume,
)
from hydrolib.words import listed, num

#: In the order of a bill of quantities.
STRUCTURES = (
    "upper dam",
    "lower dam",
    "intake",
    "headrace",
    "headrace surge tank",
    "penstock",
    "powerhouse",
    "tailrace",
    "tailrace surge tank",
    "outlet",
    "access tunnel",
)
DEFAULT = "default"
#: What a market settles by itself, or has no use for.
_STATED = ("gas_turbine", "economics.running_hours", "economics.pumping_price")


def _whole(shares: tuple[float, ...]) -> tuple[float, ...]:
    if abs(sum(shares) - 1) > 1e-6:
        raise InputError(f"the shares add up to {sum(shares):g}. List one a year, 1 in all.")
    return shares


Shares = Annotated[tuple[Fraction, ...], Field(max_length=30), AfterValidator(_whole)]
FrictionFactor = Annotated[float, In("", gt=0, le=0.2)]
Slope = Annotated[float, In("", ge=1, le=10)]
Markup = Annotated[float, In("", ge=0, le=3)]
Life = Annotated[int, In("", ge=1, le=150, whole=True, counts="year")]
UnitCount = Annotated[int, In("", ge=1, le=100, whole=True)]
Cost = Annotated[Quantity, In("CUR", gt=0)]
Payment = Annotated[Quantity, In("CUR/kW/year", ge=0)]
PerVolume = Annotated[Quantity, In("CUR/m3", ge=0)]
PerTonne = Annotated[Quantity, In("CUR/tonne", ge=0)]


class Errata(Switches):
    full_capital: bool | None = None
    service_life: bool | None = None


class Scheme(Section):
    name: Annotated[str, Field(min_length=1)] | None = None
    rated_flow: Flow | None = None
    capacity: Power | None = None
    pumping_power: Power | None = None
    units: UnitCount | None = None
    speed: Speed | None = None
    frequency: GridFrequency = Q("50 Hz")
    waterways: Annotated[int, In("", ge=1, le=20, whole=True)]
    head_loss: LengthOrZero | None = None
    efficiency: Efficiency
    capacity_step: PowerOrZero
    round_trip_efficiency: Efficiency
    storage_hours: Annotated[Quantity, In("hour", gt=0, le=8760)]
    natural_inflow: FlowOrZero
    freeboard: LengthOrZero
    flood_coefficient: Positive

    @model_validator(mode="after")
    def _sized_once(self) -> Self:
        one_of(self, "rated_flow", "capacity")
        if self.units is not None and self.units < self.waterways:
            raise InputError("there are more waterways than units. Give each at least one unit.")
        if self.speed is not None:
            poles_for(self.frequency, self.speed)
        return self


class Structure(Section):
    others: Markup


class Dam(Structure):
    """A reservoir and the dam that holds it. An ``"existing"`` one, or a lake, costs nothing."""

    kind: Literal["gravity", "fill", "existing"] = "gravity"
    others: Markup = 0.2
    crest_level: Level | None = None
    high_water: Level | None = None
    height: Length | None = None
    crest_length: Length | None = None
    bed_width: Length | None = None
    drawdown: Length
    catchment: Catchment | None = None
    live_storage: Volume | None = None
    interpolate: bool = False
    crest_width: Length | None = None
    upstream_slope: Slope | None = None
    downstream_slope: Slope | None = None
    stripping: LengthOrZero | None = None

    @property
    def is_new(self) -> bool:
        return self.kind != "existing"

    @property
    def section(self) -> dict[str, Any]:
        """That of a fill dam."""
        keys = "crest_width", "upstream_slope", "downstream_slope", "stripping"
        return {key: getattr(self, key) for key in keys}

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if not self.is_new:
            one_of(self, "high_water", "crest_level")
            return self
        shape = "crest_level", "height", "crest_length", "bed_width", "catchment"
        needs(
            self, f"for a {self.kind} dam", *shape, *(self.section if self.kind == "fill" else ())
        )
        if self.high_water is not None:
            raise InputError("high_water follows from a new dam's crest_level. Remove it.")
        if self.bed_width > self.crest_length:  # type: ignore[operator]
            raise InputError("bed_width is more than crest_length. A valley widens upward.")
        return self


class Bore(Structure):
    velocity: Velocity
    diameter_step: LengthOrZero
    #: Velocity heads lost in screens, bends, branches and valves.
    fittings: NonNegative = 1.0


class Tunnel(Bore):
    length: LengthOrZero
    lining: Length
    friction_factor: FrictionFactor = 0.015
    fittings: NonNegative = 0.3


class Penstock(Bore):
    length: Length
    backfill: Length
    friction_factor: FrictionFactor = 0.010
    design_head: Literal["net", "static"]
    tensile_strength: Annotated[Quantity, In("MPa", ge=300, le=1000)] | None = None


class Powerhouse(Structure):
    height: Length
    submergence: LengthOrZero | None = None


class AccessTunnel(Structure):
    length: LengthOrZero


class Machines(Section):
    reference_cost: Cost
    reference_capacity: Power
    reference_head: Length
    reference_units: UnitCount | None = None
    exponent: Annotated[float, In("", gt=0, le=2)]


class Rates(Section):
    once = "the structure '{structure}'"
    structure: str
    excavation: PerVolume | None = None
    concrete: PerVolume | None = None
    reinforcement: PerTonne | None = None
    gate: PerTonne | None = None
    screen: PerTonne | None = None
    pipe: PerTonne | None = None
    fill: PerVolume | None = None

    @field_validator("structure")
    @classmethod
    def _known(cls, typed: str) -> str:
        name, known = " ".join(typed.replace("_", " ").lower().split()), (DEFAULT, *STRUCTURES)
        if name not in known:
            raise InputError(f"'{typed}' is not a structure. {suggest(name, known)}")
        return name


class Costs(OwnCosts):
    rates: Table[Rates]
    civil_factor: Annotated[float, In("", gt=0, le=20)]
    factor: Annotated[float, In("", gt=0, le=20)] = 1.0
    miscellaneous: Fraction
    other_steelwork: Fraction
    access_road: Fraction
    camp: Fraction
    environment: Fraction
    administration: Fraction
    contingency: Fraction
    interest_rate: Fraction
    drawn: Fraction
    whole_tonnes: bool = True


class Economics(OwnEconomics):
    discount_rate: Fraction
    judged_by: Literal["eirr", "npv"] = "eirr"
    running_hours: Annotated[Quantity, In("hour", gt=0, le=8760)] | None = None
    pumping_price: Annotated[Quantity, In("CUR/kWh", ge=0)] | None = None
    om_rate: Fraction
    life: Life
    equipment_life: Life
    phasing: Shares
    steelwork_renewal: Shares
    machine_renewal: Shares


class GasTurbine(Section):
    capital: Annotated[Quantity, In("CUR/kW", gt=0)]
    fixed_om: Annotated[Quantity, In("CUR/kW/year", ge=0)]
    fuel_price: Annotated[Quantity, In("CUR/GJ", ge=0)]
    phasing: Shares
    efficiency: Efficiency
    life: Life
    capacity_adjustment: Annotated[float, In("", gt=0, le=3)]
    energy_adjustment: Annotated[float, In("", gt=0, le=3)]


class Market(Section):
    prices: Annotated[Loaded[MarketPrices], ReadWith(read_prices)]
    price_factor: Annotated[float, In("", gt=0, le=100)] = 1.0
    availability: Efficiency = 0.95
    capacity_payment: Payment | None = None
    reserve_payment: Payment | None = None
    battery_capital: Annotated[Quantity, In("CUR/kWh", gt=0)] | None = None
    battery_efficiency: Efficiency = 0.85
    battery_life: Life = 15
    battery_om_rate: Fraction = 0.025

    @property
    def payments(self) -> dict[str, Quantity]:
        both = {"Capacity payment": self.capacity_payment, "Reserve payment": self.reserve_payment}
        return {name: price for name, price in both.items() if price is not None}


class Diversion(Section):
    flow: Flow


class Site(Section):
    site: str
    capacity: Power
    civil: Cost
    hydro_mechanical: Cost
    electro_mechanical: Cost


class Comparison(Section):
    sites: Table[Site] | None = None


class Inputs(StudyInputs):
    first = (
        *("scheme.rated_flow", "scheme.capacity", "scheme.storage_hours"),
        *("upper_dam.crest_level", "lower_dam.crest_level", "penstock.length"),
        *("economics.running_hours", "economics.pumping_price", "gas_turbine.fuel_price"),
        "economics.discount_rate",
    )
    errata: Errata = Errata()
    scheme: Scheme
    upper_dam: Dam
    lower_dam: Dam
    intake: Bore
    headrace: Tunnel
    penstock: Penstock
    powerhouse: Powerhouse
    tailrace: Tunnel
    surge_tank: Structure
    access_tunnel: AccessTunnel
    machines: Machines
    costs: Costs
    economics: Economics
    gas_turbine: GasTurbine | None = None
    market: Market | None = None
    diversion: Diversion | None = None
    comparison: Comparison | None = None

    @model_validator(mode="before")
    @classmethod
    def _market_alone(cls, given: Any) -> Any:
        """A market sets aside the gas turbine and the stated running, with their ranges."""
        if not isinstance(given, dict) or given.get("market") is None:
            return given
        unused = tuple(part + key for part in ("", "uncertainty.", "sources.") for key in _STATED)

        def kept(table: dict[str, Any], within: str) -> dict[str, Any]:
            return {
                key: kept(value, f"{within}{key}.") if isinstance(value, dict) else value
                for key, value in table.items()
                if not f"{within}{key}".startswith(unused)
            }

        return kept(given, "")

    @model_validator(mode="after")
    def _valued(self) -> Self:
        if not self.market and (missing := [key for key in _STATED if get(self, key) is None]):
            raise InputError(f"give {listed(missing)}, or else market.prices.")
        return self

    @property
    def rival(self) -> GasTurbine:
        if self.gas_turbine is None:
            raise InputError("gas_turbine: a site in a market has none. Remove [market] for one.")
        return self.gas_turbine

    @property
    def has_cost_range(self) -> bool:
        """Whether ``[uncertainty]`` gives a range to the cost that the estimate comes to."""
        overall = ("factor", "civil_factor" if self.costs.total is None else "total")
        return any(f"costs.{key}" in self.uncertainty for key in overall)

    @property
    def site_name(self) -> str:
        return self.scheme.name or " ".join(self.project.name.split()) or "This site"

    @property
    def other_sites(self) -> tuple[Site, ...]:
        return tuple((self.comparison and self.comparison.sites) or ())

    def water_levels(self, dam: Dam) -> tuple[Quantity, Quantity]:
        """Low and high water behind a dam."""
        crest: Any = dam.crest_level
        high = crest - self.scheme.freeboard if dam.high_water is None else dam.high_water
        return high - dam.drawdown, high

    @model_validator(mode="after")
    def _can_be_built(self) -> Self:
        for key, dam in (("upper_dam", self.upper_dam), ("lower_dam", self.lower_dam)):
            needed = dam.drawdown + self.scheme.freeboard
            if dam.is_new and needed >= dam.height:
                raise InputError(
                    f"{key}.height: is {num(dam.height, 'm')}, but {key}.drawdown and "
                    f"scheme.freeboard take {num(needed, 'm')}. Raise the dam or draw down less."
                )
        upper, lower = self.water_levels(self.upper_dam), self.water_levels(self.lower_dam)
        if (least := upper[0] - lower[1]) <= (self.scheme.head_loss or Q("0 m")):
            raise InputError(
                f"upper_dam.crest_level: the upper reservoir's low water is {num(least, 'm')} "
                "above the lower one's high water, which leaves no head after scheme.head_loss. "
                "Check upper_dam.crest_level, lower_dam.crest_level and the drawdowns."
            )
        run = self.headrace.length + self.penstock.length + self.tailrace.length
        if run < (drop := upper[0] - lower[0]):
            raise InputError(
                f"penstock.length: the whole waterway is {num(run, 'm')} long, but must fall "
                f"{num(drop, 'm')} between the two low water levels. Measure along its slope, "
                "or check upper_dam.crest_level and lower_dam.crest_level."
            )
        return self

    @model_validator(mode="after")
    def _sites_differ(self) -> Self:
        names = [self.site_name, *(row.site for row in self.other_sites)]
        refuse_repeats([f"comparison.sites: with scheme.name, the site '{n}'" for n in names])
        return self
