from contextlib import suppress
from dataclasses import dataclass

import numpy as np
import pint
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hydrolib import InputError, Q, RangeWarning
from hydrolib.economics import annuity_factor
from hydrolib.files.headers import known_unit
from hydrolib.units import monthly_volume, ureg
from hydrolib.units.boundary import checked, checked_fields, warn_outside
from hydrolib.units.kinds import Count, Efficiency, Flow, Length


@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [
        ("1,000 cusec", "m**3/s", 28.316846592),
        ("1000 cfs", "m**3/s", 28.316846592),
        ("2 cumec", "m**3/s", 2),
        ("2 m3/s", "m**3/s", 2),
        ("2 m³/s", "m**3/s", 2),
        ("2m^3/s", "m3/s", 2),
        ("1 MCM", "m**3", 1e6),
        ("1 mcm", "m**3", 1e6),
        ("1 Mm3", "m**3", 1e6),
        ("1 Mm^3", "m**3", 1e6),
        ("1 Mm³", "m**3", 1e6),
        ("1 mm3", "m**3", 1e-9),
        ("1 acre-ft", "m**3", 43560 * 0.3048**3),
        ("1 year", "hour", 8760),
        ("8.76 GWh/year", "MW", 1),
        ("3 million LKR", "LKR", 3e6),
        ("800 USD/tonne", "USD/kg", 0.8),
        ("9 US_cent/kWh", "USD/MWh", 90),
        ("2.1e8 kPa", "GPa", 210),
        ("320 Mohm", "ohm", 3.2e8),
        ("5 m/s²", "m/s**2", 5),
        ("−4 m", "m", -4),
    ],
)
def test_units_of_the_field(text, unit, value):
    assert Q(text).m_as(unit) == pytest.approx(value, rel=1e-12)


@pytest.mark.parametrize(
    ("unit", "choice"),
    [("ton", "short_ton"), ("Rs", "LKR"), ("MT", "tonne"), ("kt", "knot"), ("month", "day")],
)
def test_ambiguous_units_are_refused_with_the_choices(unit, choice):
    for attempt in (lambda: Q(f"1 {unit}"), lambda: Q(1, f"USD/{unit}"), lambda: ureg(unit)):
        with pytest.raises(InputError, match=f"ambiguous.*{choice}"):
            attempt()


def test_hertz_counts_revolutions():
    assert (Q("50 Hz") / 6).m_as("rpm") == pytest.approx(500)
    with pytest.raises(pint.DimensionalityError):
        Q("500 rpm").to("rad/s")


def test_a_percentage_is_a_ratio():
    power = Q("90 %") * Q("100 MW")
    assert (power.m, power.units) == (90, ureg.MW)
    assert Q("90 %") == Q(90, "percent") == 0.9


def test_currencies_mix_only_at_a_stated_rate():
    with pytest.raises(pint.DimensionalityError):
        Q("1 USD") + Q("1 LKR")
    assert (Q("1 USD") * Q("128 LKR/USD") + Q("1 LKR")).m_as("LKR") == 129


def test_months_have_their_calendar_length():
    assert monthly_volume(Q("100 m3/s"), 2024, 2).m_as("MCM") == pytest.approx(250.56)
    assert monthly_volume(Q("100 m3/s"), 2023, 2).m_as("MCM") == pytest.approx(241.92)


@pytest.mark.parametrize(
    "text",
    [
        "9**9**9 m",
        "1 m**9**9**9",
        "1 ((m**9)**9)**9",
        "1 m*9",
        "1 m^99999999",
        "1 __import__('os')",
        "1 " + "m/" * 500,
        "nan m",
        "1e999 m",
        "7,5 m",
        "0,125 m",
        "1 2 m",
        "m",
        "",
    ],
)
def test_text_that_is_no_quantity_is_refused(text):
    with pytest.raises(InputError):
        Q(text)


@given(st.text(alphabet="mskW23^*/() %-.³", max_size=12))
def test_any_unit_text_is_read_or_refused_clearly(unit):
    try:
        assert np.isfinite(Q(f"1 {unit}").m)
    except InputError as error:
        assert unit.strip()[:1] in str(error)  # noqa: PT017


@checked
def pipe(flow: Flow, length: Length, efficiency: Efficiency = 1, count: Count | None = None):
    return flow.m, length.m, efficiency, count


def test_arguments_arrive_in_their_unit():
    assert pipe(Q("1000 L/s"), "1000 ft", "90 %", 2.0) == pytest.approx((1, 304.8, 0.9, 2))


def test_all_wrong_arguments_are_named_at_once():
    with pytest.raises(InputError) as error:
        pipe(7, Q("3 kg"), 90, 2.5)
    flow, length, efficiency, count = str(error.value).splitlines()
    assert flow == 'pipe: flow: has no unit. Write it with one, as "7 m3/s".'
    assert "length: is in kg" in length
    assert '"90 %" or 0.9' in efficiency
    assert "whole number" in count


@pytest.mark.parametrize("length", [Q([1, -2], "m"), Q(np.nan, "m"), Q(0, "m"), None, True])
def test_values_out_of_range_are_refused(length):
    with pytest.raises(InputError, match="length"):
        pipe(Q("1 m3/s"), length)


def test_a_quantity_of_another_registry_is_refused():
    with pytest.raises(InputError, match="another pint registry"):
        pipe(Q("1 m3/s"), pint.Quantity(1, "m"))


def test_dataclass_fields_are_checked():
    @checked_fields
    @dataclass(frozen=True)
    class Pipe:
        length: Length

    assert Pipe(Q("1 km")).length.m == 1000
    with pytest.raises(InputError, match="Pipe: length"):
        Pipe(3)


def test_a_range_warning_states_value_and_limit():
    with pytest.warns(RangeWarning, match="Head is 5 m; the formula holds for ≥ 10 m"):
        warn_outside("Head", [5, 20], low=10, unit="m")


def test_a_number_of_years_may_carry_its_unit():
    assert annuity_factor(0.1, "20 years") == annuity_factor(0.1, 20)
    with pytest.raises(InputError, match="wrong dimension"):
        annuity_factor(0.1, "20 m")


@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [
        ("1 TAF", "acre_foot", 1000),
        ("1 KAF", "acre_foot", 1000),
        ("2 MAF", "acre_foot", 2e6),
        ("3 kcfs", "cfs", 3000),
        ("9 MUSD", "USD", 9e6),
        ("9 kEUR", "EUR", 9e3),
        ("1 Mm3", "m3", 1e6),
    ],
)
def test_a_prefix_means_the_same_in_a_value_as_in_a_header(text, unit, value):
    number, spelling = text.split()
    assert Q(text).m_as(unit) == pytest.approx(value)
    assert Q(float(number), known_unit(spelling)).m_as(unit) == pytest.approx(value)


@pytest.mark.parametrize("unit", ["AF", "cfs", "cusec", "cumec", "MCM", "USD", "LKR", "MWK"])
def test_every_prefix_is_a_thousand_a_million_a_billion_or_refused(unit):
    scales = {}
    for prefix in [*"qryzafpnuµmcdhkKMGTPEZYRQ", "da", "Ki", "Mi"]:
        with suppress(InputError):
            if (value := Q(f"1 {prefix}{unit}")).is_compatible_with(Q(f"1 {unit}")):
                scales[prefix] = round((value / Q(f"1 {unit}")).m_as(""), 6)
    meant = {"k": 1e3, "K": 1e3, "M": 1e6, "m": 1e6, "G": 1e9}
    meant |= {"T": 1e3} if unit == "AF" else {}
    assert scales.items() <= meant.items()
