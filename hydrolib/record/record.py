"""A study's calculation record, and the means to write one."""

import csv
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fnmatch import translate
from pathlib import Path
from typing import Any

import numpy as np

from hydrolib.errors import InputError, suggest
from hydrolib.frames import frame
from hydrolib.record.entries import (
    INDICATIVE_BAND,
    VERDICTS,
    Entry,
    Finding,
    Verdict,
    VerificationError,
)
from hydrolib.record.outcomes import magnitude

_Printed = dict[str, dict[str, str]]
_LEAST_FAVOURABLE = ("erratum", "unverifiable", "indicative", "reproduced")


@dataclass(frozen=True)
class Record:
    """Every figure that a study derives, each with its verdict."""

    entries: tuple[Entry, ...]

    def __iter__(self) -> Iterator[Entry]:
        return iter(self.entries)

    def __len__(self) -> int:
        return len(self.entries)

    def __getitem__(self, id: str) -> Entry:
        return self.select(id).entries[0]

    def select(self, *patterns: str) -> "Record":
        """The entries whose id matches, in the patterns' order. ``*`` matches anything."""
        chosen: list[Entry] = []
        for pattern in patterns:
            matches = re.compile(translate(pattern)).match
            found = [entry for entry in self if matches(entry.id)]
            if not found:
                fix = suggest(pattern, (entry.id for entry in self))
                raise InputError(f"the record has no entry '{pattern}'. {fix:.200}")
            chosen += found
        return Record(tuple(chosen))

    @property
    def counts(self) -> dict[str, int]:
        """How many entries have each verdict."""
        return {verdict: sum(e.verdict == verdict for e in self) for verdict in VERDICTS}

    @property
    def summary(self) -> str:
        """The counts in words."""
        return ", ".join(
            f"{n:,}\xa0{'errata' if verdict == 'erratum' and n > 1 else verdict}"
            for verdict, n in self.counts.items()
            if n
        )

    @property
    def findings(self) -> list[Finding]:
        """The source's slips, in the order that it makes them."""
        return [finding for finding in self._found() if finding.kind == "slip"]

    @property
    def questions(self) -> list[Finding]:
        """What the source leaves open or rounds, which are not slips."""
        return [finding for finding in self._found() if finding.kind != "slip"]

    def _found(self) -> list[Finding]:
        return list(dict.fromkeys(finding for entry in self for finding in entry.findings))

    def distinct(self, tests: str = "method") -> "Record":
        """The tests of a ``"method"``, or of ``"arithmetic"``, with a table's column counted once.

        A column is stood for by its entry with the least favourable verdict.
        """
        chosen: dict[str, Entry] = {}
        for entry in sorted(self, key=lambda entry: _LEAST_FAVOURABLE.index(entry.verdict)):
            if entry.tests == tests:
                chosen.setdefault(entry.column or entry.id, entry)
        ids = {entry.id for entry in chosen.values()}
        return Record(tuple(entry for entry in self if entry.id in ids))

    def to_frame(self) -> Any:
        """A pandas DataFrame with a row for each entry. Each has its own ``unit``."""
        rows = [entry.as_json() for entry in self]
        return frame({name: [row[name] for row in rows] for name in (rows[0] if rows else ())})

    @property
    def failures(self) -> list[str]:
        """A line for each entry that does not meet its verdict."""
        return [
            f"{e.study} {e.id} ({e.source}): printed {e.printed}, {e.verdict}, but {failure}"
            for e in self
            if (failure := e.failure)
        ]

    def require(self) -> "Record":
        """This record, if every entry meets its verdict. Otherwise raise."""
        if failures := self.failures:
            raise VerificationError("\n".join(failures))
        return self


def printed_table(path: Path) -> _Printed:
    """A transcribed table as ``{column: {row: figure}}``. The first column labels the rows."""
    with path.open(encoding="utf-8", newline="") as file:
        header, *rows = csv.reader(file)
    return {
        name: {row[0]: row[index] for row in rows} for index, name in enumerate(header[1:], start=1)
    }


def printed_tables(beside: str, name: str = "table{}.csv") -> Callable[[Any], _Printed]:
    """A reader of the tables that stand beside a module's file, by their numbers."""
    return lambda number: printed_table(Path(beside).parent / name.format(number))


class Recorder:
    """Collects a study's entries. Set :attr:`source`, then add the figures printed there.

    ``printed`` is text, so that its precision is kept. A figure rounded to tens or coarser is
    written with an exponent: 571,550 as ``5.7155e5``. ``ours`` is a quantity, a ratio or a word.
    """

    def __init__(self, study: str) -> None:
        self.study = study
        self.source = ""
        self._entries: dict[str, Entry] = {}

    def _add(
        self, verdict: Verdict, id: str, printed: str, ours: Any, unit: str, **details: Any
    ) -> None:
        if id in self._entries:
            raise VerificationError(f"{self.study}: the id {id} is used twice")
        self._entries[id] = Entry(
            self.study, id, self.source, printed, _number(ours, unit), unit, verdict, **details
        )

    def reproduced(
        self, id: str, printed: str, ours: Any, unit: str = "", *, rounding: str = ""
    ) -> None:
        """Ours agrees to the printed precision, or within the stated ``rounding``."""
        self._add("reproduced", id, printed, ours, unit, rounding=rounding)

    def erratum(
        self,
        id: str,
        printed: str,
        ours: Any,
        unit: str,
        *findings: Finding,
        slipped: Any,
        rounding: str = "",
        otherwise: Any = None,
    ) -> None:
        """Ours differs; ``slipped``, computed with the source's slip, gives the printed figure."""
        if all(finding.kind != "slip" for finding in findings):
            raise VerificationError(f"{self.study}: the erratum {id} names no slip")
        details = {"findings": findings, "slipped": _number(slipped, unit), "rounding": rounding}
        self._add("erratum", id, printed, ours, unit, otherwise=_number(otherwise, unit), **details)

    def open(
        self,
        id: str,
        printed: str,
        ours: Any,
        unit: str,
        *findings: Finding,
        otherwise: Any,
        rounding: str = "",
    ) -> None:
        """Reproduced on the source's own choice or rounding; ``otherwise`` is ours without it."""
        details = {"findings": findings, "otherwise": _number(otherwise, unit)}
        self._add("reproduced", id, printed, ours, unit, rounding=rounding, **details)

    def indicative(
        self, id: str, printed: str, ours: Any, unit: str = "", *, stand_in: str
    ) -> None:
        """Ours rests on a stand-in for unprinted data. Beyond the band, it verifies nothing."""
        self._add("indicative", id, printed, ours, unit, remark=stand_in)
        entry = self._entries[id]
        if stand_in and entry.computed is not None and not entry.within_band:
            how = f"by more than {100 * INDICATIVE_BAND:g}\xa0%"
            remark = f"{stand_in} Ours differs {how}, so the stand-in cannot test this figure."
            if entry.printed_number is None:
                remark = remark.replace(f" {how}", "")
            self._entries[id] = replace(entry, verdict="unverifiable", remark=remark)

    def unverifiable(self, id: str, printed: str, unit: str = "", *, lacks: str) -> None:
        """The source lacks what is needed."""
        self._add("unverifiable", id, printed, None, unit, remark=lacks and f"Lacking: {lacks}")

    def column(
        self,
        id: str,
        printed: Mapping[str, str],
        ours: Any,
        unit: str = "",
        *,
        rounding: str = "",
        skip: Sequence[str] = (),
    ) -> None:
        """A reproduced entry, ``id.row``, for each cell but the blank and the skipped."""
        for (row, figure), value in zip(printed.items(), ours, strict=True):
            if figure and row not in skip:
                details = {"rounding": rounding, "column": f"{id}.*"}
                self._add("reproduced", f"{id}.{row}", figure, value, unit, **details)

    def record(self, arithmetic: Sequence[str] = (), columns: Sequence[str] = ()) -> Record:
        """The record. Ids that match one of ``arithmetic`` test no method, and those that match
        one of ``columns`` are one column of a table."""
        whole, entries = Record(tuple(self._entries.values())), dict(self._entries)
        for entry in whole.select(*arithmetic):
            entries[entry.id] = replace(entry, tests="arithmetic")
        # A cell that was entered by itself belongs to its column all the same.
        entered = dict.fromkeys(entry.column for entry in whole if entry.column)
        for pattern in [*entered, *columns]:
            for entry in whole.select(pattern):
                if pattern in columns or not entry.column:
                    entries[entry.id] = replace(entries[entry.id], column=pattern)
        return Record(tuple(entries.values()))


def _number(value: Any, unit: str) -> float | str | None:
    # A plain number needs no pint, which matters over thousands of table cells.
    if not (isinstance(value, int | float | np.number) and unit == ""):
        value = magnitude(value, unit)
    return value if value is None or isinstance(value, str) else float(value)
