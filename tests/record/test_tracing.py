"""From a headline figure to its entry, its cause and its chapter."""

import re

import pytest

from hydrolib.display import full_record, headline
from hydrolib.display.headlines import answer_cards, in_short
from hydrolib.display.links import chapter_of, entry_anchor, finding_anchor
from hydrolib.display.records import open_points, ranked_errata
from hydrolib.publish import chapters
from hydrolib.record.entries import REACHES, VERDICTS
from hydrolib.studies import NAMES, study_class
from hydrolib.studies.kiriketi.published.costs import TABLE_5


@pytest.fixture(scope="module", params=NAMES)
def study(request):
    return study_class(request.param).published()


def found(pattern, *shown):
    return [match for each in shown for match in re.findall(pattern, each.html)]


def test_every_entry_and_finding_has_one_address_and_every_link_leads_to_one(study):
    record = full_record(study)
    errata = [open_points([study]), *(ranked_errata([study], reach) for reach in REACHES)]
    entries, findings = found(r'id="([^"]+)"', record), found(r'id="([^"]+)"', *errata)
    assert sorted(entries) == sorted({entry_anchor(entry) for entry in study.record})
    assert len(entries) == len(study.record)
    every = study.record.findings + study.record.questions
    assert sorted(findings) == sorted({finding_anchor(study.name, f) for f in every})
    assert set(found(r'errata\.html#([^"]+)"', record)) == set(findings)
    assert set(found(rf'{study.name}\.html#([^"]+)"', headline(study), *errata)) <= set(entries)
    pages = set(chapters.pages(chapters.contents()))
    stems = set(found(rf'\.\./{study.name}/([\w-]+)\.html"', record, *errata))
    assert {f"book/{study.name}/{stem}" for stem in stems} <= pages


def test_every_entry_has_a_chapter(study):
    assert [entry.id for entry in study.record if chapter_of(study, entry) == "index"] == []


def test_a_finding_shows_a_figure_that_it_touches(study):
    for finding in study.record.findings + study.record.questions:
        name, id = finding.shows
        assert name, finding.title
        assert finding in study.record[id].findings, finding.title


def test_the_headline_is_its_entry_and_is_the_same_everywhere(study, cli):
    figure = study.case.headline(study.corrected)
    assert study.record[figure.entry].printed in figure.printed
    ours = re.findall(r"\d+\.\d+", figure.ours)
    readme = (chapters.SOURCES / "README.md").read_text(encoding="utf-8")
    with study.inputs.shown():
        places = {
            "front page": answer_cards([study]).text,
            "opening page": headline(study).text,
            "answer": study.answer(),
            "terminal": cli("run", study.name).stdout,
            "README": next(
                row for row in readme.splitlines() if row.startswith(f"| {study.title}")
            ),
        }
    assert ours
    assert [(place, n) for place, text in places.items() for n in ours if n not in text] == []


def test_a_card_answers_before_any_term_of_ours(study):
    with study.inputs.shown():
        assert not re.search(r"NPV|IRR|B/C|corrected|published|stand-in|erratum", in_short(study))


def test_the_readme_counts_the_record():
    records = [study_class(name).published().record.distinct() for name in NAMES]
    readme = (chapters.SOURCES / "README.md").read_text(encoding="utf-8")
    counted = readme[readme.index("## What checking found") :]
    assert re.findall(r"(?m)\| (\d+) \|$", counted) == [str(len(record)) for record in records]
    totals = [sum(record.counts[verdict] for record in records) for verdict in VERDICTS]
    (sentence,) = re.findall(r"Of the \d.*", counted)
    assert re.findall(r"\d+", sentence) == [str(n) for n in (sum(totals), *totals)]


#: The printed figures from which an input is worked back.
READ_FROM = {
    "laxapana": ["table5.bend.*", "outage.days"],
    "victoria": ["wasp.energy.?oil.*", "wasp.energy.adsl.*", "wasp.energy.naph.*", "*.interest.*"],
    "whitney": ["tableD.1.factor.charge", "table3.3.*"],
    "kiriketi": ["table3.*", "table4.*", "table6.fuel.*", "scheme.*"],
}


def test_a_figure_that_an_input_is_read_from_tests_no_method(study):
    assert {entry.tests for entry in study.record.select(*READ_FROM[study.name])} == {"arithmetic"}


@pytest.mark.parametrize(("line", "id"), [("contingency", "contingency"), ("camp", "preparation")])
def test_a_stated_share_is_held_to_the_printed_sums(monkeypatch, line, id):
    monkeypatch.setitem(TABLE_5, line, "99000000")
    paper = study_class("kiriketi").published()
    assert paper.case.verify(paper)[f"conditions.{id}"].breach


def test_no_page_types_a_headline_figure_that_only_we_find(study):
    figure = study.case.headline(study.corrected)
    ours = set(re.findall(r"\d+\.\d\d", figure.ours)) - {study.record[figure.entry].printed}
    for page in chapters.pages(chapters.contents()):
        if re.match(rf"book/({study.name}/|appraisal|intro|record/errata)", page):
            prose = re.sub(r"(?ms)^```\{code-cell\}.*?^```", "", chapters.read(page))
            assert not ours & set(re.findall(r"\d+\.\d+", prose)), page
