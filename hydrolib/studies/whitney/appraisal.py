"""The present worth of each alternative, and what each upgrade gains over carrying on."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from hydrolib import economics
from hydrolib.economics import (
    CashFlow,
    Line,
    annuity_factor,
    capital_recovery_factor,
    residual_value,
)
from hydrolib.economics.appraisal import SIGNS
from hydrolib.economics.capital import (
    CapitalCost,
    break_even_years,
    build_up_capital,
    compound_growth,
    fixed_charge_factor,
    present_worth_factors,
)
from hydrolib.studies.whitney.inputs import Alternative, Inputs, Upgrade
from hydrolib.units import Quantity
from hydrolib.units.calendar import YEAR
from hydrolib.units.money import in_unit

__all__ = ["SLIPS", "charge_rate", "implied_charge_rate", "sales_at_stake"]

#: The switches that move the economics, in the order in which the book turns them on. The last
#: is no slip: it takes ``fixed_charge_rate`` in place of ``applied_charge_rate``.
SLIPS = {
    "revenue_basis": "Revenue on one basis",
    "om_basis": "O&M on one basis",
    "tax_credit": "Tax credit for its own years, discounted",
    "interest_base": "Interest on the indirect cost too",
    "fixed_charge": "The stated fixed charge rate",
}
#: The lines of the cash flow that are not plain income.
_KINDS: dict[str, Any] = {
    "Capital": "capital",
    "More energy": "sales",
    "Residual value": "residual",
    "Planned outage": "running",
    "Tax and insurance": "running",
    "Spending avoided": "spared",
}


def column(value: Any) -> Any:
    """A value, or samples of it, shaped to multiply a series that runs along the last axis."""
    return value[..., None] if np.ndim(value) else value


@dataclass(frozen=True)
class Stream:
    """A year's amount at today's prices, which escalates and is paid at the end of each year."""

    amount: Quantity
    years: float
    rate: float
    escalation: float
    #: What a later start, or a slip that is kept, multiplies it by.
    shift: float = 1.0

    @property
    def factor(self) -> Any:
        """The sum k (1 - kⁿ) / (1 - k), in a form that also holds at k = 1."""
        if not np.any(self.years):
            return 0.0
        (whole, part), growth = np.divmod(self.years, 1), 1 + self.escalation
        level = growth * annuity_factor(self.rate, whole, escalation=self.escalation)
        return (level + part * (growth / (1 + self.rate)) ** (whole + 1)) * self.shift

    @property
    def worth(self) -> Quantity:
        return self.amount * self.factor

    def by_year(self, life: int) -> Quantity:
        """The present worth in each year of the economic life."""
        factors = present_worth_factors(column(self.rate), life, escalation=column(self.escalation))
        paid = np.clip(column(self.years) - np.arange(life), 0, 1)
        return column(self.amount * self.shift) * (factors * paid)


@dataclass(frozen=True)
class Worth:
    """What one alternative costs and earns."""

    capital: CapitalCost
    charge_factor: float
    lead_factor: float
    energy: Stream
    capacity: Stream
    tax_credit: Stream
    om: Stream

    @property
    def cost(self) -> Quantity:
        """The present worth of the charges on the capital."""
        return self.capital.total * self.charge_factor * self.lead_factor

    @property
    def revenue(self) -> Quantity:
        return self.energy.worth + self.capacity.worth + self.tax_credit.worth

    @property
    def operating_benefit(self) -> Quantity:
        """Revenue less operation and maintenance."""
        return self.revenue - self.om.worth


def _capital(inputs: Inputs, option: Alternative) -> CapitalCost:
    terms, rate = inputs.capital, inputs.capital.interest_rate
    capital = build_up_capital(
        option.direct_cost,
        contingency=terms.contingency,
        escalation=inputs.economics.escalation,
        escalation_years=terms.years_of_escalation,
        indirect=terms.indirect,
        interest=inputs.economics.discount_rate if rate is None else rate,
        interest_years=terms.years_of_interest,
        simple_interest=terms.interest == "simple",
    )
    if inputs.mends("interest_base"):
        return capital
    return replace(capital, interest=capital.interest / (1 + terms.indirect))


def implied_charge_rate(inputs: Inputs) -> Any:
    """The yearly charge that repays a capital at the discount rate, and taxes and insures it."""
    terms = inputs.economics
    recovery = capital_recovery_factor(terms.discount_rate, terms.life)
    return recovery + inputs.capital.tax_and_insurance


def charge_rate(inputs: Inputs) -> Any:
    """The rate that the inputs fix, or else the one that follows from the discount rate."""
    stated, applied = inputs.capital.fixed_charge_rate, inputs.capital.applied_charge_rate
    if stated is None:
        return implied_charge_rate(inputs)
    return stated if applied is None or inputs.mends("fixed_charge") else applied


def value(inputs: Inputs, option: Any) -> Worth:
    terms, upgraded = inputs.economics, isinstance(option, Upgrade)
    rate, life, rise = terms.discount_rate, terms.life, terms.escalation
    lead = (1 + rate) ** -inputs.capital.lead_years
    wait = inputs.capital.lead_years if inputs.by_cash_flow else 0

    def stream(yearly: Quantity, years: int, growth: Any, meanwhile: Any, slip: Any = 1) -> Stream:
        """``meanwhile`` is the yearly rise of the amount until operation starts."""
        start = ((1 + meanwhile) / (1 + rate)) ** wait
        return Stream(in_unit(yearly * YEAR, "kCUR"), years, rate, growth, start * slip)

    om_rise = rise + option.om_growth
    on_revenue = 1 / lead if upgraded and not inputs.mends("revenue_basis") else 1.0
    on_om = (1 + rate) / (1 + om_rise) / lead if upgraded and not inputs.mends("om_basis") else 1.0
    credit = np.maximum(option.energy - inputs.A.energy, 0 * option.energy) * terms.tax_credit
    return Worth(
        _capital(inputs, option),
        fixed_charge_factor(charge_rate(inputs), rate, life),
        lead,
        stream(option.energy * terms.energy_price, life, rise, rise, on_revenue),
        stream(option.dependable_capacity * terms.capacity_price, life, rise, rise, on_revenue),
        stream(credit, min(terms.tax_credit_years, life), 0.0, 0.0)
        if inputs.mends("tax_credit")
        else stream(credit, life, rate, 0.0),  # escalating at the discount rate undoes the discount
        stream(option.om_cost, life, om_rise, rise if upgraded else om_rise, on_om),
    )


def _avoided(inputs: Inputs, existing: Worth, option: Upgrade) -> Stream:
    """A's capital, in even yearly parts from the day on which an upgrade would start to run."""
    terms, years = inputs.economics, inputs.risk.a_spending_years
    rise = 1 + compound_growth(terms.escalation, inputs.capital.years_of_interest)
    at_start = (existing.capital.total_direct + existing.capital.indirect) * rise * option.avoids
    counted = np.minimum(years, terms.life) if inputs.by_cash_flow else 0
    return Stream(
        at_start / years, counted, terms.discount_rate, terms.escalation, existing.lead_factor
    )


def sales_at_stake(inputs: Inputs, option: Any) -> Quantity:
    """What the whole plant loses in a year for which its units stand still one at a time."""
    terms = inputs.economics
    energy = in_unit(inputs.risk.energy_lost * option.energy * terms.energy_price, "kCUR/year")
    return energy + option.dependable_capacity * terms.capacity_price


def outage_rate(inputs: Inputs, option: Upgrade) -> Quantity:
    """The present worth of the sales lost for each day of a planned outage, in mid-construction."""
    terms, years = inputs.economics, inputs.capital.lead_years - inputs.capital.years_of_interest
    factor = ((1 + terms.escalation) / (1 + terms.discount_rate)) ** years
    return sales_at_stake(inputs, inputs.A) * inputs.share_stopped(option) * factor


def _residual(inputs: Inputs, upgrade: Worth) -> Quantity:
    terms, capital = inputs.economics, upgrade.capital.total * upgrade.lead_factor
    if not (terms.residual_value and terms.equipment_life and terms.equipment_life > terms.life):
        return 0 * capital
    real = (1 + terms.discount_rate) / (1 + terms.escalation) - 1
    left = residual_value(capital, terms.equipment_life, terms.life, real)
    return left / (1 + real) ** terms.life


def as_line(name: str, yearly: Quantity, amount: Quantity | None = None) -> Line:
    """Net yearly sums as multiples of an ``amount``, by default the largest of them."""
    kind, amount = _KINDS.get(name, "income"), amount or np.abs(yearly).max()
    return Line(kind, amount, SIGNS[kind] * (yearly / amount).m_as(""))


class Appraisal(economics.Appraisal):
    """An upgrade against alternative A, before failures are priced."""

    def __init__(self, inputs: Inputs, option: Any, existing: Worth) -> None:
        self._terms, self._gained = inputs.economics, (option.energy - inputs.A.energy) * YEAR
        self.upgrade, self.existing, self.life = value(inputs, option), existing, self._terms.life
        #: The years from today to operation, where the gains wait for it.
        self.lead_years = inputs.capital.lead_years if inputs.by_cash_flow else None
        #: The capital that carrying on would need. Only an appraisal by cash flow counts it.
        self.avoided = _avoided(inputs, existing, option)
        #: The present worths of the sales lost during the work, and of the life left at the end.
        self.outage = in_unit(outage_rate(inputs, option) * option.planned_outage, "kCUR")
        self.residual = _residual(inputs, self.upgrade)

    discount_rate = property(lambda self: self._terms.discount_rate)
    inflation = property(lambda self: self._terms.escalation)
    generation = property(lambda self: self._gained.to("GWh"))

    @property
    def operating(self) -> np.ndarray:
        return np.append(np.zeros(int(np.ceil(self.lead_years or 0)) + 1), np.ones(self.life))

    @cached_property
    def lines(self) -> dict[str, Line]:
        sales = self.upgrade.energy.amount - self.existing.energy.amount
        lines = {
            name: as_line(name, yearly, sales if name == "More energy" else None)
            for name, yearly in self.yearly_lines.items()
        }
        if (left := lines.get("Residual value")) and (lasts := self._terms.equipment_life):
            lines["Residual value"] = replace(left, wear=(lasts, self.life, 1))
        return lines

    @property
    def cost(self) -> Quantity:
        return self.upgrade.cost

    @property
    def benefit(self) -> Quantity:
        """The gain in operating benefit, the spending avoided and any residual, less the outage."""
        gained = self.upgrade.operating_benefit - self.existing.operating_benefit
        return gained + self.avoided.worth + self.residual - self.outage

    @property
    def benefit_cost(self) -> Any:
        return (self.benefit / self.cost).m_as("")

    @property
    def net_benefit(self) -> Quantity:
        return self.benefit - self.cost

    def _gains(self, of: Callable[[Stream], Quantity]) -> dict[str, Quantity]:
        new, old = self.upgrade, self.existing
        return {
            "Less O&M": of(old.om) - of(new.om),
            "More energy": of(new.energy) - of(old.energy),
            "More capacity": of(new.capacity) - of(old.capacity),
            "Tax credit": of(new.tax_credit),
            "Spending avoided": of(self.avoided),
        }

    @property
    def gains(self) -> dict[str, Quantity]:
        """The parts of :attr:`benefit`."""
        once = {"Residual value": self.residual, "Planned outage": -self.outage}
        return self._gains(lambda stream: stream.worth) | once

    @property
    def _yearly_gains(self) -> dict[str, Quantity]:
        last = {"Residual value": self.residual * np.append(np.zeros(self.life - 1), 1)}
        return self._gains(lambda stream: stream.by_year(self.life)) | last

    @property
    def present_worths(self) -> Quantity:
        """The cost with the outage, then the part of :attr:`benefit` in each year of operation."""
        return np.append(-self.cost - self.outage, sum(self._yearly_gains.values()))

    @property
    def yearly_lines(self) -> dict[str, Quantity]:
        """The parts of :attr:`cash_flow`, in the money of each year from today.

        The capital, with its interest, stands in the year in which operation starts. A lead time
        that ends within a year moves every sum to that year's end, at the discount rate.
        """
        start, rate = int(np.ceil(self.lead_years or 0)), self.discount_rate
        capital = self.upgrade.capital.total * self.upgrade.lead_factor
        if self.lead_years is None:
            capital = self.cost
        level = present_worth_factors(rate, self.life)
        worths = {"Tax and insurance": (capital - self.cost) * level / level.sum()}
        years = np.arange(start + self.life + 1)
        first = np.where(years == start, -1.0, 0.0)
        lines = {"Capital": capital * first}
        if self.outage.m:
            lines["Planned outage"] = self.outage * first
        lines |= {
            name: np.append(np.zeros(start + 1) * capital, line)
            for name, line in (worths | self._yearly_gains).items()
            if not np.allclose((line / capital).m_as(""), 0, atol=1e-12)
        }
        return {name: line * (1 + rate) ** years for name, line in lines.items()}

    @property
    def cash_flow(self) -> CashFlow:
        """The net amount of each year, with a ``to_frame()``. Its NPV is :attr:`net_benefit`."""
        lines = self.yearly_lines
        return CashFlow.of(sum(lines.values()), rate=self.discount_rate, lines=lines)

    @property
    def break_even(self) -> Quantity:
        return break_even_years(self.cost + self.outage, self.present_worths[1:]) * YEAR


def appraise(inputs: Inputs) -> dict[str, Appraisal]:
    existing = value(inputs, inputs.A)
    return {key: Appraisal(inputs, option, existing) for key, option in inputs.upgrades.items()}


def mend_in_turn(inputs: Inputs, *, keep: bool) -> dict[str, dict[str, Appraisal]]:
    """The appraisals with no slip mended, and with each: alone, or kept as the next is mended."""
    mended: list[str] = []
    steps = {"Nothing mended": mended}
    for switch, title in SLIPS.items():
        steps[title] = mended = [*mended, switch] if keep else [switch]
    return {
        title: appraise(inputs.switched(**{name: name in switches for name in SLIPS}))
        for title, switches in steps.items()
    }
