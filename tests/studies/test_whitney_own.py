"""An owner's ageing plant: its one recommendation, its outage, its water and its past years."""

import numpy as np
import pandas as pd
import pytest
import pyxirr

from hydrolib import InputError, Q, economics
from hydrolib.inputs.ranges import assumed_ranges
from hydrolib.studies import study_class
from hydrolib.studies.examples import example_of

EXAMPLE = example_of(study_class("whitney"))
DAYS = pd.date_range("2001-01-01", "2012-12-31")
#: A wet half year and a dry one, and each year wetter than the last.
FLOWS = np.where(DAYS.month <= 6, 70, 15) * (0.8 + 0.05 * (DAYS.year - 2001)) + DAYS.day / 100
#: MW for each m³/s through the example's 60 m, at full efficiency.
POWER = 9.81 * 60 / 1000


def value(study, key):
    return study.results()[key].value


def failed(study, *topics):
    return [check.name for check in study.checks(*topics) if not check.passed]


def by_hand(capacity, efficiency):
    return pd.Series(np.minimum(FLOWS * POWER * efficiency, capacity) * 0.024, DAYS)


@pytest.fixture(scope="module")
def on_river(tmp_path_factory):
    path = tmp_path_factory.mktemp("river") / "flows.csv"
    pd.DataFrame({"date": DAYS, "flow (m3/s)": FLOWS}).to_csv(path, index=False)
    changes = {"river.record": path}
    for key, efficiency in zip("ABCD", (0.8, 0.81, 0.88, 0.9), strict=True):
        changes |= {f"{key}.energy": None, f"{key}.efficiency": efficiency}
    return EXAMPLE.vary(changes)


@pytest.mark.parametrize(
    ("changes", "course", "words"),
    [
        ({}, "C", "Carry out alternative C"),
        ({"C.direct_cost": "60 MUSD", "D.direct_cost": "90 MUSD"}, "B", "alternative B"),
        ({f"{key}.direct_cost": "90 MUSD" for key in "BCD"}, "A", "Carry on"),
    ],
)
def test_every_row_names_the_recommended_course(changes, course, words):
    study = EXAMPLE.vary(changes)
    best = study.results()["best.alternative"]
    assert value(study, "timing.alternative") == course
    assert "nearest to paying" in best.label if course == "A" else best.value == course
    assert words in study.verdict.recommendation
    assert study._choice().best.worth.m_as("MUSD") == pytest.approx(
        max(value(study, "timing.npv"), 0)
    )
    assert not [name for name in failed(study) if "ratio" in name]


def test_failures_can_reverse_the_order_of_the_net_benefits():
    study = EXAMPLE.vary({"B.renews": [], "B.direct_cost": "1 MUSD", "C.direct_cost": "23 MUSD"})
    study = study.vary({"risk.generator_repair": "12 MUSD"})
    assert value(study, "B.net_benefit") > value(study, "C.net_benefit")
    assert value(study, "best.alternative") == "C"


def test_where_nothing_pays_the_price_that_would_is_given():
    study = EXAMPLE.vary({f"{key}.direct_cost": "45 MUSD" for key in "BCD"})
    price = float(study._grounds().split("earned ")[1].split()[0])
    cases = [study.vary({"economics.energy_price": Q(price + by, "USD/MWh")}) for by in (-0.1, 0.1)]
    assert [case.timing.pays for case in cases] == [False, True]


@pytest.mark.parametrize("appraisal", ["cash flow", "fixed charge"])
def test_samples_of_the_choice_equal_single_runs(appraisal):
    study = EXAMPLE.vary({"economics.appraisal": appraisal})
    ranges = assumed_ranges(study.inputs, study._usual_ranges())
    assert {"risk.already_in_om", "risk.a_spending_years"} < {axis.key for axis in ranges}
    assert all(axis.key.startswith(study._broadcasts()) for axis in ranges)
    rng = np.random.default_rng(0)
    drawn = {axis.key: axis.value(rng.uniform(*ends, 2)) for axis, ends in ranges.items()}
    together = study._sampled(drawn)._choice().options
    for n in (0, 1):
        alone = study.vary({key: values[n] for key, values in drawn.items()})._choice().options
        assert [o.worth.m[n] for o in together] == pytest.approx([o.worth.m for o in alone])


@pytest.mark.parametrize(("renews", "share"), [(["generators"], 1), (["turbine_2"], 0.5), ([], 1)])
def test_a_planned_outage_costs_the_sales_of_the_units_that_stand(renews, share):
    free, stopped = (
        EXAMPLE.vary({"C.renews": renews, "C.planned_outage": Q(days, "day")}) for days in (0, 73)
    )
    lost = (0.6 * 170 * 60 + 34 * 30) * share * 73 / 365 * 1.02 / 1.07
    assert (free.timing.npv["C"] - stopped.timing.npv["C"])[0].m == pytest.approx(lost)
    assert (free.appraisals["C"].npv - stopped.appraisals["C"].npv).m == pytest.approx(lost / 1000)


def test_with_no_outage_the_answer_says_how_long_a_one_it_can_bear():
    study = EXAMPLE.vary({"C.planned_outage": "0 day"})
    days = float(study._grounds().split("each unit for ")[1].split()[0].replace(",", ""))
    left = study.vary({"C.planned_outage": Q(days, "day")}).timing.npv["C"][0]
    assert abs(left) < study.timing.best_npv / 500


def test_an_outage_that_is_left_out_and_could_erase_the_npv_withholds_the_answer():
    silent = EXAMPLE.vary({"C.planned_outage": None, "B.direct_cost": "90 MUSD"})
    thin = silent.vary({"C.direct_cost": "26 MUSD"})
    assert silent.verdict.sound
    assert "planned outage of each unit" in thin.verdict.recommendation
    assert thin.vary({"C.planned_outage": "0 day"}).verdict.sound


def test_a_loan_for_a_course_that_is_not_advised_says_so():
    dear = EXAMPLE.vary({f"{key}.direct_cost": "90 MUSD" for key in "BCD"})
    assert "the advice is to carry on" in dear._investment().words
    assert "advice" not in EXAMPLE._investment().words


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"costs.total": "9 MUSD"}, "direct_cost"),
        ({"economics.om_cost": "1 MUSD/year"}, "A.om_cost"),
    ],
)
def test_a_sum_of_another_job_is_refused_with_its_place_in_this(change, words):
    with pytest.raises(InputError, match=words):
        EXAMPLE.vary(change)


def test_the_workbooks_months_add_to_the_energy_that_is_stated(on_river):
    sheet = on_river.vary({"A.energy": "140 GWh/year"})._series()["Energy by month, today"]
    years = by_hand(40, 0.8).resample("YE").sum().to_numpy()
    assert sheet["Total"].m == pytest.approx([*(140 * years / years.mean()), 140], rel=2e-3)


def test_equipment_that_outlives_the_appraisal_is_charged_for_its_years_of_service():
    plain = {"capital.tax_and_insurance": 0, "economics.equipment_life": 60}
    case, k = EXAMPLE.vary(plain).appraisals["C"], 1.02 / 1.07
    assert (case.residual / case.cost).m == pytest.approx(1 - (1 - k**40) / (1 - k**60))
    assert EXAMPLE.vary(plain | {"economics.residual_value": False}).appraisals["C"].residual.m == 0


@pytest.mark.parametrize("lead", [0, 2, 2.5, 3])
def test_the_lenders_cash_flow_has_the_reported_npv(lead):
    study = EXAMPLE.vary({"capital.lead_years": lead})
    case, flow = study.appraisals["C"], study._investment().appraisal
    assert isinstance(case, economics.Appraisal)
    assert case.npv.m_as("kUSD") == pytest.approx(case.net_benefit.m)
    assert pyxirr.npv(0.07, flow.cash_flow.m_as("kUSD")) == pytest.approx(
        study.timing.npv["C"][0].m
    )
    assert flow.capital.m == pytest.approx(17 * 1.15 * 1.08 * 1.02 ** (lead / 2))


def test_a_flow_record_gives_each_energy_and_a_dry_year(on_river):
    for key, capacity, efficiency in [("A", 40, 0.8), ("C", 44, 0.88)]:
        years = by_hand(capacity, efficiency).resample("YE").sum()
        assert value(on_river, f"{key}.energy") == pytest.approx(years.mean(), rel=2e-3)
        assert years.min() <= value(on_river, f"{key}.energy_p90") <= sorted(years)[1]
    stated = EXAMPLE.vary(
        {f"{key}.energy": on_river.plant.alternatives[key].energy for key in "ABCD"}
    )
    assert on_river.timing.best_npv.m == pytest.approx(stated.timing.best_npv.m)
    assert on_river.dry_year.best_npv < on_river.timing.best_npv
    assert "dry (P90)" in on_river._grounds()
    assert on_river.verdict.sound


def test_energy_from_water_that_may_not_be_there_withholds_the_answer(on_river):
    claimed = {"D.energy": "250 GWh/year", "D.capacity": "80 MW"}
    for study in (EXAMPLE.vary(claimed), on_river.vary(claimed)):
        assert failed(study, "water") == ["Energy of D"]
        assert "a flow record that holds the water" in study.verdict.recommendation
    assert EXAMPLE.vary(claimed | {"D.direct_cost": "200 MUSD"}).verdict.sound


def test_a_record_that_spills_supports_a_larger_plant(on_river):
    small = {"A.capacity": "15 MW", "A.dependable_capacity": "5 MW", "C.energy": "180 GWh/year"}
    assert failed(on_river.vary(small), "water") == []


def test_a_short_record_gives_no_dry_year_and_a_stuck_one_no_answer(on_river):
    flows = pd.Series(FLOWS, DAYS, name="flow (m3/s)")[:"2004"]
    short = on_river.vary({"river.record": flows})
    assert short.dry_year is None
    assert "A.energy_p90" not in short.results()
    assert not on_river.vary(
        {"river.record": flows.where(flows.index.year != 2002, 50.0)}
    ).verdict.sound


def test_metered_years_show_the_decline_that_wetter_years_hide(on_river, tmp_path):
    allowed, age = by_hand(40, 0.8).resample("YE").sum().to_numpy(), np.arange(12)
    books = {"year": 2001 + age, "energy (GWh)": allowed * 0.995**age, "om_cost (kUSD)": 1.03**age}
    assert np.all(np.diff(books["energy (GWh)"][:8]) > 0)
    pd.DataFrame(books).to_csv(tmp_path / "metered.csv", index=False)
    study = on_river.vary({"history.metered": tmp_path / "metered.csv"})
    assert value(study, "history.output_trend") == pytest.approx(-0.5, abs=1e-3)
    assert value(study, "history.om_trend") == pytest.approx(3)
    assert failed(study, "history") == []
    assert failed(study.vary({"A.om_growth": "3 %"}), "history") == ["Assumed yearly rise of O&M"]


def test_an_energy_is_stated_or_can_be_computed():
    with pytest.raises(InputError, match="give energy, or else efficiency"):
        EXAMPLE.vary({"B.energy": None})
    with pytest.raises(InputError, match=r"B.energy: give it, or name a flow record"):
        EXAMPLE.vary({"B.energy": None, "B.efficiency": 0.9})


def test_a_critical_issue_stops_an_answer_that_leaves_the_turbine_in_service(tmp_path):
    (tmp_path / "sheet.csv").write_text("item,observed\nT1.A,yes\n")
    cracked = EXAMPLE.vary({"turbine_1.sheet": tmp_path / "sheet.csv"})
    assert cracked.verdict.sound
    kept = cracked.vary({f"{key}.renews": ["generators"] for key in "CD"})
    assert "renewal of turbine 1" in kept.verdict.recommendation


def test_a_propeller_turbine_and_an_old_runner_leave_the_answer_standing():
    assert EXAMPLE.vary({"condition.turbine": "propeller"}).verdict.sound
    old = EXAMPLE.vary({"turbine_1.age": "70 year"})
    assert "Runner age for its efficiency gain" in failed(old)
    assert old.verdict.sound


def test_an_input_of_a_machine_or_an_upgrade_is_named_with_its_owner():
    assert EXAMPLE.inputs.name_of("generator_2.age") == "age of generator 2"
    assert EXAMPLE.inputs.name_of("D.direct_cost") == "direct cost of alternative D"
