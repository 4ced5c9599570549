"""From the optimum to an operating rule, and what the plants generate under that rule."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from hydrolib.errors import concerning
from hydrolib.reservoir import (
    Hydrograph,
    Operation,
    Optimum,
    Reservoir,
    RuleCurve,
    Simulation,
    ZoneRule,
    optimise,
    pumped_storage,
    trial_peaks,
)
from hydrolib.reservoir.commitment import most_dependable
from hydrolib.reservoir.simulation import Simulator
from hydrolib.reservoir.system import Chain
from hydrolib.studies.victoria.cases import Case
from hydrolib.studies.victoria.inputs import Inputs
from hydrolib.studies.victoria.river import River
from hydrolib.studies.victoria.scheme import Scheme, place_of_new_plant
from hydrolib.units import Q, Quantity
from hydrolib.units.calendar import YEAR

NO_ENERGY = Q("0 GWh/year")
#: Months that are added before and after the record, for the rule curves.
_RUN_IN = 12


@dataclass(frozen=True)
class Output:
    """What the upper reservoir's plants give together: the figures that the appraisal needs."""

    firm: Quantity
    secondary: Quantity
    dependable: Quantity
    pumping: Quantity = NO_ENERGY
    #: Lost from the whole chain in each year of the drawdown.
    drawdown_loss: Quantity = NO_ENERGY

    @property
    def annual(self) -> Quantity:
        return self.firm + self.secondary

    @property
    def net(self) -> Quantity:
        return self.annual - self.pumping


@dataclass(frozen=True)
class Energies:
    """For each case, the station's output without the expansion and with it."""

    basis: str
    outputs: dict[str, tuple[Output, Output]]


@dataclass(frozen=True, eq=False)
class Run:
    """One simulated case. ``upper`` includes what a pumping cycle adds."""

    simulation: Simulation
    upper: Operation
    output: Output
    #: The capacity that the station runs in the peak, when it has the water and the head.
    committed: Quantity


def pumped_energy(case: Case) -> Quantity:
    return (case.capacity * case.pumped_hours / YEAR).to("GWh/year")


def _run_in(months: Hydrograph) -> Hydrograph:
    """The record as a loop: its last whole year comes before it, and its first whole year after."""
    flow, odd = months.flow.m, len(months) % _RUN_IN
    before, after = flow[: len(flow) - odd][-_RUN_IN:], flow[odd:][:_RUN_IN]
    start = months.start.astype("datetime64[M]") - np.timedelta64(_RUN_IN, "M")
    return Hydrograph(start, "month", Q(np.concatenate([before, flow, after]), "m3/s"))


@dataclass(frozen=True, eq=False)
class Optima:
    """The best operation of the existing plants on one river. No rule or new plant bears on it."""

    inputs: Inputs
    scheme: Scheme
    river: River

    @cached_property
    def inflows(self) -> dict[bool, list[Hydrograph]]:
        """Each reservoir's, by whether spill is deducted."""
        return {deduct: self.river.inflows(self.inputs, deduct) for deduct in (True, False)}

    def _optimise(self, *, run_in: bool) -> Optimum:
        given, scheme = self.inputs.operation, self.scheme
        months = [inflow.monthly() for inflow in self.inflows[given.deduct_spill]]
        with concerning("operation.resolution"):
            return optimise(
                scheme.reservoirs,
                [*map(_run_in, months)] if run_in else months,
                given.resolution,
                demands=scheme.demands,
                initial=scheme.initial,
                penalty=given.penalty,
            )

    @cached_property
    def of_record(self) -> Optimum:
        return self._optimise(run_in=False)

    @cached_property
    def steady(self) -> tuple[Optimum, int]:
        """The optimum that gives the rule curves, and the months to leave out at each end."""
        if not self.inputs.operation.run_in:
            return self.of_record, 0
        return self._optimise(run_in=True), _RUN_IN


@dataclass(frozen=True, eq=False)
class Operator:
    """The scheme on one river, under the rule that its own optimum gives."""

    inputs: Inputs
    scheme: Scheme
    optima: Optima
    #: The dependable capacity at each peak that has been tried.
    _tried: dict[tuple[object, ...], float] = field(default_factory=dict, init=False, repr=False)

    @property
    def river(self) -> River:
        return self.optima.river

    def on(self, river: River) -> "Operator":
        """The same scheme on another river, under that river's own rule."""
        return replace(self, optima=replace(self.optima, river=river))

    @property
    def optimum(self) -> Optimum:
        """The existing plants' best operation, month by month, ending as full as it starts."""
        return self.optima.of_record

    @property
    def rule_path(self) -> tuple[np.ndarray, Quantity]:
        """The dates and the upper reservoir's optimal storages from which the curves are drawn."""
        optimum, margin = self.optima.steady
        kept = slice(margin, len(optimum.dates) - margin)
        return optimum.dates[kept], optimum.storage[0, kept]

    @cached_property
    def zones(self) -> ZoneRule:
        given, least = self.inputs.operation, self.scheme.upper.minimum
        optimum, margin = self.optima.steady
        curves = optimum.rule_curves(0, margin=margin)
        # On a dry river, evaporation can take the optimum below the minimum level.
        lowest, middle, high = (np.maximum(curve.storage, least) for curve in curves)
        low = lowest - (1 - given.low_curve) * (lowest - least)
        return ZoneRule(
            RuleCurve(low),
            RuleCurve(middle),
            RuleCurve(high),
            given.peak_hours,
            looks_ahead=given.zone_a_by == "end",
        )

    @cached_property
    def rules(self) -> list[ZoneRule | RuleCurve]:
        """Four zones for the upper reservoir. The lower keeps to its mean optimal storage."""
        optimum, margin = self.optima.steady
        return [
            self.zones,
            *([optimum.rule_curves(1, margin=margin)[1]] if self.inputs.lower else []),
        ]

    def _simulator(self, chain: Sequence[Reservoir], deduct_spill: bool | None = None) -> Simulator:
        if deduct_spill is None:
            deduct_spill = self.inputs.operation.deduct_spill
        initial = [
            min(start, r.capacity) for start, r in zip(self.scheme.initial, chain, strict=True)
        ]
        inflows, demands = self.optima.inflows[deduct_spill], self.scheme.demands
        return Simulator(Chain.of(chain, inflows, demands, initial), self.rules)

    def _committing(self, peak: float, case: Case | None) -> list[ZoneRule | RuleCurve]:
        """The rules with ``peak`` MW committed: the existing units first, and then the new."""
        old = self.inputs.upper.capacity.m
        shares, sheds = [min(peak / old, 1.0)], False
        if case:
            share = min(max(round((peak - old) / case.capacity.m, 12), 0.0), 1.0)
            shares.insert(place_of_new_plant(case), share)
            sheds = self.inputs.operation.priority_sheds and case.priority != "shared" and share > 0
        return [replace(self.zones, committed=shares, sheds=sheds), *self.rules[1:]]

    def _with_pumping(self, upper: Operation, case: Case | None) -> tuple[Operation, Quantity]:
        if not (case and case.pumped_hours.m):
            return upper, NO_ENERGY
        efficiency = self.inputs.operation.cycle_efficiency
        cycle = pumped_storage(upper, place_of_new_plant(case), pumped_energy(case), efficiency)
        return cycle.operation, cycle.pumping

    def run(self, case: Case | None = None, *, deduct_spill: bool | None = None) -> Run:
        """Simulate a case, or with none the existing plant, at the peak that it commits to."""
        old, new = self.inputs.upper.capacity.m, case.capacity.m if case else 0.0
        simulator = self._simulator(self.scheme.expanded(case), deduct_spill)
        if not self.inputs.chooses_peak:
            return self._run(simulator, old + new, case)
        pumped = new if case and case.pumped_hours.m else 0.0

        def dependable(peak: float) -> float:
            # New units that neither pump nor are committed leave the peak as it was without them.
            key = peak, deduct_spill, case.case if case and (pumped or peak > old) else None
            if key not in self._tried:
                upper = next(simulator.operations(self._committing(peak, case)))
                upper = self._with_pumping(upper, case)[0]
                self._tried[key] = upper.dependable_capacity(self.inputs.operation.dependability).m
            return self._tried[key]

        added = [other.capacity.m for other in self.inputs.cases.values()]
        added += [new * count / case.units for count in range(1, case.units)] if case else []
        peaks = trial_peaks(Q(old, "MW"), Q(old + new, "MW"), Q(old + np.array(added), "MW"))
        return self._run(simulator, most_dependable(peaks.m.tolist(), dependable, pumped), case)

    def run_at(self, peak: float, case: Case | None, deduct_spill: bool | None = None) -> Run:
        """Simulate with ``peak`` MW committed."""
        return self._run(self._simulator(self.scheme.expanded(case), deduct_spill), peak, case)

    def _run(self, simulator: Simulator, peak: float, case: Case | None) -> Run:
        given, simulation = self.inputs.operation, simulator.run(self._committing(peak, case))
        upper, pumping = self._with_pumping(simulation.reservoirs[0], case)
        lost = NO_ENERGY
        if case and case.drawdown.m:
            lost = self.drawdown_losses[case.drawdown_stops_plant]
        firm, secondary = upper.firm_energy, upper.secondary_energy
        if self.inputs.firm_is_dependable:
            sure = upper.dependable_energy(given.dependability)
            firm, secondary = sure, secondary + firm - sure
        dependable = upper.dependable_capacity(given.dependability)
        output = Output(firm, secondary, dependable, pumping, lost)
        return Run(simulation, upper, output, Q(peak, "MW"))

    @cached_property
    def drawdown_losses(self) -> dict[bool, Quantity]:
        """Yearly energy lost with the lower reservoir held down, by whether its plant stops."""
        dam = self.inputs.lower
        assert dam is not None  # only then are cases with a drawdown kept
        assert dam.drawdown_level is not None
        upper, lower = self.scheme.reservoirs
        level = max(dam.drawdown_level, lower.minimum_level + Q("1 mm"))
        held = replace(lower, full_level=level, flood_pool=None, lowest_level=None)
        usual, running, stopped = (
            self._simulator([upper, below]).run(self.rules).annual_energy
            for below in (lower, held, replace(held, plants=()))
        )
        return {False: usual - running, True: usual - stopped}
