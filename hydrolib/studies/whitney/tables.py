"""Three kinds of table: inspection sheets, the lives of a fleet, and a plant's metered years."""

import csv
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Annotated, ClassVar, Self

from pydantic import field_validator, model_validator

from hydrolib.condition import generator_items, turbine_items
from hydrolib.condition.answers import by_item
from hydrolib.condition.scoring import Item
from hydrolib.errors import InputError
from hydrolib.inputs.schema import Section, Table
from hydrolib.reliability import LifeData
from hydrolib.units import Quantity
from hydrolib.units.boundary import In
from hydrolib.units.kinds import CountOrZero

MachineAge = Annotated[Quantity, In("year", ge=0, le=200)]

_HOW_TO_FILL = (
    "Write what you saw or measured under Observed, with its unit. Do not write points.",
    "Leave an item blank only if it was not inspected. A blank is not taken as sound.",
)
_HOW_TO_COUNT = (
    "The bar | parts the choices. For N put a count, as in: 2 x connection fault.",
    "For slight/moderate/severe put one of the three, as in: moderate cracks.",
)
_FAILED = dict.fromkeys(["failed", "retired", "replaced", "rewound"], True)
_FAILED |= dict.fromkeys(["running", "in service", "operating"], False)


class Observation(Section):
    """A line of an inspection sheet."""

    checklist: ClassVar[Callable[[], tuple[Item, ...]]]
    item: str
    #: Required as a column, so that a sheet whose column is renamed is not read as blank.
    observed: str
    remark: str = ""

    @model_validator(mode="before")
    @classmethod
    def _may_be_blank(cls, given: dict[str, str]) -> dict[str, str]:
        return {"observed": ""} | given

    @model_validator(mode="after")
    def _allowed(self) -> Self:
        by_item({self.item: self.observed}, type(self).checklist())
        return self


class GeneratorObservation(Observation):
    checklist = generator_items


class TurbineObservation(Observation):
    checklist = turbine_items


def write_sheet(
    path: Path, title: str, items: Sequence[Item], rows: Mapping[str, Observation]
) -> None:
    """Write a sheet with its questions and instructions, and the answers that ``rows`` hold."""
    counts = any("N x" in item.allowed for item in items)
    # The mark tells a spreadsheet program that the file is UTF-8.
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        sheet = csv.writer(file)
        for line in (title, *_HOW_TO_FILL, *(_HOW_TO_COUNT if counts else ()), ""):
            sheet.writerow([line, "", "", "", ""])
        sheet.writerow(["Item", "Question", "Observed", "Allowed answers", "Remark"])
        for item in items:
            row = rows.get(item.label)
            observed, remark = (row.observed, row.remark) if row else ("", "")
            sheet.writerow([item.label, item.title, observed, item.allowed, remark])


class LifeRow(Section):
    """A row of a life table, or one unit of a list."""

    unit: str = ""
    age: MachineAge
    exposed: CountOrZero | None = None
    retired: CountOrZero | None = None
    status: str | None = None

    @field_validator("status")
    @classmethod
    def _known(cls, status: str | None) -> str | None:
        if (
            status is not None
            and (status := " ".join(status.lower().split()).rstrip(".")) not in _FAILED
        ):
            raise InputError(f"'{status:.40}' is not known. Write failed or running.")
        return status

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        listed = self.status is not None
        if (self.exposed is None, self.retired is None) != (listed, listed):
            raise InputError(
                "give both exposed and retired (0 for none) in a life table, "
                "or status alone (failed or running) in a list of units."
            )
        return self


class MeteredYear(Section):
    """One calendar year of the plant's books, in the money of that year."""

    once = "the year {year}"
    year: Annotated[int, In("", ge=1800, le=2200, whole=True)]
    energy: Annotated[Quantity, In("GWh", gt=0)] | None = None
    om_cost: Annotated[Quantity, In("kCUR", gt=0)] | None = None


def life_data(table: Table[LifeRow]) -> LifeData:
    """The lives in a table of either form."""
    listed = {row.status is not None for row in table}
    if len(listed) > 1:
        raise InputError("mixes rows of a life table with single units. Keep one form.")
    if listed.pop():
        return LifeData.from_units(table.column("age"), [_FAILED[str(row.status)] for row in table])
    return LifeData.from_table(*map(table.column, ("age", "exposed", "retired")))
