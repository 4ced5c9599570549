import numpy as np
import pytest
from pytest import approx
from scipy.stats import qmc

from hydrolib import InputError, load
from hydrolib.uncertainty import monte_carlo, ranges_of, sweep, switching_value, tornado


@pytest.fixture(scope="module")
def study():
    return load("laxapana")


def break_even_cost(study):
    """The NPV is linear in the thermal cost, so its zero has a closed form, in LKR/kWh."""
    stage, annuity = study.stage_2, (1 - 1.1**-40) / 0.1
    gained = annuity * stage.extra_energy.m_as("GWh/year") - study.outage.lost_energy[1].m_as("GWh")
    return stage.cost.works.m_as("MLKR") / gained


def test_switching_values_have_their_closed_forms(study):
    found = switching_value(study, "economics.thermal_cost")
    assert found.m_as("LKR/kWh") == approx(break_even_cost(study), 1e-5)
    irr = study.stage_2.increment.returns.rate
    assert switching_value(study, "economics.discount_rate") == approx(irr, 1e-4)


def test_an_input_that_cannot_flip_the_decision_has_no_switching_value(study):
    assert switching_value(study, "economics.tariff") is None


def test_a_whole_number_flips_at_a_whole_number(study):
    cheap = study.vary({"economics.discount_rate": 0, "economics.life": 10})
    payback = cheap.stage_2.increment.payback.m
    assert switching_value(cheap, "economics.life") == np.ceil(payback)


def test_the_chance_is_the_share_of_a_uniform_range(study):
    one = study.vary({"uncertainty": {"economics.thermal_cost": {"times": [1, 4]}}})
    assert monte_carlo(one, 1000).chance == approx((break_even_cost(study) - 20) / 60, abs=1e-3)


def test_draws_follow_the_seed(study):
    first, again, other = (monte_carlo(study, 64, seed=seed).measure for seed in (1, 1, 2))
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)


def test_tornado_bars_are_single_runs_widest_first(study):
    swings = tornado(study)
    widths = [abs(swing.at_high - swing.at_low) for swing in swings]
    assert widths == sorted(widths, reverse=True)
    assert swings[0].at_low == approx(study.vary({swings[0].key: swings[0].low}).decision().value)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("method", 1, 2), "not a numeric input"),
        (("penstock.rated_flow", "1 m", "2 m"), "wrong dimension"),
        (("runner.jets", 2, 2), "one value"),
        (("runner.jets", 1, 9), "at most 6"),
        (("runner.jets", 1, 6, 1), "steps"),
    ],
)
def test_a_bad_sweep_is_refused(study, arguments, cause):
    with pytest.raises(InputError, match=cause):
        sweep(study, *arguments)


def test_the_draws_are_scipys_latin_hypercube():
    study = load("laxapana")
    ranges, drawn = ranges_of(study), monte_carlo(study, 16, seed=3).inputs
    cube = qmc.LatinHypercube(len(ranges), rng=3).random(16)
    for (axis, (low, high)), shares in zip(ranges.items(), cube.T, strict=True):
        assert axis.number(drawn[axis.key]) == pytest.approx(low + (high - low) * shares)
