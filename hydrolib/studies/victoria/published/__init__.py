"""Every figure that the Victoria study derives, beside ours. Its tables are the CSV files here.

The study's simulated energies (``declared-energies.csv``) have two roles. As results, they are
compared with our simulation of a stand-in inflow, and are only indicative. As declared inputs, they
feed the appraisal, whose tables can then be reproduced. Cells that repeat an input are left out.
"""

from functools import partial

from hydrolib.inputs.schema import canonical
from hydrolib.record import Record
from hydrolib.record.record import Recorder
from hydrolib.studies import load
from hydrolib.studies.case import Case, Published
from hydrolib.studies.examples import example_of
from hydrolib.studies.stages import stage
from hydrolib.studies.victoria.operation import Energies
from hydrolib.studies.victoria.power_system.study import SystemStudy
from hydrolib.studies.victoria.published import answer, money, plan, system, water
from hydrolib.studies.victoria.published.declared import printed_apply, printed_energies
from hydrolib.studies.victoria.study import DRY, Victoria, all_but


def verify(study: Victoria) -> Record:
    recorder = Recorder(study.name)
    water.optimum(recorder, study)
    water.cases(recorder, study, "6.1.6-2", "layout")
    money.tables(recorder, study, "6.1.6-2")
    plan.access(recorder, study)
    money.thermal_plant(recorder, study)
    money.tables(recorder, study, "6.1.10-2")
    water.drawdown(recorder, study)
    money.tables(recorder, study, "6.1.10-4", "6.1.10-5", "6.1.10-6", "6.1.10-7")
    water.existing(recorder, study, "6.1.10-8", "existing_6.1")
    money.tables(recorder, study, "6.1.10-8", "6.1.10-9", "6.1.10-10", "6.1.12-1")
    system.verify(recorder, study)
    plan.layout(recorder, study)
    plan.frequency(recorder, study)
    water.cases(recorder, study, "6.2.1-2", "units")
    water.existing(recorder, study, "6.2.1-3", "existing_6.2")
    money.tables(recorder, study, "6.2.1-3", "6.2.1-4", "6.2.1-5")
    plan.units(recorder, study)
    plan.runners(recorder, study)
    water.cases(recorder, study, "6.2.2-2", "intake level")
    money.tables(recorder, study, "6.2.2-3", "6.2.2-4", "6.2.2-5")
    plan.intake_level(recorder, study)
    water.cases(recorder, study, "6.2.3-1", "priority")
    money.tables(recorder, study, "6.2.3-2", "6.2.3-3")
    plan.priority(recorder, study)
    water.spill(recorder, study)
    parts = (money, plan, system, water)
    return recorder.record(
        arithmetic=[pattern for part in parts for pattern in part.ARITHMETIC],
        columns=[pattern for part in parts for pattern in part.COLUMNS],
    )


CASE = Case(
    title="Victoria",
    citation=(
        "Japan International Cooperation Agency, Feasibility Study for Expansion of Victoria "
        "Hydropower Station, Final Report, sections 6.1.6 to 6.2.5."
    ),
    question="Which expansion of the station pays best?",
    answer="Two units beside the existing ones, 232 MW rated at 430 m, with B/C 1.90.",
    verify=verify,
    measure="the plan's B/C",
    headline=answer.headline,
    conclusion=answer.conclusion,
    turns_on=answer.turns_on,
    foreign=(
        *("Victoria", "Randenigala", "Minipe", "Mahaweli", "Sri Lanka", "Kiriketi"),
        *("JICA", "WASP", "printed energies"),
    ),
    chapters={
        "river": ("inflow.*",),
        "optimum": ("optimum.*",),
        "simulation": (
            *("table6.1.6-2.*", "table*.existing.*", "table6.1.10-4.*", "table6.2.1-2.*"),
            *("table6.2.2-2.*", "table6.2.3-1.*.*", "table6.2.5-1.*"),
        ),
        "economics": (
            *("table6.1.8-1.*", "table6.1.1[02]-*", "coal_rate", "environmental_cost.*"),
            *("choice.layout*", "choice.least_impact"),
        ),
        "power-system": ("wasp.*",),
        "plan": ("table6.2.*", "frequency.*", "limits.*", "runner.*", "intake_level.*", "choice.*"),
    },
)


class PublishedVictoria(Published, Victoria):
    """Hands the calculation the source's energies, its power system and Kiriketi's plant."""

    case = CASE

    @stage(*DRY)
    def energies(self) -> Energies:
        """The declared output while the river and plants are the shipped ones, or else ours."""
        declared = printed_apply(self.inputs, self.published().inputs)
        return printed_energies(self.inputs) if declared else self.simulated

    @stage(*all_but("power_system", "prices"))
    def power_system(self) -> SystemStudy | None:
        """Each option in a least-cost plan for the whole system."""
        given, shipped = self.inputs.power_system, self.published().inputs.power_system
        if given is None:
            return None
        if given is not shipped and canonical(given) == canonical(shipped):
            return self.published().power_system  # whose plans the record needs as well
        # A new folder holds the example's tables, and an older one the published case's.
        stand_ins = [
            system for system in (shipped, example_of(type(self)).inputs.power_system) if system
        ]
        return SystemStudy(given, stand_ins, partial(load, "kiriketi"), self.inputs.exchange_rates)

    @property
    def omitted_chapters(self) -> tuple[str, ...]:
        given, system = self.inputs, self.inputs.power_system
        terms, cases = given.economics, given.cases.values()
        plan = given.cases.get(given.expansion.recommended or "") or self.choice.plan.case
        river = given.lower and given.operation.demands and not given.inflow.record
        own_terms = self._priced, given.costs.indexation, terms.residual_value, given.market
        money = river and not any([*own_terms, terms.gas_efficiency, terms.coal_efficiency])
        beside = not plan.needs_lower and plan.tailwater is None and plan.head_loss is None
        told = {
            "river": river,
            "optimum": river,
            "simulation": river and plan.priority == "shared" and beside,
            "economics": money and any("layout" in case.comparisons for case in cases),
            "power-system": system and system.kiriketi and system.options,
            "plan": money and given.frequency and given.expansion.rank_by != "npv",
        }
        return tuple(chapter for chapter, can in told.items() if not can)


STUDY = PublishedVictoria
