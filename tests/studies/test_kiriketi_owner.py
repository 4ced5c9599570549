"""An owner's pumped-storage site: its verdict, its own estimate, a market, and its sheets."""

import csv
import re
from math import ceil

import numpy as np
import pytest
import pyxirr

from hydrolib import InputError, Q, display, load
from hydrolib.display import equations
from hydrolib.economics import synthetic_prices
from hydrolib.publish import editions
from hydrolib.studies import study_class
from hydrolib.studies.examples import example_of
from hydrolib.studies.kiriketi.estimate import BUILT_SCATTER
from hydrolib.uncertainty import ranges_of, tornado
from tests.chapters import read_record

NEW = example_of(study_class("kiriketi"))
#: Much like a licensed American scheme: a wide penstock under a high head, and cheap gas.
LARGE = NEW.vary(
    {
        "scheme.rated_flow": None,
        "scheme.capacity": "1200 MW",
        "scheme.units": 3,
        "scheme.frequency": "60 Hz",
        "scheme.storage_hours": "12 h",
        "upper_dam.crest_level": "1620 m",
        "penstock.velocity": "6 m/s",
        "economics.running_hours": "2920 h",
        "economics.pumping_price": "25 USD/MWh",
        "gas_turbine.fuel_price": "4 USD/MMBtu",
        "gas_turbine.capital": "700 USD/kW",
    }
)


@pytest.fixture(scope="module")
def trader():
    prices = synthetic_prices("100 USD/MWh").to_series()
    extras = {"capacity_payment": "30 USD/kW/year", "battery_capital": "250 USD/kWh"}
    return NEW.vary({"market": extras, "market.prices": prices})


def failed(study):
    return {check.name for check in study.checks() if not check.passed}


def test_a_site_that_does_not_pay_is_sound_and_names_the_price_that_it_needs():
    verdict, price = LARGE.verdict, LARGE.break_even.fuel_price
    assert (verdict.sound, verdict.recommendation) == (True, "Leave the site unbuilt.")
    assert verdict.turns_on == tornado(LARGE)[0].key
    assert f"fuel above {price.m:.2f}" in LARGE.answer()
    assert LARGE.vary({"gas_turbine.fuel_price": price}).appraisal.npv.m == pytest.approx(
        0, abs=1e-6
    )


def test_no_break_even_needs_more_hours_than_a_year_has():
    assert LARGE.most_hours.m == pytest.approx(8760 / (1 + 1 / 0.75))
    assert LARGE.vary({"economics.running_hours": "8000 h"}).appraisal.npv.m > 0
    assert LARGE.break_even.running_hours is None
    slower = LARGE.vary({"scheme.pumping_power": "600 MW"})
    assert slower.most_hours.m == pytest.approx(8760 / (1 + 2 / 0.75))
    assert failed(slower) == {"Hours of generating and pumping in a year"}


def test_the_units_pump_and_the_plate_is_judged_in_a_steel_that_exists():
    assert LARGE.results()["turbine.kind"].value == "pump-turbine"
    assert (LARGE.units.turbine.stages, failed(LARGE)) == (1, set())
    mild, strong = (LARGE.vary({"penstock.tensile_strength": f"{s} MPa"}) for s in (570, 950))
    assert failed(mild) == {"Mean plate of a penstock, in steel of 570\xa0MPa"}
    assert mild.estimate.total == LARGE.estimate.total > strong.estimate.total
    needed = next(c.quantity for c in LARGE.checks() if c.name.startswith("Strength of steel"))
    graded = LARGE.vary({"penstock.tensile_strength": needed}).checks()
    assert next(c for c in graded if "plate" in c.name).quantity.m_as("mm") == pytest.approx(100)
    assert any(c.name.endswith("570\xa0MPa") for c in NEW.checks())
    shallow = {"scheme.speed": "600 rpm", "powerhouse.submergence": "20 m"}
    assert failed(LARGE.vary(shallow)) == {"Submergence of the runner"}


def test_the_published_inputs_of_the_last_release_are_still_the_published_study(tmp_path):
    load("kiriketi").given.save(tmp_path)
    text = (tmp_path / "inputs.toml").read_text(encoding="utf-8")
    text = text.replace('{ from = "374 h", to = "2190 h" }', "{ times = [0.5, 1] }")
    (tmp_path / "inputs.toml").write_text(re.sub("reference_units.*", "", text), encoding="utf-8")
    saved = load(tmp_path)
    assert (saved.is_published, saved.changes) == (True, {})
    assert list(saved.vary({"scheme.units": 2}).changes) == ["scheme.units"]


def test_an_owners_range_of_civil_cost_replaces_the_usual_range_of_cost():
    def ranges(study):
        return [axis.key for axis in ranges_of(study) if axis.key.startswith("costs.")]

    own = NEW.vary({"uncertainty.costs.civil_factor": {"times": [0.9, 1.5]}})
    assert (ranges(NEW), ranges(own)) == (["costs.factor"], ["costs.civil_factor"])
    assert "the chance uses the inputs' range" in own.answer()
    # The owner's total leaves the civil factor nothing to move.
    assert "costs.factor" in ranges(own.vary({"costs.total": "900 MUSD"}))


def test_each_unit_is_priced_by_the_law_of_the_whole():
    def machines(units, megawatts):
        site = LARGE.vary({"scheme.units": units, "scheme.capacity": Q(megawatts, "MW")})
        return site.vary({"scheme.head_loss": "10 m"}).bill.electro_mechanical.m

    assert machines(6, 1200) == pytest.approx(6 * machines(1, 200))
    assert machines(6, 1200) == pytest.approx(2**0.3 * machines(3, 1200))


def test_residual_value_makes_the_npv_smooth_in_the_life():
    def steps(credited):
        changes = (
            {"economics.life": n, "economics.residual_value": credited} for n in (49, 50, 51)
        )
        return np.diff([NEW.vary(each).appraisal.npv.m for each in changes])

    assert steps(True)[1] == pytest.approx(steps(True)[0] / 1.08)
    assert steps(False)[1] > 3 * steps(False)[0]


def test_the_owners_total_and_om_are_the_cash_flows():
    own = NEW.vary({"costs.total": "1000 MUSD", "economics.om_cost": "7 MUSD/year"})
    assert own.appraisal.capital.m == pytest.approx(1000)
    assert own.appraisal.lines["O&M"].amount.m_as("MUSD") == pytest.approx(7)
    assert own.vary({"costs.factor": 1.5}).appraisal.capital.m == pytest.approx(1500)


@pytest.mark.parametrize("item", ["Upper dam", "civil works"])
def test_an_item_replaces_ours_or_adds_to_it(item, tmp_path):
    (tmp_path / "items.csv").write_text(f"item,cost (MUSD)\n{item},300\nTransmission,40\n")
    ours = NEW.estimate.parts.get(item, NEW.estimate.civil).m_as("MUSD")
    own = NEW.vary({"costs.items": str(tmp_path / "items.csv")}).estimate
    more = (own.before_interest - NEW.estimate.before_interest).m_as("MUSD")
    assert more == pytest.approx(((300 - ours) * 1.1 + 40) * 1.35)


@pytest.mark.parametrize(
    ("prices", "hours", "margin"),
    [
        ({"file": "smard-2023.csv", "column": "Deutschland/Luxemburg"}, 6, 51.796592),
        ({"file": "entsoe-fr-2019.csv"}, 6, 10.961770),
    ],
)
def test_the_margin_is_pypsas(prices, hours, margin, reference_data):
    store = {"scheme.rated_flow": None, "scheme.capacity": "500 MW"}
    store |= {"scheme.round_trip_efficiency": 0.87**2, "scheme.storage_hours": Q(hours, "h")}
    store["market.prices"] = prices | {"file": str(reference_data / prices["file"])}
    with pytest.raises(InputError, match="exchange_rates"):
        NEW.vary(store).results()
    results = NEW.vary(store | {"prices.exchange_rates": ["1 USD/EUR"]}).results()
    assert results["market.margin"].value == pytest.approx(margin, rel=1e-3)
    assert 0.8 * margin < results["market.daily_margin"].value < margin


def test_a_market_is_appraised_on_the_daily_plan_and_its_payments(trader):
    plan, cost = trader.trading.daily, trader.estimate
    margin = plan.prices.price.m @ (plan.generating - plan.pumping).m
    yearly = 0.95 * margin + 30_000 * trader.layout.capacity.m - 0.015 * cost.works.m
    spent = [-share * cost.before_interest.m for share in (0.1, 0.2, 0.3, 0.3, 0.1)]
    short = trader.vary({"economics.life": 30, "economics.residual_value": False})
    assert short.appraisal.npv.m == pytest.approx(pyxirr.npv(0.08, spent + [yearly] * 30) / 1e6)


def test_the_first_page_names_a_payment_that_the_answer_rests_on(trader):
    assert "also paid 30 USD/kW/year" in trader.answer().replace("\xa0", " ")


def test_a_lender_is_told_the_cover_at_lower_prices(trader):
    terms = {"debt_share": 0.3, "interest": 0.05, "tenor": 20, "royalty": 0.1, "inflation": 0.02}
    financed = trader.vary({"finance": terms})
    low = financed.vary({"market.price_factor": 0.6}).financing.loan.min_dscr
    assert f"lower the cover is {low:.2f}" in financed.financing.sentence()


def test_each_break_even_of_a_market_holds(trader):
    even = trader.break_even
    for key in ("price_factor", "capacity_payment"):
        at = trader.vary({f"market.{key}": getattr(even, key)})
        assert at.appraisal.npv.m == pytest.approx(0, abs=1e-6)
    matched = trader.vary({"market.battery_capital": trader.battery.matching_capital})
    assert matched.battery.levelised_cost.m == pytest.approx(trader.appraisal.levelised_cost.m)


def test_a_market_needs_no_gas_turbine_and_without_one_it_is_asked_for(trader):
    bare = {"gas_turbine": None, "economics.running_hours": None, "economics.pumping_price": None}
    assert trader.vary(bare).appraisal.npv == trader.appraisal.npv
    assert not [axis.key for axis in ranges_of(trader) if "gas" in axis.key]
    with pytest.raises(InputError, match=r"gas_turbine.* or else market\.prices"):
        NEW.vary(bare)


def test_flat_prices_leave_the_plant_idle():
    flat = NEW.vary({"market.prices": synthetic_prices("50 USD/MWh", 0, 0).to_series()})
    results = flat.as_json()["results"]
    assert results["market.margin"]["value"] == 0
    assert results["break_even.price_factor"]["value"] is None
    assert flat.verdict.recommendation == "Leave the site unbuilt."


def built(row):
    """The example's dams and rates, at a plant's power, hours, head and known lengths."""
    head, power, known = float(row["head_m"]), float(row["MW"]), float(row["length_m"] or 0)
    penstock = max(1.5 * head, known if "penstock" in row["length_is"] else 0)
    headrace = {"between reservoirs": known - penstock - 300, "headrace tunnel only": known}
    site = {
        "scheme.rated_flow": None,
        "scheme.units": None,
        "scheme.capacity": Q(power, "MW"),
        "scheme.waterways": ceil(power / 700),
        "scheme.storage_hours": Q(float(row["storage_MWh"]) / power, "h"),
        "upper_dam.crest_level": Q(902.5 + head, "m"),
        "penstock.length": Q(penstock, "m"),
        "headrace.length": Q(headrace.get(row["length_is"], 0), "m"),
    }
    lake = {"kind": "existing", "high_water": "897 m", "drawdown": "30 m"}
    if "existing" in row["caution"]:
        site["lower_dam"] = lake
    if "existing reservoirs" in row["caution"]:
        site["upper_dam"] = lake | {"high_water": f"{897 + head} m"}
    return NEW.vary(site)


def test_our_estimate_against_five_built_plants(reference_data):
    dollars = {"USD": 1, "EUR": 1.2, "CHF": 1.05, "ZAR": 0.14}
    with (reference_data / "pumped-storage-built.csv").open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if row["head_m"]]
    ratios = {}
    for row in rows:
        spent = float(row["cost_million"]) * dollars[row["currency"]]
        today = spent * 1.025 ** (2025 - int(row["completed"]))
        ratios[row["plant"]] = today / built(row).estimate.before_interest.m_as("MUSD")
    stated = {"Goldisthal": 0.92, "Bath County": 1.95, "Ingula": 2.6, "Nant de Drance": 2.54}
    assert ratios == pytest.approx(stated | {"Avče": 0.56}, abs=0.01)
    assert (min(ratios.values()), max(ratios.values())) == pytest.approx(BUILT_SCATTER, abs=0.01)


def as_printed(term):
    """A term of a worked equation, rounded as the page shows it."""
    value, unit, *digits = term if isinstance(term, tuple) else (term, "")
    number = equations.magnitude(value, unit)
    rounded = round(number, digits[0]) if digits else float(f"{number:.6g}")
    return Q(rounded, equations.resolved(unit, value)) if unit else rounded, unit


@pytest.mark.parametrize("market", [False, True])
def test_the_printed_equations_give_the_printed_results(market, trader, monkeypatch):
    fill = {"kind": "fill", "crest_width": "10 m", "upstream_slope": 2, "downstream_slope": 2}
    changes = {f"upper_dam.{key}": v for key, v in (fill | {"stripping": "2 m"}).items()}
    study = trader if market else NEW.vary(changes | {"diversion.flow": "1 m3/s"})
    redone = []

    def redo(equation, result, /, **terms):
        shown = equations.worked(equation, result, **terms)
        unit, digits = result[-2:]
        again = equations.worked(
            equation, (unit, digits), **{k: as_printed(t) for k, t in terms.items()}
        )
        ours, theirs = (equations.magnitude(each.value, unit) for each in (shown, again))
        assert theirs == pytest.approx(ours, abs=10.0**-digits, rel=1e-5), equation
        redone.append(equation.split()[0])
        return shown

    own = re.compile(r"/(layout|quantities|cost|market|economics|decision)$")
    pages = {page: t for page, t in editions.record_pages(study).items() if own.search(page)}
    monkeypatch.setattr(display, "worked", redo)
    monkeypatch.setattr(editions, "record_pages", lambda _: pages)
    text = " ".join(read_record(study).values())
    assert {"P", "D", "W_p", "C_total", "NPV", "M" if market else "B"} <= set(redone)
    assert bool(re.search(r"(?i)\b(gas|fuel)\b", text)) != market
