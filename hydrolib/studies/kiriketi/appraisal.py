"""A site's cash flow: against the gas turbines that it saves, or in a market."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from hydrolib import economics
from hydrolib.economics import Line, energy_value, npv, phased, pumping_energy, residual_value
from hydrolib.studies.kiriketi.estimate import Estimate, estimate_site
from hydrolib.studies.kiriketi.inputs import Inputs, Site
from hydrolib.units import Quantity
from hydrolib.units.calendar import YEAR
from hydrolib.units.money import in_unit

_COSTS = {
    "construction": "Construction",
    "steelwork renewal": "Renewal of steelwork",
    "machine renewal": "Renewal of machines",
    "maintenance": "O&M",
    "pumping": "Pumping",
}
_SAVINGS = {
    "construction": "Gas turbines not built",
    "maintenance": "Gas turbines' O&M saved",
    "fuel": "Fuel saved",
}


@dataclass(frozen=True)
class Duty:
    """A year's running at full power, and the mean prices of the energy in and out."""

    hours: Quantity
    pumping_price: Quantity
    value: Quantity


def stated_duty(inputs: Inputs) -> Duty:
    """That of a plant that stands in for gas turbines."""
    terms, gas = inputs.economics, inputs.rival
    value = energy_value(gas.fuel_price, gas.efficiency, gas.energy_adjustment)
    return Duty(terms.running_hours, terms.pumping_price, in_unit(value, "CUR/kWh"))


@dataclass(frozen=True, eq=False, kw_only=True)
class Appraisal(economics.Appraisal):
    """Year 0 is the first of construction."""

    estimate: Estimate
    duty: Duty
    #: In each year of operation.
    pumped: Quantity

    @property
    def energy_value(self) -> Quantity:
        return self.duty.value

    @property
    def eirr(self) -> Any:
        return self.irr

    @property
    def costs(self) -> dict[str, Line]:
        return {key: self.lines[name] for key, name in _COSTS.items()}

    @property
    def benefits(self) -> dict[str, Line]:
        """What the gas turbines would have cost. In a market there are none."""
        return {key: self.lines[name] for key, name in _SAVINGS.items() if name in self.lines}

    @cached_property
    def benefit(self) -> Quantity:
        return self.by_year("sales", "income", "spared")

    @cached_property
    def cost(self) -> Quantity:
        return self.benefit - self.by_year()

    def levelised(self, yearly: Quantity) -> Quantity:
        """Yearly amounts as a level price on the energy generated."""
        level = self.levelled(npv(yearly, self.discount_rate))
        return in_unit(level / self.generation, "CUR/kWh")


def appraise(
    inputs: Inputs, estimate: Estimate, duty: Duty, om: Quantity, from_inflow: Quantity | None
) -> Appraisal:
    """``from_inflow`` is the yearly energy that needs no pumping."""
    terms, capacity, rate = inputs.economics, estimate.capacity, inputs.economics.discount_rate
    building = len(terms.phasing)
    years_run = terms.life if inputs.mends("service_life") else terms.life + 1
    horizon = building + years_run
    operating = economics.during(building, years_run)

    def spent(shares: tuple[float, ...], life: int, first: int) -> np.ndarray:
        # What would be finished in the last year would never run, so it is not bought.
        finished = range(building - 1 + first, horizon - 1, life)
        return phased(shares, finished, horizon)  # type: ignore[arg-type]

    def left(kind: Any, cost: Quantity, shares: Any, life: int) -> Line:
        worth = residual_value(cost, life, years_run, rate, phasing=shares)
        return Line(kind, worth, economics.during(horizon - 1, 1), wear=(life, years_run, shares))

    generation = (capacity * duty.hours).to("GWh")
    pumped = pumping_energy(generation, inputs.scheme.round_trip_efficiency, from_inflow)
    # Interest stays out either way: discounting already charges for the wait.
    capital = estimate.before_interest if inputs.mends("full_capital") else estimate.works
    lines = {
        "Construction": Line("capital", capital, spent(terms.phasing, horizon, 0)),
        "O&M": Line("running", om, operating, of_capital=terms.om_cost is None),
        "Pumping": Line("running", pumped * duty.pumping_price, operating),
    }
    for name, cost, shares in (
        ("steelwork", estimate.hydro_mechanical, terms.steelwork_renewal),
        ("machines", estimate.electro_mechanical, terms.machine_renewal),
    ):
        life = terms.equipment_life
        lines[f"Renewal of {name}"] = Line("replacement", cost, spent(shares, life, life))
        if terms.residual_value:
            lines[f"Residual value of {name}"] = left("residual", cost, shares, life)
    if market := inputs.market:
        lines["Sales"] = Line("sales", generation * duty.value, operating)
        for name, price in market.payments.items():
            lines[name] = Line("income", capacity * price * YEAR, operating)
    else:
        gas = inputs.rival
        avoided = capacity * gas.capacity_adjustment
        cost = avoided * gas.capital
        lines["Fuel saved"] = Line("sales", generation * duty.value, operating)
        lines["Gas turbines' O&M saved"] = Line("income", avoided * gas.fixed_om * YEAR, operating)
        lines["Gas turbines not built"] = Line("spared", cost, spent(gas.phasing, gas.life, 0))
        if terms.residual_value:
            lines["Gas turbines' residual value"] = left("spared", -cost, gas.phasing, gas.life)
    return Appraisal(
        lines, rate, operating, generation, estimate=estimate, duty=duty, pumped=pumped
    )


def appraise_site(inputs: Inputs, site: Site, duty: Duty | None = None) -> Appraisal:
    """A site that is known by its three costs alone. It has no natural inflow."""
    estimate = estimate_site(inputs, site)
    om = estimate.works * inputs.economics.om_rate
    return appraise(inputs, estimate, duty or stated_duty(inputs), om, None)
