"""A run as a workbook: a cash flow that calculates, and the rest of the record as values."""

import datetime
import re
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from io import BytesIO
from pathlib import Path
from typing import Any

import numpy as np
from xlsxwriter import Workbook

from hydrolib.display.basis import source_of
from hydrolib.display.runs import title_rows
from hydrolib.display.shown import TABLES
from hydrolib.inputs.document import leaves
from hydrolib.inputs.schema import Table
from hydrolib.publish.formulas import Model
from hydrolib.record import Check
from hydrolib.record.outcomes import magnitude, plain
from hydrolib.studies import Study
from hydrolib.uncertainty import ranges_of
from hydrolib.units import Quantity
from hydrolib.units.registry import parse_unit
from hydrolib.units.systems import as_shown
from hydrolib.words import capitalised

_FAIL = "FAIL"
_ILLEGAL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f]")
_HEADING: dict[str, Any] = {"bold": True, "text_wrap": True, "valign": "top", "bottom": 1}
_Table = tuple[str, Sequence[str], Sequence[Any]]


def write_workbook(study: Study[Any], notebooks: Mapping[str, Any], path: Path) -> None:
    """Numbers are stored unrounded, a formula with its value, and users' text always as text."""
    book = _Book()
    book.file.set_properties(
        {"title": _legal(study.title), "author": _legal(study.inputs.project.prepared_by)}
    )
    summary = [*title_rows(study).items(), (study.question, study.answer())]
    with study.inputs.shown():
        if study.financing:
            summary.append(("Financing", study.financing.sentence()))
        book.add("Summary", [(study.title, ["Item", "Entry"], summary)])
        if proposal := study._proposal:
            book.add_model(Model(proposal.appraisal, study.financing), proposal.words)
        results = [[k, r.label, *_shown(r.quantity, r.unit)] for k, r in study.results().items()]
        checks = list(map(_check_row, study.checks()))
        fields = ["Check", "Outcome", "Value", "Relation", "Limit", "Unit", "Basis"]
        given = ["Key", "As typed", "Value", "Unit", "Input", "Source"]
        book.add("Inputs", [("", given, list(_inputs(study)))])
        book.add("Ranges", [("", ["Key", "Input", "From", "To", "Unit"], list(_ranges(study)))])
        book.add("Results", [("", ["Key", "Result", "Value", "Unit"], results)])
        book.add("Checks", [("", fields, checks)])
        book.add("Input tables", list(_input_tables(study)))
        for name, columns in study._series().items():
            book.add(name, [_series(columns)])
    for number, (page, notebook) in enumerate(notebooks.items()):
        tables = [
            (table["caption"], table["headers"], table["rows"])
            for cell in notebook.cells
            for output in cell.get("outputs", [])
            for table in output.get("metadata", {}).get(TABLES, [])
        ]
        book.add(f"{number} {Path(page).name}", tables)
    book.file.close()
    path.write_bytes(book.bytes.getvalue())


def _shown(value: Any, unit: str) -> tuple[Any, str]:
    unit = as_shown(unit, None, value)[0]
    return magnitude(value, unit), unit


def _check_row(check: Check) -> list[Any]:
    value, limit = _shown(check.quantity, check.unit)[0], _shown(check.bound, check.unit)
    outcome = "pass" if check.passed else _FAIL
    return [check.name, outcome, value, check.relation, *limit, check.basis]


def _unit_of(value: Quantity) -> Any:
    return parse_unit(as_shown(f"{value.units:~C}")[0])


def _input_tables(study: Study[Any]) -> Iterator[tuple[str, list[str], list[Any]]]:
    for key, table in leaves(study.inputs):
        if isinstance(table, Table):
            headers, columns = [], []
            for name in type(table.content[0]).model_fields:
                cells = [getattr(row, name) for row in table]
                unit = next((_unit_of(cell) for cell in cells if isinstance(cell, Quantity)), None)
                headers.append(name if unit is None else f"{name} ({unit:~P})")
                columns.append([c.m_as(unit) if isinstance(c, Quantity) else c for c in cells])
            yield f"{key}: {table.path.name}", headers, list(zip(*columns, strict=True))


def _inputs(study: Study[Any]) -> Iterator[list[Any]]:
    for key, value in leaves(study.inputs):
        hidden = study.is_own and key in ("study", "method", "project.own")
        if hidden or value is None or key.startswith(("uncertainty.", "sources.", "format_")):
            continue
        number = [value if type(value) in (int, float) else None, None]
        if isinstance(value, Quantity):
            number = [value.m_as(unit := _unit_of(value)), f"{unit:~P}"]
        name = capitalised(study.inputs.name_of(key))
        yield [key, study.given.typed(key), *number, name, source_of(study, key)]


def _ranges(study: Study[Any]) -> Iterator[list[Any]]:
    for axis, ends in ranges_of(study).items():
        low, high = (_shown(axis.value(end), axis.unit) for end in ends)
        yield [axis.key, capitalised(study.inputs.name_of(axis.key)), low[0], *high]


def _series(columns: Mapping[str, Any]) -> _Table:
    headers, cells = [], []
    for name, values in columns.items():
        if isinstance(values, Quantity):
            unit = _unit_of(values)
            name, values = f"{name} ({unit:~P})", values.m_as(unit)
        if np.asarray(values).dtype.kind == "M":
            values = np.asarray(values, "datetime64[s]")
        headers.append(name)
        cells.append(values.tolist() if isinstance(values, np.ndarray) else values)
    return "", headers, list(zip(*cells, strict=True))


def _legal(text: Any) -> str:
    text = _ILLEGAL.sub("\N{REPLACEMENT CHARACTER}", str(text))
    # XlsxWriter would take text between these tags for markup of its own.
    return f"{text} " if text.startswith("<r>") and text.endswith("</r>") else text


class _Book:
    def __init__(self) -> None:
        self.bytes = BytesIO()
        self.file = Workbook(self.bytes, {"in_memory": True})
        self.style = cache(lambda **style: self.file.add_format(style))

    def put(self, sheet: Any, row: int, column: int, value: Any, **style: Any) -> None:
        value = plain(value)
        if isinstance(value, datetime.datetime) and value.year > 1900:
            shape = "yyyy-mm-dd hh:mm" if value.hour or value.minute else "yyyy-mm-dd"
            sheet.write_datetime(row, column, value, self.style(num_format=shape))
        elif value is None or isinstance(value, int | float):
            sheet.write(row, column, value, self.style(**style))
        elif text := _legal(value):
            # The prefix keeps it text when someone edits the cell, too.
            prefix = text.startswith(tuple("=+-@#"))
            sheet.write_string(row, column, text, self.style(**style, quote_prefix=prefix))

    def _sheet(self, name: str) -> Any:
        sheet = self.file.add_worksheet(name[:31])
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        return sheet

    def add(self, name: str, tables: Sequence[_Table]) -> None:
        """A sheet of values."""
        if not any(rows for _, _, rows in tables):
            return
        sheet, number, widest = self._sheet(name), 0, 100 if name == "Summary" else 55
        widths: dict[int, int] = {}
        for caption, headers, rows in tables:
            if caption:
                self.put(sheet, number, 0, caption, bold=True, font_size=12)
                number += 1
            elif len(tables) == 1:
                sheet.freeze_panes(1, 0)
            for row in [headers, *rows]:
                style = _HEADING if row is headers else {"text_wrap": True, "valign": "top"}
                if name == "Checks" and row[1] == _FAIL:
                    style = style | {"bg_color": "#F7DFCC"}
                lengths = [len(value) if isinstance(value, str) else 0 for value in row]
                for column, value in enumerate(row):
                    self.put(sheet, number, column, value, **style)
                    widths[column] = max(widths.get(column, 15), lengths[column])
                if max(lengths) > widest:  # LibreOffice does not fit a row to its wrapped text
                    sheet.set_row(number, 15 * (1 + max(lengths) // (widest - 8)))
                number += 1
            number += 1
        for column, width in widths.items():
            sheet.set_column(column, column, min(width + 2, widest))

    def add_model(self, model: Model, course: str) -> None:
        """The named cells on one sheet, and the yearly columns on theirs."""
        sheet = self._sheet("Model")
        self.put(sheet, 0, 0, capitalised(course), bold=True, font_size=12)
        self.put(sheet, 1, 0, "Change a blue cell, and the results and the yearly sheets follow.")
        self.put(
            sheet, 2, 0, "The design stays fixed, and so does any price that was set by the rate."
        )
        row = 3
        for part in ("Results", "Inputs"):
            for column, heading in enumerate([part, "Value", "Unit", "Name in formulas"]):
                side = {"align": "right"} if column == 1 else {"indent": min(column, 1)}
                self.put(sheet, row + 1, column, heading, **_HEADING, **side)
            cells = {name: cell for name, cell in model.cells.items() if cell.sheet == part}
            row += 1
            for name, cell in cells.items():
                row += 1
                style = {"bold": part == "Results"} if cell.formula else {"font_color": "#0000FF"}
                for column, text in ((0, cell.title), (2, cell.unit), (3, name)):
                    self.put(sheet, row, column, text, indent=min(column, 1))
                formula = cell.formula and model.resolved(cell)
                self._live(sheet, row, 1, cell.value, formula, num_format=cell.style, **style)
                self.file.define_name(name, f"=Model!$B${row + 1}")
            row += 1
        sheet.set_column(0, 0, 46)
        sheet.set_column(1, 3, 18)
        for name in ("Cash flow", "Financing", "Timing"):
            if not (columns := [each for each in model.columns.values() if each.sheet == name]):
                continue
            sheet = self._sheet(name)
            sheet.freeze_panes(1, 1)
            sheet.set_column(1, len(columns), 16)
            sheet.set_row(0, 62)
            for column, entry in enumerate(columns):
                title = f"{entry.title} ({entry.unit})" if entry.unit else entry.title
                self.put(sheet, 0, column, title, **_HEADING, align="right")
                for year, value in enumerate(entry.value):
                    formula = entry.formula and model.resolved(entry, year)
                    self._live(sheet, year + 1, column, value, formula, num_format=entry.style)

    def _live(
        self, sheet: Any, row: int, column: int, value: Any, formula: str, **style: Any
    ) -> None:
        if formula:
            saved = "" if plain(value) is None else plain(value)
            sheet.write_formula(row, column, formula, self.style(**style, align="right"), saved)
        else:
            self.put(sheet, row, column, value, **style, align="right")
