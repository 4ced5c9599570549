"""Whether rebuilding a stage pays: as an efficiency project, and when the old units wear out."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from hydrolib.economics import Appraisal, Line, annuity_factor, during, residual_value
from hydrolib.inputs.estimate import own_om
from hydrolib.studies.laxapana.costs import CIVIL, PENSTOCKS, StageCost
from hydrolib.studies.laxapana.energy import Energy
from hydrolib.studies.laxapana.heads import Heads
from hydrolib.studies.laxapana.inputs import Inputs
from hydrolib.units import Q, Quantity
from hydrolib.units.calendar import YEAR

#: The stage that is decided on, which in most plants is the only one.
LAST = -1


@dataclass(frozen=True, eq=False, kw_only=True)
class Investment(Appraisal):
    """A cost now, for level sums at the end of each year of the life."""

    lines: dict[str, Line] = field(init=False)
    operating: np.ndarray = field(init=False)
    life: int
    #: With the generation that is lost in the ``outage``.
    cost: Quantity
    outage: Quantity
    #: The net income of a year, with the residual value spread over the life.
    benefit: Quantity
    #: The new units' yearly O&M, and the old units' that ends.
    om: Quantity
    om_saved: Quantity
    residual: Quantity
    civil_life: int
    #: Whether the O&M is our share of the cost, and not the owner's own sum.
    om_follows: bool

    def __post_init__(self) -> None:
        now, running = during(0, 1), during(1, self.life)
        last, wear = during(self.life, 1), (self.civil_life, self.life, 1.0)
        sales = self.net_income + self.om - self.om_saved
        lines = {
            "Works": Line("capital", self.cost - self.outage, now),
            "Energy lost in the outage": Line("sales", self.outage, -now),
            "Energy gained": Line("sales", sales * YEAR, running),
            "O&M of the new units": Line("running", self.om * YEAR, running, self.om_follows),
            "O&M of the old units, saved": Line("income", self.om_saved * YEAR, running),
            "Residual value": Line("residual", self.residual, last, wear=wear),
        }
        object.__setattr__(self, "lines", lines)
        object.__setattr__(self, "operating", running)

    @property
    def net_income(self) -> Quantity:
        return self.benefit - _spread(self.residual, self.discount_rate, self.life)

    def to_frame(self) -> Any:
        """A pandas DataFrame with a row for each year, and units in the column names."""
        return self.cash_flow.to_frame()


def _spread(residual: Quantity, rate: Any, life: int) -> Quantity:
    return residual / (1 + rate) ** life / annuity_factor(rate, life) / YEAR


def invest(
    inputs: Inputs, cost: Quantity, sales: Quantity, energy: Quantity, **given: Any
) -> Investment:
    rate, life, none = inputs.economics.discount_rate, inputs.economics.life, Q(0.0, cost.units)
    more = {"outage": none, "residual": none, "om": none / YEAR, "om_saved": none / YEAR} | given
    income = inputs.money(sales, "MCUR/year") - more["om"] + more["om_saved"]
    benefit = income + _spread(more["residual"], rate, life)
    more["civil_life"] = inputs.economics.civil_life
    more["om_follows"] = inputs.economics.om_cost is None
    return Investment(
        rate, (energy * YEAR).to("GWh"), life=life, cost=cost, benefit=benefit, **more
    )


def unrounded_tariff(inputs: Inputs) -> Quantity:
    terms = inputs.economics
    return inputs.money(terms.tariff, "CUR/kWh") * (
        1 - terms.network_losses - terms.other_deductions
    )


def net_tariff(inputs: Inputs) -> Quantity:
    """What a kilowatt-hour sold brings in. The published method rounds it to a whole number."""
    net = unrounded_tariff(inputs)
    return net if inputs.mends("net_tariff") else np.rint(net)


def to_half_megawatt(power: Quantity) -> Quantity:
    return Q(np.floor(2 * power.m_as("MW")) / 2, "MW")


@dataclass(frozen=True)
class Rebuild:
    """One way to rebuild a stage, against both baselines."""

    cost: StageCost
    heads: Heads
    #: Of the stage's new units together.
    power: Quantity
    gain: Quantity
    extra_energy: Quantity
    dry_extra_energy: Quantity | None
    #: Against keeping the old units running: only the extra energy counts, at the thermal cost.
    increment: Investment
    energy: Quantity
    income: Quantity
    om: Quantity
    #: Against having no plant: all the energy counts, at the net tariff.
    renewal: Investment

    def break_even(self, value: Quantity) -> Quantity | None:
        """The value of energy, in the place of ``value``, above which rebuilding now pays.

        There is none where the outage loses more energy than the discounted gain.
        """
        earned = self.increment.present_value("sales")
        return value * (1 - self.increment.npv / earned).m_as("") if earned.m > 0 else None


def _om_saved(inputs: Inputs, new_om: Quantity) -> Quantity:
    """Unless it is given, an owner is credited with none. The source takes O&M to stay as it is."""
    if inputs.existing.om_cost is not None:
        return inputs.money(inputs.existing.om_cost, "MCUR/year")
    return 0 * new_om if inputs.is_own else new_om


def appraise(
    inputs: Inputs, cost: StageCost, heads: Heads, power: Quantity, gain: Quantity, energy: Energy
) -> Rebuild:
    terms, more = inputs.economics, {"outage": cost.lost_generation}
    if terms.residual_value and terms.civil_life > terms.life:
        lasting = cost.parts[CIVIL] + cost.parts.get(PENSTOCKS, 0 * cost.civil)
        more["residual"] = residual_value(
            lasting, terms.civil_life, terms.life, terms.discount_rate
        )
    om = own_om(inputs, terms.om_rate * cost.machine / YEAR)
    worth, saved = energy.extra * inputs.energy_value, _om_saved(inputs, om)
    now = invest(inputs, cost.total, worth, energy.extra, om=om, om_saved=saved, **more)
    income = inputs.money(energy.new * net_tariff(inputs), "MCUR/year")
    if inputs.mends("yearly_om"):
        later = invest(inputs, cost.total, income, energy.new, om=om, **more)
    else:
        later = invest(inputs, cost.total + om * YEAR, income, energy.new, **more)
    return Rebuild(
        cost, heads, power, gain, energy.extra, energy.dry_extra, now, energy.new, income, om, later
    )
