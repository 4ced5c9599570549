"""The slips in the Kiriketi paper. Each effect is computed by mending that slip alone."""

from hydrolib.record import Finding
from hydrolib.record.entries import NO_EFFECT
from hydrolib.studies.case import as_told
from hydrolib.studies.kiriketi.appraisal import Appraisal, appraise_site
from hydrolib.studies.kiriketi.published.answer import TEXT_CONTINGENCY
from hydrolib.studies.kiriketi.published.declared import FIRST, from_table_2
from hydrolib.studies.kiriketi.study import Kiriketi
from hydrolib.units import Q, Quantity
from hydrolib.waterway import diameter_for_velocity
from hydrolib.words import either, num

THIRD = "Kiriketi III"


def find(study: Kiriketi) -> dict[str, Finding]:
    return _in_cash_flow(study) | _in_table_2(study) | _in_passing(study) | _left_open(study)


def _in_cash_flow(study: Kiriketi) -> dict[str, Finding]:
    base, full = from_table_2(study), study.vary({"errata.full_capital": True})
    capital, life = from_table_2(full), from_table_2(study.vary({"errata.service_life": True}))
    return {
        "capital": Finding(
            "The cash flow holds only part of the capital",
            f"Table 6 spends {num(base.estimate.works, 'MUSD', 0)}, the civil works and the "
            f"equipment. Table 5 comes to {num(base.estimate.before_interest, 'MUSD', 0)} before "
            "interest, with preparation, environment, administration and contingency.",
            f"Mended alone, Kiriketi I's EIRR goes from {num(base.eirr, '%', 2)} to "
            f"{num(capital.eirr, '%', 2)}, and its B/C from {num(base.benefit_cost, '', 2)} to "
            f"{num(capital.benefit_cost, '', 2)}. The order of the sites "
            f"{either(full.ranking == study.ranking, 'stays the same', 'changes')}.",
            "result",
            capital.eirr / base.eirr - 1,
            shows=("Kiriketi I's EIRR", "table6.eirr"),
        ),
        "life": Finding(
            "The cash flow runs a year past the plant's life",
            "The text gives hydropower 50 years, and Table 6 has 51 years of operation.",
            f"Without the extra year, Kiriketi I's B/C goes from {num(base.benefit_cost, '', 4)} "
            f"to {num(life.benefit_cost, '', 4)}.",
            "local",
            life.eirr / base.eirr - 1,
            shows=("Years of operation", "table6.operating_years"),
        ),
    }


def civil_cost_for(study: Kiriketi, eirr: float) -> tuple[Quantity, Appraisal]:
    """The civil cost at which Kiriketi III would have an EIRR, and its appraisal at that cost."""
    from scipy.optimize import brentq

    (site,) = (row for row in study.inputs.other_sites if row.site == THIRD)

    def at(civil: float) -> Appraisal:
        return appraise_site(study.inputs, site.model_copy(update={"civil": Q(civil, "USD")}))

    civil = brentq(lambda cost: at(cost).eirr - eirr, site.civil.m / 10, FIRST.civil.m, xtol=1e3)
    return Q(civil, "USD"), at(civil)


def _in_table_2(study: Kiriketi) -> dict[str, Finding]:
    third, printed = from_table_2(study, THIRD), 0.4736
    civil, implied = civil_cost_for(study, printed)
    mended = from_table_2(as_told(study), THIRD)
    rival = max(site.benefit_cost for name, site in study.sites.items() if name != THIRD)
    return {
        "third": Finding(
            "Kiriketi III's return does not follow from its costs",
            "The method that gives the other three sites' figures gives it an EIRR of "
            f"{num(third.eirr, '%', 2)} and a B/C of {num(third.benefit_cost, '', 2)}. The printed "
            f"EIRR would need a civil cost of {num(civil, 'MUSD', 1)}, where Table 2 has "
            f"{num(third.estimate.civil, 'MUSD', 1)}. That cost gives a B/C of "
            f"{num(implied.benefit_cost, '', 2)}, so both may come from another estimate.",
            f"With the cash flow's slips mended too, its EIRR is {num(mended.eirr, '%', 2)}. "
            f"Kiriketi III {either(implied.benefit_cost > rival, 'is', 'is not')} "
            "the best site on the higher cost too.",
            "result",
            third.eirr / printed - 1,
            shows=("Kiriketi III's EIRR", "table2.kiriketi_iii.eirr"),
        ),
        "third_cost": Finding(
            "Kiriketi III's cost per kW is short of an allowance",
            "The printed figure follows if 5 % of the civil cost is left out: the share of the "
            "access road, or that of the camp and the environment together.",
            NO_EFFECT,
            shows=("Kiriketi III's cost per kW", "table2.kiriketi_iii.per_kw"),
        ),
    }


def _in_passing(study: Kiriketi) -> dict[str, Finding]:
    wider = diameter_for_velocity(Q("127 m3/s"), study.inputs.penstock.velocity)
    return {
        "penstock_flow": Finding(
            "The penstock's formula shows another flow",
            f"It has 127 m³/s, which would give {num(wider, 'm', 2)}. The printed diameter "
            "follows from the plant's 78 m³/s.",
            "The quantities use the right diameter.",
            shows=("The flow in the penstock's formula", "penstock.flow_shown"),
        ),
        "outlet": Finding(
            "The outlet's lines are misprinted",
            "Its reinforcement is shown as 0.04 × 6,700, though the printed results are those of "
            "the intake's formulas. In our copy its two volumes also lack their exponents.",
            NO_EFFECT,
            extraction=True,
            shows=("The outlet's concrete", "outlet.concrete_shown"),
        ),
    }


def _left_open(study: Kiriketi) -> dict[str, Finding]:
    kept = from_table_2(as_told(study))

    def question(
        title: str, cause: str, reading: dict[str, float], shows: tuple[str, str]
    ) -> Finding:
        other = from_table_2(as_told(study).vary(reading))
        effect = (
            f"On the table's reading the total is {num(kept.estimate.total, 'MUSD', 0)} and the "
            f"corrected EIRR {num(kept.eirr, '%', 2)}. On the text's they are "
            f"{num(other.estimate.total, 'MUSD', 0)} and {num(other.eirr, '%', 2)}."
        )
        cause += " The paper does not say which it means; we keep the rate that it uses."
        shift = other.eirr / kept.eirr - 1
        return Finding(title, cause, effect, "result", shift, kind="open question", shows=shows)

    return {
        "contingency": question(
            "Is the contingency 10 % or 20 %?",
            "The text gives 10 % of the direct cost, and Table 5 uses 20 %.",
            TEXT_CONTINGENCY,
            ("Kiriketi I's total cost", "table5.total"),
        ),
        "preparation": question(
            "Are the preparatory works 2 % or 7 %?",
            "The text gives 2 % of the civil cost with the access roads. Table 5 has 2 % for the "
            "camp alone, and 5 % more for the road.",
            {"costs.access_road": 0},
            ("The allowance for preparatory works", "conditions.preparation"),
        ),
    }
