"""The Whitney thesis: its story, and every figure that it derives beside ours.

Its tables are the CSV files here. A figure that the thesis repeats is entered where it first
appears, but a table is entered whole.
"""

from pathlib import Path

from hydrolib.condition import generator_items
from hydrolib.record import Check, Record, Result
from hydrolib.record.record import Recorder
from hydrolib.studies.case import Case, Headline, Published
from hydrolib.studies.whitney.checks import ratio_check
from hydrolib.studies.whitney.published import condition, lives, money
from hydrolib.studies.whitney.study import Whitney
from hydrolib.studies.whitney.tables import write_sheet
from hydrolib.words import num

#: Sums, copies and comparisons of printed figures, and those that an input is inferred from.
_ARITHMETIC = (
    *("table1.2.*", "table2.3.*", "credit.*", "power.*", "conflict.*", "conclusion.*"),
    *("table3.[345].*", "weight.*", "table3.7.*.p?", "table4.5.*.p?", "tableB.1.*.pu"),
    *("*.retired_so_far.*", "*.counted.*", "*.ln_age.*", "fleet.reliability_at_scale"),
    *("table5.[67].*", "tableD.1.escalation_rate", "energy_price", "escalation"),
    "tableD.1.factor.charge",
    *(f"tableD.1.?.{line}" for line in ("annual_*", "total_*", "revenue", "operating_benefit")),
    *(f"tableD.1.?.{line}" for line in ("yearly_sales", "benefit", "net_benefit")),
)


def verify(study: Whitney) -> Record:
    recorder = Recorder(study.name)
    corrected = study.vary({"method": "corrected"})
    money.background(recorder, study)
    condition.weights(recorder, study)
    condition.scales(recorder, study)
    condition.conflicts(recorder)
    censoring = lives.present_state(recorder, study, corrected)
    downstream = lives.Downstream(recorder, censoring)
    lives.generator_lines(downstream, study, corrected)
    lives.hazards(downstream, study, corrected)
    columns = money.tables(recorder, study, corrected)
    money.conclusions(recorder, study)
    lives.table_b1(downstream, study, corrected)
    lives.table_c1(downstream, study, corrected)
    columns += ["table1.2.us.*", "table1.2.canada.*", *downstream.columns]
    return recorder.record(_ARITHMETIC, columns)


def _ratios(study: Whitney, key: str) -> str:
    return " or ".join(
        f"{num(reading.appraisals[key].benefit_cost, '', 2)} at {num(reading.rate, '%')}"
        for reading in study.readings
    )


def _headline(study: Whitney) -> Headline:
    entry = "table5.7.C.benefit_cost"
    name = "Benefit-cost ratio of new turbines and rewinds (alternative C)"
    return Headline(name, entry, study.record[entry].printed, _ratios(study, "C"))


def _conclusion(study: Whitney) -> str:
    key = study.choice
    pays = {reading.appraisals[key].benefit_cost > 1 for reading in study.readings}
    if pays == {True, False}:
        lead = "An upgrade pays only if the owner's capital is cheap."
    else:
        lead = "Yes, an upgrade pays." if True in pays else "No upgrade earns back its cost."
    rates = "yearly charge on the capital"
    if len(study.readings) > 1:
        rates = "two yearly charges on the capital between which the thesis does not choose"
    return (
        f"{lead} The best is {study.inputs.title(key)}. The ratio of its benefit to its cost is "
        f"{_ratios(study, key)}, the {rates}."
    )


def _turns_on(study: Whitney) -> str:
    reading = study.readings[0]
    if (limit := reading.rate * reading.appraisals[study.choice].benefit_cost) <= 0:
        return "It gains nothing, so no charge is low enough to make it pay."
    return f"It turns on the yearly charge on capital: the upgrade pays below {num(limit, '%', 1)}."


CASE = Case(
    title="Whitney",
    citation=(
        "S. R. Sharma, “Feasibility Study for Aging Hydro-Power Generation Facility”, M.S. thesis, "
        "University of Texas at Arlington, 2006."
    ),
    question="Should an ageing plant be upgraded, and how far?",
    answer=(
        "Yes, by alternative C, new turbines and rewound generators: its benefit-cost ratio is "
        "1.507, against 1.223 and 1.076."
    ),
    verify=verify,
    measure="the benefit-cost ratio of alternative C",
    headline=_headline,
    conclusion=_conclusion,
    turns_on=_turns_on,
    foreign=(
        *("Whitney", "Sharma", "Brazos", "Texas", "Army Corps", "thesis", "1953", "2006"),
        *("Appendix A", "Table 3.", "Table B.1", "Table C.1", "Table D.1"),
    ),
    chapters={
        "generator": ("table3.[3457].*", "weight.*", "conflict.*"),
        "decline": (),
        "turbine": ("table2.3.*", "table4.5.*", "power.*"),
        "outlook": ("table3.[89].*", "table4.6.*", "line.*", "figure3.5.*", "table[BC].1.unit*"),
        "lives": ("table[BC].1.*", "fleet.*", "figure4.4.*"),
        "economics": (
            *("table5.[67].*", "tableD.1.*", "conclusion.*", "credit.*", "table1.2.*"),
            *("energy_price", "escalation"),
        ),
    },
)


class PublishedWhitney(Published, Whitney):
    """The thesis chooses by benefit and cost alone, and its case is told in that way."""

    case = CASE

    @property
    def choice(self) -> str:
        if self.is_own:
            return super().choice
        richest = max(self.appraisals, key=lambda key: self.appraisals[key].net_benefit)
        return richest if self.appraisals[richest].benefit_cost > 1 else self.best

    @property
    def omitted_chapters(self) -> tuple[str, ...]:
        inputs, terms = self.inputs, self.inputs.economics
        stops = any(upgrade.planned_outage.m for upgrade in inputs.upgrades.values())
        other_sums = inputs.by_cash_flow or inputs.river or stops or terms.residual_value
        money = ("economics", "timing") if other_sums else ()
        return ("decline", *money) if inputs.river or inputs.history else money

    def _choice_results(self) -> dict[str, Result]:
        results, key = super()._choice_results(), self.choice
        if self.is_own:
            return results
        results["best.alternative"] = Result("Best upgrade by benefit and cost", key)
        if len(self.readings) > 1:
            for name, reading in zip(("applied", "stated"), self.readings, strict=True):
                label = f"Ratio of {key}, corrected, at a charge rate of {num(reading.rate, '%')}"
                ratio = reading.appraisals[key].benefit_cost
                results[f"best.ratio_at_{name}_rate"] = Result(label, ratio, "", 3)
        return results

    def _start_folder(self, folder: Path) -> None:
        super()._start_folder(folder)
        rows = {row.item: row for row in self.published().inputs.generator_1.sheet or ()}
        title = "An invented example of a completed sheet"
        write_sheet(folder / "example_generator.csv", title, generator_items(), rows)

    def _design_checks(self) -> dict[str, list[Check]]:
        ratios = [] if self.is_own else [ratio_check(*item) for item in self.appraisals.items()]
        return super()._design_checks() | {"ratios": ratios}


STUDY = PublishedWhitney
