from dataclasses import replace

import numpy as np
import pytest
import tomlkit
from pyxirr import npv

from hydrolib import InputError, Q, load
from hydrolib.reservoir import Operation
from hydrolib.studies.victoria import appraisal, costs
from hydrolib.studies.victoria.ensemble import Ensemble, simulate_records
from hydrolib.studies.victoria.published import PublishedVictoria
from hydrolib.studies.victoria.published.declared import printed_energies
from hydrolib.studies.victoria.river import stand_in
from hydrolib.uncertainty import switching_value
from tests.studies.fresh import verified


@pytest.fixture(scope="module")
def study():
    return PublishedVictoria.published()


@pytest.fixture
def folder(study, tmp_path):
    """A user's folder, without the power system."""
    study._start_folder(tmp_path)
    without(tmp_path, "power_system")
    return tmp_path


def without(folder, *sections):
    path = folder / "inputs.toml"
    document = tomlkit.parse(path.read_text(encoding="utf-8"))
    for section in sections:
        del document[section]
    path.write_text(tomlkit.dumps(document), encoding="utf-8")


def write_flows(path, hydrograph):
    rows = zip(hydrograph.dates, hydrograph.flow.m.tolist(), strict=True)
    path.write_text("date,flow (m3/s)\n" + "".join(f"{d},{q!r}\n" for d, q in rows))


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), encoding="utf-8")


def test_the_record_holds_and_finds_the_studys_choices(study):
    record = study.record.require()
    assert len(record.select("table6.1.6*", "table6.1.10*", "table6.1.12*", "table6.2*")) > 500
    winners = {name: best.case.case for name, best in study.choice.winners.items()}
    assert list(winners.values()) == ["basic_3", "units_2", "intake_430", "intake_430"]
    assert study.results()["basic_3.benefit_cost"].value == pytest.approx(1.83, abs=0.01)


def test_breaking_a_formula_fails_the_record(study, monkeypatch):
    monkeypatch.setattr(costs, "interest_during_construction", lambda cost, *_, **__: cost / 4)
    failures = verified(study.vary({"economics.life": 50})).failures
    assert any("table6.1.10-7.interest.basic_3" in line for line in failures)
    assert any("table6.2.2-5.benefit_cost.intake_430" in line for line in failures)


def test_only_indicative_entries_depend_on_the_stand_in(study):
    other = study.vary({"inflow.stand_in.seed": 7, "turbines.best_efficiency": "85 %"})
    other.energies = printed_energies(other.inputs)
    pairs = zip(study.record, verified(other), strict=True)
    moved = [(ours, theirs) for ours, theirs in pairs if ours.computed != theirs.computed]
    assert {ours.verdict for ours, _ in moved} == {"indicative", "unverifiable"}
    assert len(moved) > 70
    assert sum(theirs.failure is not None for _, theirs in moved) > 70


def test_doubling_the_off_peak_energy_fails_the_record(study, monkeypatch):
    true = Operation.secondary_energy.fget
    monkeypatch.setattr(Operation, "secondary_energy", property(lambda lake: 2 * true(lake)))
    assert any(".secondary" in line for line in verified(load("victoria")).failures)


def calibrate(operator, start, gross, deducted):
    """The stand-in on which the existing plant makes two energies: without deduction, and with.

    Energy goes nearly with the water, so each round scales the mean flow and the share of it
    that is kept by their misses. No expansion case takes part.
    """
    given = start
    for _ in range(12):
        trial = operator.on(stand_in(given))
        whole, kept = (trial.run(deduct_spill=choice).output.annual for choice in (False, True))
        if max(abs(whole - gross), abs(kept - deducted)).m < 0.1:
            break
        wetter = (gross / whole).m_as("")
        share = 1 - (1 - given.spilled_share) * (deducted / kept).m_as("") / wetter
        given = given.model_copy(update={"mean": Q(given.mean * wetter), "spilled_share": share})
    return given


def test_the_stand_in_is_what_the_existing_plant_alone_calibrates(study):
    shipped = study.inputs.inflow.stand_in
    start = shipped.model_copy(update={"mean": Q("60 m3/s"), "spilled_share": 0.02})
    scheme = replace(study.scheme, new_plants={})
    optima = replace(study.operator.optima, scheme=scheme)
    blind = replace(study.operator, scheme=scheme, optima=optima)
    found = calibrate(blind, start, Q("689 GWh/year"), Q("634 GWh/year"))
    for river in (found, shipped):  # each gives the two energies to their printed digits
        trial = blind.on(stand_in(river))
        energies = [trial.run(deduct_spill=choice).output.annual.m for choice in (False, True)]
        assert energies == pytest.approx([689, 634], abs=0.5)
    assert found.spilled_share == pytest.approx(shipped.spilled_share, abs=0.0005)


def test_a_pumped_case_as_worked_by_hand(study):
    def recovery(years):
        return 0.1 * 1.1**years / (1.1**years - 1)

    gas, coal = 0.1728 + 0.003883, 0.051 + 0.002442
    built = ((2.5 + 150.1 + 123.4) * 1.1 + 2.2) * 1.1
    cost = (built * (1 + 0.4 * 0.1 * 6) + 349 * 1.5 * coal) * recovery(50)
    cost += 150.1 * 0.005 + 123.4 * 0.015 + 0.198 * 374 / 0.7 * coal
    kilowatt = (548.7 * recovery(20) + 12 * 0.487) * 0.981 * 0.995 / (0.973 * 0.918 * 0.92)
    benefit = (396 - 210) * kilowatt / 1000 + (445 - 230) * gas / 0.973 + (284 - 402) * coal / 0.92
    assert study.appraisals["pumped_3"].benefit_cost == pytest.approx(0.9955 * benefit / cost)


def test_the_cash_flow_spends_the_cost_and_then_earns(study):
    case = study.appraisals["downstream_3"]
    flow, cost = case.cash_flow(50).m_as("MUSD"), case.cost
    assert len(flow) == 6 + 50
    assert -flow[:6].sum() == pytest.approx((cost.construction + cost.lost_energy).m)
    assert flow[5] == pytest.approx(flow[0] / 2)  # five and a half years
    assert flow[6:] == pytest.approx((case.benefit - cost.om).m)
    assert npv(0.1, study.cash_flow.m) > 0 > npv(0.1, study.appraisals["pumped_3"].cash_flow(50).m)


def test_the_plans_units_are_over_the_studys_own_limit(study):
    failed = [check.name for check in study.checks() if not check.passed]
    assert "The plan's unit size" in failed
    assert "intake_430" in study.vary({"frequency.year": 2017}).allowed
    assert "units_1" not in study.vary({"frequency.year": 2025}).allowed
    assert "units_2" not in study.vary({"transport.heaviest_load": "30 tonne"}).allowed


def test_the_decision_flips_where_the_plan_stops_paying(study):
    price = switching_value(study, "economics.gas_fuel_cost")
    flipped = study.vary({"economics.gas_fuel_cost": price})
    assert flipped.appraisals["intake_430"].benefit_cost == pytest.approx(1, abs=1e-4)
    assert flipped.uses_printed_energies


@pytest.mark.parametrize(
    "changes",
    [
        {"inflow.stand_in.mean": "30 m3/s"},
        {"upper.tailwater": "236 m"},
        {"operation.peak_hours": "5 hour"},
        {"operation.deduct_spill": False},
        {"operation.energies": "simulated"},
    ],
)
def test_the_economics_follows_the_simulation_of_another_river_or_plant(study, changes):
    other = study.vary(changes)
    assert other.appraisals["basic_3"].after.output is other.runs["basic_3"].output
    assert other.appraisals["basic_3"].benefit_cost != study.appraisals["basic_3"].benefit_cost


def test_a_cases_plant_decides_which_energies_apply_and_its_cost_does_not(folder):
    edit(folder / "cases.csv", "56.8", "60")
    assert load(folder).uses_printed_energies
    edit(folder / "cases.csv", "3,213,415", "3,200,415")
    assert not load(folder).uses_printed_energies


def test_letter_case_makes_no_new_layout_or_comparison(study, folder):
    edit(folder / "cases.csv", "intake level,Basic,2,225", "Intake Level,BASIC,2,225")
    assert load(folder).decision().value == study.decision().value
    assert list(load(folder).choice.comparisons) == list(study.choice.comparisons)


def test_a_record_of_the_stand_ins_flows_gives_the_stand_ins_results(study, folder):
    write_flows(folder / "inflow.csv", study.river.inflow)
    write_flows(folder / "spill.csv", study.river.spill)
    edit(folder / "inputs.toml", '# record = "inflow.csv"', 'record = "inflow.csv"')
    own = load(folder, {"inflow.spill": "spill.csv"})
    assert own.energies.basis == "simulation of the inflow record"
    for name, ours in study.simulated_appraisals.items():
        assert own.appraisals[name].benefit_cost == pytest.approx(ours.benefit_cost)


def test_every_case_conserves_the_rivers_water(study):
    arrived = study.river.inflow.volume.m.sum() * 2330 / 1869
    for run in (study.existing, *study.runs.values()):
        lakes = run.simulation.reservoirs
        left = (lakes[1].turbined + lakes[1].bypassed + lakes[1].spill).m.sum()
        stored = sum(lake.storage.m[-1] - lake.storage.m[0] for lake in lakes)
        assert left + stored == pytest.approx(arrived, rel=1e-12)


def test_no_case_passes_its_installed_capacity_in_the_peak(study):
    for name, run in study.runs.items():
        installed = 210 + study.inputs.cases[name].capacity.m
        assert 210 < run.output.dependable.m <= installed + 1e-9
        assert run.output.firm.m <= installed * 3 * 365.25 / 1000 + 1e-9


def test_a_stopped_plant_loses_all_its_energy_in_the_drawdown(study):
    lower = study.existing.simulation.reservoirs[1].annual_energy.m
    assert study.runs["pumped_3"].output.drawdown_loss.m == pytest.approx(lower, rel=0.03)
    assert 0 < study.runs["downstream_3"].output.drawdown_loss.m < lower / 2


def test_a_dry_river_fails_the_demands_in_their_order(study):
    dry = study.vary({"inflow.stand_in.mean": "20 m3/s"})
    first, second = [check for check in dry.checks() if "Minipe" in check.name]
    assert second.value < first.value < 100
    assert not second.passed


def test_without_zone_a_the_peak_is_never_cut_back(study):
    usual, uncut = (s.runs["intake_430"] for s in (study, study.vary({"operation.low_curve": 0})))
    assert "A" in usual.upper.zone
    assert "A" not in uncut.upper.zone
    assert uncut.upper.peak_output.m == pytest.approx(uncut.upper.available_output.m)


def test_a_deleted_section_is_one_change(folder):
    without(folder, "transport")
    gone = ("given", "not set")
    assert load(folder).changes == {"transport": gone, "power_system": gone}


def test_foresight_beats_the_policy_which_beats_the_rule(study):
    assert 0 < study.foresight.worth.m < study.foresight.cost_of_zones.m


def test_an_ensembles_members_are_the_study_at_other_seeds(study):
    ensemble = Ensemble(
        3, appraisal.appraise(study.inputs, study.values, simulate_records(study.operator, 3))
    )
    alone = study.vary({"inflow.stand_in.seed": 3}).choice
    for case in alone.ranking:
        assert ensemble.benefit_cost(case.case.case)[2] == pytest.approx(case.benefit_cost)
    assert ensemble.regret(alone.best.case.case)[2] == 0
    assert sum(ensemble.wins("layout").values()) == 3


def test_one_reservoir_keeps_only_the_cases_that_need_no_other(folder):
    without(folder, "lower", "frequency", "transport")
    edit(folder / "inputs.toml", 'recommended = "intake_430"', "")
    alone = load(folder)
    assert {case.layout for case in alone.inputs.cases.values()} == {"Basic"}
    assert alone.choice.plan is alone.choice.best
    assert alone.decision().value == pytest.approx(alone.choice.best.benefit_cost - 1)
    assert np.isfinite(alone.as_json()["results"]["plan.benefit_cost"]["value"])


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"economics.gas_fuel_cost": "0.2 USD"}, "economics.gas_fuel_cost: .*USD/kWh"),
        ({"upper.full_level": "450 m"}, "upper: .*outside the storage curve"),
        ({"upper.tailwater": "420 m"}, "upper: .*too little head"),
        ({"lower.catchment": "100 km2"}, "lower.catchment"),
        ({"expansion.recommended": "intake_43"}, "intake_43.*intake_4"),
        ({"frequency.year": 2040}, "no row for the year 2040"),
        ({"inflow.stand_in.season": [1, 2]}, "twelve numbers"),
        ({"operation.resolution": "0.00001 MCM"}, "operation.resolution: the grid is too large"),
    ],
)
def test_bad_input_names_its_key(study, changes, message):
    with pytest.raises(InputError, match=message):
        study.vary(changes).results()


@pytest.mark.parametrize(("fill", "refills"), [("2 %", True), ("100 %", False)])
def test_a_dry_river_gives_deficits_and_not_a_refusal(study, fill, refills):
    arid = {"inflow.stand_in.mean": "2 m3/s", "inflow.stand_in.years": 5}
    arid |= {"upper.evaporation": "12 mm/day", "lower.evaporation": "12 mm/day"}
    dry = study.vary(arid | {"operation.start_fill": fill, "operation.resolution": "4 MCM"})
    failed = " ".join(check.name for check in dry.checks() if not check.passed)
    assert "Share of Minipe" in failed
    assert ("fails to restore" not in failed) == refills
    assert np.isfinite(dry.foresight.worth.m)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("basic_2,", "basic_3,", "'basic_3' stands 2 times"),
        ("3,213,415", "3,213,500", "intake_level of basic_3 is 500 m"),
        (",lower,222,15,374", ",river,222,15,374", "row 6: a plant pumps from the lower"),
    ],
)
def test_a_bad_case_is_named(folder, old, new, message):
    edit(folder / "cases.csv", old, new)
    with pytest.raises(InputError, match=message):
        load(folder)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (["2001-01,5", "2001-02,6", "2001-03,7"], "too short"),
        (["2001-01,5", "2001-02,-999", "2001-03,7"], "row 3.*\n.*fill"),
    ],
)
def test_a_record_that_cannot_serve_is_refused(folder, rows, message):
    (folder / "inflow.csv").write_text("\n".join(["month,flow (m3/s)", *rows]))
    with pytest.raises(InputError, match=message):
        load(folder, {"inflow.record": "inflow.csv"}).results()
