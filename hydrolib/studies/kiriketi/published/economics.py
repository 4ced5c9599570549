"""Tables 1, 6 and 2: the cash flow of Kiriketi I, and the four sites."""

from pathlib import Path

import numpy as np

from hydrolib.economics import energy_value
from hydrolib.record import Finding
from hydrolib.record.record import Recorder, printed_table
from hydrolib.studies.kiriketi.appraisal import Appraisal
from hydrolib.studies.kiriketi.published.answer import TEXT_CONTINGENCY
from hydrolib.studies.kiriketi.published.declared import from_table_2
from hydrolib.studies.kiriketi.published.findings import THIRD
from hydrolib.studies.kiriketi.study import Kiriketi
from hydrolib.units import Q

TABLE_6 = Path(__file__).with_name("table6.csv")
#: Columns of Table 6 that a price is worked back from.
CALIBRATED = {
    "pumping": "The pumping price and the round trip are not printed; ours are calibrated to this.",
    "gas_turbine": "The gas turbine's capital is not printed; ours is calibrated to this.",
    "gas_maintenance": "The gas turbine's fixed cost is not printed; ours is calibrated to this.",
    "fuel": "The fuel price is not printed; ours is calibrated to this.",
}
RENEWAL = "The shares of a replacement in each year are not printed; ours are read from this."
SUMS = "Our prices come from totals that the paper has rounded to two decimals."
#: Site, then its cost per kW, EIRR and B/C, and the two costs that differ between the sites.
TABLE_2 = {
    "Kiriketi I": ("1881", "27.46", "1.71", "", ""),
    "Kiriketi II": ("1170", "42.24", "2.06", "205890701", "43366920"),
    "Kiriketi III": ("837", "47.36", "2.15", "110323887", "43869960"),
    "Halgran": ("1114", "43.98", "2.09", "185439224", "47546400"),
}


def terms(r: Recorder, study: Kiriketi, found: dict[str, Finding]) -> None:
    r.source = "Economic analysis"
    heat = energy_value(Q("1 USD/kcal"), 1) / Q("1 USD/kcal") * Q("1 kWh")
    r.reproduced("terms.heat_in_a_kwh", "860", heat, "kcal")
    r.source = "Table 1"
    lacks = "The interest rate behind it. The paper's formula gives less at its own 10 %."
    r.unverifiable("table1.annuity_factor", "18", "percent", lacks=lacks)
    r.source = "Table 6"
    ours, theirs = (
        from_table_2(case).operating.sum()
        for case in (study.vary({"errata.service_life": True}), study)
    )
    r.erratum("table6.operating_years", "51", ours, "", found["life"], slipped=theirs)


def _columns(appraisal: Appraisal) -> dict[str, np.ndarray]:
    """Table 6 in million USD, with its row of totals."""
    costs, benefits = appraisal.costs, appraisal.benefits
    columns = {
        "construction": abs(appraisal.by_year("capital", "replacement")),
        "maintenance": costs["maintenance"].yearly,
        "pumping": costs["pumping"].yearly,
        "cost": appraisal.cost,
        "gas_turbine": benefits["construction"].yearly,
        "gas_maintenance": benefits["maintenance"].yearly,
        "fuel": benefits["fuel"].yearly,
        "benefit": appraisal.benefit,
        "net": appraisal.cash_flow,
    }
    return {name: np.append(sums.m, sums.m.sum()) for name, sums in columns.items()}


def cash_flow(r: Recorder, study: Kiriketi, found: dict[str, Finding]) -> None:
    r.source = "Table 6"
    theirs = from_table_2(study)
    slipped = _columns(theirs)
    mended = _columns(from_table_2(study.vary({"errata.full_capital": True})))
    table = printed_table(TABLE_6)
    gas_turbine = dict(zip(table["gas_turbine"], mended["gas_turbine"], strict=True))
    for column, cells in table.items():
        for (year, printed), ours, made in zip(
            cells.items(), mended[column], slipped[column], strict=True
        ):
            id, value = f"table6.{column}.{year}", Q(ours, "MUSD")
            if not printed:
                continue
            if column in CALIBRATED:
                r.indicative(id, printed, value, "MUSD", stand_in=CALIBRATED[column])
            elif column == "benefit" and ours == gas_turbine[year]:  # a sum of one term
                r.indicative(id, printed, value, "MUSD", stand_in=CALIBRATED["gas_turbine"])
            elif not np.isclose(ours, made):
                rounding = SUMS if id == "table6.net.total" else ""
                slip = {"slipped": Q(made, "MUSD"), "rounding": rounding}
                r.erratum(id, printed, value, "MUSD", found["capital"], **slip)
            elif column == "construction":
                r.indicative(id, printed, value, "MUSD", stand_in=RENEWAL)
            else:
                r.reproduced(id, printed, value, "MUSD")


def _indices(
    r: Recorder,
    id: str,
    printed: tuple[str, str],
    ours: Appraisal,
    theirs: Appraisal | None,
    *findings: Finding,
    other: Appraisal | None = None,
) -> None:
    for name, figure, unit in zip(("eirr", "benefit_cost"), printed, ("percent", ""), strict=True):
        slipped = theirs and getattr(theirs, name)
        value, other_value = getattr(ours, name), other and getattr(other, name)
        r.erratum(
            f"{id}.{name}", figure, value, unit, *findings, slipped=slipped, otherwise=other_value
        )


def sites(r: Recorder, study: Kiriketi, found: dict[str, Finding]) -> None:
    corrected, slips = study.vary({"method": "corrected"}), (found["capital"], found["life"])
    both = from_table_2(corrected), from_table_2(study)
    other = from_table_2(corrected.vary(TEXT_CONTINGENCY))
    _indices(r, "table6", ("27.46", "1.71"), *both, *slips, found["contingency"], other=other)
    r.source = "Table 2"
    for site, (per_kw, eirr, ratio, civil, steelwork) in TABLE_2.items():
        id = f"table2.{site.lower().replace(' ', '_')}"
        ours, theirs = from_table_2(corrected, site), from_table_2(study, site)
        if civil:
            lacks = "The site's layout, head and flow. The figure is taken as an input."
            r.unverifiable(f"{id}.civil", civil, "USD", lacks=lacks)
            r.unverifiable(f"{id}.hydro_mechanical", steelwork, "USD", lacks=lacks)
            r.unverifiable(f"{id}.electro_mechanical", "117000000", "USD", lacks=lacks)
        cost = ours.estimate.per_kilowatt
        if site == THIRD:
            roadless = from_table_2(study.vary({"costs.access_road": 0}), site).estimate
            slip = found["third_cost"]
            r.erratum(f"{id}.per_kw", per_kw, cost, "USD/kW", slip, slipped=roadless.per_kilowatt)
            _indices(r, id, (eirr, ratio), ours, None, found["third"], *slips)
        else:
            r.reproduced(f"{id}.per_kw", per_kw, cost, "USD/kW")
            _indices(r, id, (eirr, ratio), ours, theirs, *slips)
    r.source = "Conclusion"
    r.reproduced("conclusion.best_site", THIRD, corrected.ranking[0])
