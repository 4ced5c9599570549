"""Each guide page, followed to the letter, gives a record that holds nothing foreign."""

import re
import shutil

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hydrolib import InputError, Q, load
from hydrolib.display.leftovers import example_values
from hydrolib.studies import CALCULATIONS, NAMES, study_class
from hydrolib.studies.examples import example_of
from hydrolib.studies.leftovers import influences, still_example
from tests.chapters import read_record
from tests.guide import follow

GUIDES = ["own-pelton", "own-reservoir", "inspection", "own-site", "own-river"]
GUIDES += [pytest.param("own-power-system", marks=pytest.mark.exhaustive)]
WORDS = {name: study_class(name).published().case.foreign for name in NAMES}
#: A case's years are looked for only in its own calculation's records: any river may have them.
FOREIGN = "|".join(word for words in WORDS.values() for word in words if not word.isdigit())
FOREIGN += r"|(?i:\b(the|this) (study|paper|thesis|source)\b|\bslips?\b(?! between)|\berrat)"
FOREIGN += r"|(?i:published method)|\bTable [A-D\d]|of your own|\bnan\b|\bNone\b(?! of| costs)"
LACKS = {
    "own-pelton": r"old penstocks|refurbish|junction",
    "own-reservoir": r"lower reservoir|\bfault\b|power system|stand-in"
    r"|\d\s(m|m³/s|MCM)\b|\((m|m³/s|MCM)\)",
    "inspection": r"invented|unanswered|left blank|USD",
    "own-site": r"diversion|sites ranked|calibrated|USD",
    "own-river": r"synthetic|water hammer|Michaud",
}


def followed(page, tmp_path, request):
    if page in ("own-reservoir", "own-river"):
        shutil.copy(request.getfixturevalue("reference_data") / "folsom-daily.csv", tmp_path)
    return follow(page, tmp_path)


def foreign_in(study, lacks=None, only=()):
    *pages, _ = read_record(study, *only).items()  # the last names the sources
    pattern = "|".join([FOREIGN, *WORDS.get(study.name, ()), *([f"(?i:{lacks})"] if lacks else [])])
    return [
        (page, text[max(found.start() - 50, 0) : found.end() + 30])
        for page, text in pages
        for found in re.finditer(pattern, text)
    ]


@pytest.mark.slow
@pytest.mark.parametrize("page", GUIDES)
def test_a_guides_plant_has_a_record_of_its_own(page, tmp_path, request):
    study = load(followed(page, tmp_path, request))
    assert study.is_own
    assert foreign_in(study, LACKS.get(page)) == []


@pytest.mark.slow
@pytest.mark.exhaustive
@pytest.mark.parametrize("name", CALCULATIONS)
def test_an_example_in_us_units_holds_nothing_foreign(name):
    study = example_of(study_class(name)).vary({"project.units": "US", "project.name": "Mine"})
    assert foreign_in(study, r"\((m|mm|m³/s|m/s|MCM|km²)\)") == []


def test_the_test_for_foreign_words_can_fail():
    what_if = load("kiriketi", {"economics.life": 40})
    assert foreign_in(what_if, only=["book/kiriketi/layout", "book/record/run"])


@pytest.mark.parametrize("code", ["MWK", "KWD", "ALL"])
@pytest.mark.parametrize("name", CALCULATIONS)
def test_another_currency_throughout_gives_the_same_numbers(name, code, tmp_path):
    before = example_of(study_class(name))
    before._start_folder(tmp_path)
    for path in tmp_path.iterdir():
        path.write_text(path.read_text("utf-8").replace("USD", code), "utf-8")
    ours, theirs = (study.as_json()["results"] for study in (load(tmp_path), before))
    for key, result in theirs.items():
        assert ours[key] == {
            "value": pytest.approx(result["value"]),
            "unit": result["unit"].replace("USD", code),
        }


def test_two_currencies_need_a_rate():
    example, euros = example_of(study_class("kiriketi")), {"gas_turbine.capital": "720 EUR/kW"}
    with pytest.raises(InputError, match="exchange_rates"):
        example.vary(euros)
    rated = example.vary(euros | {"prices.exchange_rates": ["1.25 USD/EUR"]})
    assert rated.appraisal.npv.m == pytest.approx(example.appraisal.npv.m)


def test_us_units_change_the_page_and_not_the_json():
    metric = example_of(study_class("kiriketi"))
    customary = metric.vary({"project.units": "US"})
    assert customary.as_json() == metric.as_json()
    assert "3,531\xa0cfs" in read_record(customary, "book/plant/layout")["book/plant/layout"]


def test_leftovers_are_ranked_by_what_they_move():
    study = example_of(study_class("kiriketi")).vary({"gas_turbine.capital": "901 USD/kW"})
    assert "gas_turbine.capital" not in still_example(study)
    swing = influences(study)["gas_turbine.fuel_price"]
    for price, lead in ((swing.low, swing.at_low), (swing.high, swing.at_high)):
        npv = study.vary({"gas_turbine.fuel_price": price}).appraisal.npv.m
        assert lead == pytest.approx(npv if study.appraisal.npv.m > 0 else -npv)
    rows = example_values(study).tables[0]["rows"]
    ranks = [(min(low, high) >= 0, -abs(high - low)) for *_, low, high in rows]
    assert ranks == sorted(ranks)
    assert [row[3] for row in rows] == ["stands" if stands else "changes" for stands, _ in ranks]


#: A study, an input, its range, and a result that must not fall as it rises (or rise, with -1).
MONOTONE = [
    ("laxapana", "economics.discount_rate", "", 0.01, 0.3, "stage_2.npv", -1),
    ("laxapana", "costs.machine_price", "MUSD/MVA", 0.1, 5, "stage_2.cost", 1),
    ("laxapana", "penstock.safety_factor", "", 1.5, 4, "penstock.steel_mass", 1),
    ("laxapana", "runner.efficiency", "", 0.6, 0.95, "generator.rating", 1),
    ("whitney", "economics.discount_rate", "", 0.03, 0.4, "C.benefit_cost", -1),
    ("whitney", "economics.energy_price", "USD/MWh", 5, 200, "C.net_benefit", 1),
    ("whitney", "generator_1.condition_index", "", 5, 95, "timing.risk", -1),
    ("victoria", "economics.discount_rate", "", 0.02, 0.3, "two_units.benefit_cost", -1),
    ("victoria", "economics.gas_fuel_cost", "USD/kWh", 0.06, 0.5, "two_units.benefit_cost", 1),
    ("kiriketi", "headrace.length", "m", 100, 10_000, "kiriketi_1.capacity", -1),
    ("kiriketi", "economics.pumping_price", "USD/kWh", 0, 0.3, "kiriketi_1.npv", -1),
    ("kiriketi", "upper_dam.height", "m", 40, 200, "kiriketi_1.total_cost", 1),
    ("run-of-river", "economics.discount_rate", "", 0.01, 0.3, "economics.lcoe", 1),
    ("run-of-river", "river.residual_flow", "m3/s", 0, 5, "energy.mean", -1),
    ("run-of-river", "site.headwater", "m", 520, 700, "energy.mean", 1),
]
BUILT = {"plant.turbine": "pelton", "plant.units": 2, "plant.design_flow": "4 m3/s"}


@pytest.mark.parametrize(("name", "key", "unit", "low", "high", "result", "sign"), MONOTONE)
@settings(max_examples=4)
@given(st.floats(0, 1), st.floats(0, 1))
def test_a_result_moves_one_way(name, key, unit, low, high, result, sign, first, second):
    study = example_of(study_class(name))
    if name == "run-of-river":
        study = study.vary(BUILT)
    else:
        study.results()  # so that each copy shares the stages that it can
    values = [low + (high - low) * share for share in sorted([first, second])]
    cases = [study.vary({key: Q(value, unit) if unit else value}) for value in values]
    less, more = (case.results()[result].value for case in cases)
    assert sign * (more - less) >= -1e-9 * abs(less)


def test_a_fixed_charge_rate_that_ignores_the_discount_rate_fails_a_check():
    fixed = {"capital.fixed_charge_rate": "8 %", "economics.discount_rate": "18 %"}
    checks = example_of(study_class("whitney")).vary(fixed).checks("charge rate")
    assert [check.passed for check in checks] == [False, True]


def test_more_units_on_folsom_never_give_less(tmp_path, request):
    study = load(followed("own-reservoir", tmp_path, request))
    assert all(
        run.output.dependable > study.existing.output.dependable for run in study.runs.values()
    )
    cases = study.given.path.with_name("cases.csv")
    rows = [f"with_{n},,{n},{66 * n},436,3,25,35" for n in (1, 2, 3)]
    cases.write_text("\n".join([cases.read_text().splitlines()[0], *rows]))
    alike = load(cases.parent, {"expansion.recommended": None})
    firm = [run.output.dependable.m for run in alike.runs.values()]
    assert firm == sorted(firm)
    assert study.river.inflow.mean.m == pytest.approx(100.0369, abs=1e-4)
    # All of the mean flow, at the full reservoir's gross head and the best efficiency.
    ceiling = 9.81 * 100.04 * (466 - 130) * 0.3048 * 0.9 * 8766 / 1e6
    assert ceiling * 0.6 < study.existing.output.annual.m < ceiling
    all_day = study.vary({"operation.peak_hours": "24 hour"}).existing.output
    assert all_day.firm.m <= all_day.dependable.m * 8.785


def test_a_tiny_pelton_unit_gets_a_tiny_generator():
    flows = dict.fromkeys(["penstock.rated_flow", "existing.flow"], "0.017 m3/s")
    machine = example_of(study_class("laxapana")).vary(flows | {"reuse": None}).machine
    assert machine.rating.m == pytest.approx(machine.power.m / 0.85)
    assert machine.power.m < 0.08
