"""What a design costs and earns. Designs, or samples of the prices, may be arrays."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from hydrolib import economics
from hydrolib.civil import baseline_cost, electromechanical_cost
from hydrolib.economics import Line, during, residual_value
from hydrolib.inputs.estimate import Parts, own_estimate, own_om, price_level
from hydrolib.studies.run_of_river.design import Design
from hydrolib.studies.run_of_river.inputs import Costs, Economics, Inputs
from hydrolib.studies.run_of_river.waterway import reach_cost, tank_cost
from hydrolib.units import Q, Quantity
from hydrolib.units.money import in_unit


def estimate(inputs: Inputs, design: Design) -> Parts:
    """The capital, part by part, in millions."""
    rates, unit = inputs.costs, design.turbine
    size = (design.flow.m / rates.headworks_flow.m) ** rates.headworks_exponent
    machines = (design.units * getattr(rates.turbines, unit.kind)) * electromechanical_cost(
        np.maximum(unit.power, Q(1e-12, "MW")),
        unit.net_head,
        reference_cost=rates.machine,
        reference_capacity=rates.machine_capacity,
        reference_head=rates.machine_head,
        exponent=rates.machine_exponent,
    )
    parts = {"Weir and intake": rates.headworks * size}
    for leg, reach in design.waterway:
        name, cost = leg.kind.capitalize(), in_unit(reach_cost(inputs, leg.row, reach), "MCUR")
        parts[name] = parts[name] + cost if name in parts else cost
    if tank := design.waterway.tank:
        parts["Surge tank"] = in_unit(tank_cost(inputs, design.flow, tank), "MCUR")
    parts |= {
        "Machines": machines,
        "Powerhouse": machines * rates.powerhouse,
        "Grid connection": in_unit(design.capacity * rates.connection, "MCUR"),
        "Roads, line, land and permits": rates.fixed,
    }

    def markups(direct: Parts) -> Parts:
        total = Q(sum(part.m for part in direct.values()), rates.machine.units)
        return {"Engineering": total * rates.engineering, "Contingency": total * rates.contingency}

    parts = own_estimate(inputs, parts, markups)
    return {name: part * rates.factor for name, part in parts.items()}


def benchmark(inputs: Inputs, design: Design) -> Quantity:
    """ORNL's cost of such a project, in the record's money."""
    dollars = baseline_cost(design.capacity, design.gross_head, inputs.costs.benchmark)
    return in_unit(dollars.m * inputs.costs.dollar_of_2014 * price_level(inputs), "MCUR")


@dataclass(frozen=True, eq=False, kw_only=True)
class Appraisal(economics.Appraisal):
    """Sums fall at whole years from the first of construction, which is not discounted."""

    terms: Economics
    rates: Costs
    parts: Parts

    energy = property(lambda self: self.generation, doc="Sold in a year.")
    income = property(lambda self: self.lines["income"].amount, doc="In a year.")
    upkeep = property(lambda self: self.lines["upkeep"].amount, doc="In a year.")
    lcoe = property(lambda self: self.levelised_cost)

    @property
    def factors(self) -> tuple[Any, Any]:
        """The present worth of one spent on building, and of one in each year of operation."""
        return self._factor(self.lines["capital"].shares), self._factor(self.operating)

    @property
    def mostly_given(self) -> bool:
        """Whether the owner's estimate covers at least half of the capital."""
        items = sum(row.cost.m for row in self.rates.items or ())
        return self.rates.total is not None or 2 * items * self.rates.factor >= self.capital.m

    def npv_with(self, share: Any) -> Quantity:
        """If every year sold this share of the mean energy."""
        return self.npv - (1 - share) * self.present_value("sales")


def appraise(inputs: Inputs, design: Design, monthly: np.ndarray) -> Appraisal:
    """``monthly`` is what is sold in each calendar month, in GWh along the last axis."""
    terms, parts = inputs.economics, estimate(inputs, design)
    machines, years, lasts = parts["Machines"], terms.construction, terms.equipment_life
    capital = Q(sum(part.m for part in parts.values()), machines.units)
    running, upkeep = during(years, terms.life), own_om(inputs, capital * terms.om_rate)
    # A gigawatt-hour at one a kilowatt-hour is a million.
    sales = (monthly * terms.tariffs.m).sum(axis=-1) * terms.tariff_factor * terms.energy_factor
    lines = {
        "capital": Line("capital", capital, during(0, years) / years),
        "upkeep": Line("running", upkeep, running, of_capital=terms.om_cost is None),
        "income": Line("sales", Q(sales, capital.units), running),
    }
    if terms.residual_value and terms.life > lasts:
        renewed = np.arange(years - 1 + lasts, len(running) - 1, lasts)
        shares = 1.0 * np.isin(np.arange(len(running)), renewed)
        lines["new machines"] = Line("replacement", machines, shares)
    if terms.residual_value and terms.life % lasts:
        left = residual_value(machines, lasts, terms.life, terms.discount_rate)
        last, wear = during(len(running) - 1, 1), (lasts, terms.life, 1.0)
        lines["residual value"] = Line("residual", left, last, wear=wear)
    energy = Q(monthly.sum(axis=-1) * terms.energy_factor, "GWh")
    return Appraisal(
        lines, terms.discount_rate, running, energy, terms=terms, rates=inputs.costs, parts=parts
    )
