"""Chapter 5 and Table D.1, and the few figures of chapters 1, 2 and 4 that are worked out."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from hydrolib.constants import GRAVITY, WATER_DENSITY
from hydrolib.economics import annuity_factor
from hydrolib.economics.capital import compound_growth, present_worth_factors
from hydrolib.record import Finding
from hydrolib.record.entries import NO_EFFECT
from hydrolib.record.record import Recorder
from hydrolib.studies.case import as_told
from hydrolib.studies.whitney.appraisal import SLIPS
from hydrolib.studies.whitney.published.printed import LAST_DIGIT, table
from hydrolib.studies.whitney.study import Whitney
from hydrolib.units import Q
from hydrolib.units.calendar import YEAR
from hydrolib.words import listed, num

_ROUNDED_K = "The study rounds k to 0.9664, and cuts some last digits short."
_CAUSES = {
    "revenue_basis": (
        "An upgrade's revenue is compounded, and alternative A's is not",
        "Table D.1 divides an upgrade's revenue by the present worth factor, and multiplies its "
        "capital by it. So each upgrade's whole revenue gains a year's interest over A's, and "
        "that passes for a benefit. Equation 5.8 seems to divide too, but our extracted text "
        "garbles it; the finding rests on the table's figures.",
        "sales",
        "Present worth of the sales of C",
    ),
    "om_basis": (
        "An upgrade's operation and maintenance is compounded too",
        "Table D.1 divides it by the present worth factor as well, and leaves out the leading k "
        "that it gives to A's.",
        "om",
        "Present worth of the O&M of C",
    ),
    "tax_credit": (
        "A ten-year tax credit is counted for 35 years, undiscounted",
        "Table D.1 notes the ten years, but multiplies one year's credit by 35.",
        "tax_credit",
        "Present worth of the tax credit of C",
    ),
    "interest_base": (
        "No interest is charged on the indirect cost",
        "Table D.1 states interest on the direct and indirect costs, and works it on the direct.",
        "interest",
        "Interest during the construction of C",
    ),
}
_ON_COST = ("interest_base", "fixed_charge")
_ON_BENEFIT = ("revenue_basis", "tax_credit", "om_basis")
#: The findings that reach each line of an upgrade's column. Alternative A has those on cost only.
_REACHED_BY = {
    "interest": ("interest_base",),
    "total_capital": ("interest_base",),
    "cost": _ON_COST,
    "sales": ("revenue_basis",),
    "tax_credit": ("tax_credit",),
    "revenue": ("revenue_basis", "tax_credit"),
    "om": ("om_basis",),
    "operating_benefit": _ON_BENEFIT,
    "benefit": _ON_BENEFIT,
    "benefit_cost": _ON_BENEFIT + _ON_COST,
}


def background(r: Recorder, study: Whitney) -> None:
    r.source = "Table 1.2"
    for country in ("us", "canada"):
        for use, prices in table(f"1_2_{country}").items():
            *cities, mean = prices.values()
            ours = Q(np.mean([float(price) for price in cities]), "US_cent/kWh")
            r.reproduced(
                f"table1.2.{country}.{use}", mean, ours, "US_cent/kWh", rounding=LAST_DIGIT
            )
    r.source = "Section 2.4"
    credit = Q("1 MW") * 0.45 * YEAR * study.inputs.economics.tax_credit
    r.reproduced("credit.per_megawatt", "3.5e4", credit, "USD")
    r.source = "Equation 4.1"
    r.reproduced("power.coefficient", "9.8", WATER_DENSITY * GRAVITY / 1000)
    r.source = "Section 5.5"
    lacks = "The price that is inflated by 1.14 is not printed."
    r.unverifiable("energy_price", "0.027", "USD/kWh", lacks=lacks)
    r.source = "Section 5.2.3"
    lacks = "It is read from Figure 5.1, whose cost index is not printed."
    r.unverifiable("escalation", "2.8", "percent", lacks=lacks)


def both_ratios(study: Whitney, key: str) -> str:
    """An upgrade's corrected ratio on each reading of the fixed charge rate."""
    applied, stated = (
        f"{num(reading.appraisals[key].benefit_cost, '', 2)} at the {num(reading.rate, '%')}"
        for reading in (study.readings[0], study.readings[-1])
    )
    return (
        f"With the slips mended, the ratio of {key} is {applied} that the thesis uses throughout, "
        f"and {stated} that it states once, in a label."
    )


def _find(study: Whitney) -> dict[str, Finding]:
    found, before = {}, study.appraisals["C"].benefit_cost
    for switch, (title, cause, line, name) in _CAUSES.items():
        after = study.mended_alone[SLIPS[switch]]
        failing = [key for key, case in after.items() if case.benefit_cost <= 1]
        ratio = after["C"].benefit_cost
        worth = num(_lines(as_told(study), "C")[line], "kUSD", 0)
        effect = f"Mended alone, the {name[0].lower()}{name[1:]} is {worth}. C's ratio goes from "
        effect += f"{num(before, '', 3)} to {num(ratio, '', 3)}"
        effect += f", and {listed(failing)} would not pay." if failing else "."
        stands = "C" not in failing and max(after, key=lambda key: after[key].benefit_cost) == "C"
        reach: Any = "result" if stands else "decision"
        shows = (name, f"tableD.1.C.{line}")
        found[switch] = Finding(title, cause, effect, reach, ratio / before - 1, shows=shows)
    applied, stated = (study.readings[n].appraisals["C"].benefit_cost for n in (0, -1))
    found["fixed_charge"] = Finding(
        "Is the fixed charge rate 8 % or 11.5 %?",
        "A label in Table D.1 gives 11.5 %. The factor of 1.1106 under it, and so every cost, is "
        "that of 8 %. The thesis does not say which it means; we keep the rate that it uses.",
        both_ratios(study, "C"),
        "decision" if (applied > 1) != (stated > 1) else "result",
        stated / applied - 1,
        kind="open question",
        shows=("Benefit-cost ratio of C", "table5.7.C.benefit_cost"),
    )
    return found


def _lines(study: Whitney, key: str) -> dict[str, Any]:
    """One alternative's column, with a line for each row that any of the three tables prints."""
    terms, case = study.inputs.economics, study.appraisals.get(key)
    worth = case.upgrade if case else study.appraisals["B"].existing
    parts = "contingency", "escalation", "total_direct", "indirect", "interest"
    lines = {name: getattr(worth.capital, name) for name in parts} | {
        "total_capital": worth.capital.total,
        "cost": worth.cost,
        "yearly_sales": worth.energy.amount,
        "sales": worth.energy.worth,
        "tax_credit": worth.tax_credit.worth,
        "revenue": worth.revenue,
        "om": worth.om.worth,
        "operating_benefit": worth.operating_benefit,
    }
    if case:
        lines |= {"benefit": case.benefit, "benefit_cost": case.benefit_cost}
    years = annuity_factor(terms.discount_rate, terms.life) * YEAR
    return lines | {f"annual_{name}": value / years for name, value in lines.items()}


def tables(r: Recorder, study: Whitney, corrected: Whitney) -> list[str]:
    """Enter the three tables, and give the patterns of their lines, each of which counts once."""
    found, stated = _find(study), corrected.vary({"errata.fixed_charge": True})
    _factors(r, study, stated, found["fixed_charge"])
    columns = {key: [_lines(case, key) for case in (corrected, study, stated)] for key in "ABCD"}
    patterns = {"tableD.1.?.net_benefit"}
    for number, file in [("D.1", "D1"), ("5.6", "5_6"), ("5.7", "5_7")]:
        r.source = f"Table {number}"
        for key, printed in table(file).items():
            for line, figure in ((line, figure) for line, figure in printed.items() if figure):
                ours, slipped, other = (column[line] for column in columns[key])
                unit = {"benefit_cost": "", "yearly_sales": "USD"}.get(line, "kUSD")
                unit += "/year" if line.startswith("annual_") else ""
                reached = _REACHED_BY.get(line.removeprefix("annual_"), ())
                slips = [found[name] for name in reached if key != "A" or name in _ON_COST]
                capital = set(reached) <= set(_ON_COST)
                words = LAST_DIGIT if capital else _ROUNDED_K
                id = f"table{number}.{key}.{line}"
                patterns.add(f"table{number}.?.{line}")
                if slips:
                    details = {"slipped": slipped, "rounding": words}
                    details["otherwise"] = other if "fixed_charge" in reached else None
                    r.erratum(id, figure, ours, unit, *slips, **details)
                else:
                    r.reproduced(id, figure, ours, unit, rounding=words)
    _net_benefits(r, (study, corrected, stated), found)
    return sorted(patterns)


def _factors(r: Recorder, study: Whitney, stated: Whitney, fixed_charge: Finding) -> None:
    r.source, terms, capital = "Table D.1", study.inputs.economics, study.inputs.capital
    ours, other = (case.appraisals["B"].existing for case in (study, stated))
    rate, rise, interest = terms.discount_rate, terms.escalation, capital.interest_rate or 0
    for name, printed, value in [
        ("escalation", "0.1802", compound_growth(rise, capital.years_of_escalation)),
        ("interest", "0.0638", compound_growth(interest, capital.years_of_interest)),
        ("lead", "0.9401", ours.lead_factor),
        ("annuity", "13.8827", annuity_factor(rate, terms.life)),
        ("k", "0.9664", present_worth_factors(rate, 1, escalation=rise)[0]),
    ]:
        r.reproduced(f"tableD.1.factor.{name}", printed, value)
    factor, otherwise = ours.charge_factor, other.charge_factor
    r.open("tableD.1.factor.charge", "1.1106", factor, "", fixed_charge, otherwise=otherwise)
    label = Finding(
        "The escalation is once given as 2.9 %",
        "The factor of 0.1802 printed beside it is that of 2.8 %, the rate used everywhere else.",
        NO_EFFECT,
        shows=("Yearly escalation", "tableD.1.escalation_rate"),
    )
    r.erratum("tableD.1.escalation_rate", "2.9", terms.escalation, "percent", label, slipped=None)


def _net_benefits(r: Recorder, runs: tuple[Whitney, ...], found: Mapping[str, Finding]) -> None:
    r.source, study = "Table D.1", runs[0]
    gross = Finding(
        "The net benefit counts what the plant earns already",
        "Table 5.3 takes the cost from the gain over A. Table D.1 takes it from the whole "
        "operating benefit, and labels this present worth as annual.",
        "Mended alone, it leaves C a net benefit of "
        f"{num(study.appraisals['C'].net_benefit, 'MUSD', 1)}; with the other slips mended too, "
        f"{num(runs[1].appraisals['C'].net_benefit, 'MUSD', 1)} at 8 % or "
        f"{num(runs[2].appraisals['C'].net_benefit, 'MUSD', 1)} at 11.5 %.",
        "result",
        shows=("Net benefit of C", "tableD.1.C.net_benefit"),
    )
    for key, printed in {"B": "17999.689", "C": "22382.2116", "D": "16273.0577"}.items():
        case, ours, other = (run.appraisals[key] for run in runs)
        r.erratum(
            f"tableD.1.{key}.net_benefit",
            printed,
            ours.net_benefit,
            "kUSD",
            gross,
            *found.values(),
            slipped=case.upgrade.operating_benefit - case.cost,
            rounding=_ROUNDED_K,
            otherwise=other.net_benefit,
        )


def conclusions(r: Recorder, study: Whitney) -> None:
    r.source, cases = "Section 5.5.1", study.appraisals
    r.reproduced("conclusion.highest_ratio", "C", study.best)
    r.reproduced("conclusion.first_even", "C", min(cases, key=lambda key: cases[key].break_even))
    r.reproduced("conclusion.extra_cost_of_d", "6", cases["D"].cost - cases["C"].cost, "MUSD")
    less = Finding(
        "The text gives D the smaller gain",
        "Tables 5.6 and 5.7 give D a slightly larger gain than C.",
        "D has the lowest ratio either way.",
        shows=("Gain of D, against that of C", "conclusion.gain_of_d"),
    )
    ours = "more" if cases["D"].benefit > cases["C"].benefit else "less"
    r.erratum("conclusion.gain_of_d", "less", ours, "", less, slipped=None)
