"""The table of expansion cases: one plant and its costs to a row."""

from typing import Annotated, Any, Literal, Self

from pydantic import field_validator, model_validator

from hydrolib.economics import during
from hydrolib.errors import InputError
from hydrolib.inputs.schema import Section
from hydrolib.reservoir.plant import Units
from hydrolib.units import Q, Quantity
from hydrolib.units.boundary import In
from hydrolib.units.kinds import Count, Length, LengthOrZero, Level, Power

Cost = Annotated[Quantity, In("MCUR", ge=0)]
Period = Annotated[Quantity, In("year", ge=0, le=30)]
Weight = Annotated[Quantity, In("tonne", gt=0)]

#: The columns that change what a case generates.
PLANT_COLUMNS = {
    *("units", "capacity", "intake_level", "priority", "outlet", "tailwater", "head_loss"),
    *("pumped_hours", "drawdown", "drawdown_stops_plant"),
}


class Case(Section):
    once = "the case '{case}'"
    case: str
    title: str = ""
    #: The comparisons that the case takes part in, joined by " + ".
    comparison: str = "expansion"
    layout: str = "Basic"
    units: Units
    capacity: Power
    #: The lowest reservoir level at which the plant gives its capacity.
    intake_level: Level
    priority: Literal["shared", "expansion first", "existing first"] = "shared"
    #: Into the river, or into the lower reservoir, whose level is then the tailwater.
    outlet: Literal["river", "lower"] = "river"
    #: Without these two, the existing plant's.
    tailwater: Level | None = None
    head_loss: LengthOrZero | None = None
    #: Hours a year at capacity on pumped water.
    pumped_hours: Annotated[Quantity, In("hour", ge=0, le=4380)] = Q("0 hour")
    #: How long the lower reservoir is held down while the outlet is built.
    drawdown: Period = Q("0 year")
    drawdown_stops_plant: bool = False
    construction: Period
    preparatory: Cost | None = None
    civil: Cost
    equipment: Cost
    environmental: Cost | None = None
    heaviest_part: Weight | None = None
    widest_part: Length | None = None
    #: New works to reach the site. Their cost is in the estimate.
    access_tunnels: LengthOrZero | None = None
    access_roads: LengthOrZero | None = None
    remarks = ("access_tunnels", "access_roads")
    crosses_fault: bool | None = None
    #: Environmental and social impact; 1 is the least.
    impact_rank: Count | None = None

    @property
    def label(self) -> str:
        return self.title or self.case

    @property
    def comparisons(self) -> list[str]:
        return [name.strip() for name in self.comparison.split("+")]

    def shares_layout(self, other: "Case") -> bool:
        return self.layout.casefold().split() == other.layout.casefold().split()

    @property
    def unit_capacity(self) -> Quantity:
        return Q(self.capacity / self.units)

    @property
    def works(self) -> Quantity:
        return self.civil + self.equipment + (self.preparatory or 0 * self.civil)

    @property
    def phasing(self) -> Any:
        """The share of the cost that is spent in each year: evenly, over a year at least."""
        years = max(self.construction.m, 1)
        return during(0, years) / years

    @property
    def needs_lower(self) -> bool:
        return self.outlet == "lower" or self.drawdown.m > 0

    @field_validator("comparison", "priority", "outlet", mode="before")
    @classmethod
    def _any_letter_case(cls, given: Any) -> Any:
        return " ".join(given.lower().split()) if isinstance(given, str) else given

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if self.case in ("existing", "plan"):
            raise InputError(f"the name '{self.case}' is taken by other results. Choose another.")
        if not any((self.preparatory, self.civil, self.equipment)):
            raise InputError("the works cost nothing. Give the civil and equipment costs.")
        if self.pumped_hours.m and self.outlet != "lower":
            raise InputError("a plant pumps from the lower reservoir. Set its outlet to lower.")
        return self
