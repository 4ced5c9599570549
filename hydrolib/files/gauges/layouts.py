"""Where a record stands in a sheet. The usual layout has a row for each date."""

import re
from collections import Counter
from dataclasses import dataclass

import numpy as np

from hydrolib.errors import InputError
from hydrolib.files import dates
from hydrolib.files.cells import Cell, Row, Rows, Sheet, shown
from hydrolib.files.dates import as_typed, is_date, read_dates, step_of
from hydrolib.files.gauges import calendars, contents
from hydrolib.files.gauges.agencies import ZRXP_FIELD, identify
from hydrolib.files.gauges.grids import DAY_TITLES, MONTH_TITLES, YEAR_TITLES, Grid, find_grid
from hydrolib.files.gauges.table import Readings, Table
from hydrolib.files.gauges.units import flow_unit, unit_in_title
from hydrolib.files.headers import folded, key, known_unit, plain
from hydrolib.files.limits import HEADER_ROWS, PREAMBLE_ROWS, past_limit
from hydrolib.files.numbers import is_number
from hydrolib.files.sheets import NotFound
from hydrolib.files.totals import is_remark

_DATE_TITLE = re.compile(r"date|datum|fecha|^data$|^time|^zeit|^day$|^month$|^period$|^yyyy")
_CLOCK = re.compile(r"(?i)\d\d?:\d\d(?::\d\d)?(?: ?[ap]m)?")
_HOURS = ("hour", "hh", "hora", "heure", "stunde", "time", "hourending")
_MINUTES = ("minute", "minuto", "mi")
#: What labels a mean over some years, under a record.
_PERIOD = re.compile(r"(?:1[6-9]|2[01])\d\d(?: ?(?:[-–/]|to) ?\d{4}(?: \D+)?)?")
#: A row of field formats, as in an RDB file.
_FORMAT = re.compile(r"\d*[sdn]")
#: So many dated rows in a run are the record itself, and no part of its preamble.
_RUN = 50


@dataclass(frozen=True)
class Columns:
    """Dates down the sheet, in one column or in columns for year, month and day."""

    sheet: Sheet
    start: int
    date_columns: tuple[int, ...]
    serial: bool = False

    def readings(
        self, column: str | None, site: str | None, water_year: str | None, order: str | None
    ) -> Readings:
        table, units, free, typed = self.dated_table()
        said, used = contents.keep_flow_rows(identify(table), site, column)
        taken, texts = self.stamp_texts(table)
        for index in free:
            self._add_unit(table, units, index)
        index = contents.choose_column(
            table, [i for i in free if i not in taken], None if used else column
        )
        meaning = table.means.get(index, table.titles[index])
        stated = [unit_in_title(meaning)[1], contents.unit_beside(table), unit_in_title(said)[1]]
        unit = next(filter(flow_unit, stated), stated[0] or stated[1])
        contents.note_unfit(table, index, [*taken, index])
        if said or index in table.means:
            table.prose += [said, meaning]
        if len(typed) != len(texts) or len(taken) > len(self.date_columns):
            typed = as_typed(texts)
        if len(self.date_columns) > 1:
            titled = table.find(*calendars.WATER_YEAR_TITLES) == self.date_columns[0]
            row, years, months = table.body.numbers[0], typed["a"], typed["b"]
            typed["a"] = calendars.calendar_years(
                self.sheet, row, years, months, titled, water_year
            )
        return self.column(table, index, unit, texts, typed, order)

    def dated_table(self) -> tuple[Table, Row, range, np.ndarray]:
        """The rows with dates, the row of units, the columns for values, and the dates as typed."""
        table, units, headed = self._table()
        table.body, typed = self._dated(table, headed)
        # With no titles to go by, what stands before the date is a station's code.
        free = range(0 if headed else max(self.date_columns) + 1, len(table.titles))
        return table, units, free, typed

    def column(
        self,
        table: Table,
        index: int,
        unit: str,
        texts: np.ndarray,
        typed: np.ndarray,
        order: str | None,
    ) -> Readings:
        """One column's cells, with the stamps that the ``texts`` spell."""
        rows, cells = table.body.numbers, table.body.column(index)
        try:
            stamps = read_dates(self.sheet, rows, texts, typed, order)
        except InputError:  # each month may be padded to 31 rows
            kept = ~dates.no_such_day(typed, order)
            kept[~kept] = list(map(calendars.has_flow, cells[~kept]))
            rows, cells = rows[kept], cells[kept]
            stamps = read_dates(self.sheet, rows, texts[kept], typed[kept], order)
        calendars.refuse_swapped(self.sheet, rows, stamps.days)
        return Readings(table, table.titles[index], unit, rows, cells, stamps)

    def _table(self) -> tuple[Table, Row, bool]:
        """The table, its row of units, and whether it has a header."""
        sheet, body = self.sheet, self.sheet.rows[self.start :]
        above = list(sheet.rows[: self.start])
        units = above.pop() if len(above) > 1 and self._holds_units(*above[-2:]) else Row(0, [])
        width = int(np.median(body.widths[:HEADER_ROWS]))
        titles: list[Cell] = []
        if above and len(above[-1].cells) > 1 and not self._is_metadata(above[-1]):
            titles = above.pop().cells
        elif sheet.comments and sheet.separator.strip():
            titles = [*sheet.comments[-1].lstrip("# ").split(sheet.separator)]
            titles = titles if _is_header(Row(0, titles), self.date_columns[0]) else []
        if sheet.separator == " " and 0 < len(titles) != width:
            titles, words = self._regrouped(titles, body[0], width), " ".join(map(shown, titles))
            above.append(Row(0, [words]))
        headed = bool(titles)
        titles = titles or [f"column {i + 1}" for i in range(body.widths.max())]
        prose, beyond = prose_of(sheet, above), list(map(plain, titles[body.widths.max() :]))
        if any(": " in title for title in beyond):  # the station's details, after the titles
            titles, prose = titles[: -len(beyond)], prose + beyond
        return Table(sheet, list(map(plain, titles)), body, prose), units, headed

    def _regrouped(self, titles: list[Cell], first: Row, width: int) -> list[Cell]:
        """Spaces split a title from its unit, and a date from its time. Undo that, or give up."""
        joined: list[Cell] = re.findall(r"\S+(?: [(\[][^)\]]*[)\]])?", " ".join(map(shown, titles)))
        after = self.date_columns[-1] + 1
        if len(joined) == width - 1 and _CLOCK.fullmatch(shown(first.at(after))):
            joined.insert(after, "time")
        return joined if len(joined) >= width else []

    def _is_metadata(self, row: Row) -> bool:
        """A line such as "data, last, 2020-09-30", or "Unit: m3/s", above rows with no header."""
        titled = _DATE_TITLE.search(key(folded(row.at(self.date_columns[0]))))
        labelled = shown(row.cells[0]).endswith(":") and not titled
        return labelled or any(map(is_date, row.cells))

    def _holds_units(self, header: Row, row: Row) -> bool:
        if all(_FORMAT.fullmatch(shown(cell)) for cell in row.cells):
            return True
        cells = [
            plain(c) for i, c in enumerate(row.cells) if i not in self.date_columns and c != ""
        ]
        return (
            len(header.cells) > 1
            and bool(re.fullmatch(r"|units?|[ymdajt]+", key(row.at(self.date_columns[0]))))
            and any(flow_unit(c.strip("()[]")) or known_unit(c) is not None for c in cells)
        )

    def _add_unit(self, table: Table, units: Row, index: int) -> None:
        below, unit = plain(units.at(index)).strip("()[]"), unit_in_title(table.titles[index])[1]
        if _FORMAT.fullmatch(below):
            return
        if flow_unit(below) and flow_unit(unit) not in (None, flow_unit(below)):
            raise self.sheet.error(units, f"says {below}, but the header says {unit}. Keep one.")
        if not flow_unit(unit) and (flow_unit(below) or (not unit and known_unit(below))):
            table.titles[index] += f" ({below})"

    def _texts(self, body: Rows) -> np.ndarray:
        first, *rest = (body.texts(index) for index in self.date_columns)
        if self.serial:
            return dates.from_serials(first, self.sheet.epoch)
        if rest:  # the year may stand in its first row alone
            first = first[np.maximum.accumulate(np.where(first != "", np.arange(len(first)), 0))]
            for part in rest:
                first = first + "-" + part
            return np.array([text.replace(".0", "") for text in first], object)
        return first

    def _dated(self, table: Table, headed: bool) -> tuple[Rows, np.ndarray]:
        """The rows with dates. Totals, notes and small print go, and a bad date is an error."""
        body, texts = table.body, self._texts(table.body)
        typed = as_typed(texts)
        dated, first = typed["dated"], self.date_columns[0]
        last = np.flatnonzero(dated).max(initial=-1)
        for at in np.flatnonzero(~dated).tolist():
            row = body[at]
            cells = list(map(plain, row.cells))
            if _codes(cells) == _codes(table.titles) or ZRXP_FIELD.search(" ".join(cells)):
                continue
            if at > last and _PERIOD.fullmatch(plain(row.at(first))):
                table.notes.append(f"Row {row.number} is taken as a summary, and left out.")
                continue
            heading = len(cells) > 1 and re.match("#[A-Za-z][a-z]", cells[0])
            if at < last and (heading or _is_header(row, first)):
                cause = "starts a table with other columns or headings. Keep one table in the file."
                raise self.sheet.error(row, cause)
            figures = [i for i, cell in enumerate(row.cells) if is_number(cell) and i >= first]
            small_print = at > last and not (figures and shown(row.at(first))[:1].isdigit())
            if small_print and not (row.at(first) == "" and figures):
                if re.match(r"(?i)\(?units?\b", cells[0]):
                    table.prose.append(" ".join(cells))
            elif not _FORMAT.fullmatch(cells[0]) and (
                shown(row.at(first))[:1].isdigit() or (figures and not is_remark(row))
            ):
                raise dates.not_a_date(self.sheet, row.number, texts[at])
        if headed:
            self.sheet.check_width(Row(0, [*table.titles]), body[dated])
        return (body, typed) if dated.all() else (body[dated], typed[dated])

    def stamp_texts(self, table: Table) -> tuple[list[int], np.ndarray]:
        """The columns that hold the date and the time, and the two as one text."""
        taken, texts = list(self.date_columns), self._texts(table.body)
        hour, minute = table.find(*_HOURS), table.find(*_MINUTES)
        for index in (hour, taken[-1] + 1):
            if index is None or index in taken or re.search(r"\d:\d|\d{8} ?\d", texts[0]):
                continue
            times = table.body.texts(index)
            if index == hour and re.fullmatch(r"\d{1,4}", times[0]):
                minutes = "0" if minute is None else table.body.texts(minute)
                pairs = zip(times, np.broadcast_to(minutes, len(times)), strict=True)
                clocks = [f"{h[:-2]}:{h[-2:]}" if len(h) > 2 else f"{h}:{m:0>2}" for h, m in pairs]
                times = np.array(clocks, object)
            if _CLOCK.fullmatch(times[0]):
                return [*taken, index], texts + np.where(times == "", "", " " + times)
            if times[0] == "--:--":
                taken.append(index)
        return taken, texts


def _codes(titles: list[str]) -> list[str]:
    """A second site's block has the same titles, but for the numbers of its own series."""
    return [re.sub(r"^\d+_", "", title) for title in titles]


def prose_of(sheet: Sheet, rows: list[Row]) -> list[str]:
    joint = " " if sheet.separator == " " else ", "
    titles = [joint.join(shown(cell) for cell in row.cells if cell != "") for row in rows]
    return sheet.comments[:PREAMBLE_ROWS] + titles


def _is_header(row: Row, date_column: int) -> bool:
    titled = _DATE_TITLE.search(key(folded(row.at(date_column))))
    figures = any((is_number(c) and "_" not in shown(c)) or is_date(c) for c in row.cells)
    return bool(titled) and len(row.cells) > 1 and not figures


def _top(sheet: Sheet) -> list[Row]:
    """The preamble, and enough rows below it to show the layout."""
    rows, run = [], 0
    for row in sheet.rows[:PREAMBLE_ROWS]:
        rows.append(row)
        run = (
            run + 1 if any(not isinstance(c, str) or c[:1].isdigit() for c in row.cells[:4]) else 0
        )
        if run > _RUN:
            break
    return rows


def find_layout(sheet: Sheet) -> Columns | Grid:
    """How the sheet's record is laid out."""
    top = _top(sheet)
    footer = (" ".join(map(shown, row.cells)).strip() for row in sheet.rows[-5:])
    below = [line for line in footer if re.match(r"(?i)\(?units?\b", line)]
    for at in range(min(len(top), max(len(top) - _RUN + 1, _RUN))):
        if grid := find_grid(sheet, at):
            grid.table.prose += prose_of(sheet, top[:at]) + below
            return grid
        if found := _calendar_columns(sheet, at):
            return found
    if found := _date_column(sheet, top) or _bare_calendar(sheet, top):
        return found
    raise NotFound(
        f"{sheet.name}: has no dates with flows beside them. Give a column of dates such as "
        "2024-01-31 and a column of flows, or a row for each year under the months' names."
        + past_limit(len(top) + 1, PREAMBLE_ROWS)
    )


def _calendar_columns(sheet: Sheet, at: int) -> Columns | None:
    keys = [key(folded(cell)) for cell in sheet.rows[at].cells]
    calendar = set(keys) & set(YEAR_TITLES) or any(
        is_date(cell) for row in sheet.rows[at + 1 : at + 3] for cell in row.cells
    )
    parts = (YEAR_TITLES if calendar else calendars.WATER_YEAR_TITLES, MONTH_TITLES, DAY_TITLES)
    found = [next((i for i, k in enumerate(keys) if k in names), -1) for names in parts]
    if min(found[:2]) < 0:
        return None
    for start, row in enumerate(sheet.rows[at + 1 : at + 3], start=at + 1):
        year = re.fullmatch(r"\d+(?:\.0)?", plain(row.at(found[0])))
        if year and not any(map(is_date, row.cells[: max(found)])):
            return Columns(sheet, start, tuple(index for index in found if index >= 0))
    return None


def _bare_calendar(sheet: Sheet, top: list[Row]) -> Columns | None:
    """Year, month and perhaps day in columns that have no titles."""
    for start, row in enumerate(top):
        for first, cell in enumerate(row.cells[:-2]):
            if re.fullmatch(r"1[6-9]\d\d|2[01]\d\d", shown(cell)):
                for count in range(min(3, len(row.cells) - first - 1), 1, -1):
                    found = Columns(sheet, start, tuple(range(first, first + count)))
                    if _step(found, sheet.rows[start : start + _RUN]):
                        _refuse_two_months(found)
                        return found
    return None


def _refuse_two_months(layout: Columns) -> None:
    """Some services count months from the water year's start, and give the calendar's as well."""
    rows, month = layout.sheet.rows[layout.start :].spread(_RUN), layout.date_columns[1]
    others = range(layout.date_columns[-1] + 1, rows.widths.min())
    for index in others[1:]:
        pairs = [(plain(row.at(month)), plain(row.at(index))) for row in rows]
        if all(re.fullmatch(r"0?[1-9]|1[0-2]", text) for pair in pairs for text in pair):
            shifts = {(int(other) - int(own)) % 12 for own, other in pairs}
            if len(shifts) == 1 and shifts != {0}:
                raise InputError(
                    f"{layout.sheet.name}: has no header, and columns {month + 1} and {index + 1} "
                    "may both be months, one of them counted from the start of a water year. "
                    "Give calendar dates such as 2024-01-31."
                )


def _step(layout: Columns, rows: Rows) -> str | None:
    """Whether some rows are a run of days or of months."""
    texts = layout._texts(rows)
    try:
        return step_of(read_dates(layout.sheet, rows.numbers, texts, as_typed(texts), None).days)
    except ValueError:
        return None


def _date_column(sheet: Sheet, top: list[Row]) -> Columns | None:
    counts = Counter(i for row in top for i, cell in enumerate(row.cells) if is_date(cell))
    named = [
        i
        for row in top
        if not any(is_number(cell) and "_" not in shown(cell) for cell in row.cells)
        for i, cell in enumerate(row.cells)
        if _DATE_TITLE.search(key(folded(cell))) and not re.search(r"updat|modif|prod", key(cell))
    ]
    # A column of six-digit figures can look like months, so one that is titled as dates leads.
    choices = [(i, False) for i in sorted(counts, key=lambda i: (i not in named, -counts[i], i))]
    serials = [(i, True) for i in named if 2 * counts[i] < min(len(top), _RUN) - 5 or not counts[i]]
    for index, serial in serials + choices:
        for at, row in enumerate(top):
            cell, others = row.at(index), row.cells[:index] + row.cells[index + 1 :]
            count = re.fullmatch(r"\d{5}(?:[.,]\d+)?|\d{4}[.,]\d\d", plain(cell))
            if (count if serial else is_date(cell)) and any(map(is_number, others)):
                found = Columns(sheet, _first_row(top, at, index), (index,), serial)
                if serial or not _is_preamble(found, top):
                    return found
            elif serial and is_date(cell):
                break
    for index, _ in choices[:1]:  # a record may open with more gaps than the top has rows
        below = sheet.rows[len(top) :].spread(PREAMBLE_ROWS)
        dated = (row.cells for row in below if is_date(row.at(index)))
        if is_date(top[-1].at(index)) and any(any(map(is_number, c[index + 1 :])) for c in dated):
            return Columns(sheet, _first_row(top, len(top) - 1, index), (index,))
    return None


def _first_row(top: list[Row], at: int, index: int) -> int:
    while at and (is_date(cell := top[at - 1].at(index)) or re.match(r"\d+[-/.]\d", plain(cell))):
        at -= 1
    # A first row with a bad date must not pass for the header that stands above it.
    bare = (c for c in top[at - 1].cells if is_number(c) and re.fullmatch(r"\S*\d", shown(c)))
    return at - 1 if at > 1 and _is_header(top[at - 2], index) and any(bare) else at


def _is_preamble(layout: Columns, top: list[Row]) -> bool:
    """Whether these are a few dated lines, such as a gauge's history, above the record itself."""
    index = layout.date_columns[0]
    dated = [is_date(row.at(index)) for row in top[layout.start :]]
    length = dated.index(False) if False in dated else len(dated)
    if not length or True not in dated[length:]:
        return False
    run = layout.sheet.rows[layout.start : layout.start + length]
    between = top[layout.start + length]
    if shown(between.at(index))[:1].isdigit() or between.at(index) == "":
        return False  # a bad date, which is reported
    return (length == 1 and not _is_header(top[layout.start - 1], index)) or not _step(layout, run)
