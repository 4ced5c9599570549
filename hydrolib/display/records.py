"""Published figures beside ours."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from hydrolib.display.headlines import answer_cards
from hydrolib.display.links import (
    chapter_of,
    entry_anchor,
    finding_anchor,
    to_chapter,
    to_entry,
    to_finding,
)
from hydrolib.display.shown import NOTHING, Link, Shown, folded, joined, paragraph
from hydrolib.display.tables import Digits, table
from hydrolib.record import Entry, Finding, Record
from hydrolib.record.entries import CAUSE_UNKNOWN, REACHES, VERDICTS
from hydrolib.studies import Study
from hydrolib.studies.case import as_told, on_source_inputs
from hydrolib.words import capitalised, listed, num, unit_text

__all__ = [
    "answer_cards",
    "count_table",
    "effect_table",
    "full_record",
    "open_points",
    "ranked_errata",
]

_LONG = 40
_NOT_APPLICABLE = paragraph("The published figures do not apply to these inputs.", "aside")


def _printed(entry: Entry) -> str:
    number = entry.printed_number
    return entry.printed if number is None else Digits(float(number), entry.decimals)


def _ours(entry: Entry) -> str | None:
    if entry.computed is None or isinstance(entry.computed, str):
        return entry.computed
    whole = entry.decimals <= 0 and entry.computed.is_integer()
    return Digits(entry.computed, 0 if whole else max(entry.decimals + 1, 0))


def _remark(entry: Entry) -> tuple[tuple[Finding, ...], str]:
    arithmetic = ["It tests arithmetic, and no method."] if entry.tests != "method" else []
    return entry.findings, " ".join(entry.caveats + arithmetic)


def _is_open(entry: Entry) -> bool:
    return any(finding.kind == "open question" for finding in entry.findings)


def _otherwise(entry: Entry) -> str | None:
    return _ours(replace(entry, computed=entry.otherwise))


def _other_values(entries: Sequence[Entry]) -> dict[str, list[str | None]]:
    """A column for ours on an open question's other reading, or without the source's rounding."""
    kinds = {_is_open(entry) for entry in entries if entry.otherwise is not None}
    title = " or ".join("other reading" if is_open else "unrounded" for is_open in sorted(kinds))
    return {f"Ours, {title}": list(map(_otherwise, entries))} if kinds else {}


def _entry_table(
    caption: str, entries: Sequence[Entry], names: Iterable[str], **more: Any
) -> Shown:
    """Long notes repeat down a table, so each stands once under it, by its number."""
    study = entries[0].study
    remarks = dict.fromkeys(remark for remark in map(_remark, entries) if any(remark))
    notes = {remark: number for number, remark in enumerate(remarks, 1)}

    def verdict(entry: Entry) -> str:
        note = notes.get(_remark(entry))
        words = f"{entry.verdict}\xa0({note})" if note else entry.verdict
        return Link(words, to_finding(study, _main(entry))) if entry.findings else words

    columns = {
        "Figure": list(names),
        "Printed": [_printed(entry) for entry in entries],
        "Ours": [_ours(entry) for entry in entries],
        **_other_values(entries),
        "Unit": [unit_text(entry.unit) for entry in entries],
        "Diff.": ([entry.difference for entry in entries], "%", 2),
        "Verdict (note)": [verdict(entry) for entry in entries],
    }
    shown = table(caption, columns | more)
    for (findings, rest), number in notes.items():
        links = [part for f in findings for part in (Link(f.sentence, to_finding(study, f)), " ")]
        shown += joined(f"({number}) ", *links, rest, kind="note")
    return shown


def _main(entry: Entry) -> Finding:
    """The finding that most explains why the printed figure is not ours: a slip, if any does."""
    return min(entry.findings, key=lambda finding: (finding.kind != "slip", _rank(finding)))


def _rank(finding: Finding) -> tuple[int, float]:
    return list(REACHES).index(finding.reach), -abs(finding.shift)


def compare(study: Study[Any], figures: dict[str, str], *, root: str = "../") -> Shown:
    """A few published figures beside ours. ``figures`` maps a name for the reader to an entry's id.

    On any other inputs than the source's it says that they do not apply.
    """
    if not on_source_inputs(study):
        return _NOT_APPLICABLE
    entries = study.record.select(*figures.values()).require().entries
    names = (
        Link(f"{name} ({entry.source})", to_entry(entry))
        for name, entry in zip(figures, entries, strict=True)
    )
    shown = _entry_table("The source's figures beside ours", entries, names)
    return replace(shown, html=shown.html.replace('href="../', f'href="{root}'))


def _finding(finding: Finding, study: Study[Any], *, anchored: bool = False) -> Shown:
    """A finding with the figure that it discusses. On the errata page it is ``anchored``."""
    touched = [entry for entry in study.record if finding in entry.findings]
    name, id = finding.shows
    entry = study.record[id] if id else touched[0]
    unit = f"\xa0{unit_text(entry.unit)}".rstrip().replace("\xa0°", "°")
    figures = f": printed {_printed(entry)}{unit}; ours {_ours(entry)}{unit}"
    if entry.otherwise is not None:
        other = f"{_otherwise(entry)}{unit}"
        if _is_open(entry):
            figures += f", or {other} on the other reading"
        else:
            figures += f" rounding as the source does, and {other} with no rounding at all"
    figures += f". It touches {len(touched):,} figures. " if len(touched) > 1 else ". "
    if finding.kind == "slip" and all(each.slipped is None for each in touched):
        figures += f"{CAUSE_UNKNOWN} "
    kind = "" if finding.kind == "slip" else f"{finding.kind.capitalize()}, not an erratum. "
    anchor = finding_anchor(study.name, finding) if anchored else ""
    title = Link(finding.sentence, to_finding(study.name, finding), anchor)
    figure = Link(f"{capitalised(name or entry.id)} ({entry.source})", to_entry(entry))
    back = [Link("Read the chapter.", to_chapter(study, entry))] if anchored else []
    shown = joined(title, " ", finding.account, kind="text")
    shown += joined(kind, figure, figures, *back, kind="note")
    return Shown(f'<div class="hl-finding">{shown.html}</div>', shown.text.replace("\n\n", " "))


def errata(study: Study[Any], *patterns: str) -> Shown:
    """The slips and open points behind the entries whose ids match, with cause and effect."""
    if not on_source_inputs(study):
        return paragraph("The source's slips are listed only on its own inputs.", "aside")
    chosen = study.record.select(*patterns or ["*"])
    return sum((_finding(f, study) for f in chosen.findings + chosen.questions), NOTHING)


def _ranked(studies: Iterable[Study[Any]], *, slips: bool) -> list[tuple[Finding, Study[Any]]]:
    """First by how far each reaches, then by how much it moves its study's measure."""
    found = [
        (finding, study)
        for study in studies
        for finding in (study.record.findings if slips else study.record.questions)
    ]
    return sorted(found, key=lambda pair: _rank(pair[0]))


def _folded_findings(found: Iterable[tuple[Finding, Study[Any]]]) -> Shown:
    folds = (folded(f"{s.title}: {f.title}", _finding(f, s, anchored=True)) for f, s in found)
    return sum(folds, NOTHING)


def ranked_errata(studies: Iterable[Study[Any]], reach: str) -> Shown:
    """All the studies' slips of one reach, the one that moves its study's measure most first."""
    found = [pair for pair in _ranked(studies, slips=True) if pair[0].reach == reach]
    return _folded_findings(found) if found else paragraph("We found none.")


def open_points(studies: Iterable[Study[Any]]) -> Shown:
    """What the sources leave open or round, each with both outcomes."""
    return _folded_findings(_ranked(studies, slips=False))


def effect_table(studies: Sequence[Study[Any]]) -> Shown:
    """What each slip or open point that moves a headline result does to its decision."""
    found = _ranked(studies, slips=True) + _ranked(studies, slips=False)
    found = [pair for pair in found if pair[0].reach != "local"]
    found.sort(key=lambda pair: (pair[0].reach != "decision", -abs(pair[0].shift)))
    columns = {
        "Finding": [Link(f"{s.title}: {f.title}", to_finding(s.name, f)) for f, s in found],
        "Kind": [
            f"{f.kind}, perhaps of the extraction" if f.extraction else f.kind for f, _ in found
        ],
        "Change": ([finding.shift for finding, _ in found], "%", 1),
        "Decision": ["turns on it" if f.reach == "decision" else "stands" for f, _ in found],
    }
    caption = "What each finding alone does to the measure by which its study decides"
    measures = listed([f"{s.case.measure} at {s.title}" for s in studies if s.case])
    shown = table(caption, columns, alert=[finding.reach == "decision" for finding, _ in found])
    return shown + paragraph(
        f"The measures are {measures}. A change of 0.0 is too small to show, or falls on another "
        "of the study's main results."
    )


def _counts(caption: str, studies: Sequence[Study[Any]], records: list[Record]) -> Shown:
    counts = {"Figures": [len(record) for record in records]}
    counts |= {v.capitalize(): [record.counts[v] for record in records] for v in VERDICTS}
    columns: dict[str, Any] = {"Study": [study.title for study in studies]}
    total = {"Study": "All"} | {name: sum(values) for name, values in counts.items()}
    columns |= {name: (values, "", 0) for name, values in counts.items()}
    return table(caption, columns, total=total if len(studies) > 1 else None)


def count_table(studies: Sequence[Study[Any]]) -> Shown:
    """How many figures of each study have each verdict. Raises if any fails its verdict."""
    records = [study.record.require() for study in studies]
    once = "with a table's column counted once"
    methods = _counts(f"Tests of a method, {once}", studies, [r.distinct() for r in records])
    sums = [record.distinct("arithmetic") for record in records]
    rest = _counts(f"Tests of arithmetic alone, {once}", studies, sums)
    rest += _counts("Every printed figure, cell by cell", studies, records)
    return methods + folded("The tests of arithmetic, and the count cell by cell", rest)


def _place(entry: Entry) -> str:
    """Sorts Table 3.9 before Table 3.10, and keeps the order of one table's parts."""
    return re.sub(r"\d+", lambda number: number[0].zfill(4), entry.source.partition(",")[0])


def full_record(study: Study[Any]) -> Shown:
    """Every entry, under a line for each table or section of the source."""
    record = study.record.require()
    widened = sum(entry.widened and entry.verdict == "reproduced" for entry in record)
    shown = count_table([study]) + paragraph(
        f"Counted cell by cell, {num(widened, '', 0)} reproduced figures need the allowance for "
        "the source's own rounding; each has a note that says why. The errata come from "
        f"{len(record.findings)} slips. Open a line to see its figures. A figure's "
        "name is its address, and its verdict leads to the cause."
    )
    sources: dict[str, list[Entry]] = {}
    main = study.case.headline(as_told(study))
    sizes = Counter(entry.source for entry in record)
    for entry in sorted(record, key=_place):
        # A long table's results stand apart from its rows, so that they can be found.
        in_rows = sizes[entry.source] > _LONG and entry.column
        sources.setdefault(f"{entry.source}, row by row" if in_rows else entry.source, []).append(
            entry
        )
    for source, entries in sorted(
        sources.items(), key=lambda s: (_place(s[1][0]), s[0].endswith("by row"))
    ):
        summary = f"{source}: {Record(tuple(entries)).summary}"
        names = (Link(e.id, f"#{entry_anchor(e)}", entry_anchor(e)) for e in entries)
        chapters = [
            Link(chapter_of(study, e).replace("-", " "), to_chapter(study, e)) for e in entries
        ]
        rows = _entry_table(source, entries, names, Chapter=chapters)
        if any(entry.id == main.entry for entry in entries):
            words = f"{main.entry} is the study's headline figure. Corrected, it is {main.ours}."
            rows = paragraph(words, "verdict") + rows
        shown += folded(summary, rows)
    return shown
