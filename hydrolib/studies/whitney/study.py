"""The appraisal of an ageing plant: its stages in order, and what it reports."""

import tempfile
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from hydrolib.condition import (
    GeneratorCondition,
    Trend,
    TurbineCondition,
    component_weighting,
    generator_items,
    turbine_items,
)
from hydrolib.condition.generator import Weighting
from hydrolib.condition.turbine import RunnerGain
from hydrolib.record import Check, Result
from hydrolib.studies.finance import Proposal
from hydrolib.studies.gauge import gauge_checks
from hydrolib.studies.study import Study, stage
from hydrolib.studies.whitney import checks, verdict
from hydrolib.studies.whitney.appraisal import Appraisal, appraise, mend_in_turn
from hydrolib.studies.whitney.inputs import Inputs, name_of
from hydrolib.studies.whitney.inspection import (
    Inspection,
    inspect_generators,
    inspect_turbines,
    runner_gains,
)
from hydrolib.studies.whitney.investment import built_now
from hydrolib.studies.whitney.lives import (
    Fleet,
    Prospect,
    Trial,
    Uptime,
    describe_fleet,
    foresee,
    try_estimators,
    uptime,
)
from hydrolib.studies.whitney.tables import write_sheet
from hydrolib.studies.whitney.timing import (
    Failures,
    Reading,
    Timing,
    count_failures,
    read_both_rates,
    time_upgrade,
)
from hydrolib.studies.whitney.water import Water, in_a_dry_year, past_trends, run_on, with_energies
from hydrolib.units.calendar import YEAR
from hydrolib.words import either, num

# An upgrade may have any name, such as turbine_refit. So a stage that reads the upgrades ignores
# only whole sections, with their dot.
_MONEY = ("A.", "B.", "C.", "D.", "capital.", "economics.")
_METHOD = ("method", "errata.")
_NOT_SHEETS = (*_MONEY, *_METHOD, "reliability.", "risk.")
_NOT_LIVES = (*_MONEY, "condition.", "risk.")


class Whitney(Study[Inputs]):
    """An ageing plant: its condition, its risk of failure, and whether and when to upgrade."""

    name = "whitney"
    job = "Upgrade an ageing plant"
    asks = "Should the plant be upgraded, how far, and when?"
    inputs_model = Inputs

    def _key_results(self) -> tuple[str, ...]:
        wait = ["timing.wait"] if self.timing.pays else []
        ratios = "best.ratio_at_applied_rate", "best.ratio_at_stated_rate"
        return "timing.alternative", *wait, "timing.npv", "timing.risk", "best.cost", *ratios

    def _broadcasts(self) -> tuple[str, ...]:
        # An upgrade may have any name, so the list depends on the inputs.
        sums = ("direct_cost", "om_", "energy", "dependable", "avoids", "planned_outage")
        own = (f"{key}.{name}" for key in self.inputs.alternatives for name in sums)
        return ("capital.", "economics.", "risk.", *own)

    @stage(*_NOT_SHEETS)
    def generators(self) -> dict[str, Inspection[GeneratorCondition]]:
        """Each generator's sheet, scored."""
        return inspect_generators(self.inputs)

    @stage(*_NOT_SHEETS)
    def weighting(self) -> Weighting:
        """The components' weights, and the weighted thresholds of the classes."""
        return component_weighting(dict(self.inputs.condition.greatest_scores))

    @stage(*_NOT_SHEETS)
    def turbines(self) -> dict[str, Inspection[TurbineCondition]]:
        """Each turbine's checklist, against its limits."""
        return inspect_turbines(self.inputs)

    @stage(*_NOT_SHEETS)
    def runner_gains(self) -> dict[str, RunnerGain]:
        """The efficiency that a new runner would gain in each turbine, if they are Francis."""
        return runner_gains(self.inputs)[0]

    @stage(*_NOT_LIVES, *_METHOD, "generator_", "turbine_")
    def fleets(self) -> dict[str, Fleet]:
        """The life of generators and of turbines, by every estimator."""
        terms = self.inputs.reliability
        tables = {"generator": terms.generators, "turbine": terms.turbines}
        return {kind: describe_fleet(table, terms.confidence) for kind, table in tables.items()}

    @stage(*_NOT_LIVES)
    def prospects(self) -> dict[str, Prospect]:
        """Each machine's reliability, hazard, chance of failure and remaining life."""
        return foresee(self.inputs, self.fleets)

    @stage(*_MONEY, "condition.")
    def uptimes(self) -> dict[str, Uptime]:
        """Each machine's mean times to failure and to repair, and its availability."""
        return {key: uptime(self.inputs, key, ahead.life) for key, ahead in self.prospects.items()}

    @stage(*_NOT_LIVES, *_METHOD)
    def trial(self) -> Trial:
        """The estimators tried on simulated generators, at the age of the first."""
        return try_estimators(self.fleets["generator"], self.inputs.generator_1.age)

    @stage("capital.", "economics.", "risk.", "reliability.", *_METHOD)
    def water(self) -> dict[str, Water]:
        """Each alternative on the flow record, if there is one."""
        inputs, river = self.inputs, self.inputs.river
        return (
            {k: run_on(river, inputs, a) for k, a in inputs.alternatives.items()} if river else {}
        )

    @stage("capital.", "economics.", "risk.", *_METHOD)
    def trends(self) -> dict[str, Trend]:
        """The trends of the ``"output"`` and the ``"om"``, each where five years support it."""
        return past_trends(self.inputs, self.water)

    @property
    def plant(self) -> Inputs:
        """The inputs, with the flow record's energy wherever they state none."""
        return with_energies(self.inputs, self.water)

    @stage("reliability.")
    def appraisals(self) -> dict[str, Appraisal]:
        """Each upgrade's cost and benefit against alternative A."""
        return appraise(self.plant)

    @stage("reliability.", "errata.")
    def mended_alone(self) -> dict[str, dict[str, Appraisal]]:
        """The appraisals with each slip mended by itself."""
        return mend_in_turn(self.plant, keep=False)

    @stage("reliability.", "errata.")
    def mended_in_turn(self) -> dict[str, dict[str, Appraisal]]:
        """The appraisals with one more slip mended at each step."""
        return mend_in_turn(self.plant, keep=True)

    @stage("A.", "B.", "C.", "D.", "capital.", "condition.", "risk.", "method")
    def failures(self) -> Failures:
        """The failures to expect each year, with an upgrade and without."""
        return count_failures(self.inputs, self.fleets)

    @stage()
    def timing(self) -> Timing:
        """Each upgrade's NPV by the year in which it is made, with failures priced."""
        return time_upgrade(self.plant, appraise(self.plant.corrected), self.failures)

    @stage()
    def dry_year(self) -> Timing | None:
        """The same if every year were the record's P90. It needs ten years of flows."""
        dry = in_a_dry_year(self.plant, self.water)
        return None if dry is None else time_upgrade(dry, appraise(dry.corrected), self.failures)

    @stage()
    def readings(self) -> list[Reading]:
        """The corrected outcome at each charge rate that the inputs give: one, or two."""
        return read_both_rates(self.plant, self.failures)

    @property
    def choice(self) -> str:
        """The recommended upgrade. Where none pays, the one that loses least."""
        return self.timing.best

    @property
    def best(self) -> str:
        """The upgrade with the highest benefit-cost ratio, which may be below 1."""
        return max(self.appraisals, key=lambda key: self.appraisals[key].benefit_cost)

    def _results(self) -> dict[str, Result]:
        on_machines = self._condition_results() | self._life_results()
        return on_machines | self._water_results() | self._money_results() | self._choice_results()

    def _condition_results(self) -> dict[str, Result]:
        results = {
            f"{key}.condition": Result(f"{found.title}: class", str(found.condition.overall))
            for key, found in self.generators.items()
            if found.has_sheet
        }
        for key, turbine in self.turbines.items():
            if turbine.has_sheet:
                state = str(turbine.condition)
                results[f"{key}.condition"] = Result(f"{turbine.title}: worst issue", state)
            if gain := self.runner_gains.get(key):
                label = f"{turbine.name}: efficiency gained by a new runner"
                results[f"{key}.runner_gain"] = Result(label, gain.weighted, "percent", 1)
        return results

    def _life_results(self) -> dict[str, Result]:
        outlook = num(self.inputs.reliability.outlook, "year")
        return {
            f"{key}.{name}": Result(f"{ahead.name}: {label}", getattr(ahead, name), unit, digits)
            for key, ahead in self.prospects.items()
            for name, label, unit, digits in [
                ("reliability", "reliability at its age", "", 4),
                ("hazard", "hazard rate", "1/year", 4),
                ("failure_chance", f"chance of failure in {outlook}", "percent", 1),
                ("remaining_life", "mean time to a major failure, by its fleet", "year", 1),
            ]
        } | {
            f"{key}.availability": Result(
                f"{name_of(key)}: availability" + either(up.stated, "", ", major failures only"),
                up.availability,
                "percent",
                1,
            )
            for key, up in self.uptimes.items()
        }

    def _water_results(self) -> dict[str, Result]:
        results, plant = {}, self.plant
        dry = in_a_dry_year(plant, self.water)
        for name, label, case in [("energy", "mean", plant), ("energy_p90", "dry year's", dry)]:
            for key, option in case.alternatives.items() if case and self.water else ():
                title = f"{plant.label(key)}: {label} energy"
                results[f"{key}.{name}"] = Result(title, option.energy, "GWh/year", 1)
        labels = {"output": "the energy made, against what the water allowed", "om": "O&M"}
        return results | {
            f"history.{name}_trend": Result(f"Yearly change in {labels[name]}", t.rate, "percent")
            for name, t in self.trends.items()
        }

    def _money_results(self) -> dict[str, Result]:
        named = self.inputs.label
        return {
            f"{key}.{name}": Result(f"{named(key)}: {label}", getattr(case, name), unit, digits)
            for key, case in self.appraisals.items()
            for name, label, unit, digits in [
                ("cost", "present worth of its cost", "MCUR", 2),
                ("benefit", "its gain over A, failures apart", "MCUR", 2),
                ("net_benefit", "net benefit, failures apart", "MCUR", 2),
                ("benefit_cost", "benefit-cost ratio, failures apart", "", 3),
                ("break_even", "time to break even, failures apart", "year", 1),
            ]
        }

    def _choice_results(self) -> dict[str, Result]:
        key, timing, named = self.choice, self.timing, self.inputs.label
        case, course = self.appraisals[key], timing.course
        which = f"{named(timing.best)}, the {'best' if timing.pays else 'nearest'} upgrade"
        basis = f"({'corrected, ' if self.inputs.keeps_slips else ''}assumed failure costs)"
        title = "Best upgrade" if timing.pays else "Upgrade that comes nearest to paying"
        in_words = {
            name: f"{name}: {option.name}" if len(name) == 1 else option.name
            for name, option in self.inputs.alternatives.items()
        }
        return {
            "best.alternative": Result(title, key, words=in_words[key]),
            "best.cost": Result(f"Present cost of {named(key)} built now", case.cost, "MCUR"),
            "best.net_benefit": Result("Its net benefit, failures apart", case.net_benefit, "MCUR"),
            "best.benefit_cost": Result("Its ratio, failures apart", case.benefit_cost, "", 3),
            "timing.risk": Result(f"Failures if it carries on {basis}", timing.risk, "MCUR"),
            "timing.alternative": Result(f"Best course {basis}", course, words=in_words[course]),
            "timing.wait": Result(f"Best wait {basis}", timing.best_wait, "year", 0),
            "timing.npv": Result(f"NPV of {which} {basis}", timing.best_npv, "MCUR"),
        }

    def _design_checks(self) -> dict[str, list[Check]]:
        inputs, plant, timing = self.inputs, self.plant, self.timing
        now = timing.pays and timing.npv[timing.best].m.argmax() == 0
        renewed = [k for k in inputs.machines if now and inputs.upgrades[timing.best].makes_new(k)]
        return {
            "generators": checks.generator_checks(self.generators),
            "turbines": checks.turbine_checks(self.turbines, renewed),
            "machines": checks.machine_checks(inputs),
            "reliability": checks.outlook_checks(inputs, self.prospects, self.fleets),
            "water": checks.water_checks(inputs, plant, self.water, timing.course)
            + gauge_checks(inputs.river.record.content if inputs.river else None),
            "history": checks.history_checks(inputs, self.trends),
            "charge rate": checks.charge_checks(inputs),
            "appraisal": checks.basis_checks(plant, self.appraisals),
            "outage": checks.outage_checks(plant, timing) if self.is_own else [],
        }

    def decision(self) -> Check:
        if key := self.inputs.economics.proposed:
            basis = f"upgrade by alternative {key} on its ratio alone"
            return checks.ratio_check(key, self.appraisals[key], basis)
        ratios = np.broadcast_arrays(*(case.benefit_cost for case in self.appraisals.values()))
        basis = "upgrade on benefit and cost alone"
        return Check("Best benefit-cost ratio", np.max(ratios, axis=0), ">", 1, "", 3, basis)

    _choice, _grounds, _usual_ranges = verdict.courses, verdict.grounds, verdict.usual_ranges

    def _unused(self) -> tuple[str, ...]:
        idle = {
            ("condition.points", "condition.greatest_scores"): not self.checks("generators"),
            ("economics.tax_credit", "risk.tax_credit"): not self.inputs.economics.tax_credit.m,
            ("economics.equipment_life",): not self.inputs.economics.residual_value,
        }
        stated = (f"{key}.availability" for key in self.inputs.alternatives if not self.water)
        return (*stated, *(key for keys, unused in idle.items() if unused for key in keys))

    def _investment(self) -> Proposal:
        key, plant = self.timing.best, self.plant
        flow, share = built_now(plant, self.failures, key), None
        if (dry := in_a_dry_year(plant, self.water)) and flow.generation.m:
            gained = dry.alternatives[key].energy - dry.A.energy
            share = (gained * YEAR / flow.generation).m_as("")
        words, wait = f"carry out {plant.title(key)} now", self.timing.best_wait
        if wait is None or wait.m:
            advice = "carry on" if wait is None else f"wait {num(wait, 'year', 0)}"
            words += f" (though the advice is to {advice})"
        return Proposal(words, flow, True, share)

    def _series(self) -> dict[str, dict[str, Any]]:
        """The record's pattern of months and years, at each alternative's own mean energy."""
        sheets = {}
        for name, key in {"today": "A", "upgraded": self.timing.best}.items() if self.water else ():
            made = self.water[key].made
            share = (self.plant.alternatives[key].energy / made.mean).m_as("")
            grid = {"monthly": share * made.monthly}
            grid["by_year_and_month"] = share * made.by_year_and_month
            sheets[f"Energy by month, {name}"] = replace(made, **grid).tables()["Energy by month"]
        return sheets

    def _start_folder(self, folder: Path) -> None:
        """Each machine gets a blank sheet, so that no invented answer enters an owner's record."""
        with tempfile.TemporaryDirectory() as scratch:
            sheets = {key: Path(scratch, f"{key}.csv") for key in self.inputs.machines}
            for key, path in sheets.items():
                items = generator_items() if key in self.inputs.generators else turbine_items()
                write_sheet(path, f"Inspection sheet: {name_of(key)}", items, {})
            self.vary({f"{key}.sheet": path for key, path in sheets.items()}).given.save(folder)
