"""The built book, in a real browser."""

import re
import subprocess
import sys

import nbformat
import pytest
from bs4 import BeautifulSoup
from nbclient import NotebookClient

from hydrolib import load
from hydrolib.display.links import chapter_of, entry_anchor, finding_anchor
from hydrolib.publish import chapters
from hydrolib.publish.articles import article, bare
from hydrolib.publish.chapters import SOURCES
from hydrolib.studies import CALCULATIONS, NAMES
from hydrolib.words import num
from tests.book.pages import RAW, dead_links, faults

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("book")]
PAGES = list(chapters.pages(chapters.contents()))
NOTEBOOKS = [page for page in PAGES if chapters.is_notebook(chapters.read(page))]


@pytest.mark.parametrize("page", PAGES)
def test_a_page_is_typeset_clean_offline_and_fits_a_phone(offline, book, page):
    assert faults(offline, book / f"{page}.html") == []


def test_the_page_check_can_fail(offline, tmp_path):
    (tmp_path / "bad.html").write_text(
        '<article class="bd-article">np.float64(1.5) <span class="math">x</span><img src="no.png">'
        '<div style="width:900px">wide</div><div class="math"><mjx-container style="display:block;'
        'width:9px">wider</mjx-container></div></article><script>fail()</script>'
    )
    kinds = {fault.split()[0] for fault in faults(offline, tmp_path / "bad.html")}
    assert kinds == {
        *("requests", "script", "shows", "reprs:", "untypeset:", "broken:", "overflow:", "cut")
    }


def test_the_page_check_sees_a_request_to_the_network(offline, tmp_path):
    page = tmp_path / "online.html"
    page.write_text(
        '<article class="bd-article"></article><img src="https://example.invalid/a.png">'
    )
    assert faults(offline, page) == ["requests https://example.invalid/a.png"]


def test_no_link_is_dead(book):
    assert dead_links(book) == []


def searched(browser, book, words):
    tab = browser.new_page()
    tab.goto(f"{(book / 'search.html').as_uri()}?q={words}")
    return tab


@pytest.mark.parametrize("words", ["wall thickness", "discount rate", "EIRR"])
def test_a_search_shows_sentences_and_no_code(browser, book, words):
    passages = searched(browser, book, words).locator("#search-results li p").all_text_contents()
    assert len(passages) > 3
    assert not [text for text in passages if RAW.search(text) or re.search(r"\\|\bnum\(", text)]


def test_a_search_finds_an_entry_of_the_record_and_opens_its_fold(browser, book):
    tab = searched(browser, book, "kiriketi EIRR 27.46")
    link = tab.locator("#search-results p a[href*='record/kiriketi.html#entry-']").first
    assert " · 27.46" in link.text_content()
    tab.goto(link.evaluate("link => link.href"))
    tab.wait_for_function(
        """() => { const row = document.querySelector(":target"), y = row.getBoundingClientRect().y;
            return row.checkVisibility() && y > 40 && y < innerHeight; }"""
    )


def test_the_sidebar_follows_the_current_page(browser, book):
    tab = browser.new_page(viewport={"width": 1280, "height": 400})
    tab.goto((book / "book/record/errata.html").as_uri())
    assert 0 < tab.locator(".bd-sidebar-primary a.current").bounding_box()["y"] < 380


def open_explorer(browser, book, study):
    page = next(p for p in PAGES if f"/{study}/" in p and "explorer(" in chapters.read(p))
    tab = browser.new_page()
    tab.goto((book / f"{page}.html").as_uri())
    explorer = tab.locator(".hl-explorer").first
    explorer.get_by_role("slider").focus()
    return tab, explorer


@pytest.mark.parametrize("study", CALCULATIONS)
def test_an_explorer_moves_by_keyboard(browser, book, study):
    tab, explorer = open_explorer(browser, book, study)
    seen, address = [], tab.url
    for key in ("Home", "ArrowRight", "End"):
        tab.keyboard.press(key)
        seen.append(explorer.locator(".hl-readout:visible").inner_text())
        assert explorer.get_by_role("slider").get_attribute("aria-valuetext") in seen[-1]
    assert len(set(seen)) == 3
    assert tab.url == address


def test_an_explorer_shows_the_librarys_values(browser, book):
    tab, explorer = open_explorer(browser, book, "laxapana")
    tab.keyboard.press("End")
    case = load("laxapana", {"method": "corrected", "economics.thermal_cost": "60 LKR/kWh"})
    assert num(case.stage_2.increment.npv, "MLKR", 0) in explorer.inner_text()
    assert "does not hold" in explorer.inner_text()


@pytest.mark.parametrize("page", NOTEBOOKS)
def test_a_chapter_downloads_as_a_notebook_that_reads_cleanly(book, page):
    assert f"_sources/{page}.ipynb" in (book / f"{page}.html").read_text(encoding="utf-8")
    notebook = nbformat.read(book / "_sources" / f"{page}.ipynb", as_version=4)
    nbformat.validate(notebook)
    prose = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    assert not re.findall(r"(?m)\{\w+\}`|```\{|^% |^:\w+:|\.md\)|^\$\$ \(", prose)


_LIVE = """
import sys
from pathlib import Path
from hydrolib.live.jobs import Jobs, Place
from hydrolib.publish.press import press

scratch, *pages = sys.argv[1:]
with press(Path(scratch)) as running:
    jobs = Jobs(Path(scratch), running, print)
    for number, page in enumerate(pages):
        parts = jobs.page(Place(None, page), {}, {})["parts"]
        Path(scratch, f"{number}.html").write_text("".join(parts), encoding="utf-8")
"""


def test_the_live_page_reads_as_the_books_does(book, tmp_path):
    """Word for word, with the same numbers on its equations, exercises, tables and figures."""
    pages = ["book/guide/money", "book/laxapana/penstock", "book/tools", "book/guide/lecturers"]
    command = [sys.executable, "-c", _LIVE, tmp_path, *pages]
    subprocess.run(command, cwd=SOURCES, check=True, capture_output=True)
    for number, page in enumerate(pages):
        live = bare((tmp_path / f"{number}.html").read_text(encoding="utf-8"))
        assert live.get_text().split() == article(book, page).get_text().split()


@pytest.mark.parametrize("name", NAMES)
def test_a_headlines_entry_holds_our_figure_and_leads_to_a_cause_of_its_difference(book, name):
    study = load(name).published()
    figure = study.case.headline(study.corrected)
    entry = study.record[figure.entry]
    row = article(book, f"book/record/{name}").find(id=entry_anchor(entry)).find_parent("tr")
    cells = [cell.get_text() for cell in row("td")]
    numbers = {f"{float(cell):.2f}" for cell in cells[2:] if re.fullmatch(r"[\d.]+", cell)}
    assert set(re.findall(r"\d+\.\d\d", figure.ours)) <= numbers
    causes = {finding_anchor(name, finding): finding.kind for finding in entry.findings}
    led_to = [causes[link["href"].partition("#")[2]] for link in row.select("a[href*=errata]")]
    assert led_to == {"laxapana": ["rounding"], "victoria": []}.get(name, ["slip"])


def test_the_prose_of_a_downloaded_notebook_follows_its_inputs(book):
    notebook = nbformat.read(book / "_sources/book/laxapana/penstock.ipynb", as_version=4)
    base, change = {"method": "corrected"}, {"method": "corrected", "penstock.rated_flow": "9 m3/s"}
    old, new = (num(load("laxapana", c).penstock.steel_mass, "tonne", 0) for c in (base, change))

    def written():
        shown = [o.get("data", {}) for c in notebook.cells for o in c.get("outputs", [])]
        texts = [c.source for c in notebook.cells if c.cell_type == "markdown"]
        return " ".join([*texts, *(data.get("text/markdown", "") for data in shown)])

    assert old in written()
    first = next(cell for cell in notebook.cells if cell.cell_type == "code")
    first.source = first.source.replace('{"method": "corrected"})', f"{change})")
    NotebookClient(notebook).execute()
    assert new in written()
    assert old not in written()
    assert any("<style>" in str(cell.get("outputs")) for cell in notebook.cells)


@pytest.mark.parametrize("name", NAMES)
def test_a_headline_figure_is_the_same_on_every_page_that_gives_it(book, name):
    study = load(name, {"method": "corrected"})
    figure = study.case.headline(study)
    chapter = chapter_of(study, study.record[figure.entry])
    for page in ("intro", f"{name}/index", f"{name}/{chapter}", f"record/{name}"):
        markup = (book / f"book/{page}.html").read_text(encoding="utf-8")
        numbers = re.findall(
            r"\d+\.\d+", BeautifulSoup(markup, "html.parser").article.get_text(" ")
        )
        assert set(re.findall(r"\d+\.\d+", figure.ours)) <= set(numbers), page
