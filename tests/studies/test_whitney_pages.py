"""The sheets of an ageing plant, redone from their printed numbers, and its chapters on others."""

import numpy as np
import pandas as pd
import pytest

from hydrolib import Q, display, load, report
from hydrolib.display.equations import worked
from hydrolib.publish import editions
from hydrolib.record.outcomes import magnitude
from hydrolib.studies import study_class
from hydrolib.studies.examples import example_of
from tests.chapters import read_record

pytestmark = pytest.mark.slow
EXAMPLE = example_of(study_class("whitney"))
DAYS = pd.date_range("2001-01-01", "2010-12-31")
FLOWS = pd.Series(45 + 35 * np.sin(np.arange(len(DAYS)) / 67), DAYS, name="flow (m3/s)")
OWN = ("generator", "turbine", "decline", "lives", "outlook", "economics", "timing")


def printed(term):
    value, unit, digits = (*term, None)[:3] if isinstance(term, tuple) else (term, "", None)
    number = magnitude(value, unit)
    number = float(f"{number:.6g}") if digits is None else round(float(number), digits)
    return (Q(number, unit.replace("CUR", "USD")), unit) if unit else number


def only_own_pages(monkeypatch):
    pages = editions.record_pages
    monkeypatch.setattr(
        editions,
        "record_pages",
        lambda study: {name: text for name, text in pages(study).items() if name.endswith(OWN)},
    )


@pytest.mark.parametrize("shape", ["later", "never", "river"])
def test_the_printed_numbers_give_the_printed_results(shape, monkeypatch, tmp_path):
    (books := tmp_path / "metered.csv").write_text(
        "year,energy (GWh),om_cost (kUSD)\n"
        + "".join(f"{2001 + n},{170 - 3 * n},{900 + 40 * n}\n" for n in range(9))
    )
    changes = {
        "later": {"A.direct_cost": "0 USD", "A.om_growth": "4 %", "B": None, "C": None}
        | {"economics.appraisal": "fixed charge", "turbine_2": None, "generator_2": None},
        "never": {f"{key}.direct_cost": "90 MUSD" for key in "BCD"}
        | {"economics.escalation": 0.07},
        "river": {"river.record": FLOWS, "history.metered": books, "A.efficiency": 0.8},
    }
    study, redone = EXAMPLE.vary(changes[shape]), {}
    assert study._choice().best.key.endswith({"later": "later", "never": "A", "river": "C"}[shape])

    def redo(equation, result, **terms):
        again = worked(equation, result[1:], **{name: printed(t) for name, t in terms.items()})
        ours, theirs = (magnitude(value, result[1]) for value in (again.value, result[0]))
        assert ours == pytest.approx(theirs, rel=1e-3, abs=10.0 ** -result[2]), equation
        redone[equation.split()[0]] = theirs
        return worked(equation, result, **terms)

    monkeypatch.setattr(display, "worked", redo)
    only_own_pages(monkeypatch)
    read_record(study)
    assert {"P", "C", "G_sales", "L", "c", "NPV"} <= set(redone)
    assert redone["NPV"] == pytest.approx(study.results()["timing.npv"].value)
    assert ("E" in redone) == ("decline" in report.sheets(study)) == (shape == "river")


def test_the_chapters_agree_with_the_study_on_other_values(monkeypatch):
    changes = {"method": "corrected", "A.om_growth": "2 %", "B.renews": ["generator_1"]}
    changes |= {"economics.capacity_price": "30 USD/kW/year", "economics.life": 20}
    changes |= {"risk.tax_credit_wait": 3, "capital.lead_years": 2, "generator_1.age": "31 year"}
    only_own_pages(monkeypatch)
    for name in ("certainty", "explorer"):  # they are slow, and use none of the chapter's cells
        monkeypatch.setattr(display, name, lambda *arguments, **options: None)
    pages = read_record(load("whitney", changes))
    assert [text.count("cells agree") > 0 for text in pages.values()] == [True] * len(pages)
    assert len(pages) >= 6
