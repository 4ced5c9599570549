"""What ``hydrolib run --out`` writes, on other inputs than the source's."""

import json
import os
import re
import signal
import subprocess
import sys
import xml.etree.ElementTree as ET
import zipfile

import nbformat
import openpyxl
import pytest
from pypdf import PdfReader

from hydrolib import load
from hydrolib.publish.articles import article
from hydrolib.publish.chapters import SOURCES
from hydrolib.report import sheets
from hydrolib.studies import study_class
from hydrolib.studies.examples import example_of
from hydrolib.words import num
from tests.book.pages import dead_links, faults
from tests.chapters import read_record

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("record")]
NAME = """=1+1 </title><script>ran()</script> "><img src=x onerror=ran()> \\(x\\) &amp; {0}'"""
TYPED = {"name": NAME, "prepared_by": "<b>A</b>", "checked_by": "$x$", "revision": "{eval}`1`"}
SOURCE = "<svg onload=ran()> [a](b.md)"
SECTIONS = {"Top": "=2+2", "Middle": "<i>B</i> $y$"}
TASK = "$z$ <u>{eval}"


@pytest.fixture(scope="module")
def record(hydrolib, browser_path, pandoc_path, tmp_path_factory):
    folder = tmp_path_factory.mktemp("record")
    hydrolib("new", "laxapana", folder / "mine")
    for file, names in {"profile.csv": SECTIONS, "schedule.csv": {"Commission": TASK}}.items():
        text = (folder / "mine" / file).read_text()
        for old, new in names.items():
            text = text.replace(f"\n{old},", f"\n{new},")
        (folder / "mine" / file).write_text(text)
    settings = [f"--set=project.{key}={text}" for key, text in TYPED.items()]
    settings.append("--set=penstock.rated_flow=9 m3/s")
    settings.append(f"--set=sources.penstock.rated_flow={SOURCE}")
    hydrolib("run", folder / "mine", *settings, "--out", folder / "out", "--pdf", "--docx")
    return folder / "out"


def text_of(path):
    return article(path.parent, path.stem).get_text()


def test_every_page_is_clean_and_no_text_of_the_users_runs_or_becomes_markup(offline, record):
    tab, ran, found = offline, [], []
    tab.expose_function("ran", lambda: ran.append(tab.url))
    sheet_pages = list((record / "book").rglob("*.html"))
    assert len(sheet_pages) == 1 + len(sheets(load(record))) > 8
    pages = [path for path in record.rglob("*.html") if "_static" not in path.parts]
    pages.remove(record / "index.html")  # it leads to the first page
    for page in pages:
        if page in sheet_pages:
            found += faults(tab, page, "?q=onerror")
        else:
            tab.goto(f"{page.as_uri()}?q=onerror")
        assert NAME in tab.title()
        assert tab.locator(".logo__title").text_content() == NAME
        assert tab.locator(".bd-sidenav__home-link").text_content().strip() == NAME
        assert not tab.locator("img[src=x], svg[onload], .hl-switch, .cell_input").count()
        assert "book" not in tab.locator("input[name=q]").first.get_attribute("placeholder")
        if page.name == "search.html":
            assert NAME in tab.locator("#search-results").text_content()
    assert ran == []
    assert [fault for fault in found if not re.search(r"eval|ran\(|\(x|b\.md", fault)] == []
    assert dead_links(record) == []
    assert SOURCE in text_of(record / "book/plant/basis.html")


def test_the_name_is_the_title_of_the_pdf_and_the_workbook(record):
    assert TYPED["name"] in PdfReader(record / "record.pdf").metadata.title
    assert openpyxl.load_workbook(record / "results.xlsx").properties.title == TYPED["name"]


def test_no_file_of_the_record_is_named_for_the_published_case(record):
    assert not [path for path in record.rglob("*") if "laxapana" in path.name]


def test_numbers_and_conclusions_follow_the_new_flow(record):
    text = " ".join(text_of(page) for page in (record / "book/plant").glob("*.html"))
    base, own = example_of(study_class("laxapana")), load(record)
    for study, shown in ((own, True), (base, False)):
        assert (num(study.penstock.steel_mass, "tonne", 0).split()[0] in text) is shown
        assert (num(study.machine.power, "MW", 2) in text) is shown
    assert "Transformer load at unity power factor✗ FAIL" in text
    assert "reproduced" not in text


def test_the_cover_has_the_title_block_the_examples_values_and_the_failed_checks(record):
    text = text_of(record / "book/record/run.html")
    assert all(typed in text for typed in TYPED.values())
    assert "still at the example's values" in text
    failed = [check for check in load(record).checks() if not check.passed]
    assert text.count("✗ FAIL") == len(failed) > 2


def test_the_cover_of_a_what_if_has_the_changes():
    text = read_record(load("laxapana", {"penstock.rated_flow": "9 m3/s"}))["book/record/run"]
    assert re.search(r"(?i)rated.flow\W+250 cusec\W+9\sm[3³]/s", text)


def test_names_in_tables_appear_as_typed(record):
    text = text_of(record / "book/plant/penstock.html")
    assert all(name in text for name in SECTIONS.values())


def test_the_folder_runs_again_to_the_same_numbers(hydrolib, record):
    saved = json.loads((record / "results.json").read_text(encoding="utf-8"))
    assert json.loads(hydrolib("run", record, "--json")) == saved


def test_the_workbook_has_numbers_with_units_and_no_text_as_a_formula(record):
    book = openpyxl.load_workbook(record / "results.xlsx")
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    formulas = [cell for cell in cells if cell.data_type == "f"]
    assert {cell.parent.title for cell in formulas} <= {"Model", "Cash flow", "Financing", "Timing"}
    assert not {cell.value for cell in formulas} & {NAME, *SECTIONS.values()}
    assert {*TYPED.values(), *SECTIONS.values(), TASK, "Wall (mm)"} <= {c.value for c in cells}
    steel = next(row for row in book["Results"].values if row[0] == "penstock.steel_mass")
    assert steel[2:] == (pytest.approx(load(record).penstock.steel_mass.m), "tonne")
    assert ("penstock.rated_flow", "9 m3/s", 9, "m³/s") in [r[:4] for r in book["Inputs"].values]
    assert "FAIL" in {row[1] for row in book["Checks"].values}


def test_the_notebooks_are_executed_and_open_the_saved_inputs(record):
    cells = nbformat.read(next(record.glob("notebooks/*-penstock.ipynb")), as_version=4).cells
    assert 'load("../inputs"' in next(c.source for c in cells if c.cell_type == "code")
    assert all(cell.execution_count for cell in cells if cell.cell_type == "code")


def test_the_pdf_is_paginated_and_typeset(record):
    pages = [page.extract_text() for page in PdfReader(record / "record.pdf").pages]
    assert f"Page 2 of {len(pages)}" in pages[1]
    assert "<b>A</b>" in pages[0]
    assert not [text for text in pages if "\\frac" in text or "Show all the code" in text]
    assert all("<script>ran()</script>" in text for text in pages)  # in the footer
    assert min(map(len, pages)) > 400


def test_the_contents_follow_the_first_page_and_give_each_chapters_page(record):
    pages = [page.extract_text() for page in PdfReader(record / "record.pdf").pages]
    place = next(number for number, text in enumerate(pages) if "Contents" in text)
    listed = re.findall(r"(?m)^(\d+\. .+?) (\d+)$", pages[place])
    assert place > 0
    assert len(listed) == len(sheets(load(record)))
    for title, number in listed:
        assert int(number) > place
        assert re.search(rf"(?m)^{re.escape(title)}$", pages[int(number) - 1])


def test_the_word_file_has_real_headings_tables_figures_and_equations(record):
    with zipfile.ZipFile(record / "record.docx") as docx:
        parts = {n: ET.fromstring(docx.read(n)) for n in docx.namelist() if n.endswith(".xml")}
        pictures = [docx.read(name) for name in docx.namelist() if "/media/" in name]
    body, pages = parts["word/document.xml"], list((record / "book").rglob("*.html"))
    built = "".join(page.read_text(encoding="utf-8") for page in pages)
    styles = [next(iter(style.attrib.values())) for style in body.findall(".//{*}pStyle")]
    assert styles.count("Heading1") == len(pages)
    assert len(body.findall(".//{*}tbl")) == built.count("<table")
    assert len(body.findall(".//{*}drawing")) == built.count('class="hl-image"') > 3
    assert all(picture.startswith(b"\x89PNG") for picture in pictures)
    assert len(body.findall(".//{*}oMathPara")) >= built.count("\n\\[") > 5
    text = "".join(body.itertext())
    assert all(typed in text for typed in [*TYPED.values(), SOURCE])
    assert not re.search(r"\\(frac|text|mathrm)|HYDROLIB", text)
    assert NAME in "".join(parts["word/footer1.xml"].itertext())


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
@pytest.mark.parametrize("how", ["SIGINT", "SIGTERM", "SIGHUP"])
def test_an_interrupted_run_leaves_the_earlier_record_and_no_scratch(record, how, tmp_path):
    def files():
        return {path: path.is_file() and path.read_bytes() for path in record.parent.rglob("*")}

    before, number = files(), signal.Signals[how]
    command = [sys.executable, "-m", "hydrolib", "run", "laxapana", "--out", record]
    with subprocess.Popen(
        command,
        cwd=SOURCES,
        env=os.environ | {"TMPDIR": str(tmp_path)},
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        # A test run in the background inherits ignored signals.
        preexec_fn=lambda: signal.signal(number, signal.SIG_DFL),
    ) as run:
        assert run.stderr.readline().startswith("[1/")
        os.killpg(run.pid, number)  # as a terminal does
        assert "Traceback" not in run.stderr.read()
    assert run.returncode != 0
    assert files() == before
    assert not list(tmp_path.iterdir())
