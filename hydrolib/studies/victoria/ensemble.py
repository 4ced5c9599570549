"""The whole study again on other records of the same river."""

from dataclasses import dataclass, fields

import numpy as np

from hydrolib.reservoir.progress import with_progress
from hydrolib.studies.victoria.appraisal import Appraisal
from hydrolib.studies.victoria.operation import Energies, Operator, Output
from hydrolib.units import Quantity


@dataclass(frozen=True)
class Ensemble:
    """Every case appraised on each synthetic record, under that record's own optimum and rule.

    Each figure of an appraisal that depends on the river is an array, with a value for each record.
    """

    size: int
    appraisals: dict[str, Appraisal]

    def benefit_cost(self, case: str) -> np.ndarray:
        return self.appraisals[case].benefit_cost

    def regret(self, case: str) -> np.ndarray:
        """By how much a case's B/C falls short of the best, on each record."""
        return np.max([*map(self.benefit_cost, self.appraisals)], axis=0) - self.benefit_cost(case)

    def wins(self, comparison: str | None = None) -> dict[str, int]:
        """On how many records each case is the best of a comparison, or of all."""
        names = [n for n, a in self.appraisals.items() if comparison in (None, *a.case.comparisons)]
        best = np.argmax([self.benefit_cost(name) for name in names], axis=0)
        return {name: int(np.sum(best == place)) for place, name in enumerate(names)}


def simulate_records(operator: Operator, size: int) -> Energies:
    """The outputs on the records of seeds 1 to ``size``, as arrays."""
    cases, members = operator.inputs.cases, []
    for seed in with_progress(range(1, size + 1), size, "Simulating other records"):
        other = operator.on(operator.river.redrawn(seed))
        members.append([other.run(case).output for case in (None, *cases.values())])
    existing, *expanded = map(_stacked, zip(*members, strict=True))
    outputs = {name: (existing, one) for name, one in zip(cases, expanded, strict=True)}
    return Energies("synthetic inflows", outputs)


def _stacked(outputs: tuple[Output, ...]) -> Output:
    return Output(
        *(Quantity.from_list([getattr(one, f.name) for one in outputs]) for f in fields(Output))
    )
