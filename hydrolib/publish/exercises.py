"""A part's hand exercises with each student's own numbers: sheets, solutions and a marking key."""

import html
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from latex2mathml.converter import convert
from nbformat.v4 import new_notebook
from openpyxl import Workbook
from openpyxl.styles import Font, PatternFill

from hydrolib.display.exercises import variant
from hydrolib.display.shown import STYLE
from hydrolib.files.scratch import scratch_folder
from hydrolib.publish import chapters
from hydrolib.publish.articles import bare, mathematics, parsed, units_as_text
from hydrolib.publish.execute import execute
from hydrolib.publish.press import Press, press
from hydrolib.record import Result
from hydrolib.words import unit_text

_HAND = re.compile(r"(?ms)^```\{code-cell\}[^\n]*\n:tags: \[given\b.*?^```\{solution-end\}\n```\n")
_EQUATION = re.compile(r"(?ms)^\$\$.*?\$\$(?: *\(([\w:-]+)\))?$")
_SOLUTION = "```{solution-start}"
_ROOT = re.compile(r"<msqrt>((?:(?!</?msqrt>).)*)</msqrt>")
#: How often numbers are drawn again that the book or another student has.
_TRIES = 20
_LEAD = (
    'Name: <span class="blank"></span> Give each answer in the unit that is shown, to at least '
    "three significant figures. Use the space under a question for your working and your words."
)
_LOOK = """
body { font: 11pt/1.45 system-ui, sans-serif; margin: auto; max-width: 44rem; padding: 1rem; }
section { border-top: 1px solid #999; break-inside: avoid; margin-top: 1rem; }
math { font-family: "Cambria Math", "STIX Two Math", "DejaVu Math TeX Gyre", math; }
.admonition-title { font-weight: 600; }
math[display] { margin: 0.6rem 0; } mtd { text-align: left; }
table { border-collapse: collapse; } td, th { border: 1px solid #bbb; padding: 0.2rem 0.6rem; }
.blank { border-bottom: 1px solid; display: inline-block; width: 8rem; }
@media print { .working { height: 2cm; } }
"""


@dataclass(frozen=True)
class Exercise:
    """A hand exercise, as a notebook of its own."""

    page: str
    #: Its number in the book, and how many exercises stand before it in its chapter.
    name: str
    before: int
    source: str


@dataclass(frozen=True)
class Worked:
    """An exercise executed on one set of numbers, and its answers with their tolerances."""

    name: str
    cells: list[Any]
    answers: list[tuple[Result, float]]


def hand_exercises(part: str) -> Iterator[Exercise]:
    """Those of a part, in the book's order. An equation follows the first that refers to it."""
    toc, printed = chapters.contents(), set[str]()
    for page in (page for page in chapters.pages(toc) if page.split("/")[1] == part):
        text, number = chapters.read(page), chapters.numbers(toc).get(page)
        for found in _HAND.finditer(text):
            labels = set(re.findall(r"\{eq\}`([^`]+)`", found[0])) - printed
            printed |= labels
            cited = "".join(f"{e[0]}\n\n" for e in _EQUATION.finditer(text) if e[1] in labels)
            source = text[: text.index("\n---\n") + 5] + found[0]
            before = text.count("```{exercise}", 0, found.start())
            name = ".".join(str(figure) for figure in (number, before + 1) if figure)
            yield Exercise(page, name, before, source.replace(_SOLUTION, cited + _SOLUTION))


def _asked(cells: list[Any]) -> str:
    """What the question shows, which tells one set of numbers from another."""
    shown = (cell.get("outputs", cell.source) for cell in cells)
    return "".join(map(str, shown)).partition(_SOLUTION)[0]


def work(exercise: Exercise, students: int, seed: int) -> Iterator[Worked]:
    """The exercise for each student, on numbers that no other has, while there are such."""
    taken = {_asked(execute(exercise.page, exercise.source).cells)}
    for student in range(1, students + 1):
        for attempt in range(_TRIES):
            with variant(seed, student, f"{exercise.page} {exercise.before} {attempt}") as drawn:
                cells = execute(exercise.page, exercise.source).cells
            if _asked(cells) not in taken:
                break
        taken.add(_asked(cells))
        yield Worked(exercise.name, cells, drawn.answers)


def _mathml(formula: Any) -> str:
    """A sheet is handed out alone, so it cannot load MathJax."""
    latex, number = mathematics(formula)
    latex = re.sub(r"\{(aligned|split)\}", "{align*}", latex).replace(r"\\[1ex]", r"\\")
    if number:
        latex += rf"\qquad \text{{{number}}}"
    markup = convert(units_as_text(latex), display="block" if formula.name == "div" else "inline")
    # With no font for mathematics a root sign does not stretch, and seems to cover a numerator.
    power = r"<msup><mrow><mo>(</mo>\1<mo>)</mo></mrow><mn>1/2</mn></msup>"
    return _ROOT.sub(lambda root: root.expand(power) if "<mfrac>" in root[1] else root[0], markup)


def _set(exercises: list[Worked], running: Press) -> Iterator[tuple[str, str]]:
    """Each question of one student's sheet, and its solution, in HTML."""
    cells = [cell for worked in exercises for cell in worked.cells]
    for number, cell in enumerate(cells):
        cell.id, cell.metadata.tags = f"cell-{number}", ["remove-input"]
    text = bare(running.article(new_notebook(cells=cells)))
    for title in text.select(".solution > .admonition-title"):
        title.string = "Solution"
    for number, worked in zip(text.select(".caption-number"), exercises, strict=True):
        number.string = f"Exercise {worked.name}"
    for formula in text.select(".math"):
        formula.replace_with(parsed(_mathml(formula)))
    for part in text(["a", "section"]):
        part.unwrap()
    question = ""
    for part in text.find_all(recursive=False):
        if "solution" in part.get("class", []):
            yield question, str(part)
            question = ""
        else:
            question += str(part)


def _page(title: str, lead: str, sections: list[str]) -> str:
    body = "".join(f"<section>{part}</section>" for part in sections)
    # Printed pages come apart, so each carries the title.
    letters = "".join(letter if letter.isalnum() else f"\\{ord(letter):06x}" for letter in title)
    margin = f'@page {{ @bottom-center {{ content: "{letters}, page " counter(page); }} }}'
    title = html.escape(title)
    return (
        f'<!DOCTYPE html><html lang="en"><meta charset="utf-8"><title>{title}</title>'
        f'<meta name="viewport" content="width=device-width">{STYLE}<style>{_LOOK}{margin}</style>'
        f"<h1>{title}</h1><p>{lead}</p>{body}</html>\n"
    )


def _blanks(worked: Worked) -> str:
    return '<div class="working"></div>' + "".join(
        f'<p>{html.escape(result.label)}: <span class="blank"></span> '
        f"{html.escape(unit_text(result.unit))}</p>"
        for result, _ in worked.answers
    )


def _write_key(sets: list[list[Worked]], path: Path) -> None:
    book = Workbook()
    key, marks = book.worksheets[0], book.create_sheet("Marks")
    key.title = "Key"
    key.append(["Sheet", "Exercise", "Asked", "Answer", "Unit", "Tolerance", "Student's", "Mark"])
    marks.append(["Sheet", "Marks", "Out of"])
    for student, exercises in enumerate(sets, start=1):
        for worked, (result, share) in ((w, a) for w in exercises for a in w.answers):
            row, value = key.max_row + 1, result.value
            if isinstance(value, str):
                allowed, right = None, f"TRIM(G{row})=D{row}"
            else:
                # An answer that is rounded as the solution rounds it is always right.
                value = float(value)
                allowed = max(share * abs(value), 0.5 * 10.0**-result.digits if share else 1e-9)
                right = f"IFERROR(ABS(VALUE(G{row})-D{row})<=F{row},FALSE)"
            mark = f'=IF(G{row}="","",IF({right},1,0))'
            unit = unit_text(result.unit)
            key.append([student, worked.name, result.label, value, unit, allowed, None, mark])
            key.cell(row, 7).fill = PatternFill("solid", fgColor="FFF2CC")
        total = f"=SUMIF(Key!A:A,A{student + 1},Key!H:H)"
        marks.append([student, total, sum(len(worked.answers) for worked in exercises)])
    for sheet in book:
        sheet.freeze_panes = "A2"
        for cell in sheet[1]:
            cell.font = Font(bold=True)
            sheet.column_dimensions[cell.column_letter].width = 44 if cell.value == "Asked" else 14
    book.save(path)


def write_sets(part: str, title: str, students: int, seed: int, folder: Path) -> int:
    """Write ``sheets``, ``solutions`` and ``key.xlsx``, and say how many exercises each has."""
    by_exercise = [list(work(exercise, students, seed)) for exercise in hand_exercises(part)]
    sets = [list(exercises) for exercises in zip(*by_exercise, strict=True)]
    for kind in ("sheets", "solutions"):
        (folder / kind).mkdir()
    with scratch_folder() as scratch, press(scratch) as running:
        texts = [list(_set(exercises, running)) for exercises in sets]
    for student, (exercises, text) in enumerate(zip(sets, texts, strict=True), start=1):
        name = f"{student:0{len(str(students))}}.html"
        sheet = [asked + _blanks(w) for (asked, _), w in zip(text, exercises, strict=True)]
        solved = ["".join(both) for both in text]
        pages = {
            "sheets": _page(f"{title}: sheet {student}", _LEAD, sheet),
            "solutions": _page(f"{title}: solutions to sheet {student}", f"Seed {seed}.", solved),
        }
        for kind, page in pages.items():
            (folder / kind / name).write_text(page, encoding="utf-8")
    _write_key(sets, folder / "key.xlsx")
    return len(by_exercise)
