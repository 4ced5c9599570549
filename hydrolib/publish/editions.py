"""The two things that are published: the book, and the record of one run."""

import json
import re
import shutil
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from hydrolib.files.output import whole_folder
from hydrolib.files.scratch import scratch_folder
from hydrolib.publish import chapters
from hydrolib.publish.pdf import print_pdf
from hydrolib.publish.programs import find_browser, find_pandoc
from hydrolib.publish.site import Site
from hydrolib.report import as_page, cover, sheet_files, sheets
from hydrolib.studies import Study
from hydrolib.studies.case import as_told

Report = Callable[[str], None]
COVER = "book/record/run"
#: The first page of a build of only some pages.
EXTRACT = "book/extract"
_IN_ITS_PLACE = """```{note}
These inputs give a plant of another shape than the book's chapter tells. In its place stands the
sheet of an owner's report, which states the results and explains less.
```"""


def build_book(
    out: Path,
    report: Report,
    *,
    only: Sequence[str] = (),
    solutions: bool = True,
    pdf: bool = False,
    draft: bool = False,
) -> None:
    """Execute every chapter, or ``only`` some pages, and write them to ``out``."""
    browser = find_browser() if pdf else None
    if only:
        texts = {EXTRACT: "# Pages of the book\n\n```{tableofcontents}\n```\n"}
        texts |= {p: chapters.with_links_within(chapters.read(p), p, only) for p in only}
        toc = chapters.in_a_row(texts)
    else:
        toc = chapters.contents()
        texts = {page: chapters.read(page) for page in chapters.pages(toc)}
    if not solutions:
        texts = {page: chapters.without_solutions(text) for page, text in texts.items()}
    with whole_folder(out, command="book") as folder, scratch_folder() as scratch:
        site = Site(scratch, toc)
        site.execute(texts, report, draft=draft)
        site.render(folder)
        for page in site.notebooks:
            site.write_notebook(page, folder / "_sources" / f"{page}.ipynb")
        if browser:
            print_pdf(
                browser, site.document(), site.made, folder / "book.pdf", site.title, site.title
            )


def chapter_for(page: str, study: Study[Any]) -> str:
    """A chapter for a what-if, or the sheet that takes its place, or nothing if neither applies."""
    name = Path(page).name
    if name not in study.omitted_chapters:
        return chapters.read(page)
    file = sheet_files(study.name).get(name)
    text = as_page(file, as_told(study)) if file else ""
    text = text.replace(f'"{study.name}", {{}})', f'"{study.name}", {{"method": "corrected"}})', 1)
    return re.sub(r"(?m)^# .*\n", rf"\g<0>\n{_IN_ITS_PLACE}\n", text, count=1)


def record_pages(study: Study[Any]) -> dict[str, str]:
    """The text of each page of a study's record, the first page first."""
    texts = {COVER: cover(study)}
    if study.is_own:
        texts |= {f"book/plant/{name}": text for name, text in sheets(study).items()}
    else:
        told = [p for p in chapters.pages(chapters.contents()) if f"book/{study.name}/" in p]
        if study.is_published and study.tells_case:
            told.append(f"book/record/{study.name}")
        for page in [*told, f"book/methods/{study.name}"]:
            if text := chapter_for(page, study):
                texts[page] = chapters.without_exercises(text)
    return {page: chapters.with_links_within(text, page, texts) for page, text in texts.items()}


def record_title(study: Study[Any]) -> str:
    return study.title if study.is_own else f"{study.title}: calculation record"


def build_record(
    study: Study[Any], out: Path, report: Report, *, pdf: bool = False, docx: bool = False
) -> None:
    """Execute a study's pages on its inputs, and write them to ``out`` with those inputs."""
    from hydrolib.publish.word import write_docx
    from hydrolib.publish.workbook import write_workbook

    browser, pandoc = find_browser() if pdf else None, find_pandoc() if docx else None
    texts = {p: chapters.on_inputs(text, "../inputs") for p, text in record_pages(study).items()}
    # A record may be built again in its own place, but not so that its inputs change.
    changed = [study.given.path] if study.given.edits else []
    with (
        whole_folder(out, command="run", sources=changed, carried=study.given.files) as draft,
        scratch_folder() as scratch,
    ):
        site = Site(scratch, chapters.in_a_row(texts), record_title(study))
        study.given.save(draft / "inputs")
        shutil.copytree(draft / "inputs", site.source / "book" / "inputs")
        site.execute(texts, report, study=study)
        site.render(draft)
        results = json.dumps(study.as_json(), indent=2, ensure_ascii=False, allow_nan=False)
        (draft / "results.json").write_text(results + "\n", encoding="utf-8")
        write_workbook(study, site.notebooks, draft / "results.xlsx")
        (draft / "notebooks").mkdir()
        for number, page in enumerate(site.notebooks):
            site.write_notebook(page, draft / "notebooks" / f"{number}-{Path(page).name}.ipynb")
        marks = [site.title, study.inputs.project.revision, study.fingerprint[:12]]
        footer = " · ".join(filter(None, marks))
        if browser:
            print_pdf(browser, site.document(), site.made, draft / "record.pdf", site.title, footer)
        if pandoc:
            write_docx(pandoc, site.document(), scratch, draft / "record.docx", site.title, footer)
