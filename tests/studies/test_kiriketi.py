import json
from dataclasses import astuple
from math import pi, sqrt

import numpy as np
import pytest
import pyxirr
from click.testing import CliRunner
from hypothesis import given, settings
from hypothesis import strategies as st

from hydrolib import InputError, Q, civil, load
from hydrolib.cli import main
from hydrolib.studies.examples import example_of
from hydrolib.studies.kiriketi import appraisal, estimate
from hydrolib.studies.kiriketi.layout import to_step
from hydrolib.studies.kiriketi.published import verify
from hydrolib.studies.kiriketi.published.costs import TABLE_3
from hydrolib.uncertainty import monte_carlo, tornado

PAPER = load("kiriketi")
MENDED = PAPER.vary({"method": "corrected"})
HEADER = (
    "structure,excavation (USD/m3),concrete (USD/m3),reinforcement (USD/tonne),"
    "gate (USD/tonne),screen (USD/tonne),pipe (USD/tonne)\n"
)
#: An invented site, unlike Kiriketi I in having a headrace, two waterways and no tailrace.
OWN_SITE = {
    "scheme.name": "=1+1 <b>Tarn</b> $x$",
    "scheme.rated_flow": "100 m3/s",
    "scheme.waterways": 2,
    "scheme.head_loss": "10 m",
    "scheme.efficiency": "90 %",
    "scheme.capacity_step": "0 MW",
    "upper_dam.crest_level": "600 m",
    "upper_dam.height": "40 m",
    "upper_dam.drawdown": "20 m",
    "lower_dam.crest_level": "290 m",
    "lower_dam.drawdown": "20 m",
    "headrace.length": "900 m",
    "tailrace.length": "0 m",
    "penstock.length": "500 m",
    "penstock.design_head": "static",
    "economics.phasing": [0.3, 0.4, 0.3],
    "economics.life": 40,
    "economics.pumping_price": "40 USD/MWh",
    "gas_turbine.capital": "800 USD/kW",
    "gas_turbine.fixed_om": "15 USD/kW/year",
    "gas_turbine.fuel_price": "9 USD/GJ",
}


def values(study):
    return {key: result.value for key, result in study.results().items()}


def failed(study):
    return {check.name for check in study.checks() if not check.passed}


@pytest.fixture
def folder(tmp_path):
    """The paper's site in a folder, with a user's own rates and no other site."""
    own = {"project.own": True, "comparison": None}
    MENDED.vary(own).given.save(tmp_path / "site")
    (tmp_path / "site/rates.csv").write_text(HEADER + "default,50,200,1000,9000,5000,6000\n")
    return tmp_path / "site"


def test_the_published_method_gives_the_papers_answer():
    results = values(PAPER)
    assert round(results["kiriketi_1.total_cost"]) == 940_478_300
    assert round(results["kiriketi_1.eirr"], 2) == 27.46
    assert round(results["kiriketi_1.benefit_cost"], 2) == 1.71


@pytest.mark.parametrize("rate", [0.1, 0.06])
def test_the_corrected_method_against_table_6_retyped_with_table_5s_capital(rate):
    cost = [839.713 * share for share in (0.1, 0.2, 0.3, 0.3, 0.1)] + [17.40 + 100.39] * 50
    benefit = [0] * 5 + [284.22] * 50
    for year, amount in enumerate([20.34, 16.02, 69.29, 38.51, 16.02], start=35):
        cost[year] += amount
    for year in (3, 23, 43):
        benefit[year] += 130.24
        benefit[year + 1] += 181.20
    ours = MENDED.vary({"economics.discount_rate": rate}).appraisal
    assert ours.eirr == pytest.approx(pyxirr.irr(np.subtract(benefit, cost)), abs=1e-5)
    ratio = pyxirr.npv(rate, benefit) / pyxirr.npv(rate, cost)
    assert ours.benefit_cost == pytest.approx(ratio, abs=1e-4)
    price = pyxirr.npv(rate, cost) / pyxirr.npv(rate, [0] * 5 + [1095] * 50)
    assert ours.levelised(ours.cost).m == pytest.approx(price, rel=1e-4)


def test_each_switch_mends_its_own_slip():
    capital, life = (PAPER.vary({f"errata.{s}": True}) for s in ("full_capital", "service_life"))
    spent = [case.appraisal.costs["construction"].amount.m_as("MUSD") for case in (capital, life)]
    assert spent == pytest.approx([839.71, 580.02], abs=0.01)
    assert [case.appraisal.cash_flow.size for case in (capital, life)] == [56, 55]


def test_the_ranking_survives_but_follows_the_costs():
    assert (
        PAPER.ranking == MENDED.ranking == ["Kiriketi III", "Halgran", "Kiriketi II", "Kiriketi I"]
    )
    low = {"height": "19 m", "drawdown": "10 m", "others": 0}
    low_dams = {f"{dam}_dam.{k}": v for dam in ("upper", "lower") for k, v in low.items()}
    assert MENDED.vary(low_dams).ranking[0] == "Kiriketi I"


def test_the_record_holds_and_counts_no_calibrated_figure_as_reproduced():
    record = PAPER.record.require()
    calibrated = record.select(
        *(f"table3.{name.replace(' ', '_')}" for name in TABLE_3),
        *("table?.total", "table4.*.*", "table6.fuel.*", "table6.pumping.*", "table6.gas_*"),
        *("table6.benefit.2018", "table6.benefit.2019"),
    )
    assert [e.id for e in calibrated if e.verdict != "indicative"] == ["table5.total"]
    assert all(e.difference == pytest.approx(0, abs=1e-3) for e in calibrated)
    assert record["table2.kiriketi_iii.per_kw"].slipped == pytest.approx(837, abs=0.5)
    assert record["table2.kiriketi_iii.eirr"].slipped is None


@pytest.mark.parametrize(
    ("module", "name", "broken", "entry"),
    [
        (civil.quantities, "DAM_COEFFICIENTS", (0.16, 0.21, 0.28, 0.3, 0.34), "upper_dam.concrete"),
        (estimate, "interest_during_construction", lambda c, *_, **__: c * 0.15, "table5.interest"),
        (appraisal, "pumping_energy", lambda generation, *_: generation, "table6.eirr"),
    ],
)
def test_a_broken_formula_fails_the_record(monkeypatch, module, name, broken, entry):
    monkeypatch.setattr(module, name, broken)
    assert any(entry in failure for failure in verify(load("kiriketi")).failures)


@settings(max_examples=15)
@given(
    st.sampled_from(["upper_dam.height", "lower_dam.crest_length", "penstock.length"]),
    st.floats(1.01, 1.5),
)
def test_a_larger_structure_costs_more_and_returns_less(key, factor):
    section, name = key.split(".")
    if name == "crest_length":  # in step with the bed, so that the valley keeps its shape
        changes = {key: Q(230 * factor, "m"), "lower_dam.bed_width": Q(100 * factor, "m")}
    else:
        changes = {key: getattr(getattr(MENDED.inputs, section), name) * factor}
    larger = MENDED.vary(changes)
    assert larger.estimate.total > MENDED.estimate.total
    assert larger.appraisal.eirr < MENDED.appraisal.eirr


def test_a_larger_flow_raises_the_capacity_and_every_cost_but_the_dams():
    larger = MENDED.vary({"scheme.rated_flow": "117 m3/s"})
    assert larger.layout.capacity == Q("750 MW")
    same = [
        n for n, w in larger.bill.structures.items() if w.civil <= MENDED.bill.structures[n].civil
    ]
    assert same == ["upper dam", "lower dam", "access tunnel"]
    assert larger.bill.electro_mechanical.m == pytest.approx(117e6 * 1.5**0.7)


def test_an_empirical_formula_at_304_8_metres_and_at_1000_feet():
    metres, feet = (
        civil.underground_powerhouse(Q("78 m3/s"), Q(head), Q("40 m"))
        for head in ("304.8 m", "1000 ft")
    )
    assert [item.m for item in astuple(feet)] == pytest.approx([item.m for item in astuple(metres)])
    assert feet.concrete.m == pytest.approx(15 * 20 * sqrt(78) * 304.8 ** (1 / 3))
    metres, feet = (PAPER.vary({"upper_dam.crest_length": v}) for v in ("304.8 m", "1000 ft"))
    assert values(feet) == pytest.approx(values(metres))


@pytest.mark.parametrize("inflow", ["0 m3/s", "2 m3/s", "12 m3/s"])
def test_each_break_even_value_makes_the_present_value_zero(inflow):
    study = MENDED.vary({"scheme.natural_inflow": inflow})
    even = study.break_even
    for key, value in {
        "economics.pumping_price": even.pumping_price,
        "gas_turbine.fuel_price": even.fuel_price,
        "economics.running_hours": even.running_hours,
    }.items():
        assert study.vary({key: value}).appraisal.npv.m == pytest.approx(0, abs=1e-6)


def test_a_break_even_value_may_not_exist():
    hopeless = MENDED.vary({"gas_turbine.fuel_price": "2 USD/GJ"})
    assert (hopeless.break_even.pumping_price, hopeless.break_even.running_hours) == (None, None)
    assert hopeless.answer().startswith("No: ")
    assert "no single economic rate of return" in hopeless.answer()
    assert "is the best site, but no site pays." in hopeless.conclusion()
    assert values(hopeless)["kiriketi_1.eirr"] is None
    assert not hopeless.decision().passed
    certain = MENDED.vary({"gas_turbine.capital": "9000 USD/kW"})
    assert (certain.break_even.fuel_price, certain.break_even.running_hours) == (None, None)
    assert certain.decision().passed


def test_the_worth_of_inflow_by_hand_and_its_ceiling():
    saving = 0.867 * 9.81 * 754 * 8760 / 0.7 * 0.06417437 / 1e6
    annuity = pyxirr.npv(0.1, [0] * 5 + [1] * 50)
    assert MENDED.diversion.present_value.m == pytest.approx(saving * annuity)
    flood = MENDED.vary({"diversion.flow": "500 m3/s"}).diversion
    assert flood.pumping_saved == MENDED.appraisal.pumped


def test_samples_in_one_pass_equal_samples_one_by_one():
    ranges = {
        f"uncertainty.{key}": {"times": [0.9, 1.2]}
        for key in (
            "scheme.rated_flow",
            "upper_dam.height",
            "penstock.velocity",
            "machines.exponent",
        )
    }
    study = MENDED.vary(ranges)
    drawn = monte_carlo(study, 12)
    assert len(drawn.inputs) == 10
    alone = [study.vary({k: v[n] for k, v in drawn.inputs.items()}).appraisal for n in range(12)]
    margins = [100 * (pyxirr.irr(each.cash_flow.m) - each.discount_rate) for each in alone]
    assert drawn.measure == pytest.approx(margins, abs=1e-5)
    assert list(drawn.holds) == [margin >= 0 for margin in margins]


@pytest.mark.parametrize(
    ("changes", "check"),
    [
        ({"upper_dam.live_storage": "1.6 MCM"}, "Live storage of the upper reservoir"),
        ({"scheme.round_trip_efficiency": "85 %"}, "Round-trip efficiency"),
        ({"economics.running_hours": "2200 h"}, "Running hours in a year"),
        (
            {"economics.running_hours": "3700 h", "scheme.storage_hours": "12 h"},
            "Hours of generating and pumping in a year",
        ),
        ({"costs.civil_factor": 3}, "Benefit-cost ratio"),
        (
            {"lower_dam.height": "15 m", "lower_dam.drawdown": "8 m"},
            "Lower dam: height² × crest length",
        ),
        ({"upper_dam.bed_width": "200 m"}, "Upper dam: bed width / crest length"),
        ({"penstock.design_head": "net"}, "Design head of the penstock"),
    ],
)
def test_each_check_can_fail_alone(changes, check):
    assert failed(MENDED.vary({"penstock.design_head": "static"} | changes)) == {check}


@pytest.mark.parametrize(
    ("key", "value", "words"),
    [
        ("scheme.efficiency", "1.05", "at most 1"),
        ("scheme.round_trip_efficiency", "70", '"70 %"'),
        ("gas_turbine.efficiency", "130 %", "at most 1"),
        ("upper_dam.height", "50 m", "Raise the dam"),
        ("upper_dam.height", "-84 m", "more than 0"),
        ("lower_dam.crest_level", "1700 m", "leaves no head"),
        ("scheme.head_loss", "800 m", "leaves no head"),
        ("penstock.length", "300 m", "must fall 785"),
        ("economics.phasing", "[0.5, 0.4]", "add up to 0.9"),
        ("economics.running_hours", "9000 h", "at most 8760"),
        ("economics.pumping_price", "10 LKR/kWh", "USD/LKR"),
        ("scheme.name", "Halgran", "stands 2 times"),
        ("upper_dam.bed_width", "400 m", "valley widens"),
    ],
)
def test_the_impossible_is_refused_by_its_key(key, value, words):
    run = CliRunner().invoke(main, ["run", "kiriketi", "--set", f"{key}={value}"])
    assert run.exit_code == 2
    assert words in run.output
    assert all(part in run.output for part in key.split("."))


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("default,50,200,1000,9000,5000,\n", "no pipe rate for the penstock"),
        ("upper dam,50,200,,9000,,\n", "no excavation rate for the lower dam"),
        ("default,1,1,1,1,1,1\npenstok,1,,,,,\n", "Did you mean penstock"),
        ("default,1,1,1,1,1,1\nDefault,1,,,,,\n", "stands 2 times"),
        ("default,-1,1,1,1,1,1\n", "row 2, excavation"),
    ],
)
def test_unusable_rates_are_refused(folder, rows, words):
    (folder / "rates.csv").write_text(HEADER + rows)
    with pytest.raises(InputError, match=words):
        load(folder).results()


def test_a_site_of_ones_own_against_a_calculation_by_hand(folder):
    study = load(folder, OWN_SITE)
    assert study.layout.capacity.m == pytest.approx(0.9 * 9.81 * 100 * 300 / 1000)
    priced = study.bill.structures
    assert "tailrace" not in priced
    assert priced["upper dam"].civil.m == pytest.approx(1.2 * (120_000 * 50 + 129_600 * 200))
    dug = 3.2 * (1.6 + 0.45) ** 2 * 900 * 2  # 50 m³/s at 6 m/s needs 3.26 m, rounded to 3.2
    lining = dug - pi * 1.6**2 * 900 * 2
    assert priced["headrace"].civil.m == pytest.approx(1.15 * (50 * dug + 240 * lining))
    assert priced["headrace surge tank"].quantities.excavation.m == pytest.approx(3800 * 920**0.25)
    pipe = 1.1 * 7.85 * pi * 2.5 * (0.027 * 330 * 2.5 + 2) / 1000 * 500 * 2
    assert priced["penstock"].steelwork.m == pytest.approx(6000 * round(pipe))
    assert study.estimate.interest / study.estimate.before_interest == pytest.approx(0.4 * 0.06 * 3)
    assert study.appraisal.cash_flow.size == 43
    assert study.ranking == [OWN_SITE["scheme.name"]]


def test_an_input_that_leaves_no_rate_of_return_heads_the_tornado(folder):
    what_if = {"project.own": False, "uncertainty.economics.running_hours": {"times": [0.5, 1]}}
    study = load(folder, OWN_SITE | what_if | {"uncertainty.economics.om_rate": {"times": [1, 9]}})
    lacking = [np.isnan(swing.at_high - swing.at_low) for swing in tornado(study)]
    assert lacking == [True] * 2 + [False] * 5
    by_npv = study.vary({"economics.judged_by": "npv"})
    assert all(np.isfinite(swing.at_high - swing.at_low) for swing in tornado(by_npv))
    assert list(monte_carlo(by_npv, 200).holds) == list(monte_carlo(study, 200).holds)


def test_results_say_calibrated_until_the_user_replaces_what_is(folder):
    def labelled(study):
        return {key for key, result in study.results().items() if "calibrated" in result.label}

    assert {"kiriketi_1.total_cost", "kiriketi_1.eirr"} <= labelled(PAPER)
    assert "kiriketi_1.eirr" in labelled(load(folder))
    assert "kiriketi_1.total_cost" not in labelled(load(folder))
    assert not labelled(load(folder, OWN_SITE))


def test_rounding_to_a_step_never_gives_zero():
    assert to_step(Q([4.07, 0.08], "m"), Q("20 cm")).m == pytest.approx([4, 0.08])
    assert to_step(Q("4.07 m"), Q("0 m")) == Q("4.07 m")


def test_a_small_plant_is_not_rounded_to_a_megawatt():
    layout = MENDED.vary({"scheme.rated_flow": "0.25 m3/s"}).layout
    assert layout.capacity == layout.power


def test_an_access_tunnel_of_no_length_is_left_out():
    assert "access tunnel" not in MENDED.vary({"access_tunnel.length": "0 m"}).bill.structures


def test_a_life_may_be_typed_with_its_unit():
    assert MENDED.vary({"economics.life": "40 years"}).appraisal.operating.sum() == 40


@pytest.mark.slow
@pytest.mark.exhaustive
def test_a_site_of_ones_own_gets_its_record(folder, tmp_path):
    settings = [part for key, value in OWN_SITE.items() for part in ("--set", f"{key}={value}")]
    run = CliRunner().invoke(main, ["run", str(folder), *settings, "--out", str(tmp_path / "out")])
    assert run.exit_code == 0, run.output
    saved = json.loads((tmp_path / "out/results.json").read_text("utf-8"))["results"]
    assert saved["kiriketi_1.eirr"]["value"] == values(load(folder, OWN_SITE))["kiriketi_1.eirr"]
    pages = [page.read_text("utf-8") for page in (tmp_path / "out/book/plant").glob("*.html")]
    assert len(pages) >= 7
    assert all("Kiriketi I" not in page and "<b>Tarn" not in page for page in pages)
    assert any("&lt;b&gt;Tarn" in page for page in pages)


NEW = example_of(type(PAPER))
FILL = {"kind": "fill", "crest_width": "10 m", "upstream_slope": 2, "downstream_slope": 2}
FILL = {f"upper_dam.{key}": value for key, value in (FILL | {"stripping": "2 m"}).items()}


@settings(max_examples=15)
@given(st.floats(5, 3000), st.integers(1, 4), st.integers(0, 8000), st.sampled_from([0, 0.1]))
def test_a_site_sized_from_its_power_gives_that_power(megawatts, waterways, headrace, step):
    site = {"scheme.rated_flow": None, "scheme.capacity": Q(megawatts, "MW")}
    site |= {"scheme.waterways": waterways, "headrace.length": Q(headrace, "m")}
    layout = NEW.vary(site | {"penstock.diameter_step": Q(step, "m")}).layout
    assert 0.88 * 9.81e-3 * layout.flow.m * layout.net_head.m == pytest.approx(megawatts)


def test_the_head_loss_follows_the_waterway_by_hand():
    def lost(velocity, length, friction, fittings):
        bore = sqrt(4 * 100 / pi / velocity)
        return (friction * length / bore + fittings) * velocity**2 / 2 / 9.81

    expected = lost(3.5, 0, 0, 2) + lost(8, 1000, 0.01, 1)
    expected += lost(5, 10_000, 0.015, 0.3) + lost(5, 300, 0.015, 0.3)
    long = NEW.vary({"headrace.length": "10 km"})
    assert long.layout.head_loss.m == pytest.approx(expected)
    assert "Head loss of the inputs" in failed(long.vary({"scheme.head_loss": "1 m"}))


def test_sizes_beyond_what_is_built_fail_and_are_named_in_the_answer():
    huge = NEW.vary({"scheme.rated_flow": "6000 m3/s"})
    assert {"Capacity of the plant", "Capacity of one unit", "Diameter of a penstock"} <= failed(
        huge
    )
    assert "needs a layout within the sizes that have been built" in huge.answer()
    assert not huge.verdict.sound


@pytest.mark.parametrize("kind", [{}, FILL], ids=["gravity", "fill"])
def test_a_dams_cost_rises_smoothly_with_its_crest(kind):
    crests = np.linspace(200, 800, 25)
    sites = [NEW.vary(kind | {"upper_dam.crest_length": Q(crest, "m")}) for crest in crests]
    rises = np.diff([site.bill.structures["upper dam"].civil.m for site in sites])
    assert 0 < rises.min() <= rises.max() < 4 * np.median(rises)


def test_an_existing_lake_has_no_dam_and_a_new_site_no_diversion():
    lake = NEW.vary({"lower_dam": {"kind": "existing", "high_water": "897 m", "drawdown": "30 m"}})
    assert "lower dam" not in lake.works
    assert lake.layout.net_head == NEW.layout.net_head
    assert not [key for key in lake.results() if key.startswith(("diversion", "comparison"))]


def test_the_answer_rests_on_one_basis_and_gives_both_contingencies():
    for study in (PAPER, MENDED):
        assert "19.45\xa0%" in study.conclusion()
        assert "27.46" not in study.conclusion()
    lower = MENDED.vary({"costs.contingency": "10 %"})
    assert f"the lower gives {100 * lower.appraisal.eirr:.2f}" in PAPER.conclusion()
    assert "leaves open" not in lower.conclusion()
    assert PAPER.record["table6.eirr"].otherwise == pytest.approx(100 * lower.appraisal.eirr)
    assert PAPER.vary({"economics.running_hours": "900 h"}).answer().startswith("No: ")


@pytest.mark.slow
def test_the_chance_samples_the_hours_that_the_power_system_finds():
    victoria = load("victoria")
    printed = Q(float(victoria.record["wasp.hours.mean"].printed), "h")
    ours = victoria.power_system.kiriketi.hours
    (swing,) = (swing for swing in tornado(MENDED) if swing.key == "economics.running_hours")
    assert swing.low.m == round(min(printed, ours).m)
    assert max(printed, ours) < swing.high == MENDED.inputs.economics.running_hours
