"""The slips and roundings in the Old Laxapana study. Each effect is that of changing it alone."""

from dataclasses import replace
from typing import Any

import numpy as np

from hydrolib import waterway
from hydrolib.record import Finding
from hydrolib.record.entries import NO_EFFECT
from hydrolib.studies.laxapana.study import Laxapana
from hydrolib.units import Q, Quantity
from hydrolib.words import num

#: The coefficient that the text gives and Table 5 leaves out.
GUARD_VALVE = {"losses.guard_valve": 0.3}
#: The figure that each finding discusses: its name, and its entry.
_SHOWS = {
    "gain": ("Stage II's payback now", "increment.payback"),
    "tariff": ("Net tariff", "renewal.net_tariff"),
    "rating": ("Cost of one machine", "cost.machine"),
    "om": ("Stage II's payback at the end of life", "renewal.stage_2.payback"),
    "velocity": ("Friction at the mean velocity", "loss.rough_friction"),
    "valve": ("Head lost in the new penstock", "loss.total"),
    "plant_gain": ("Gain in the station's power", "gain.plant"),
    "joined": ("Velocity in the joined pipe", "table8.velocity.joined"),
    "contraction": ("Loss coefficient of section B-C", "table8.coefficient.B-C"),
    "reuse_cost": ("Cost of the reused penstock", "reuse.cost_carried"),
    "junction_length": ("Length of the reused penstock", "table8.length.total"),
    "slope": ("Slope of the last section", "table1.slope.LYA-MIV"),
    "length": ("Length of the penstock", "wall.length"),
    "gross_head": ("Gross head", "head.gross"),
    "stage_1_cost": ("Stage I's cost", "renewal.stage_1.cost"),
}


def find(study: Laxapana) -> dict[str, Finding]:
    found = _in_paybacks(study) | _in_reuse(study) | _in_passing(study) | _left_open(study)
    return {key: replace(finding, shows=_SHOWS[key]) for key, finding in found.items()}


def rough_friction(study: Laxapana) -> list[Quantity]:
    """The text's check on its own length: at the mean velocity rounded, and not rounded."""
    pipe, factor = study.penstock, study.inputs.losses.friction_factor
    return [
        waterway.friction_loss(factor, Q("1535.8 m"), pipe.diameter.mean(), velocity)
        for velocity in (pipe.velocity.mean().round(1), pipe.velocity.mean())
    ]


def _in_paybacks(study: Laxapana) -> dict[str, Finding]:
    def moving(title: str, cause: str, switch: str, baseline: str, kind: Any) -> Finding:
        cases = study, study.vary({f"errata.{switch}": True})
        before, after = (getattr(case.refit, baseline).payback for case in cases)
        effect = (
            f"{'Mended alone' if kind == 'slip' else 'Without this rounding'}, Stage II's payback "
            f"{'now' if baseline == 'increment' else 'at the end of life'} goes from "
            f"{num(before, 'year', 2)} to {num(after, 'year', 2)}."
        )
        return Finding(title, cause, effect, "result", (after / before).m_as("") - 1, kind)

    return {
        "gain": moving(
            "The gain in power is rounded down",
            "The study works on with “around 4.5 MW”, where 29.25 − 24.5 is 4.75 MW.",
            "stage_2_gain",
            "increment",
            "rounding",
        ),
        "tariff": moving(
            "The net tariff is rounded up",
            "16 LKR/kWh less 15.5 % is 13.52, which the study takes as 14.",
            "net_tariff",
            "renewal",
            "rounding",
        ),
        "rating": moving(
            "The generator's rating is rounded",
            "The study rates 29.25 MW at 30 MW, to allow for overload, and prices 35.3 MVA as 35.",
            "whole_rating",
            "increment",
            "rounding",
        ),
        "om": moving(
            "A yearly cost is counted once",
            "One year of operation and maintenance is added to the capital, where it should come "
            "off every year's income.",
            "yearly_om",
            "renewal",
            "slip",
        ),
    }


def _left_open(study: Laxapana) -> dict[str, Finding]:
    rounded, unrounded = rough_friction(study)
    valve = study.vary(GUARD_VALVE).losses.total - study.losses.total
    return {
        "velocity": Finding(
            "The rough friction check rounds its velocity",
            "It states a mean velocity of 2.01 m/s and substitutes 2.0.",
            f"Without this rounding it gives {num(unrounded, 'm', 3)} in place of "
            f"{num(rounded, 'm', 3)}. The design uses the sum over the sections instead.",
            kind="rounding",
        ),
        "valve": Finding(
            "The guard valve has a coefficient but no loss",
            "The text gives the guard valve a loss coefficient of 0.3, which Table 5 leaves out.",
            f"It would add {num(valve, 'm', 2)}, which the study's margin of "
            f"{num(study.inputs.losses.margin, 'm')} covers.",
            kind="open question",
        ),
        "plant_gain": Finding(
            "The plant's gain is rounded, from a base that is not stated",
            "“About 5.5 MW” follows if Stage II counts at its rating of 25 MW. The same paragraph "
            "says that it can deliver 24.5 MW.",
            NO_EFFECT,
            kind="rounding",
        ),
    }


def _in_reuse(study: Laxapana) -> dict[str, Finding]:
    def in_table_8(title: str, cause: str, switch: str) -> Finding:
        before, after = study, study.vary({f"errata.{switch}": True})
        loss, power = after.reuse.heads.penstock_loss, after.reuse.power
        effect = (
            f"Mended alone, the old pipes' loss goes from "
            f"{num(before.reuse.heads.penstock_loss, 'm', 2)} to {num(loss, 'm', 2)}, and the "
            f"power from {num(before.reuse.power, 'MW', 2)} to {num(power, 'MW', 2)}."
        )
        paybacks = [case.refit_reused.renewal.payback for case in (before, after)]
        return Finding(title, cause, effect, "result", (paybacks[1] / paybacks[0]).m_as("") - 1)

    return {
        "joined": in_table_8(
            "The joined pipe is given half its flow",
            "Table 8 keeps the flow of one old pipe through the junction and below it, though the "
            "text sizes the joined pipe to carry both at an unchanged velocity.",
            "joined_flow",
        ),
        "contraction": in_table_8(
            "One contraction coefficient is twelve times the stated one",
            "Table 8 has 0.60 for a diameter ratio of 1.10. The text gives 0.05 for such a step, "
            "and Figure 8 no more than 0.50 for any.",
            "contraction",
        ),
        "reuse_cost": Finding(
            "The reused penstock has two costs",
            "Its items add to 83.3 million LKR, and the next line carries 84.8 forward.",
            "The difference does not show in a payback printed to a tenth of a year.",
        ),
        "junction_length": Finding(
            "Table 8's total length leaves out the junction",
            "The total is that of Table 1, but the table has one more row of 1 m.",
            NO_EFFECT,
        ),
    }


def _in_passing(study: Laxapana) -> dict[str, Finding]:
    return {
        "slope": Finding(
            "The last section's slope does not fit its length and drop",
            "In every other row of Table 1 the drop is the length times the sine of the slope.",
            "If the slope is right, the gross head is "
            f"{num(_missing_drop(study), 'm', 1)} more. The printed drop is used here.",
        ),
        "length": Finding(
            "The penstock has two lengths",
            "The text uses 1,535.8 m, and the tables add to 1,535.15 m.",
            "The critical time is the same to the digits printed.",
        ),
        "gross_head": Finding(
            "The gross head is misadded",
            "462.94 + 11 is 473.94 m, as section 2.13.3 has it. The efficiency printed beside it "
            "follows from neither value: 473.44 m would give 98.10 %.",
            NO_EFFECT,
        ),
        "stage_1_cost": Finding(
            "Stage I's cost falls when maintenance is added",
            "9,558 + 59 is 9,617 million LKR, and 9,535 is printed. Ours leaves out the 59, which "
            "is a yearly cost. The fraction that repeats the figure is illegible in our copy.",
            "Both give the printed payback of 3.8 years.",
            extraction=True,
        ),
    }


def _missing_drop(study: Laxapana) -> Quantity:
    pipe = study.inputs.penstock
    last = pipe.profile.content[-1]
    return last.length * np.sin(pipe.slopes[-1]) - last.drop
