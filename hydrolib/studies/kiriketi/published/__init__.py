"""Every figure that the Kiriketi paper derives, beside ours.

The paper prints no unit rate and no price. A figure that we match by calibrating one is
indicative. It then enters the next step as a declared input, and that step is checked.
"""

from functools import cached_property

from hydrolib.record import Check, Record, Result
from hydrolib.record.record import Recorder, printed_table
from hydrolib.studies.case import Case, Published
from hydrolib.studies.kiriketi.published import answer, calibration, costs, economics, quantities
from hydrolib.studies.kiriketi.published.findings import find
from hydrolib.studies.kiriketi.study import AFTER_THE_BILL, Kiriketi
from hydrolib.studies.stages import stage

_COLUMNS = [f"table6.{column}.*" for column in printed_table(economics.TABLE_6)]
#: Figures that a value is calibrated to, or that only add and scale printed or calibrated ones.
_ARITHMETIC = [
    *_COLUMNS,
    *("scheme.*", "intake.diameter", "table3.*", "table4.*", "conditions.*", "*_shown"),
    *("table5.[acde]*", "table5.indirect", "table5.total", "table6.operating_years"),
    *("table2.*.civil", "table2.*_mechanical"),
]
#: How the published inputs stand in a folder that an earlier release saved. The first had no units.
_AS_SAVED = {
    "machines.reference_units": None,
    "uncertainty.economics.running_hours": {"times": [0.5, 1]},
}


def verify(study: Kiriketi) -> Record:
    recorder, found = Recorder(study.name), find(study)
    quantities.scheme(recorder, study)
    quantities.dams(recorder, study)
    quantities.openings(recorder, study, found)
    quantities.penstock(recorder, study, found)
    quantities.downstream(recorder, study)
    costs.bill(recorder, study)
    costs.summary(recorder, study, found)
    economics.terms(recorder, study, found)
    economics.cash_flow(recorder, study, found)
    economics.sites(recorder, study, found)
    return recorder.record(arithmetic=_ARITHMETIC, columns=_COLUMNS)


CASE = Case(
    title="Kiriketi",
    citation="M. T. A. P. Wickramarathna, “Economic Evaluation of Selected Pumped Storage Power "
    "Plant Sites in Sri Lanka”. The text gives no year.",
    question="Does pumped storage beat gas turbines, and at which site?",
    answer="Yes: Kiriketi I has an EIRR of 27.46 % and a B/C of 1.71. "
    "Kiriketi III is the best site.",
    verify=verify,
    measure="the site's EIRR",
    headline=answer.headline,
    conclusion=answer.conclusion,
    turns_on=answer.turns_on,
    foreign=("Kiriketi", "Halgran", "Belihuloya", "Kotmale", "Sri Lanka", "Wickramarathna"),
    chapters={
        "layout": ("scheme.*", "*.flood", "*.diameter", "penstock.flow_shown"),
        "quantities": (
            *("upper_dam.*", "lower_dam.*", "intake.*", "outlet.*", "penstock.*"),
            *("powerhouse.*", "tailrace*", "access_tunnel.*"),
        ),
        "cost": ("table3.*", "table4.*", "table5.*", "conditions.*"),
        "economics": ("terms.*", "table1.*", "table6.*"),
        "decision": ("table2.*", "conclusion.*"),
    },
)


class PublishedKiriketi(Published, Kiriketi):
    case = CASE

    @cached_property
    def changes(self) -> dict[str, tuple[str, str]]:
        if self.inputs.machines.reference_units is None:
            counted = {} if self.inputs.scheme.units else {"scheme.units": None}
            return self.given.changes_from(self.published().given.vary(_AS_SAVED | counted))
        return super().changes

    @stage(*AFTER_THE_BILL)
    def calibrated_structures(self) -> list[str]:
        return calibration.structures(self, self.published())

    def calibrated(self, *starts: str) -> list[str]:
        return calibration.inputs(self, self.published(), starts)

    @cached_property
    def _other_reading(self) -> Kiriketi | None:
        return answer.other_reading(self)

    def _results(self) -> dict[str, Result]:
        results = super()._results()
        if self.tells_case and (other := self._other_reading):
            words = "at the text's 10 % contingency (calibrated prices)"
            cost, rate = other.estimate.total, other.appraisal.returns.rate
            results["contingency_10.total_cost"] = Result(f"Total cost {words}", cost, "MCUR", 0)
            results["contingency_10.eirr"] = Result(f"EIRR {words}", rate, "percent")
        return results

    def _design_checks(self) -> dict[str, list[Check]]:
        checks = super()._design_checks()
        if self.tells_case:
            ratio, basis = self.appraisal.benefit_cost, "The paper's test of a site"
            checks["operation"].append(Check("Benefit-cost ratio", ratio, "≥", 1, basis=basis))
        return checks

    @property
    def omitted_chapters(self) -> tuple[str, ...]:
        inputs, costs, terms = self.inputs, self.inputs.costs, self.inputs.economics
        other_dams = {inputs.upper_dam.kind, inputs.lower_dam.kind} != {"gravity"}
        own_cost = (costs.total, costs.items, costs.indexation) != (None,) * 3 or costs.factor != 1
        own_terms = terms.residual_value or terms.om_cost is not None
        untold = {
            "layout": other_dams or inputs.scheme.rated_flow is None or not inputs.scheme.units,
            "quantities": other_dams,
            "cost": own_cost,
            "economics": inputs.market or own_terms,
            "decision": inputs.market or own_terms or not inputs.diversion,
            "market": inputs.market,
            "certainty": inputs.market or not inputs.uncertainty,
        }
        return tuple(name for name, differs in untold.items() if differs)


STUDY = PublishedKiriketi
