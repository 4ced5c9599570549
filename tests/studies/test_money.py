"""An owner's estimate and the financing, as an owner reaches them through any study's inputs."""

import pytest

from hydrolib import InputError, load
from hydrolib.economics import Appraisal
from hydrolib.publish import editions
from hydrolib.report import sheets
from hydrolib.studies import study_class
from hydrolib.studies.examples import example_of
from hydrolib.studies.price_basis import price_basis
from tests.chapters import read_record

LOAN = {"debt_share": "70 %", "interest": "7 %", "tenor": 15, "tax_rate": "25 %"}
DESIGN = {"plant.turbine": "francis", "plant.units": 2, "plant.design_flow": "6 m3/s"}


@pytest.fixture(scope="module")
def site():
    return load("run-of-river", DESIGN | {"waterway.diameter": "1.7 m", "project.own": True})


@pytest.fixture(scope="module")
def sam(site):
    """SAM's project: 25 million at once, for 3.6 million a year less 0.5."""
    return site.vary(
        {
            "costs.total": "25 million USD",
            "economics.om_cost": "0.5 million USD",
            "economics.construction": 1,
            "economics.life": 30,
            "economics.tariff": f"{3.6 / site.energy.mean.m_as('GWh/year')} USD/kWh",
            "finance": LOAN | {"depreciation": 20, "inflation": "2 %", "tariff_indexation": "1 %"},
        }
    )


@pytest.mark.parametrize(
    ("terms", "expected"),
    [
        ({}, (17.5, 1.613402, 16.0955)),
        ({"finance.repayment": "sculpted", "finance.target_dscr": 1.4}, (21.1648083, 1.4, 21.8312)),
    ],
)
def test_a_folder_gives_both_of_sams_cases(sam, terms, expected):
    results = sam.vary(terms).results()
    found = [results[f"finance.{key}"].value for key in ("debt", "min_dscr", "equity_irr")]
    assert found == pytest.approx(expected, rel=5e-6)


def test_a_thin_cover_fails_a_check_and_is_said_but_leaves_the_verdict(sam):
    thin = sam.vary({"finance.target_dscr": 1.7})
    assert sam.checks("finance")[0].passed
    assert not thin.checks("finance")[0].passed
    assert "falls short of the lender's 1.70" in thin.financing.sentence()
    assert thin.verdict.recommendation == sam.verdict.recommendation


def test_the_lowest_tariff_meets_the_cover(sam):
    lowest = sam.results()["finance.lowest_tariff"].quantity
    assert sam.vary({"economics.tariff": lowest}).financing.loan.min_dscr == pytest.approx(1.3)


@pytest.mark.parametrize("name", ["laxapana", "victoria", "whitney", "kiriketi"])
def test_every_job_is_financed_on_the_one_appraisal(name):
    example = example_of(study_class(name))
    financed = example.vary({"finance": LOAN | {"interest": 0}}).financing
    assert example.financing is None
    assert isinstance(financed.proposal.appraisal, Appraisal)
    assert financed.loan.debt.m == pytest.approx(0.7 * financed.proposal.appraisal.capital.m)
    assert ("as if it were paid" in financed.sentence()) == financed.proposal.avoided


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({}, "DSCR = (R - M) / S = 1.61"),
        ({"finance.debt_share": 0, "finance.tariff_term": 9, "project.units": "US"}, "no loan"),
        ({"finance.repayment": "sculpted", "finance.grace": 2}, "the most that the cover allows"),
        ({"economics.tariff": "0 USD/kWh"}, "no cash to serve the loan"),
    ],
)
def test_the_sheet_is_worked_for_any_loan(site, sam, monkeypatch, changes, words):
    monkeypatch.setattr(editions, "record_pages", lambda study: {"it": sheets(study)["finance"]})
    assert words in read_record(sam.vary(changes))["it"]
    assert "finance" not in sheets(site)


def with_items(site, folder, *rows):
    (folder / "items.csv").write_text("\n".join(["item,cost (thousand USD)", *rows]))
    return site.vary({"costs.items": folder / "items.csv"})


def test_an_item_replaces_ours_or_adds_to_them(site, tmp_path):
    ours = site.appraisal.parts
    parts = with_items(site, tmp_path, "penstock,3000", "Fish pass,400", "Contingency,900")
    parts = {name: part.m_as("MUSD") for name, part in parts.appraisal.parts.items()}
    assert [parts[n] for n in ("Penstock", "Fish pass", "Contingency")] == pytest.approx(
        [3, 0.4, 0.9]
    )
    more = site.inputs.costs.engineering * (3.4 - ours["Penstock"].m)
    assert parts["Engineering"] == pytest.approx(ours["Engineering"].m + more)


@pytest.mark.parametrize(
    ("rows", "words"),
    [(["Penstok,1"], "nearly our item 'Penstock'"), (["Road,1", "road,2"], "stands 2 times")],
)
def test_an_item_that_would_count_twice_is_refused(site, tmp_path, rows, words):
    with pytest.raises(InputError, match=words):
        with_items(site, tmp_path, *rows).results()


def test_the_examples_rates_are_indexed_or_said_to_be_of_their_year(site):
    earlier = site.vary({"prices.year": 2014})
    assert price_basis(site) == "at prices of 2025"
    assert "still the example's, of 2025 and not indexed" in price_basis(earlier)
    assert earlier.appraisal.capital == site.appraisal.capital
    indexed = site.vary({"costs.rates_year": 2025, "costs.indexation": "3 %"})
    indexed.results()
    indexed = indexed.vary({"prices.year": 2014})
    assert indexed.appraisal.capital.m == pytest.approx(site.appraisal.capital.m / 1.03**11)
    assert "rates of 2025 indexed at 3" in price_basis(indexed)
    with pytest.raises(InputError, match="give rates_year"):
        site.vary({"costs.indexation": "3 %"})
