"""Sections 3.5 and 4.5, and Tables B.1 and C.1: lives, reliabilities and hazards.

The study reads each fitted line off a chart, to five figures, and works on with that. The long
tables here round our own lines in the same way, and so must agree to every printed digit once
the machines are counted as equation 3.13 counts them.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from hydrolib.record import Entry, Finding
from hydrolib.record.entries import NO_EFFECT
from hydrolib.record.outcomes import magnitude
from hydrolib.record.record import Recorder
from hydrolib.reliability import Life
from hydrolib.reliability.estimators import weibull_ordinate
from hydrolib.reliability.kinds import AVERAGE_CONDITION
from hydrolib.studies.whitney.lives import Fleet, refit
from hydrolib.studies.whitney.published.printed import LAST_DIGIT, table
from hydrolib.studies.whitney.study import Whitney
from hydrolib.units import Q
from hydrolib.words import num

_UNITS = {"unit_1": "generator_1", "unit_2": "generator_2"}
#: As in 2.9412 and 4.167.
_WEIGHT_DECIMALS = {"generator_1": 4, "generator_2": 3}
_HEADINGS = {
    "retired_so_far": "retired so far",
    "counted": "retired and exposed",
    "share_left": "share not retired",
    "ln_age": "ln age",
    "ordinate": "ln ln (1/R)",
    "weibull": "Weibull reliability",
}
_CHARTED = "The study works on with its fitted line rounded to five figures."


@dataclass
class Downstream:
    """Enters the figures that follow from equation 3.13, each as an erratum of its count."""

    recorder: Recorder
    censoring: Finding
    #: The patterns of the columns entered.
    columns: list[str] = field(default_factory=list)

    def figure(
        self, id: str, printed: str, ours: Any, slipped: Any, unit: str = "", rounding: str = ""
    ) -> None:
        if Entry(
            "", id, "", printed, magnitude(ours, unit) if unit else ours, unit, "reproduced"
        ).breach:
            details = {"slipped": slipped, "rounding": rounding}
            self.recorder.erratum(id, printed, ours, unit, self.censoring, **details)
        else:  # the count makes no difference here, as at age 0
            self.recorder.reproduced(id, printed, slipped, unit, rounding=rounding)

    def column(
        self, id: str, printed: Mapping[str, str], ours: Any, slipped: Any, *details: str
    ) -> None:
        self.columns.append(f"{id}.*")
        for (row, figure), sound, theirs in zip(printed.items(), ours, slipped, strict=True):
            if figure:
                self.figure(f"{id}.{row}", figure, sound, theirs, *details)

    def line(self, id: str, slope: str, intercept: str, ours: Life, slipped: Life) -> None:
        self.figure(f"{id}.slope", slope, ours.shape, slipped.shape)
        self.figure(f"{id}.intercept", intercept, -_intercept(ours), -_intercept(slipped))

    def life(self, id: str, shape: str, scale: str, ours: Life, slipped: Life) -> None:
        self.figure(f"{id}.shape", shape, ours.shape, slipped.shape)
        self.figure(f"{id}.scale", scale, ours.scale, slipped.scale, "year")


def _intercept(life: Life) -> float:
    return life.shape * np.log(life.scale.m)


def _charted(line: Life | None, decimals: int = 4) -> Life:
    assert line is not None
    slope, intercept = (float(f"{value:.5g}") for value in (line.shape, _intercept(line)))
    return Life(slope, Q(round(np.exp(intercept / slope), decimals), "year"))


def _adjusted(study: Whitney, key: str) -> Life:
    """A generator's life as Table B.1 has it, with its weight on failure rounded."""
    weight = study.prospects[key].life.condition_weight
    index = AVERAGE_CONDITION * np.sqrt(weight / round(1 / weight, _WEIGHT_DECIMALS[key]))
    return _charted(study.fleets["generator"].line).in_condition(index)


def _found(study: Whitney, corrected: Whitney, at_50: Whitney) -> tuple[Finding, Finding]:
    fleet, age = study.fleets["generator"], study.inputs.generator_1.age
    first, young, sound = (case.prospects["generator_1"] for case in (study, at_50, corrected))
    censoring = Finding(
        "The count of machines overstates failure",
        "Equation 3.13 keeps every retired machine in the count at later ages, but drops those "
        "that are still running and younger. It does not recover a known life from simulated data.",
        f"The generator fleet's reliability at {num(age, 'year')} is "
        f"{num(fleet.survival.at(age), '', 2)} by Kaplan-Meier, against "
        f"{num(fleet.share_left[int(age.m)], '', 2)}. The study's economics do not use it.",
        "result",
        shows=("Reliability of the generator fleet at 53 years", "tableB.1.share_left.53"),
    )
    wrong_row = Finding(
        "The values for 53 years are read at 50",
        "The text states an age of 53, but the figures are those of Tables B.1 and C.1 at 50. "
        "The generators' hazards differ again: unit 1's is that at 53, and unit 2's that at 49.",
        f"Mended alone, generator 1's reliability goes from {num(young.reliability, '', 4)} to "
        f"{num(first.reliability, '', 4)}. With the count of machines mended too, it is "
        f"{num(sound.reliability, '', 4)}.",
        "result",
        shows=("Reliability of generator 1 today", "table3.9.unit_1.reliability"),
    )
    return censoring, wrong_row


def present_state(r: Recorder, study: Whitney, corrected: Whitney) -> Finding:
    """Enter the figures for today, and give the finding on the count of machines."""

    def aged(years: int) -> Whitney:
        return study.vary({f"{key}.age": Q(years, "year") for key in study.inputs.machines})

    cases = {49: aged(49), 50: aged(50), 53: study}
    found = _found(study, corrected, cases[50])
    for source, unit, key, name, printed, read_at in [
        ("3.9", 1, "generator_1", "reliability", "0.0571", 50),
        ("3.9", 2, "generator_2", "reliability", "0.029", 50),
        ("3.9", 1, "generator_1", "hazard", "0.105", 53),
        ("3.9", 2, "generator_2", "hazard", "0.109", 49),
        ("4.6", 1, "turbine_1", "reliability", "0.61465", 50),
        ("4.6", 2, "turbine_2", "reliability", "0.61465", 50),
        ("4.6", 1, "turbine_1", "hazard", "0.02871", 50),
        ("4.6", 2, "turbine_2", "hazard", "0.02871", 50),
    ]:
        r.source = f"Table {source}"
        ours, slipped = (getattr(c.prospects[key], name) for c in (corrected, cases[read_at]))
        r.erratum(
            f"table{source}.unit_{unit}.{name}",
            printed,
            ours,
            "1/year" if name == "hazard" else "",
            *found[: 1 if read_at == 53 else 2],
            slipped=slipped,
            rounding=_CHARTED if source == "4.6" else "",
        )
    r.source = "Section 3.5.4"
    fleet, age, fifty = study.fleets["generator"], study.inputs.generator_1.age, Q(50, "year")
    fit, line = fleet.fit.life, _charted(fleet.line)
    slipped = line.reliability(fifty)
    r.erratum("fleet.reliability", "0.34389", fit.reliability(age), "", *found, slipped=slipped)
    r.erratum(
        "fleet.hazard",
        "0.05366",
        fit.hazard(age),
        "1/year",
        *found,
        slipped=line.hazard(fifty),
        rounding="Table B.1 has 0.05364 at 50 years.",
    )
    r.source = "Section 3.5.1"
    r.reproduced("fleet.reliability_at_scale", "0.37", line.reliability(line.scale))
    return found[0]


def generator_lines(down: Downstream, study: Whitney, corrected: Whitney) -> None:
    r = down.recorder
    lines = {unit: corrected.prospects[key].second_line for unit, key in _UNITS.items()}
    r.source = "Figure 3.5"
    down.line(
        "figure3.5", "1.6207", "-5.1131", lines["unit_2"], refit(_adjusted(study, "generator_2"))
    )
    r.source = "Section 3.5.4"
    other_lines = Finding(
        "The text's two lines are not those of Table B.1",
        "Table B.1 and Figure 3.5 have slopes of 1.8335 and 1.6207, which follow from the data.",
        "Table 3.8 follows Table B.1, so no later figure depends on the text's lines.",
        shows=("Slope of the line of generator 1, with the count mended too", "line.unit_1.slope"),
    )
    swapped = Finding(
        "The two units' scales are swapped",
        "The text prints each unit's formula with the other unit's result.",
        NO_EFFECT,
        shows=("Scale of generator 1, with the count mended too", "line.unit_1.scale"),
    )
    stated = {"unit_1": ("1.9319", "-6.4833"), "unit_2": ("1.7317", "-5.4838")}
    scales = [np.exp(-float(height) / float(slope)) for slope, height in stated.values()]
    found = (other_lines, down.censoring)
    for (unit, line), scale, other in zip(
        lines.items(), ["23.7294", "28.6719"], scales[::-1], strict=True
    ):
        slope, height = stated[unit]
        r.erratum(f"line.{unit}.slope", slope, line.shape, "", *found, slipped=None)
        r.erratum(f"line.{unit}.intercept", height, -_intercept(line), "", *found, slipped=None)
        slips, slipped = (swapped, down.censoring), Q(other, "year")
        r.erratum(f"line.{unit}.scale", scale, line.scale, "year", *slips, slipped=slipped)
    r.source, turbines = "Section 4.5.1", study.fleets["turbine"]
    assert turbines.line is not None
    down.line("figure4.4", "2.9496", "-12.259", turbines.fit.life, turbines.line)


def hazards(down: Downstream, study: Whitney, corrected: Whitney) -> None:
    r, fleet = down.recorder, study.fleets["generator"]
    r.source, printed = "Table 3.8", table("3_8")
    lives = {
        unit: (corrected.prospects[key].life, _charted(refit(_adjusted(study, key))))
        for unit, key in _UNITS.items()
    } | {"fleet": (fleet.fit.life, _charted(fleet.line))}
    miscopied = printed["unit_1"].pop("50")
    for name, column in printed.items():
        ours, slipped = (
            life.hazard(Q([int(age) for age in column], "year")) for life in lives[name]
        )
        down.column(f"table3.8.{name}", column, ours, slipped, "1/year", LAST_DIGIT)
    misprint = Finding(
        "One hazard is miscopied",
        "Table B.1 has 0.099948 for unit 1 at 50 years.",
        NO_EFFECT,
        shows=("Hazard of generator 1 at 50, with the count mended too", "table3.8.unit_1.50"),
    )
    hazard, found = lives["unit_1"][0].hazard(Q(50, "year")), (misprint, down.censoring)
    r.erratum("table3.8.unit_1.50", miscopied, hazard, "1/year", *found, slipped=None)


def _fleet_columns(fleet: Fleet, left: Any, life: Life) -> dict[str, Any]:
    ages = fleet.data.ages
    return {
        "share_left": left,
        "ordinate": weibull_ordinate(left),
        "weibull": life.reliability(ages),
        "hazard": life.hazard(ages),
    }


def _enter(
    down: Downstream, number: str, fleet: Fleet, ours: dict[str, Any], slipped: dict[str, Any]
) -> None:
    r, retired = down.recorder, np.cumsum(fleet.data.failed)
    counts = {
        "retired_so_far": retired,
        "counted": retired + fleet.data.at_risk,
        "ln_age": np.log(np.maximum(fleet.data.ages.m, 1)),  # age 0 is not compared
    }
    for name, printed in table(number.replace(".", "")).items():
        owner, _, column = name.rpartition(".")
        words = [f"Table {number}", owner.replace("_", " "), _HEADINGS.get(column, column)]
        r.source, id = ", ".join(filter(None, words)), f"table{number}.{name}"
        if name in counts:
            r.column(id, printed, counts[name], skip=["0"] if name == "ln_age" else [])
        else:
            unit = "1/year" if name.endswith("hazard") else ""
            down.column(id, printed, ours[name], slipped[name], unit)


def table_b1(down: Downstream, study: Whitney, corrected: Whitney) -> None:
    r, fleet = down.recorder, study.fleets["generator"]
    r.source, line, ages = "Table B.1, heading", _charted(fleet.line), fleet.data.ages
    down.life("tableB.1", "2.5126", "48.7183", fleet.fit.life, line)
    ours = _fleet_columns(fleet, fleet.survival.reliability, fleet.fit.life)
    slipped = _fleet_columns(fleet, fleet.share_left, line)
    heads = [("2.941", "1.8335", "28.9378"), ("4.167", "1.6207", "23.45")]
    for (unit, key), (weight, shape, scale) in zip(_UNITS.items(), heads, strict=True):
        sound, theirs = corrected.prospects[key].life, _adjusted(study, key)
        second = _charted(refit(theirs))
        r.reproduced(f"tableB.1.{unit}.pu", weight, 1 / sound.condition_weight)
        down.life(f"tableB.1.{unit}", shape, scale, refit(sound), second)
        for columns, life, for_hazard in [(ours, sound, sound), (slipped, theirs, second)]:
            columns[f"{unit}.reliability"] = life.reliability(ages)
            columns[f"{unit}.ordinate"] = weibull_ordinate(life.reliability(ages))
            columns[f"{unit}.hazard"] = for_hazard.hazard(ages)
    _enter(down, "B.1", fleet, ours, slipped)


def table_c1(down: Downstream, study: Whitney, corrected: Whitney) -> None:
    r, fleet = down.recorder, study.fleets["turbine"]
    r.source, line, ages = "Table C.1, heading", _charted(fleet.line, 3), fleet.data.ages
    down.life("tableC.1", "2.9496", "63.826", fleet.fit.life, line)
    theirs = line.in_condition(study.inputs.turbine_1.condition_index)
    ours, slipped = (
        _fleet_columns(fleet, left, fitted)
        | {
            "units.reliability": life.reliability(ages),
            "units.ordinate": weibull_ordinate(life.reliability(ages)),
            "units.weibull": refit(life).reliability(ages),
        }
        for left, fitted, life in [
            (fleet.survival.reliability, fleet.fit.life, corrected.prospects["turbine_1"].life),
            (fleet.share_left, line, theirs),
        ]
    )
    _enter(down, "C.1", fleet, ours, slipped)
    r.source = "Table C.1, ln age"
    r.unverifiable("tableC.1.ln_age.0", "0", lacks="Age 0 has no logarithm; no fit uses this cell.")
