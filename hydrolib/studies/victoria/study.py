"""A reservoir's expansion: its stages in order, and what it reports."""

from calendar import month_abbr
from collections.abc import Sequence
from dataclasses import replace
from functools import reduce
from typing import Any

import numpy as np

from hydrolib.economics import MarketPrices
from hydrolib.inputs.schema import Range
from hydrolib.machines import Turbine, select_turbine
from hydrolib.record import Check, Result
from hydrolib.studies import choice as courses
from hydrolib.studies.examples import example_of
from hydrolib.studies.finance import Proposal
from hydrolib.studies.gauge import price_checks
from hydrolib.studies.study import Study, stage
from hydrolib.studies.victoria import checks, grounds
from hydrolib.studies.victoria.appraisal import Appraisal, Values, appraise, find_values
from hydrolib.studies.victoria.choice import Choice, UnitLimit, limit_units, limits_of
from hydrolib.studies.victoria.ensemble import Ensemble, simulate_records
from hydrolib.studies.victoria.foresight import Foresight, weigh_foresight
from hydrolib.studies.victoria.inputs import Inputs
from hydrolib.studies.victoria.operation import Energies, Operator, Optima, Output, Run
from hydrolib.studies.victoria.power_system.study import SystemStudy
from hydrolib.studies.victoria.river import River, find_river
from hydrolib.studies.victoria.scheme import Scheme, build_scheme
from hydrolib.studies.victoria.years import Years, by_years
from hydrolib.units import Q, Quantity

#: Keys that cannot change what the water does.
DRY = (
    "prices.",
    "costs.",
    "economics.",
    "finance",
    "market",
    "frequency.",
    "transport.",
    "turbines.frequency",
    "upper.sediment",
    "expansion.recommended",
    "expansion.rank_by",
    "power_system.",
)
#: Keys that bear on the simulation, and not on the optimum from which its rule is drawn.
_OF_THE_RULE = (
    *("operation.peak_hours", "operation.committed_peak", "operation.firm_energy"),
    *("operation.low_curve", "operation.zone_a_by", "operation.priority_sheds"),
    *("operation.dependability", "operation.cycle_efficiency", "operation.energies"),
    *("turbines.minimum_load", "lower.drawdown_level"),
)
#: Synthetic records in the ensemble.
ENSEMBLE_SIZE = 30


def all_but(*sections: str) -> tuple[str, ...]:
    return tuple(key for key in Inputs.model_fields if key not in sections)


def _output_results(key: str, of: str, output: Output) -> dict[str, Result]:
    return {
        f"{key}.annual_energy": Result(f"{of}: energy", output.annual, "GWh/year", 0),
        f"{key}.firm_energy": Result(f"{of}: firm energy", output.firm, "GWh/year", 0),
        f"{key}.dependable_capacity": Result(
            f"{of}: dependable capacity", output.dependable, "MW", 0
        ),
    }


def _named(label: str, appraisal: Appraisal) -> Result:
    return Result(label, appraisal.case.case, words=appraisal.case.label)


class Victoria(Study[Inputs]):
    """More units on an existing reservoir, to move its energy into the evening peak."""

    name = "victoria"
    job = "Expand a reservoir plant"
    asks = "Which expansion of the station pays best?"
    inputs_model = Inputs

    @stage(*all_but("inflow"))
    def river(self) -> River:
        """The inflow: the user's record, or else the stand-in."""
        return find_river(self.inputs.inflow)

    @stage(*DRY, "inflow.", "method")
    def scheme(self) -> Scheme:
        """The reservoirs, their plants and the demands."""
        return build_scheme(self.inputs)

    @stage(*DRY, *_OF_THE_RULE, "expansion.", "method")
    def _optima(self) -> Optima:
        return Optima(self.inputs, self.scheme, self.river)

    @stage(*DRY)
    def operator(self) -> Operator:
        """The optimum on this river, and the operating rule that follows from it."""
        return Operator(self.inputs, self.scheme, self._optima)

    @stage(*DRY)
    def existing(self) -> Run:
        """The existing plant, simulated under the rule."""
        return self.operator.run()

    @stage(*DRY)
    def runs(self) -> dict[str, Run]:
        """Every case, simulated under the rule."""
        return {name: self.operator.run(case) for name, case in self.inputs.cases.items()}

    @stage(*DRY)
    def foresight(self) -> Foresight:
        """The optimum against a stochastic policy and against the rule."""
        return weigh_foresight(self.operator)

    @stage(*DRY)
    def simulated(self) -> Energies:
        """The simulated output without and with each case."""
        outputs = {name: (self.existing.output, run.output) for name, run in self.runs.items()}
        return Energies(f"simulation of the {self.river.basis}", outputs)

    @stage(*DRY)
    def energies(self) -> Energies:
        """The output that the appraisal takes: the simulated, unless a case declares its own."""
        return self.simulated

    @property
    def uses_printed_energies(self) -> bool:
        """Whether the appraisal takes energies that a case declares."""
        return self.energies is not self.simulated

    @stage(*all_but("market", "prices"), "market.price_factor", "market.capacity_payment")
    def prices(self) -> MarketPrices | None:
        """The market's prices, in the study's currency."""
        given, market = self.inputs, self.inputs.market
        if market is None:
            return None
        return market.prices.content.in_currency(given.currency, given.exchange_rates)

    @stage()
    def values(self) -> Values:
        """What capacity and energy are worth."""
        return find_values(self.inputs, self.prices)

    # Shared by copies at other prices, so that every draw prices the same case.
    @stage("economics.", "market.")
    def _priced(self) -> str | None:
        """The case that the owner's own estimate is for: the named one, or the best on ours."""
        given = self.inputs
        if (given.costs.total, given.costs.items, given.economics.om_cost) == (None, None, None):
            return None
        ours = appraise(given, self.values, self.energies)
        return self._choose(ours, given.expansion.recommended).plan.case.case

    @stage()
    def appraisals(self) -> dict[str, Appraisal]:
        """Cost, benefit, B/C and NPV of every case."""
        return appraise(self.inputs, self.values, self.energies, self._priced)

    @stage(*all_but("frequency"))
    def unit_limit(self) -> UnitLimit | None:
        """The largest unit that the system can lose, by year."""
        return limit_units(self.inputs.frequency) if self.inputs.frequency else None

    @stage("economics.")
    def allowed(self) -> frozenset[str]:
        """The cases that keep the frequency and transport limits."""
        return frozenset(
            name
            for name, case in self.inputs.cases.items()
            if all(check.passed for check in limits_of(self.inputs, self.unit_limit, case))
        )

    def _choose(self, appraisals: dict[str, Appraisal], named: str | None) -> Choice:
        return Choice(appraisals, self.allowed, self.inputs.expansion.rank_by == "npv", named)

    @stage()
    def choice(self) -> Choice:
        """The ranking, the winner of each comparison, and the plan."""
        return self._choose(self.appraisals, self.inputs.expansion.recommended or self._priced)

    @stage()
    def simulated_appraisals(self) -> dict[str, Appraisal]:
        """Every case appraised on the simulated output, whichever :attr:`appraisals` takes."""
        if not self.uses_printed_energies:
            return self.appraisals
        return appraise(self.inputs, self.values, self.simulated, self._priced)

    @stage()
    def simulated_choice(self) -> Choice:
        """The choice on the simulated output."""
        return self._choose(self.simulated_appraisals, self.choice.named)

    # Shared by copies at other prices, so that a Monte Carlo run tests one plan throughout.
    @stage("economics.", "market.")
    def _tested(self) -> str:
        return self.choice.plan.case.case

    @stage()
    def cash_flow(self) -> Quantity:
        """The plan's net benefit in each year, from the first of its construction."""
        return self.choice.plan.cash_flow

    @stage()
    def years(self) -> Years:
        """The simulation of the plan year by year, and its result in a dry one."""
        runs = self.existing, self.runs[self.choice.plan.case.case]
        return by_years(self.operator, runs, self.values)

    @stage()
    def spill_cases(self) -> dict[bool, tuple[Output, Output]]:
        """The output without and with the plan, by whether spill is deducted."""
        run, plan = self.operator.run, self.choice.plan.case
        return {
            d: (run(deduct_spill=d).output, run(plan, deduct_spill=d).output) for d in (True, False)
        }

    @stage()
    def turbines(self) -> list[Turbine] | None:
        """The turbines that suit a unit of the plan, best first. A pump-turbine is not sized."""
        case = self.choice.plan.case
        if case.pumped_hours.m:
            return None
        plant = self.scheme.new_plants[case.case]
        return select_turbine(
            plant.rated_head,
            plant.rated_flow / plant.units,
            frequency=self.inputs.turbines.frequency,
            altitude=Q(np.clip(plant.tailwater.m, -500, 6000), "m"),
        )

    @stage(*DRY)
    def _other_records(self) -> Energies:
        return simulate_records(self.operator, ENSEMBLE_SIZE)

    @stage()
    def ensemble(self) -> Ensemble:
        """Every case again on each of many synthetic records."""
        appraisals = appraise(self.inputs, self.values, self._other_records, self._priced)
        return Ensemble(ENSEMBLE_SIZE, appraisals)

    @stage(*all_but("power_system", "prices"))
    def power_system(self) -> SystemStudy | None:
        """Each option in a least-cost plan for the whole system."""
        given, example = self.inputs.power_system, example_of(type(self)).inputs.power_system
        return SystemStudy(given, [example]) if given and example else None

    def _results(self) -> dict[str, Result]:
        plan, ours, river = self.choice.plan, self.simulated_choice, self.river
        on, of = f" ({river.basis})", ", both reservoirs" if self.inputs.lower else ""
        most, cost = self.operator.optimum.annual_energy, plan.cost
        return {
            "inflow.mean": Result(f"Mean flow{on}", river.inflow.mean, "m3/s", 1),
            "inflow.notes": Result("Gaps and negative flows", " ".join(river.notes) or "none"),
            "optimum.annual_energy": Result(
                f"Most energy with foresight{of}{on}", most, "GWh/year", 0
            ),
            "energies.basis": Result("The figures below rest on the", self.energies.basis),
            **_output_results("existing", "Existing plant", plan.before.output),
            **{
                f"{name}.benefit_cost": Result(f"B/C: {a.case.label}", a.benefit_cost)
                for name, a in self.appraisals.items()
            },
            "plan.case": _named("Case examined", plan),
            "plan.capacity": Result("Case examined: added capacity", plan.case.capacity, "MW", 0),
            **self._unit_results(),
            **_output_results("plan", "With that case", plan.after.output),
            "plan.construction_cost": Result(
                "Case examined: construction cost", cost.construction, "MCUR", 1
            ),
            "plan.annual_cost": Result(
                "Case examined: annualised cost", cost.annual, "MCUR/year", 1
            ),
            "plan.annual_benefit": Result("Case examined: benefit", plan.benefit, "MCUR/year", 1),
            "plan.benefit_cost": Result("Case examined: B/C", plan.benefit_cost),
            "plan.npv": Result("Case examined: NPV", plan.npv, "MCUR", 1),
            "plan.irr": Result("Case examined: IRR", plan.irr, "percent", 1),
            "choice.best": _named("Best case", self.choice.best),
            "choice.best_simulated": _named(f"Best case when simulated{on}", ours.best),
            **(self.power_system.results() if self.power_system else {}),
        }

    def _unit_results(self) -> dict[str, Result]:
        results = {}
        if self.inputs.chooses_peak and not self.uses_printed_energies:
            peak = self.runs[self.choice.plan.case.case].committed
            results["plan.committed_peak"] = Result("With that case: committed peak", peak, "MW", 0)
        for unit in (self.turbines or [])[:1]:
            results |= {
                "plan.turbine": Result("New units: turbine", unit.title),
                "plan.speed": Result("New units: speed", unit.speed, "rpm", 0),
                "plan.runner_diameter": Result("New units: runner", unit.runner_diameter, "m", 2),
                "plan.setting": Result("New units: runner above tailwater", unit.setting, "m", 1),
            }
        return results

    def _design_checks(self) -> dict[str, list[Check]]:
        inputs, case, own = self.inputs, self.choice.plan.case, self.is_own
        limits = [
            replace(check, name=f"The plan's {check.name.lower()}")
            for check in limits_of(inputs, self.unit_limit, case)
        ]
        return {
            "plan": [*checks.check_choice(self.choice, self.energies.basis, own), *limits],
            "turbine": [] if self.turbines is None else checks.check_turbine(len(self.turbines)),
            "supply": checks.check_supply(self.operator, self.existing, self.runs[case.case]),
            "peak": checks.check_peak(inputs, self.existing, self.runs, case.case),
            "model": checks.check_model(self.operator, self.values),
            "sediment": checks.check_sediment(inputs, self.river),
            "flows": checks.check_flows(self.operator, own),
            "market": price_checks(self.prices) if self.prices else [],
            "system": self.power_system.checks(own) if self.power_system else [],
        }

    def decision(self) -> Check:
        plan = self.appraisals[self._tested]
        rivals = [
            a.benefit_cost for a in self.appraisals.values() if not a.case.shares_layout(plan.case)
        ]
        over, other = "1", "nothing"
        if rivals:
            over, other = "the best other layout, or over 1", "another layout or nothing"
        lead = plan.benefit_cost - reduce(np.maximum, rivals, 1.0)
        basis = f"build the plan, rather than {other}"
        return Check(f"The plan's lead in B/C over {over}", lead, "≥", 0.0, basis=basis)

    def _choice(self) -> courses.Choice:
        choice = self.choice
        ways = [
            courses.Option(name, f"build “{a.case.label}”", choice.worth(a))
            for name, a in self.appraisals.items()
            if name in (self.allowed or self.appraisals)
        ]
        nothing = Q(0.0, ways[0].worth.units) if choice.by_npv else 1.0
        # No case can be named "existing".
        leave = courses.Option(
            "existing", "build nothing now", nothing, ("plan", "turbine", "supply")
        )
        return courses.Choice(*choice.measure, (leave, *ways))

    def _key_results(self) -> tuple[str, ...]:
        return (
            "plan.capacity",
            "existing.dependable_capacity",
            "plan.dependable_capacity",
            "existing.annual_energy",
            "plan.annual_energy",
            "plan.construction_cost",
            "plan.annual_benefit",
            "plan.benefit_cost",
            "plan.npv",
        )

    def _broadcasts(self) -> tuple[str, ...]:
        return ("economics.", "market.price_factor", "market.capacity_payment")

    def _grounds(self) -> str:
        choice, plan = self.choice, self.choice.plan
        first = choice.open_cases[0]
        if not choice.pays(first):
            margins = ((case, choice.margin(case)) for case in choice.open_cases)
            said = [grounds.figures(plan, False), grounds.lowest_price(margins, self.values)]
        elif first is plan:
            said = [grounds.figures(plan, True), grounds.dry_year(plan, self.years)]
        else:
            said = [grounds.figures(first, True), grounds.figures(plan, False)]
        if self.power_system and self.power_system.options:
            said.append(self.power_system.conclusion())
        return " ".join(said)

    def _usual_ranges(self) -> dict[str, Range]:
        times = {"economics.discount_rate": (0.6, 1.4), "economics.cost_factor": (0.9, 1.6)}
        if self.inputs.market is None:
            times["economics.gas_fuel_cost"] = 0.5, 1.5
            times["economics.coal_fuel_cost"] = 0.7, 1.8
            times["economics.gas_capital_cost"] = 0.8, 1.4
        else:
            times["market.price_factor"] = 0.5, 1.5
            if self.inputs.market.capacity_payment is not None:
                times["market.capacity_payment"] = 0.5, 1.5
        return {key: Range(times=ends) for key, ends in times.items()}

    def _operating_choices(self) -> dict[str, Sequence[Any]]:
        given = self.inputs.operation
        hours = [given.peak_hours.m + change for change in (1, -1, 2, -2)]
        hours += [usual for usual in (4, 3) if usual < min(hours)]
        return {
            "operation.peak_hours": [f"{one:g} hours" for one in hours if 1 <= one <= 24],
            "operation.low_curve": ["0 %" if given.low_curve else "100 %"],
        }

    def _unused(self) -> tuple[str, ...]:
        given, cases = self.inputs, self.inputs.cases.values()
        idle = {
            ("inflow.stand_in",): given.inflow.record,
            ("upper.catchment",): not given.lower,
            ("operation.demand_factor",): not given.operation.demands,
            ("operation.deduct_spill",): not self.river.spilled_share,
            ("operation.priority_sheds",): all(case.priority == "shared" for case in cases),
            ("operation.energies",): not self.uses_printed_energies,
            ("operation.cycle_efficiency",): not any(case.pumped_hours.m for case in cases),
            ("economics.gas_", "economics.coal_"): given.market,
            ("economics.civil_om", "economics.equipment_om"): given.economics.om_cost is not None,
        }
        return tuple(key for keys, unused in idle.items() if unused for key in keys)

    def _investment(self) -> Proposal:
        plan, dry_sales = self.choice.plan, self.years.dry_sales
        mean = (plan.after.energy - plan.before.energy).m
        dry = None if dry_sales is None or mean <= 0 else dry_sales.m / mean
        bought = plan.cost.pumping.m / mean if self.prices and mean > 0 else None
        return Proposal(f"build “{plan.case.label}”", plan, not self.prices, dry, bought)

    def _series(self) -> dict[str, dict[str, Any]]:
        years, sheets = self.years, {}
        first = years.first_months[0].astype(int)
        names = [month_abbr[(first + month) % 12 + 1] for month in range(12)]
        for title, energy, run in [
            ("existing", years.existing, self.existing),
            ("expanded", years.planned, self.runs[self.choice.plan.case.case]),
        ]:
            months = dict(zip(names, energy.T, strict=True)) | {"Whole year": energy.sum(1)}
            sheets[f"Energy by month, {title}"] = {"From": [*map(str, years.first_months)]} | months
            steps = {"Date": run.simulation.dates[:-1]} | run.upper._columns()
            steps["end storage"] = steps.pop("storage")
            sheets[f"Simulation, {title}"] = {key.capitalize(): v for key, v in steps.items()}
        return sheets
