"""The refit of an owner's plant: its verdict, its water, its money and its sheets."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from hydrolib import InputError, Q, display, load
from hydrolib.publish import editions
from hydrolib.record.outcomes import magnitude
from hydrolib.report import sheets
from hydrolib.studies import study_class
from hydrolib.studies.examples import example_of
from tests.chapters import read_record

MORE_WATER = {"penstock.rated_flow": "8 m3/s", "generator.transformer_rating": None}
MORE_WATER |= {"reuse.pipe_wall": "60 mm"}
PAYS = {"economics.discount_rate": "2 %", "costs.steel_price": "6000 USD/tonne"}


@pytest.fixture(scope="module")
def plant():
    return example_of(study_class("laxapana"))


def failed(study):
    return {check.name for check in study.checks() if not check.passed}


def river(years, *flows):
    """Each day's flow is the next of ``flows``."""
    days = pd.date_range("2001-01-01", f"{2000 + years}-12-31")
    return {"river.record": {"file": pd.Series(np.resize(flows, len(days)), days), "unit": "m3/s"}}


def with_walls(plant, folder, millimetres):
    rows = pd.read_csv(plant.inputs.penstock.profile.path)
    rows.assign(**{"old_wall (mm)": millimetres}).to_csv(folder / "walls.csv", index=False)
    return {"penstock.profile": str(folder / "walls.csv")}


def test_the_npv_counts_om_markups_and_the_residual_value(plant):
    refit = plant.refit
    machines, pipe = plant.machine.rating.m_as("MVA"), plant.penstock.steel_mass.m * 0.006
    works = (machines + pipe + 0.6) * 1.08 * 1.1
    income = refit.extra_energy.m * 0.15 - 0.01 * machines
    outage = plant.plant.yearly_energy.m * 330 / 365 * 0.15
    residual = (pipe + 0.6) * (1 - 1.1**-40) / (1 - 1.1**-80)
    by_hand = sum(income / 1.1**year for year in range(1, 41)) + residual / 1.1**40 - works - outage
    assert refit.increment.npv.m == approx(by_hand)
    saving = plant.vary({"existing.om_cost": "0.1 million USD/year"}).refit.increment.npv
    assert saving.m - by_hand == approx(0.1 * (1 - 1.1**-40) / 0.1)


def test_only_an_estimated_om_grows_with_the_capital(plant):
    cases = plant, plant.vary({"economics.om_cost": "0.3 MUSD/year"})
    lines = [case.refit.increment.lines["O&M of the new units"] for case in cases]
    assert [line.of_capital for line in lines] == [True, False]


def test_om_follows_the_mark_of_an_owner_whatever_is_cached():
    case = load("laxapana", {"method": "corrected"})
    before = case.refit.increment.npv
    own = case.vary({"project.own": True}).refit
    assert (before - own.increment.npv).m == approx(own.om.m * (1 - 1.1**-40) / 0.1)


def test_an_automatic_wall_passes_its_own_check_at_any_closure(plant):
    name = "Safety factor of the wall as the valve closes"
    for seconds in (0, 0.5, 1.5, 3, 8):
        change = {"penstock.closing_time": Q(seconds, "s"), "penstock.include_pond": seconds < 8}
        assert name not in failed(plant.vary(change))
    assert (
        plant.vary({"penstock.closing_time": "0 s"}).penstock.steel_mass > plant.penstock.steel_mass
    )
    case = load("laxapana", {"penstock.closing_time": "0 s"})
    assert name in failed(case)
    assert name not in failed(case.vary({"project.name": "Ours"}))


def test_old_pipes_are_kept_only_on_proved_walls(plant):
    assert plant.verdict.sound
    assert "measured walls" in plant.vary(PAYS).verdict.recommendation


def test_the_answer_gives_the_npv_at_the_price_that_the_owner_gets(plant):
    study = plant.vary({"reuse": None, "costs.machine_price": "0.1 MUSD/MVA"} | PAYS)
    sold = study.vary({"economics.thermal_cost": study.net_tariff}).best.increment.npv
    assert f"the NPV is {display.num(sold, *study.scale.money)}" in study._grounds()
    assert "advice" not in study._investment().words
    assert "the advice is to wait" in plant._investment().words


def test_the_better_variant_leads_everywhere(plant, tmp_path):
    study = plant.vary(PAYS | with_walls(plant, tmp_path, 30))
    assert study.refit_reused.increment.npv > study.refit.increment.npv
    assert "old penstocks" in study.verdict.recommendation
    assert "reuse.npv" in study._key_results()
    assert study._investment().appraisal is study.refit_reused.increment
    cheap = study.vary({"costs.steel_price": "300 USD/tonne"})
    assert "new penstocks" in cheap.verdict.recommendation


def test_the_lowest_price_is_that_of_any_variant(plant):
    value = plant.inputs.energy_value
    even = plant.refit.break_even(value)
    assert plant.leading == "old"
    assert even < plant.best.break_even(value)
    assert display.num(even, "USD/kWh") in plant._grounds()
    assert plant.vary({"economics.thermal_cost": even}).best.increment.npv.m == approx(0, abs=1e-9)


def test_more_water_needs_a_record_or_a_given_energy(plant):
    study = plant.vary(MORE_WATER)
    assert not study.verdict.sound
    assert "extra water" in study.verdict.recommendation
    assert study.vary({"refit.energy": "185 GWh/year"}).verdict.sound
    assert study.vary(river(5, 9, 2, 4.5)).verdict.sound
    assert not study.vary({"refit.energy": "400 GWh/year"}).verdict.sound
    assert "5 whole years" in study.vary(river(1, 9, 2, 4.5)).verdict.recommendation
    assert "metered energy" in study.vary(river(5, 90, 20)).verdict.recommendation


def test_energy_on_a_record_against_the_closed_form(plant):
    study = plant.vary(MORE_WATER | river(10, 50, 0) | {"headworks.usual_pond_rise": "2.7 m"})
    hours = 8760 / 2 * 0.98
    new = 9.81 * 8 * study.heads.highest.m * 0.92 * 0.98 * hours / 1e6
    assert study.refit.energy.m == approx(new, rel=2e-3)
    assert study.refit.extra_energy.m == approx(new - 24.5 * hours / 1000, rel=2e-3)
    assert "dry one" in study._grounds()
    totals = [study._series()[f"Energy by month, {n} units"]["Total"][-1] for n in ("new", "old")]
    assert (totals[0] - totals[1]).m == approx(study.best.extra_energy.m)
    capped = study.vary({"plant.max_power": "26 MW"})
    assert capped.refit.energy.m == approx(26 * hours / 1000, rel=2e-3)
    assert capped.machine.rating.m == approx(26 / 0.85)


def test_water_that_is_not_there_earns_nothing(plant):
    low = plant.vary(river(5, 4, 5, 6))
    assert low.vary(MORE_WATER).refit.energy.m == approx(low.refit.energy.m, rel=0.015)
    assert "dry one" not in low._grounds()


def test_a_plant_can_be_entered_as_built(plant):
    built = {"refit.penstocks": 0, "costs.total": "40 MUSD", "refit.energy": "170 GWh/year"}
    study = plant.vary(built | {"runner.speed": "428.6 rpm"})
    results = {key: result.value for key, result in study.results().items()}
    assert (results["penstock.steel_mass"], results["generator.poles"]) == (0, 14)
    assert results["penstock.head_loss"] == approx(plant.reuse.heads.penstock_loss.m)
    assert (study.refit.cost.works.m, study.refit.energy.m) == approx((40, 170))
    assert [option.key for option in study._choice().options] == ["wait", "old"]
    apart = plant.vary({"refit.penstocks": 0, "refit.units": 2})
    assert (apart.reuse.joined, apart.reuse.steel_mass.m, apart.old_pipe.flow.m) == (1, 0, 3.54)


def test_an_item_prices_only_its_own_variant(plant, tmp_path):
    (tmp_path / "items.csv").write_text("item,cost (MUSD)\nPenstocks,9\nSwitchyard,2\n")
    study = plant.vary({"costs.items": str(tmp_path / "items.csv")})
    assert study.refit.cost.penstock.m == 9
    assert (study.refit_reused.cost.works - plant.refit_reused.cost.works).m == approx(2 * 1.188)


def test_weak_old_walls_rule_the_old_pipes_out(plant, tmp_path):
    strong = plant.vary(PAYS | with_walls(plant, tmp_path, 30))
    assert (strong.leading, strong.verdict.sound) == ("old", True)
    soft = strong.vary({"reuse.tensile_strength": "200 MPa"})
    assert (soft.leading, soft.verdict.sound) == ("new", True)
    assert not soft.vary({"refit.penstocks": 0}).verdict.sound


@pytest.mark.parametrize(
    "change",
    [
        {"penstock.safety_factor": 0.5},
        {"penstock.max_velocity": "14 m/s", "penstock.min_velocity": "1 m/s"},
        {
            "losses.friction_factor": 0.001,
            "losses.roughness": "30 mm",
            "penstock.min_velocity": "2.5 m/s",
        },
        {"runner.speed": "1000 rpm"},
    ],
)
def test_a_users_limit_excuses_no_unsafe_design(plant, change):
    assert not plant.vary(change).verdict.sound


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"headworks.usual_pond_rise": "3 m"}, "above highest_pond_rise"),
        ({"runner.speed": "550 rpm"}, r"runner\.speed.*nearest synchronous"),
        ({"refit.penstocks": 0, "reuse": None}, r"\[reuse\]"),
        ({"refit.energy": "170 GWh/year"} | river(1, 4, 5), "not both"),
    ],
)
def test_an_impossible_plant_is_refused(plant, change, words):
    with pytest.raises(InputError, match=words):
        plant.vary(change)


@settings(max_examples=15)
@given(st.floats(0.5, 12), st.integers(1, 6), st.floats(11, 16))
def test_an_automatic_runner_passes_its_own_check(plant, flow, jets, ratio):
    change = {
        "penstock.rated_flow": Q(flow, "m3/s"),
        "runner.jets": jets,
        "runner.jet_ratio": ratio,
    }
    runner = plant.vary(change).machine.runner
    possible = runner.jet_ratio / runner.poles * np.arange(4, 80, 2)
    assert 11 <= runner.jet_ratio <= 16 or not np.any((possible >= 11) & (possible <= 16))


def test_a_formula_out_of_range_on_a_sheet_is_a_failed_check(plant):
    assert "Wall thickness over diameter" in failed(plant.vary({"penstock.safety_factor": 4}))


def test_checks_do_not_depend_on_what_is_cached():
    change = {"losses.roughness": "50 mm", "penstock.rated_flow": "0.5 m3/s"}
    fresh, used = load("laxapana", change), load("laxapana", change)
    _ = used.colebrook_losses, used.wall_trials, used.scale, used.new_over_reused
    assert [c.name for c in used.checks()] == [c.name for c in fresh.checks()]
    assert "Relative roughness in Colebrook's equation" in failed(fresh)


def as_printed(term):
    if not (isinstance(term, tuple) and len(term) == 3):
        return term
    value, unit, digits = term
    number = round(float(magnitude(value, unit)), digits)
    return (Q(number, unit.replace("CUR", "USD")) if unit else number), unit


@pytest.mark.slow
@pytest.mark.parametrize("change", [{}, {"refit.penstocks": 0} | river(10, 9, 2, 4.5)])
def test_the_printed_numbers_give_the_printed_results(plant, change, monkeypatch):
    study, worked, redone = plant.vary(change), display.worked, set()

    def checked(equation, result, /, **terms):
        shown, (unit, digits) = worked(equation, result, **terms), result[-2:]
        again = worked(equation, (unit, digits), **{k: as_printed(t) for k, t in terms.items()})
        printed = approx(magnitude(shown.value, unit), rel=1e-3, abs=2 * 10**-digits)
        assert magnitude(again.value, unit) == printed, equation
        redone.add(equation.split()[0])
        return shown

    ours = {"plant", "penstock", "water-hammer", "reuse", "machine", "economics"}
    pages = {name: text for name, text in sheets(study).items() if name in ours}
    monkeypatch.setattr(editions, "record_pages", lambda _: pages)
    monkeypatch.setattr(display, "worked", checked)
    read_record(study)
    assert {"H_net", "D", "P", "E_extra", "C_outage", "NPV"} <= redone
