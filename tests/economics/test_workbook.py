"""The workbook's formulas, recomputed by LibreOffice, against the library."""

import shutil
import subprocess
from datetime import datetime
from unittest import mock

import numpy as np
import openpyxl
import pytest

from hydrolib import load
from hydrolib.publish.workbook import write_workbook
from hydrolib.studies import study_class
from hydrolib.studies.examples import example_of

TYPED = '=HYPERLINK("#A1")'
LOAN = {"debt_share": "70 %", "interest": "7 %", "tenor": 15, "tax_rate": "25 %"}
LOAN |= {"inflation": "2 %", "depreciation": 5, "royalty": "2 %"}
#: Each variant's changes: to named cells of the sheet, and to the study's inputs.
VARIANTS = {
    "same": ({}, {}),
    "tariff": ({"tariff": 0.085}, {"economics.tariff": "0.085 USD/kWh"}),
    "equal": (
        {"repayment": "equal", "grace": 2, "tariff_term": 10, "contract_tariff": 0.12},
        {"finance.repayment": "equal", "finance.grace": 2, "finance.tariff_term": 10}
        | {"finance.tariff": "0.12 USD/kWh"},
    ),
    "sculpted": (
        {"repayment": "sculpted", "grace": 3, "target_dscr": 1.8, "discount_rate": 0.09},
        {"finance.repayment": "sculpted", "finance.grace": 3, "finance.target_dscr": 1.8}
        | {"economics.discount_rate": 0.09},
    ),
}


@pytest.fixture(scope="module")
def study():
    design = {"plant.turbine": "francis", "plant.units": 2, "plant.design_flow": "6 m3/s"}
    notes = {"project.name": TYPED, "project.revision": "<r>&</r>", "sources.finance": "+A1"}
    fixed = {"waterway.diameter": "1.7 m", "economics.residual_value": False, "finance": LOAN}
    return load("run-of-river", design | notes | fixed)


@pytest.fixture(scope="module")
def saved(study, tmp_path_factory):
    path = tmp_path_factory.mktemp("workbook") / "results.xlsx"
    # The first rows show as much as thirty years of days, and are quicker to read back.
    short = {
        name: {title: values[:40] for title, values in columns.items()}
        for name, columns in study._series().items()
    }
    with mock.patch.object(type(study), "_series", return_value=short):
        write_workbook(study, {}, path)
    return path


def named(book, name):
    ((sheet, address),) = book.defined_names[name].destinations
    return book[sheet][address]


def column(book, sheet, title):
    found = next(cells for cells in zip(*book[sheet].values, strict=True) if title in cells[0])
    return np.array([np.nan if cell in (None, "") else cell for cell in found[1:]], dtype=float)


def recompute(files, folder):
    """Each workbook as LibreOffice computes it. openpyxl has dropped the saved values."""
    if not (office := shutil.which("soffice")):
        pytest.skip("LibreOffice is not installed")
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [office, profile, "--headless", "--convert-to", "xlsx", "--outdir", folder / "out"]
    subprocess.run([*command, *files], check=True, capture_output=True, timeout=300)
    return {f.stem: openpyxl.load_workbook(folder / "out" / f.name, data_only=True) for f in files}


@pytest.fixture(scope="module")
def recomputed(saved):
    book = openpyxl.load_workbook(saved)
    for name in set(book.sheetnames) - {"Model", "Cash flow", "Financing", "Timing"}:
        del book[name]
    for variant, (cells, _) in VARIANTS.items():
        before = {name: named(book, name).value for name in cells}
        for values, stem in ((cells, variant), (before, None)):
            for name, value in values.items():
                named(book, name).value = value
            if stem:
                book.save(saved.with_stem(stem))
    return recompute([saved.with_stem(variant) for variant in VARIANTS], saved.parent)


def test_every_saved_value_is_what_its_formula_gives(saved, recomputed):
    ours = openpyxl.load_workbook(saved, data_only=True)
    for sheet in recomputed["same"]:
        for row, theirs in zip(ours[sheet.title].values, sheet.values, strict=True):
            assert [c or 0 for c in row] == pytest.approx([c or 0 for c in theirs], abs=1e-7)


@pytest.mark.parametrize("variant", VARIANTS)
def test_a_changed_cell_gives_what_the_library_gives(study, recomputed, variant):
    book, other = recomputed[variant], study.vary(VARIANTS[variant][1])
    results, loan = other.results(), other.financing.loan
    expected = {
        "net_present_value": results["economics.npv"].value,
        "project_irr": results["economics.irr"].value / 100,
        "levelised_cost": results["economics.lcoe"].value,
        "debt": results["finance.debt"].value,
        "min_dscr": results["finance.min_dscr"].value,
        "p90_dscr": results["finance.p90_dscr"].value,
        "equity_irr": results["finance.equity_irr"].value / 100,
    }
    assert {name: named(book, name).value for name in expected} == pytest.approx(expected)
    assert column(book, "Financing", "To equity") == pytest.approx(loan.equity_flow.m)
    assert column(book, "Financing", "Losses carried").max() > 0


def test_the_om_follows_the_capital_and_the_residual_value_the_rate_too(tmp_path):
    site = example_of(study_class("kiriketi"))
    write_workbook(site, {}, path := tmp_path / "site.xlsx")
    book = openpyxl.load_workbook(path)
    named(book, "capital_1").value *= 1.3
    named(book, "discount_rate").value = 0.03
    book.save(path)
    dearer = site.vary({"costs.factor": 1.3, "economics.discount_rate": 0.03}).appraisal
    worth = named(recompute([path], tmp_path)["site"], "net_present_value").value
    assert worth == pytest.approx(dearer.npv.m)


def test_only_the_model_has_formulas_and_text_stays_text(saved):
    book = openpyxl.load_workbook(saved)
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    live = {cell.parent.title for cell in cells if cell.data_type == "f"}
    assert live == {"Model", "Cash flow", "Financing", "Timing"}
    assert {cell.data_type for cell in cells if cell.value in (TYPED, "+A1", "<r>&</r> ")} == {"s"}
    assert "not set" not in {cell.value for cell in cells}
    rows = {row[0]: row for row in book["Inputs"].values}
    assert rows["finance.tenor"][2:] == (15, None, "Loan's term", "+A1")
    assert rows["project.revision"][1].strip() == "<r>&</r>"
    ranges = {row[0]: row[2:4] for row in book["Ranges"].values}
    assert ranges["economics.tariff_factor"] == pytest.approx((0.8, 1.2))


def test_the_simulation_has_dates_and_numbers_with_units(study, saved):
    headers, first, *_ = openpyxl.load_workbook(saved)["Simulation"].values
    flow = list(study._series()["Simulation"].values())[1]
    assert isinstance(first[0], datetime)
    assert headers[1].endswith("(m³/s)")
    assert first[1] == pytest.approx(flow[0].m_as("m3/s"))
