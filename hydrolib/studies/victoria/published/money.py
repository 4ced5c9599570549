"""The tables of cost and benefit, recomputed from the study's printed energies and estimates."""

from collections.abc import Callable
from dataclasses import replace
from operator import attrgetter
from typing import Any

from hydrolib.economics.avoided_cost import PlantLosses
from hydrolib.record.record import Recorder, printed_tables
from hydrolib.studies.victoria.appraisal import Appraisal
from hydrolib.studies.victoria.published import findings
from hydrolib.studies.victoria.study import Victoria

ENERGIES = "The study prints whole GWh and MW, and works on with the unrounded values."
COSTS = "The study prints its estimates to 0.1 million, and works on with the unrounded values."
BOTH = "The study prints rounded energies and estimates, and works on with the unrounded values."

#: The rows that only add up or multiply printed figures. The factor on the interest is fitted.
_SUMS = """station_capacity annual_energy net_energy pumping_hours pumping_energy lost_energy works
    administration contingency construction other_costs unit_cost lost_energy_cost with_lost_energy
    interest om pumping_cost coal_rate coal_value gas_value"""
_METHODS = """recovery_factor capital_and_om lost_energy_annuity annual_cost capacity_value
    gas_capacity gas_energy coal_energy capacity_benefit firm_benefit secondary_benefit
    station_benefit benefit benefit_cost"""
ARITHMETIC = [*(f"table*.{row}.*" for row in _SUMS.split()), "table6.1.10-1.*", "coal_rate"]
#: A row counts once, however many tables repeat it.
COLUMNS = [*(f"table*.{row}.*" for row in f"{_SUMS} {_METHODS}".split()), "environmental_cost.*"]

_ERRATA = {
    "table6.1.10-7.pumping_cost.pumped_3": findings.PUMPING_COST,
    "table6.1.10-7.annual_cost.basic_2": findings.ANNUAL_COST,
    "table6.1.12-1.unit_cost": findings.UNIT_COSTS,
}
table = printed_tables(__file__)


def _items(study: Victoria) -> dict[str, tuple[Callable[[Appraisal], Any], str, str]]:
    """For each kind of row: our value for a case, its unit, and how the study rounds on the way."""
    of, values, yearly = attrgetter, study.values, "MUSD/year"
    cycle, existing = study.inputs.operation.cycle_efficiency, study.inputs.upper.capacity
    return {
        "station_capacity": (lambda a: existing + a.case.capacity, "MW", ""),
        "annual_energy": (of("after.output.annual"), "GWh/year", ENERGIES),
        "net_energy": (of("after.output.net"), "GWh/year", ENERGIES),
        "pumping_hours": (lambda a: a.case.pumped_hours / cycle, "hour", ""),
        "pumping_energy": (of("after.output.pumping"), "GWh/year", ""),
        "lost_energy": (lambda a: a.after.output.drawdown_loss * a.case.drawdown, "GWh", ""),
        "works": (of("cost.works"), "MUSD", ""),
        "administration": (of("cost.administration"), "MUSD", COSTS),
        "contingency": (of("cost.contingency"), "MUSD", COSTS),
        "construction": (of("cost.construction"), "MUSD", COSTS),
        "other_costs": (
            lambda a: a.cost.construction - a.case.civil - a.case.equipment,
            "MUSD",
            COSTS,
        ),
        "unit_cost": (of("cost.per_kilowatt"), "USD/kW", COSTS),
        "lost_energy_cost": (of("cost.lost_energy"), "MUSD", ""),
        "with_lost_energy": (lambda a: a.cost.construction + a.cost.lost_energy, "MUSD", COSTS),
        "interest": (of("cost.interest"), "MUSD", COSTS),
        "recovery_factor": (lambda _: values.recovery_factor, "percent", ""),
        "om": (of("cost.om"), yearly, COSTS),
        "capital_and_om": (of("cost.capital_and_om"), yearly, COSTS),
        "lost_energy_annuity": (of("cost.lost_energy_annuity"), yearly, ""),
        "pumping_cost": (of("cost.pumping"), yearly, ""),
        "annual_cost": (of("cost.annual"), yearly, COSTS),
        "coal_rate": (lambda _: values.secondary, "USD/kWh", ""),
        "coal_value": (lambda _: values.secondary, "USD/MWh", ""),
        "gas_value": (lambda _: values.firm, "USD/MWh", ""),
        "capacity_value": (lambda _: values.capacity, "USD/kW/year", ""),
        "gas_capacity": (of("after.capacity.displaced"), "MW", ENERGIES),
        "gas_energy": (of("after.firm.displaced"), "GWh/year", ENERGIES),
        "coal_energy": (of("after.secondary.displaced"), "GWh/year", ENERGIES),
        "capacity_benefit": (of("after.capacity.benefit"), yearly, ENERGIES),
        "firm_benefit": (of("after.firm.benefit"), yearly, ENERGIES),
        "secondary_benefit": (of("after.secondary.benefit"), yearly, ENERGIES),
        "station_benefit": (of("after.total"), yearly, ENERGIES),
        "benefit": (of("benefit"), yearly, ENERGIES),
        "benefit_cost": (of("benefit_cost"), "", BOTH),
    }


def tables(r: Recorder, study: Victoria, *numbers: str) -> None:
    items = _items(study)
    for number in numbers:
        r.source, printed = f"Table {number}", table(number)
        last = study.appraisals[list(printed)[-1]]
        # A column for the existing plant is the station before any of the table's cases.
        appraisals = study.appraisals | {"existing": replace(last, after=last.before)}
        for item in printed[last.case.case]:
            (value, unit, rounding), row = items[item], f"table{number}.{item}"
            for name in filter(lambda name: printed[name][item], printed):
                entry = f"{row}.{name}", printed[name][item], value(appraisals[name]), unit
                if finding := _ERRATA.get(entry[0], _ERRATA.get(row)):
                    r.erratum(*entry, finding, slipped=None)
                else:
                    r.reproduced(*entry, rounding=rounding)


def thermal_plant(r: Recorder, study: Victoria) -> None:
    r.source = "Table 6.1.10-1"
    # The table's upper half: days of maintenance a year, and the forced outage rate.
    for name, plant, printed in [
        ("gas", PlantLosses(0, 30 / 365, 0.08), ("84.4", "8.00", "8.20")),
        ("coal", PlantLosses(0, 40 / 365, 0.0274), ("86.6", "2.74", "11.00")),
    ]:
        id, swap = f"table6.1.10-1.{name}", findings.OUTAGE_ROWS
        planned, forced = plant.maintenance, plant.forced_outage
        r.reproduced(f"{id}.availability", printed[0], plant.availability, "percent")
        r.erratum(f"{id}.maintenance", printed[1], planned, "percent", swap, slipped=forced)
        days = "Days are turned into a share of the year to two figures."
        entry = f"{id}.forced_outage", printed[2], forced, "percent"
        r.erratum(*entry, swap, slipped=planned, rounding=days)
    r.source = "Section 6.1.10"
    r.reproduced("coal_rate", "0.0534", study.values.secondary, "USD/kWh")
    r.source = "Table 6.1.10-2"
    lacks = "The estimate in 2008 prices, and the price index that takes it back to 2007."
    for layout, figure in {"basic": "1.5", "downstream": "1.9", "pumped": "2.2"}.items():
        r.unverifiable(f"environmental_cost.{layout}", figure, "MUSD", lacks=lacks)
