"""Sections 2.6 to 2.12: the outage, the costs and the paybacks."""

from typing import Any

from hydrolib.record import Finding
from hydrolib.record.record import Recorder
from hydrolib.studies.case import as_told
from hydrolib.studies.laxapana.appraisal import to_half_megawatt, unrounded_tariff
from hydrolib.studies.laxapana.costs import price_machine
from hydrolib.studies.laxapana.published.design import table
from hydrolib.studies.laxapana.study import Laxapana
from hydrolib.units.calendar import YEAR

MEANS = "The study works on with monthly means and powers rounded to two decimals."
SUMS = "The study adds items that it has rounded."


def outage(r: Recorder, study: Laxapana) -> None:
    r.source = "Section 2.9.2"
    r.reproduced("outage.days", "330", study.outage.duration, "day")
    r.reproduced("outage.months", "11", study.outage.months)
    r.reproduced("outage.both_stages", "660", 2 * study.outage.duration, "day")
    months: Any = study.inputs.existing.generation
    years, plant = months.column("year"), study.plant
    for number, year in [(6, 2010), (7, 2011)]:
        r.source = f"Table {number}"
        means = [
            *plant.unit_energy[years == year].mean(0),
            *plant.stage_energy[years == year].mean(0),
        ]
        r.column(f"table{number}.mean", table(number)["mean"], means, "GWh")
    both_years = {"stage_1": "12.77", "stage_2": "12.72"}
    r.column("table7.mean_of_both_years", both_years, plant.monthly_energy, "GWh")


def costs(r: Recorder, study: Laxapana, found: dict[str, Finding]) -> None:
    first, second = study.stage_1.cost, study.refit.cost
    r.source = "Section 2.6"
    exact, whole = study.vary({"errata.whole_rating": True}), found["rating"]
    ours, unrounded = (price_machine(case.inputs, case.machine) for case in (study, exact))
    r.open("cost.machine_in_euros", "35", ours, "MEUR", whole, otherwise=unrounded)
    r.open(
        "cost.machine", "5950", second.machine, "MLKR", whole, otherwise=exact.refit.cost.machine
    )
    r.reproduced("cost.two_machines", "11900", first.machine + second.machine, "MLKR")
    r.source = "Section 2.7"
    r.reproduced("cost.civil", "75", second.civil, "MLKR")
    r.reproduced("cost.civil_for_two", "150", first.civil + second.civil, "MLKR")
    r.source = "Section 2.10"
    lost = [first.lost_generation, second.lost_generation]
    printed = {"stage_1": "2809.4", "stage_2": "2798.4", "both": "5607.8"}
    r.column("cost.lost_generation", printed, [*lost, lost[0] + lost[1]], "MLKR", rounding=MEANS)

    r.source = "Section 2.11"
    items = ["machine", "penstock", "civil", "lost_generation", "total"]
    for name, stages, figures in [
        ("both", [first, second], ["11900", "1448", "150", "5608", "19106"]),
        ("stage_2", [second], ["5950", "724", "75", "2798", "9547"]),
        ("stage_1", [first], ["5950", "724", "75", "2809", "9558"]),
    ]:
        ours = [sum(getattr(cost, item) for cost in stages) for item in items]
        printed = dict(zip(items, figures, strict=True))
        r.column(f"summary.{name}", printed, ours, "MLKR", rounding=SUMS)


def efficiency_project(r: Recorder, study: Laxapana, found: dict[str, Finding]) -> None:
    both, plant = 2 * study.machine.power, study.plant
    r.source = "Section 2.12"
    r.reproduced("gain.plant_power", "58.5", both, "MW")
    r.open(
        "gain.plant",
        "5.5",
        to_half_megawatt(both - plant.stage_capabilities[0] - plant.stage_ratings[1]),
        "MW",
        found["plant_gain"],
        otherwise=both - plant.stage_capabilities.sum(),
    )
    r.reproduced("gain.stage_1", "1.3", study.stage_1.gain, "MW", rounding="1.35 is cut short.")
    exact = study.vary({"errata.stage_2_gain": True}).refit
    for name, printed, unit, value in [
        ("gain.stage_2", "4.5", "MW", lambda a: a.gain),
        ("increment.monthly_energy", "2.29", "GWh", lambda a: a.extra_energy * YEAR / 12),
        ("increment.energy", "27.48", "GWh/year", lambda a: a.extra_energy),
        ("increment.saving", "549.6", "MLKR/year", lambda a: a.increment.benefit),
    ]:
        r.open(name, printed, value(study.refit), unit, found["gain"], otherwise=value(exact))
    payback, unrounded = (each.refit.increment.payback for each in (study, as_told(study)))
    both = found["gain"], found["rating"]
    r.open("increment.payback", "17.37", payback, "year", *both, otherwise=unrounded)


def renewal(r: Recorder, study: Laxapana, mended: Laxapana, found: dict[str, Finding]) -> None:
    r.source = "Section 2.12"
    tariff, om, exact = found["tariff"], found["om"], study.vary({"errata.net_tariff": True})
    unrounded = unrounded_tariff(study.inputs)
    r.open("renewal.net_tariff", "14", study.net_tariff, "LKR/kWh", tariff, otherwise=unrounded)
    r.reproduced("renewal.om", "59", study.refit.om, "MLKR/year", rounding="59.5 is cut short.")
    for stage, monthly, yearly, income, cost, payback in [
        ("stage_2", "14.88", "178.59", "2500", "9606", "3.84"),
        ("stage_1", "14.94", "179.3", "2510", "9535", "3.8"),
    ]:
        ours, theirs, name = getattr(mended, stage), getattr(study, stage), f"renewal.{stage}"
        r.reproduced(
            f"{name}.monthly_energy", monthly, ours.energy * YEAR / 12, "GWh", rounding=MEANS
        )
        r.reproduced(f"{name}.energy", yearly, ours.energy, "GWh/year", rounding=MEANS)
        r.open(
            f"{name}.income",
            income,
            theirs.income,
            "MLKR/year",
            tariff,
            otherwise=getattr(exact, stage).income,
            rounding=MEANS,
        )
        slips, slipped = [om], theirs.renewal.cost
        if stage == "stage_1":
            slips, slipped = [found["stage_1_cost"], om], None
        r.erratum(
            f"{name}.cost", cost, ours.renewal.cost, "MLKR", *slips, slipped=slipped, rounding=SUMS
        )
        slipped = theirs.renewal.payback
        r.erratum(f"{name}.payback", payback, ours.renewal.payback, "year", *slips, slipped=slipped)
