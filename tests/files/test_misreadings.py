"""Flow records that could give a wrong number without a word. Every row here is invented."""

import os
import subprocess
import sys
from datetime import date, timedelta
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner
from hypothesis import given
from hypothesis import strategies as st

from hydrolib import InputError, read_flows
from hydrolib.cli import main
from hydrolib.files.flows import flow_columns
from hydrolib.files.gauges.screening import screen
from hydrolib.files.in_memory import as_file
from hydrolib.files.options import NeedsOption
from hydrolib.reservoir import Hydrograph
from hydrolib.studies.gauge import gauge_checks

DAYS = np.datetime64("2010-01-01") + np.arange(1461).astype("timedelta64[D]")


def river(seed=0):
    """Four years with a wet season ten times the dry, and floods that recede."""
    rng = np.random.default_rng(seed)
    storms = rng.exponential(4, len(DAYS)) * (rng.random(len(DAYS)) < 0.04)
    floods = np.convolve(storms, 0.7 ** np.arange(20))[: len(DAYS)]
    season = 10 ** (0.5 + 0.5 * np.sin(2 * np.pi * np.arange(len(DAYS)) / 365.25))
    return season * (1 + floods) * rng.lognormal(0, 0.05, len(DAYS))


def series(flows, index=DAYS, name="flow (m3/s)"):
    return as_file("river.record", pd.Series(flows, pd.DatetimeIndex(index), name=name))


def rows(spelling, flows=(2, 4, 9)):
    days = (date(2011, 3, 17) + timedelta(n) for n in range(len(flows)))
    return "".join(
        f"{d:{spelling}}\n".replace("@", str(f)) for d, f in zip(days, flows, strict=True)
    )


def test_a_stuck_gauge_is_named_by_its_dates_across_a_gap():
    flows = river()
    flows[400:550] = 3.3
    flows[450:460] = np.nan
    path = series(flows)
    stuck, jump = gauge_checks(read_flows(path))
    assert (stuck.passed, stuck.advisory, jump.passed) == (False, False, True)
    printed = CliRunner().invoke(main, ["flows", str(path)]).output
    assert all("2011-02-05 to 2011-07-04" in text for text in (stuck.name, stuck.needs, printed))
    assert gauge_checks(read_flows(path, confirmed=True))[0].advisory


def test_a_dry_river_a_winter_under_ice_and_a_filled_gap_are_no_faults():
    flows = river()
    flows[200:500], flows[700:770], flows[900:1100] = 0, 1.5, np.nan
    flows[899] = flows[1100]
    assert read_flows(series(flows), fill="linear").faults == ()


@given(st.integers(0, 999), st.integers(370, 1090), st.sampled_from([35.31, 86.4, 1000, 0.001]))
def test_a_change_of_unit_is_found_and_the_river_itself_is_none(seed, at, factor):
    flows = river(seed)
    assert screen(DAYS, flows, "day") == ()
    flows[at - 3 : at + 3] = flows[at]  # no flood hides it
    flows[at:] *= factor
    (fault,) = screen(DAYS, flows, "day")
    assert (fault.kind, fault.end) == ("jump", DAYS[at])
    assert 0.5 < fault.size / factor < 2


def test_both_ends_of_a_year_in_another_unit_are_named_in_a_monthly_record():
    months = pd.Series(river(), DAYS).resample("MS").mean()
    months["2011"] *= 35.31
    jump = gauge_checks(read_flows(series(months.to_numpy(), months.index)))[1]
    assert not jump.passed
    assert "2010-12 to 2011-01, 2011-12 to 2012-01" in jump.name


@pytest.mark.parametrize(
    ("name", "column"),
    [
        ("folsom-daily.csv", "FOL_INFLOW_CFS"),
        ("folsom-daily.csv", "FOL_OUTFLOW_CFS"),
        ("barra-bonita-daily.csv", "inflow"),
        ("barra-bonita-daily.csv", "spill"),
    ],
)
def test_real_records_have_no_fault(reference_data, name, column):
    assert read_flows(reference_data / name, column=column).faults == ()


def zrxp(name, unit, flows=(2, 4, 9), site=7, more=""):
    heading = f"#SANR{site}|*|SNAMEMill 2|*|CNAME{name}|*|{more}\n#CUNIT{unit}|*|RINVAL-777|*|\n"
    return heading + rows("%Y%m%d000000 @", flows)


HUBEAU = "code_station;date_obs_elab;resultat_obs_elab;grandeur_hydro_elab\n"
CANADA = "ID,Date,Parameter/Paramètre,Value/Valeur,Approval/Approbation\n"
KIWIS = "#ts_name;DMQaQc.Merged.{}.24HR\n#ts_unitsymbol;cumec\n#Timestamp;Value;Quality Code\n"
READ = {
    "levels, then flows": zrxp("W", "cm", (90, 95, 99)) + zrxp("Q", "m3/s"),
    "means, then maxima": zrxp("Q", "m3/s", more="TSNAMETag.Mittel|*|")
    + zrxp("Q", "m3/s", (90, 95, 99), more="TSNAMETag.Max|*|"),
    "Hub'Eau": HUBEAU + rows("X;%F;@000;QmnJ") + rows("X;%F;@500;QIXnJ"),
    "Canada in words": CANADA
    + rows("X,%F,water level/niveau,1.@,")
    + rows("X,%F,discharge/débit,@,"),
    "Canada in codes": CANADA + rows("X,%F,46,1.@,1") + rows("X,%F,47,@,1"),
    "Australia": KIWIS.format("DailyMean") + rows("%F;@;10"),
    "GRDC, calculated in part": "# GRDC\n# Unit: m³/s\nYYYY-MM-DD;hh:mm;Original;Calculated;Flag\n"
    "2011-03-17;--:--;2.000;-999.000;0\n2011-03-18;--:--;-999.000;4.000;100\n"
    "2011-03-19;--:--;8.000;9.000;100\n",
    "GRDC, part of a month": "# GRDC\n# Unit: m³/s\n# Flag - percentage of valid days\n"
    "YYYY-MM-DD;hh:mm;Original;Calculated;Flag\n2011-03-01;--:--;2.000;80.000;10\n"
    "2011-04-01;--:--;-999.000;4.000;90\n2011-05-01;--:--;8.000;9.000;100\n",
    "maxima by their type": zrxp("Q", "m3/s", (90, 95, 99), more="RTYPEMaxima|*|")
    + zrxp("Q", "m3/s", more="RTYPEMomentanwerte|*|"),
    "an empty series first": zrxp("W", "cm").partition("2011")[0] + zrxp("Q", "m3/s"),
    "a mean beside its extremes": "Date,Qmax (m3/s),Q (m3/s),NQ (m3/s)\n" + rows("%F,90,@,1"),
    "a peak in the heading": "Maximum daily flow: 90\nDate,Q (m3/s)\n" + rows("%F,@"),
    "a power of -1": "Date,Q (m3 s-1)\n" + rows("%F,@"),
    "megalitres": "Date,Q (ML d⁻¹)\n" + rows("%F,@", (172.8, 345.6, 777.6)),
    "one unit among numbers": "Date,Valeur (en l/s),Méthode\n" + rows("%F,@000,8"),
    "a summary below": "Date,Q (m3/s)\n" + rows("%F,@") + "\n2011 - 2011,5\nChange,-3\n",
    "a padded month": "Date,Q (m3/s)\n28/02/2011,2\n29/02/2011,\n30/02/2011,-999\n31/02/2011,\n"
    "01/03/2011,4\n02/03/2011,9\n",
    "runoff beside a flow": "Date,Runoff (mm/d),Q (m3/s)\n" + rows("%F,1,@"),
}


@pytest.mark.parametrize("kind", READ)
def test_the_mean_flows_are_read(saved, kind):
    assert read_flows(saved(READ[kind])).flows.m == pytest.approx([2, 4, 9])


def swapped(day):
    return day.replace(month=day.day, day=day.month) if day.day <= 12 else f"{day:%d/%m/%Y}"


TITLES = ["Date", "Q (m3/s)"]
REFUSED = {
    "holds levels": zrxp("W", "cm"),
    "holds the minimum": HUBEAU + rows("X;%F;@;QINM"),
    "not known to be a mean flow, under the code 'Z9'": HUBEAU + rows("X;%F;@;Z9"),
    "levels. Download": "Date,Parameter,Value\n" + rows("%F,46,@"),
    "holds the maximum": KIWIS.format("DailyMax") + rows("%F;@;10"),
    "code 'DMQaQc.Merged.DailyTotal.24HR'": KIWIS.format("DailyTotal") + rows("%F;@;10"),
    "the minimum, not": "ts_name,Timestamp,Value\n" + rows("Merged.DailyMin,%F,@"),
    "a column for each hour": f"Date,{','.join(f'{h}:00' for h in range(24))}\n"
    + rows("%F" + ",@" * 24),
    "no one of them stands": "Date,Flow 8am,Flow 4pm\n" + rows("%F,@,1"),
    "holds levels. Down": zrxp("Q", "m3/s").partition("2011")[0] + zrxp("W", "cm"),
    "the maximum, not": zrxp("HQ", "m3/s"),
    "maximum, not the mean": "Timestamp,Value,Quality Code,Interpolation Type\n"
    + rows("%F,@,10,503"),
    "holds weather": "#Parameter Type Name,Rainfall\n#Timestamp,Value,Quality Code\n"
    + rows("%F,@,10"),
    "Keep one table": 2 * ("#station_no;7\n" + KIWIS.format("DailyMean") + rows("%F;@;10")),
    "'DailyMaxFlow' holds the maximum": "Date,DailyMaxFlow\n" + rows("%F,@"),
    "holds maxima or minima": "Daily maximum discharge (m3/s)\nDate,Value\n" + rows("%F,@"),
    "several series": "".join(zrxp("Q", "m3/s", more=f"REXCHANGE{n}|*|") for n in "AB"),
    "may both be months": rows("7,%Y,05,%d,80,@,3"),
    "do not show the month": "Water year,Month,Q\n" + "".join(f"2011,{m},{m}\n" for m in (1, 2, 3)),
    "'MW', not a unit of flow. Give mean flows": "Date,Value,Unit\n" + rows("%F,@,MW"),
    "limit of 2,000 rows": "a remark\n" * 2001 + "Date,Q\n" + rows("%F,@"),
    "2010-02-01 stands where 2010-01-02": {
        "A": [TITLES, *([swapped(d), 1] for d in DAYS[:40].tolist())]
    },
    "swapped the day and the month": "Date,Q\n"
    + "".join(f"{y}-01-{m:02},{m}\n" for y in (2010, 2011) for m in range(1, 13)),
    "overlap in time": {
        t: [TITLES, *([d, 1] for d in DAYS[:3].tolist())] for t in ("1801", "1802")
    },
    "differ in their title, unit": {
        "2010": [TITLES, [date(2010, 12, 30), 1], [date(2010, 12, 31), 1]],
        "2011": [["Date", "Q (cfs)"], [date(2011, 1, 1), 1], [date(2011, 1, 2), 1]],
    },
}


@pytest.mark.parametrize("cause", REFUSED)
def test_no_option_gets_a_number_from_what_is_not_a_flow_record(saved, cause):
    for options in ({}, {"unit": "m3/s"}):
        with pytest.raises(InputError, match=cause):
            read_flows(saved(REFUSED[cause]), **options)


@pytest.mark.parametrize(
    ("text", "option", "choices"),
    [
        (
            "Date,Inflow (cfs),Outflow (cfs)\n" + rows("%F,@,1"),
            "column",
            ("Inflow (cfs)", "Outflow (cfs)"),
        ),
        ("Mean annual flow (MAF) is low\nDate,Flow\n" + rows("%F,@"), "unit", ("m3/s", "cfs")),
        ("Read by: AF\nDate,Flow\n" + rows("%F,@"), "unit", ("m3/s", "cfs")),
        (zrxp("Q", "m3/s") + zrxp("Q", "l/s", site=8), "site", ("7", "8")),
        ("Date,Q (cfs)\n01/02/2011,1\n", "date_order", ("dmy", "mdy")),
        ("Date,Runoff (mm/day)\n" + rows("%F,@"), "catchment", ()),
    ],
)
def test_an_error_carries_its_choices(saved, text, option, choices):
    with pytest.raises(NeedsOption) as caught:
        read_flows(saved(text))
    assert (caught.value.option, caught.value.choices[:2]) == (option, choices)


def test_a_hubeau_file_that_names_no_quantity_is_not_advised_to_be_in_cubic_metres(saved):
    with pytest.raises(NeedsOption, match=r'unit = "L/s"\.$'):
        read_flows(saved("date_obs_elab;resultat_obs_elab\n" + rows("%F;@000")))


@pytest.mark.parametrize(("start", "zoned"), [("04-01", True), ("04-01", False), ("09-10", True)])
def test_a_day_on_which_the_clocks_change_at_midnight_is_whole(start, zoned):
    hours = pd.date_range(f"2022-{start}", periods=96, freq="h", tz="America/Santiago")
    hours = hours[hours.day < hours[0].day + 3]
    flows = pd.Series(hours.day, hours if zoned else hours.tz_localize(None), name="Q (m3/s)")
    record = read_flows(flows)
    assert record.flows.m == pytest.approx(hours.day.unique())
    assert record.notes == ("Readings 60 minutes apart are averaged to days.",)


def test_the_candidate_columns_are_listed(saved):
    path = saved("Date,Inflow (cfs),Level (ft),Spill,Flag\n" + rows("%F,@,1,0,2"))
    assert flow_columns(path) == ["Inflow (cfs)", "Spill"]


def test_a_series_in_a_file_of_several_has_its_own_unit(saved):
    record = read_flows(saved(zrxp("Q", "m3/s") + zrxp("Q", "l/s", site=8)), site="8")
    assert record.mean.m == pytest.approx(0.005)


@pytest.mark.parametrize("title", ["WY", "Year"])
@pytest.mark.parametrize(("named", "start"), [("start", "2011-10"), ("end", "2010-10")])
def test_a_column_of_water_years(saved, title, named, start):
    lines = (f"{2011 + n // 12},{(n + 9) % 12 + 1},{n}\n" for n in range(24))
    path = saved(f"{title},Month,Q (m3/s)\n" + "".join(lines))
    with pytest.raises(NeedsOption, match="water_year"):
        read_flows(path)
    record = read_flows(path, water_year=named)
    assert record.period.startswith(start)
    assert record.flows.m.tolist() == list(range(24))


def test_a_sheet_for_each_year(saved):
    days = {"Q 2011": DAYS[365:368], "Q 2010": DAYS[362:365]}
    book = {title: [TITLES, *([d, d.day] for d in own.tolist())] for title, own in days.items()}
    assert read_flows(saved(book)).flows.m.tolist() == [29, 30, 31, 1, 2, 3]


def test_an_impossible_day_is_blamed_on_its_own_sheet(saved):
    header = ["Day", *(f"{date(2010, month, 1):%b}" for month in range(1, 13))]
    book = {str(y): [header, *([day, *[5] * 12] for day in range(1, 30))] for y in (2012, 2013)}
    with pytest.raises(InputError, match=r"sheet '2013', row 30: has a flow for 2013-2-29"):
        read_flows(saved(book), unit="m3/s")


def test_the_codes_of_hec_dss_are_gaps(saved):
    assert read_flows(saved("Date,Q (cfs)\n" + rows("%F,@", (1, -901, -902, 3)))).missing == 2


@pytest.mark.parametrize(
    ("title", "unit", "flow"),
    [
        ("Runoff (mm/day)", None, 1),
        ("q_mm", None, 1),
        ("Q", "mm/d", 1),
        ("Runoff (in)", None, 25.4),
    ],
)
def test_a_millimetre_a_day_from_86_4_square_kilometres_is_a_cumec(saved, title, unit, flow):
    path = saved(f"Date,Rain (mm),{title}\n" + rows("%F,7,@"))
    assert read_flows(path, unit=unit, catchment="86.4 km2").mean.m == pytest.approx(5 * flow)


def test_a_catchment_does_not_scale_a_flow(saved):
    with pytest.raises(InputError, match="catchment is for a depth"):
        read_flows(saved("Date,Q (m3/s)\n" + rows("%F,@")), catchment="10 km2")


def test_a_series_keeps_its_time_zone():
    hours = pd.date_range("2019-04-05", "2019-04-08 23:00", freq="h", tz="America/Santiago")
    assert read_flows(series(hours.day, hours)).flows.m.tolist() == [5, 6, 7, 8]
    for step, period in (("D", "2020-03-01 to 2020-03-04"), ("MS", "2020-03 to 2020-06")):
        local = pd.date_range("2020-03-01", periods=4, freq=step, tz="Europe/Paris")
        assert read_flows(series([1, 2, 3, 4], local.tz_convert("UTC"))).period == period
        with pytest.raises(InputError, match="tz_convert"):
            Hydrograph.from_series(pd.Series(1.0, local.tz_convert("UTC")), "m3/s")


def test_a_series_may_open_with_a_long_gap_and_is_not_called_a_file():
    flows = np.where(np.arange(len(DAYS)) < 300, np.nan, river())
    assert read_flows(series(flows)).missing == 300
    with pytest.raises(InputError, match=r"^the Series, rows 2 and 3: duplicate date"):
        read_flows(series([1, 2, 3], DAYS[[0, 1, 1]]))
    with pytest.raises(InputError, match=r"no unit.* in the Series' name"):
        read_flows(series(flows, name=None))


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_fork_that_exits_leaves_a_series_in_place():
    code = """
import os, sys
from hydrolib.files.in_memory import _folder
folder = _folder()
if not os.fork():
    sys.exit()
os.wait()
print(folder.exists(), folder)
"""
    kept, folder = subprocess.check_output([sys.executable, "-c", code], text=True).split(
        maxsplit=1
    )
    assert kept == "True"
    assert not Path(folder.strip()).exists()


@pytest.mark.parametrize("factor", [10, 0.1])
def test_both_ends_of_a_season_with_a_slipped_point_are_found(factor):
    flows = river()
    for at in (600, 690):
        flows[at - 7 : at + 7] = flows[at]  # no flood hides it
    flows[600:690] *= factor
    assert [fault.end for fault in screen(DAYS, flows, "day")] == [DAYS[600], DAYS[690]]


@pytest.mark.parametrize("zone", ["Pacific/Tongatapu", "Pacific/Kiritimati", "Etc/GMT-12"])
def test_a_midnight_by_the_date_line_is_noted_and_the_advice_settles_it(zone):
    local = pd.date_range("2019-01-01", periods=40, tz=zone)
    (note,) = read_flows(series(river()[:40], local.tz_convert("UTC"))).notes
    assert "a day early" in note
    record = read_flows(series(river()[:40], local))
    assert (record.dates.tolist(), record.notes) == (list(local.date), ())


def test_summer_time_shows_which_side_of_the_date_line_a_gauge_is_on():
    local = pd.date_range("2015-01-01", periods=200, tz="Pacific/Apia")
    record = read_flows(series(river()[:200], local.tz_convert("UTC")))
    assert record.dates.tolist() == list(local.date)
