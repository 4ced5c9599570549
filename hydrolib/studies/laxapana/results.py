"""The headline results of a refit, and its series for the workbook."""

from math import isnan
from typing import Any

from hydrolib.record import Result
from hydrolib.studies.laxapana.appraisal import Rebuild
from hydrolib.studies.scale import decimals
from hydrolib.units import Q


def _of_variant(study: Any, key: str, name: str, refit: Rebuild) -> dict[str, tuple[Any, ...]]:
    now, money = refit.increment, ("MCUR", study.money_digits)
    gain = refit.extra_energy
    results: dict[str, tuple[Any, ...]] = {
        "extra_energy": ("extra energy", gain, "GWh/year", decimals(gain, "GWh/year")),
        "cost": ("cost, with the outage", refit.cost.total, *money),
        "payback": ("payback on the extra energy", now.payback, "year"),
        "npv": ("NPV (assumed rate and life)", now.npv, *money),
        "irr": ("IRR (assumed life)", None if isnan(now.irr) else now.irr, "percent"),
        "renewal_payback": ("payback at end of life", refit.renewal.payback, "year"),
    }
    return {f"{key}.{k}": (f"{name}: {label}", *rest) for k, (label, *rest) in results.items()}


def of(study: Any) -> dict[str, Result]:
    inputs, machine, heads, steel = study.inputs, study.machine, study.heads, study.scale.mass
    runner, power = machine.runner, decimals(machine.power, "MW")
    name, mass, cost = "Old penstocks", Q(0, "tonne"), 0 * study.refit.cost.total
    if lays_pipe := inputs.refit.penstocks > 0:
        name, mass, cost = "New penstocks", study.penstock.steel_mass, study.penstock_cost.total
    closure = study.closure if lays_pipe else study.old_closure
    results: dict[str, tuple[Any, ...]] = {
        "penstock.steel_mass": ("Steel in one new penstock", mass, *steel),
        "penstock.cost": ("Cost of one new penstock", cost, "MCUR", study.money_digits),
        "penstock.head_loss": (f"{name}: head lost", heads.penstock_loss, "m"),
        "penstock.net_head": (f"{name}: net head at the lowest pond level", heads.net, "m"),
        "penstock.surge": (f"{name}: surge as the valve closes", closure.transient.surge, "m", 1),
    }
    if lays_pipe:
        spare = "Steel spare in that closure (assumed least wall)"
        results["penstock.spare_steel"] = spare, closure.spare_steel, *steel
    results |= {
        "runner.diameter": ("Runner pitch diameter", runner.pitch_diameter, "m", 3),
        "runner.speed": ("Speed", runner.speed, "rpm", 1),
        "generator.poles": ("Poles", runner.poles, "", 0),
        "generator.power": (f"{name}: power of one unit", machine.power, "MW", power),
        "generator.rating": ("Generator rating", machine.rating, "MVA", max(power - 1, 0)),
    }
    if inputs.existing.in_two_stages:
        first = _of_variant(study, "stage_1", "Stage I", study.stage_1)
        results |= {key: first[key] for key in ("stage_1.cost", "stage_1.renewal_payback")}
        name = "Stage II"
    results |= _of_variant(study, "stage_2", name, study.refit)
    if inputs.reuse and lays_pipe:
        results["reuse.power"] = "Old penstocks: power of one unit", study.reuse.power, "MW", power
        results |= _of_variant(study, "reuse", "Old penstocks", study.refit_reused)
    return {key: Result(*shown) for key, shown in results.items()}


def key_results(study: Any) -> tuple[str, ...]:
    """Those of the leading variant."""
    power, key = "generator.power", "stage_2"
    if study.leading == "old" and study.inputs.refit.penstocks:
        power, key = "reuse.power", "reuse"
    names = "extra_energy", "cost", "payback", "npv", "renewal_payback"
    return power, "runner.diameter", "runner.speed", *(f"{key}.{name}" for name in names)


def series(study: Any) -> dict[str, dict[str, Any]]:
    if not study.inputs.river:
        return {}
    runs = {"old": study.river_runs["today"], "new": study.river_runs[study.leading]}
    return {
        f"{title}, {age} units": columns
        for age, run in runs.items()
        for title, columns in run.tables().items()
    }
