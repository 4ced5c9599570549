"""Each case's cost, its benefit as thermal plant avoided or energy sold, and what it is worth."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from hydrolib import economics
from hydrolib.economics import (
    CashFlow,
    Line,
    MarketPrices,
    capital_recovery_factor,
    during,
    peak_prices,
)
from hydrolib.economics.avoided_cost import (
    Avoided,
    PlantLosses,
    avoided_capacity,
    avoided_energy,
    capacity_value,
)
from hydrolib.studies.victoria.cases import Case
from hydrolib.studies.victoria.costs import Cost, estimate_costs
from hydrolib.studies.victoria.inputs import Inputs
from hydrolib.studies.victoria.operation import NO_ENERGY, Energies, Output
from hydrolib.units import Q, Quantity
from hydrolib.units.calendar import YEAR
from hydrolib.units.money import in_unit


@dataclass(frozen=True)
class Values:
    """What a kilowatt and a kilowatt-hour are worth, and what each kind of plant loses.

    Transmission loses the same share for all three, so it cancels and is left out.
    """

    capacity: Quantity
    firm: Quantity
    secondary: Quantity
    recovery_factor: Any
    hydro: PlantLosses
    gas: PlantLosses
    coal: PlantLosses


def find_values(inputs: Inputs, prices: MarketPrices | None) -> Values:
    """At the market's ``prices``, or else at the costs of the thermal plant avoided."""
    given: Any = inputs.economics  # without a market, no thermal key is missing
    rate, factor = given.discount_rate, capital_recovery_factor(given.discount_rate, given.life)
    hydro = PlantLosses(given.hydro_station_use, given.hydro_maintenance, given.hydro_forced_outage)
    if (market := inputs.market) and prices:
        peak, other = peak_prices(prices, inputs.operation.peak_hours)
        payment = market.capacity_payment
        return Values(
            0 * peak * Q("1 hour/year") if payment is None else payment,
            peak * market.price_factor,
            other * market.price_factor,
            factor,
            hydro,
            PlantLosses(),
            PlantLosses(),
        )
    return Values(
        capacity=capacity_value(given.gas_capital_cost, given.gas_fixed_om, rate, given.gas_life),
        firm=given.running_cost("gas"),
        secondary=given.running_cost("coal"),
        recovery_factor=factor,
        hydro=hydro,
        gas=PlantLosses(given.gas_station_use, given.gas_maintenance, given.gas_forced_outage),
        coal=PlantLosses(given.coal_station_use),
    )


@dataclass(frozen=True)
class Benefit:
    """A station's output as thermal plant: peaking for capacity and firm energy, else base-load."""

    output: Output
    capacity: Avoided
    firm: Avoided
    secondary: Avoided

    @cached_property
    def energy(self) -> Quantity:
        return in_unit(self.firm.benefit, "MCUR/year") + self.secondary.benefit

    @cached_property
    def total(self) -> Quantity:
        return self.energy + self.capacity.benefit


def value_output(output: Output, values: Values) -> Benefit:
    return Benefit(
        output,
        avoided_capacity(output.dependable, values.capacity, values.hydro, values.gas),
        avoided_energy(output.firm, values.firm, values.hydro, values.gas),
        avoided_energy(output.secondary, values.secondary, values.hydro, values.coal),
    )


class _CashFlow(CashFlow):
    building = 0

    def __call__(self, life: int) -> Quantity:
        """The years of building, and then ``life`` years like the first in use."""
        earned = np.full(life, self.m[self.building])
        return Q(np.append(self.m[: self.building], earned), self.units)


@dataclass(frozen=True, eq=False, kw_only=True)
class Appraisal(economics.Appraisal):
    """One case. Its benefit is the station's with the expansion, less the station's without."""

    case: Case
    before: Benefit
    after: Benefit
    cost: Cost
    benefit: Quantity

    @cached_property
    def benefit_cost(self) -> Any:
        """A year's benefit over the annualised cost, which holds interest during construction."""
        return (self.benefit / self.cost.annual).m_as("")

    @property
    def capacity_benefit(self) -> Quantity:
        return in_unit(self.after.capacity.benefit - self.before.capacity.benefit, "MCUR/year")

    @property
    def net_benefit(self) -> Quantity:
        return self.benefit - self.cost.annual

    @cached_property
    def cash_flow(self) -> Any:
        flow = super().cash_flow
        flow = _CashFlow.of(flow, rate=self.discount_rate, lines=flow._lines)
        flow.building = int(np.argmax(self.operating))
        return flow


def appraise(
    inputs: Inputs, values: Values, energies: Energies, priced: str | None = None
) -> dict[str, Appraisal]:
    """Every case. The owner's own estimate, if there is one, is that of the case ``priced``."""
    # The cases share their outputs without the expansion, so each is valued once.
    distinct = {id(output): output for pair in energies.outputs.values() for output in pair}
    valued = {key: value_output(output, values) for key, output in distinct.items()}
    costs = estimate_costs(inputs, energies, values.secondary, priced)
    appraisals = {}
    for name, case in inputs.cases.items():
        before, after = (valued[id(output)] for output in energies.outputs[name])
        cost, benefit, spent = costs[name], after.total - before.total, case.phasing
        running, sales = during(len(spent), inputs.economics.life), after.energy - before.energy
        estimated = inputs.economics.om_cost is None
        lines = {
            "Construction": Line("capital", cost.construction, spent),
            "O&M": Line("running", cost.om * YEAR, running, of_capital=estimated),
            "Energy": Line("sales", sales * YEAR, running),
            "Capacity": Line("income", (benefit - sales) * YEAR, running),
        }
        if case.drawdown.m:
            lines["Energy lost in the drawdown"] = Line("running", cost.lost_energy, spent)
        if case.pumped_hours.m:
            lines["Pumping"] = Line("running", cost.pumping * YEAR, running)
        if np.any(cost.residual.m):
            last = during(len(running) - 1, 1)
            wear = inputs.economics.works_life, inputs.economics.life, spent
            lines["Residual value"] = Line("residual", cost.residual, last, wear=wear)
        moved = after.output.firm - before.output.firm
        added = after.output.annual - before.output.annual
        earning = np.maximum(np.maximum(moved, added), NO_ENERGY)
        appraisals[name] = Appraisal(
            lines,
            inputs.economics.discount_rate,
            running,
            earning * YEAR,  # the energy that is added, or moved into the peak
            case=case,
            before=before,
            after=after,
            cost=cost,
            benefit=benefit,
        )
    return appraisals
