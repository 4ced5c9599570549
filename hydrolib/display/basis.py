"""The basis of design: everything that a calculation was given, and whose it is."""

import calendar
from typing import Any

import numpy as np

from hydrolib.display.shown import NOTHING, Shown, paragraph
from hydrolib.display.tables import table
from hydrolib.files.gauges.record import FlowRecord
from hydrolib.inputs.document import get, leaves
from hydrolib.inputs.schema import Loaded, Table
from hydrolib.inputs.wording import exact, is_monthly
from hydrolib.studies import Study
from hydrolib.studies.leftovers import NOT_DATA, still_example
from hydrolib.units import Q, Quantity
from hydrolib.words import capitalised, unit_text

__all__ = ["file_table", "given_tables", "input_table"]

#: A longer table is left to its file.
_MOST_ROWS = 60
_MOST_GAPS = 5


def _given(study: Study[Any]) -> dict[str, Any]:
    left_out = NOT_DATA + study._unused()
    return {
        key: value
        for key, value in leaves(study.given.as_read)
        if not key.startswith(left_out)
        and value is not None
        and not (isinstance(value, str | tuple) and not value)
    }


def source_of(study: Study[Any], key: str) -> str:
    """The owner's note on an input, or else on the nearest section that holds it."""
    while key and key not in study.inputs.sources:
        key = key.rpartition(".")[0]
    return study.inputs.sources.get(key, "")


def input_table(study: Study[Any]) -> Shown:
    """Every input by its name, with its value, whose it is, and any source that is noted."""
    keys, examples = list(_given(study)), set(still_example(study))

    def whose(key: str) -> str:
        if key in examples:
            return "example's"
        return "default" if get(study.given.document, key) is None else "owner's"

    sections = [key.partition(".")[0] for key in keys]
    columns = {
        "Part": [
            capitalised(study.inputs.name_of(section)) if section != before else ""
            for before, section in zip(["", *sections], sections, strict=False)
        ],
        "Input": [capitalised(study.inputs.name_of(key)) for key in keys],
        "Value": [study.given.shown(key) for key in keys],
        "Whose": [whose(key) for key in keys],
    }
    if study.inputs.sources:
        columns["Source"] = [
            study.inputs.sources.get(key) if key in examples else source_of(study, key)
            for key in keys
        ]
    return table("Inputs", columns)


def _filled(file: Table[Any]) -> list[Any]:
    """The rows that hold more than their label, unless labels are all that the table has."""

    def blank(row: Any) -> bool:
        rest = list(dict(row).values())[1:]
        return bool(rest) and all(value is None or not exact(value) for value in rest)

    return [row for row in file if not blank(row)]


def _holds(file: Loaded[Any]) -> str:
    if isinstance(file, Table):
        count = len(_filled(file))
        return {0: "Nothing is filled in", 1: "1 row"}.get(count, f"{count:,} rows")
    if not isinstance(record := file.content, FlowRecord):
        return str(getattr(record, "period", ""))
    gauge = f"Gauge {record.gauge}" if record.gauge else "No gauge named"
    column = f", column “{record.column}”" if record.column else ""
    words = f"{gauge}{column}, in {unit_text(record.unit)}. {record.period}, by the {record.step}."
    if not record.gaps:
        return f"{words} No gaps."
    more = len(record.gaps) - _MOST_GAPS
    gaps = "; ".join([*map(str, record.gaps[:_MOST_GAPS]), *([f"{more} more"] if more > 0 else [])])
    return f"{words} {record.missing:,} of its {record.step}s have no value: {gaps}."


def file_table(study: Study[Any]) -> Shown:
    """Each file that was read, with what it holds, and the notes that its reader made."""
    files = {key: value for key, value in _given(study).items() if isinstance(value, Loaded)}
    if not files:
        return paragraph("The calculation reads no file but its inputs.")

    columns = {
        "Input": [capitalised(study.inputs.name_of(key)) for key in files],
        "File": [file.path.name for file in files.values()],
        "Holds": [_holds(file) for file in files.values()],
    }
    notes = dict.fromkeys(
        f"{file.path.name}: {note}"
        for file in files.values()
        for note in getattr(file.content, "notes", ())
    )
    return sum((paragraph(note, "note") for note in notes), table("Files", columns))


def _column(values: list[Any]) -> Any:
    known = [value for value in values if value is not None]
    if all(isinstance(value, Quantity) for value in known):
        unit = f"{known[0].units:~C}"
        if all(value.is_compatible_with(unit) for value in known):
            return values, unit, _decimals([value.m_as(unit) for value in known])
    if all(type(value) is float for value in known):
        return values, "", _decimals(known)
    return [None if value is None else exact(value) for value in values]


def _decimals(numbers: list[float]) -> int | None:
    """The fewest that show every number as it was given."""
    return next((d for d in range(7) if np.allclose(np.round(numbers, d), numbers, 1e-9, 0)), None)


def given_tables(study: Study[Any]) -> Shown:
    """Each input that varies by month, and each table that is short enough to print."""
    shown, given = NOTHING, _given(study)
    if monthly := {key: value for key, value in given.items() if is_monthly(value)}:
        columns = {"Month": list(calendar.month_name)[1:]}
        for key, values in monthly.items():
            columns[capitalised(study.inputs.name_of(key))] = _column(
                [Q(value) for value in values]
            )
        shown += table("Inputs by month", columns)
    for key, file in given.items():
        if isinstance(file, Table) and 0 < len(rows := _filled(file)) <= _MOST_ROWS:
            fields = {name: [getattr(row, name) for row in rows] for name, _ in rows[0]}
            columns = {
                capitalised(name.replace("_", " ")): _column(values)
                for name, values in fields.items()
                if any(value is not None and exact(value) for value in values)
            }
            shown += table(f"{capitalised(study.inputs.name_of(key))} ({file.path.name})", columns)
    return shown
