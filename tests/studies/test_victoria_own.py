"""The reservoir calculation on an owner's plant: its verdict, its money and its limits."""

import re
import shutil

import numpy as np
import pandas as pd
import pytest
from pyxirr import npv

from hydrolib import InputError, Q, display, load
from hydrolib.display import worked
from hydrolib.record.outcomes import magnitude
from hydrolib.report import sheets
from hydrolib.reservoir import SeasonalFlows
from hydrolib.studies.examples import example_of
from hydrolib.studies.victoria.published import PublishedVictoria
from hydrolib.studies.victoria.study import Victoria
from hydrolib.units.money import resolved
from tests.studies.test_victoria import without, write_flows

RIVER = SeasonalFlows(Q([30, 20, 20, 25, 55, 50, 50, 65, 65, 100, 105, 80], "m3/s"), 0.5, 0.55)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """The example's upper reservoir alone, on twelve years of flows."""
    folder = tmp_path_factory.mktemp("own")
    example_of(PublishedVictoria)._start_folder(folder)
    without(folder, "power_system", "lower", "frequency", "transport")
    for name, years in (("inflow", 12), ("short", 4)):
        write_flows(folder / f"{name}.csv", RIVER.generate(years, seed=3))
    return folder


@pytest.fixture(scope="module")
def plant(folder):
    study = load(folder, {"inflow.record": "inflow.csv"})
    study.results()
    return study


def test_the_calculation_needs_no_case(plant, monkeypatch):
    monkeypatch.setattr(Victoria, "published", None)
    bare = Victoria(plant.given)
    assert bare.as_json() == plant.as_json()


def test_the_recommended_case_is_the_one_on_every_page(plant):
    best = max(plant.appraisals.values(), key=lambda case: case.npv)
    assert plant.verdict.sound
    assert plant.verdict.recommendation == f"Build “{best.case.label}”."
    assert plant.results()["plan.case"].value == best.case.case
    assert plant._investment().appraisal.npv.m == pytest.approx(npv(0.08, plant.cash_flow.m))


def test_where_no_case_pays_nothing_is_built_and_the_price_that_pays_is_given(plant):
    cheap = plant.vary({"economics.gas_fuel_cost": "0.055 USD/kWh", "economics.cost_factor": 2})
    assert cheap.verdict.recommendation == "Build nothing now."
    assert all(check.passed for check in cheap.checks())
    price = float(cheap._grounds().partition("peak energy worth ")[2].split()[0])
    for change, pays in ((-1, False), (1, True)):
        other = cheap.vary({"economics.gas_fuel_cost": Q(price - 5 + change, "USD/MWh")})
        assert (max(case.npv.m for case in other.appraisals.values()) > 0) == pays


def test_a_shorter_peak_that_would_change_the_answer_is_named(plant):
    long = plant.vary({"operation.peak_hours": "7 hour"})
    assert long.verdict.recommendation == "Build nothing now."
    assert "With the length of the daily peak at 6" in long.answer()


def test_a_named_case_that_another_beats_gives_no_recommendation(plant):
    named = plant.vary({"expansion.recommended": "one_unit"})
    assert not named.verdict.sound
    assert "“Two more units” as the case to examine" in named.verdict.recommendation


@pytest.mark.parametrize("record", [None, "short.csv"])
def test_a_stand_in_or_a_short_record_gives_no_verdict_and_no_dry_year(plant, record):
    other = plant.vary({"inflow.record": record})
    assert "a measured inflow record of 10 years" in other.verdict.recommendation
    assert "is withheld" in other._grounds()
    assert other._investment().dry_share is None


def test_a_stuck_gauge_gives_no_verdict(plant, folder):
    record = RIVER.generate(12, seed=3)
    flow = record.flow.copy()
    flow[30:70] = Q("41 m3/s")
    write_flows(folder / "stuck.csv", record.with_flow(flow))
    assert "stuck" in plant.vary({"inflow.record": "stuck.csv"}).verdict.recommendation


def test_the_years_add_up_to_the_mean_and_the_dry_one_is_exceeded_by_most(plant):
    years, plan = plant.years, plant.choice.plan
    assert years.planned.m.sum() / 12 == pytest.approx(plan.after.output.annual.m, rel=1e-6)
    assert years.sales.mean().m == pytest.approx((plan.after.energy - plan.before.energy).m)
    assert (years.sales >= years.dry_sales).sum() == 11
    fixed = (plan.benefit - years.sales.mean()).m
    assert f"Wet or dry, {fixed:.1f}" in plant._grounds()
    sheets = plant._series()
    assert sheets["Simulation, expanded"]["Energy"].sum().m == pytest.approx(years.planned.m.sum())


def test_an_owners_estimate_prices_the_plan_and_scales_the_others(plant):
    own = plant.vary({"costs.total": "100 MUSD", "economics.om_cost": "2 MUSD/year"})
    two, one = (own.appraisals[name].cost for name in ("two_units", "one_unit"))
    assert (two.construction.m, two.om.m) == pytest.approx((100, 2))
    assert (one.construction.m, one.om.m) == pytest.approx((100 * 68 / 104, 2 * 68 / 104))
    assert own.cash_flow.m[:4].sum() == pytest.approx(-100)
    assert [one.choice.plan.lines["O&M"].of_capital for one in (plant, own)] == [True, False]


def test_works_that_outlive_the_appraisal_are_credited(plant):
    short, bare = (
        plant.vary({"economics.life": 20, "economics.residual_value": credited}).choice.plan
        for credited in (True, False)
    )
    # With the credit, twenty years bear the same yearly cost of the capital as fifty do.
    whole = plant.choice.plan
    assert short.levelled(short.npv).m == pytest.approx(whole.levelled(whole.npv).m)
    assert short.benefit_cost > bare.benefit_cost


def test_gas_priced_as_heat_needs_an_efficiency_and_then_gives_its_cost(plant):
    heat = {"economics.gas_fuel_cost": "4 USD/MMBtu"}
    with pytest.raises(InputError, match="gas_efficiency"):
        plant.vary(heat)
    value = plant.vary(heat | {"economics.gas_efficiency": "34.12 %"}).values.firm
    assert value.m_as("USD/MWh") == pytest.approx(40 + 5, rel=1e-3)  # 10,000 Btu for each kWh


def test_a_market_values_the_dearest_hours_and_needs_no_thermal_plant(plant, folder):
    times = pd.date_range("2023-01-01", periods=8760, freq="h")
    prices = np.where((times.hour >= 17) & (times.hour < 20), 200, 40)
    pd.DataFrame({"time": times, "price (USD/MWh)": prices}).to_csv(folder / "p.csv", index=False)
    keys = [f"economics.{k}" for k, _ in plant.inputs.economics if k.startswith(("gas_", "coal_"))]
    gone = dict.fromkeys(keys)
    with pytest.raises(InputError, match="gas_capital_cost: is missing"):
        plant.vary(gone)
    sold = plant.vary(gone | {"market.prices": "p.csv"})
    before, after = (one.output for one in (sold.choice.plan.before, sold.choice.plan.after))
    by_hand = (after.firm - before.firm).m * 0.2 + (after.secondary - before.secondary).m * 0.04
    assert sold.choice.plan.benefit.m == pytest.approx(0.995 * by_hand)
    assert sold.verdict.turns_on in ("market.price_factor", "economics.discount_rate")
    assert (sold._investment().avoided, sold._investment().bought) == (False, 0)
    methods = sheets(sold)["sources"]
    assert "dearest hours" in methods
    assert not re.search("plant that is avoided|Power system|Pumping", methods)


def test_flushing_passes_the_turbines_by(plant):
    flushed = plant.vary({"inflow.flushing": ["0 m3/s"] * 9 + ["6 m3/s"] * 3})
    lost = plant.existing.upper.inflow.sum() - flushed.existing.upper.inflow.sum()
    assert lost.m == pytest.approx(12 * 6 * 92 * 0.0864)


def test_a_real_lake_in_a_drought_keeps_its_owners_levels(plant, folder, reference_data):
    shutil.copy(reference_data / "folsom-daily.csv", folder)
    pool = [f"{level} m" for level in (425, 425, 430, 435, 438, 438, 438, 438, 438, 432, 425, 425)]
    real = {"inflow.record": {"file": "folsom-daily.csv", "column": "INFLOW"}}
    free = plant.vary(real | {"operation.demand_factor": 2})
    held = free.vary({"upper.flood_pool": pool, "upper.lowest_level": "400 m"})
    lake = held.scheme.upper
    assert free.existing.upper.level.min().m < 380
    for storage in (held.operator.optimum.storage[0], held.runs["two_units"].upper.storage):
        assert lake.curve.level(storage.min()).m > 400 - 1e-6
    winter = held.river.inflow.calendar.months == 0
    assert held.existing.upper.level.m[winter].max() < 425 + 1e-6


def test_the_shared_trials_of_the_peak_find_what_separate_runs_do(plant):
    dry = plant.vary({"inflow.record": None, "inflow.stand_in.mean": "14 m3/s"}).vary(
        {"inflow.stand_in.years": 4}
    )
    run, case = dry.runs["two_units"], dry.inputs.cases["two_units"]
    peaks = [350, 280, *(210 * 1.04 ** np.arange(-50, 14))]
    best = max(dry.operator.run_at(peak, case).output.dependable.m for peak in peaks)
    assert run.output.dependable.m == pytest.approx(best)
    assert run.committed.m <= 210  # so the winner is a trial that the cases share


def test_a_reservoir_that_silts_up_within_the_appraisal_gives_no_verdict(plant):
    slow, fast = (plant.vary({"upper.sediment": f"{mass} tonne/year"}) for mass in (1e6, 2e7))
    # It traps some 95 %, so half of 720 MCM at 1.2 t/m³ takes a little over 432 / 0.96 years.
    assert slow.checks("sediment")[0].value == pytest.approx(432 / 0.95, rel=0.02)
    assert slow.verdict.sound
    assert "allows for sediment" in fast.verdict.recommendation


@pytest.mark.slow
def test_the_sheets_equations_give_their_results_from_the_printed_digits(monkeypatch):
    def redone(equation, result, /, **terms):
        def printed(term):
            if not isinstance(term, tuple) or len(term) < 3:
                return term
            value, unit, digits = term
            number = round(float(magnitude(value, unit)), digits)
            return Q(number, resolved(unit, value)) if unit else number, unit

        value, unit, digits = result
        rounded = {name: printed(term) for name, term in terms.items()}
        again = worked(equation, ("" if unit == "MCUR" else unit, digits), **rounded).value
        found[equation.split()[0]] = getattr(again, "m", again)
        assert found[equation.split()[0]] == pytest.approx(
            magnitude(value, unit), abs=1.5 * 10**-digits
        )
        return worked(equation, result, **terms)

    found = {}
    monkeypatch.setattr(display, "worked", redone)
    changes = {"expansion.recommended": "pumped", "economics.life": 30, "inflow.stand_in.years": 5}
    study = example_of(PublishedVictoria).vary(changes | {"upper.sediment": "1e6 tonne/year"})
    for name, sheet in sheets(study).items():
        if name in ("river", "simulation", "economics", "power-system", "plan"):
            names = {}
            for cell in re.findall(r"(?ms)^```\{code-cell\}[^\n]*\n:tags[^\n]*\n(.*?)^```", sheet):
                exec(cell, names)
                names["study"] = study
    assert {"Q", "E_firm", "A", "r", "NPV", "V", "P_unit"} <= found.keys()


@pytest.mark.parametrize(
    "change",
    [
        {"operation.peak_hours": "5 hours", "operation.low_curve": "0 %"},
        {"operation.committed_peak": "all", "operation.firm_energy": "peak hours"},
        {"operation.zone_a_by": "start", "operation.priority_sheds": True},
        {"operation.dependability": "80 %", "operation.cycle_efficiency": "60 %"},
        {"turbines.minimum_load": "20 %", "method": "published"},
    ],
    ids=lambda change: next(iter(change)),
)
def test_another_rule_shares_the_optimum_and_nothing_stale(change):
    example = example_of(PublishedVictoria)
    before, varied = example.simulated, example.vary(change)
    afresh = type(example)(example.given.vary(change))
    assert varied.operator.optima is example.operator.optima
    assert varied.simulated == afresh.simulated != before
