"""A project's yearly lines of money, and every measure of its worth."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

import numpy as np

from hydrolib.economics.cash_flow import CashFlow
from hydrolib.economics.returns import RatesOfReturn, irr, irr_each
from hydrolib.errors import InputError
from hydrolib.units import Q, Quantity
from hydrolib.units.money import in_unit

Kind = Literal["capital", "replacement", "running", "residual", "sales", "income", "spared"]
#: What each kind of line does to the cash flow.
SIGNS = {"capital": -1, "replacement": -1, "running": -1} | dict.fromkeys(
    ("residual", "sales", "income", "spared"), 1
)
_COSTS = ("capital", "replacement", "running", "residual")


@dataclass(frozen=True, eq=False)
class Line:
    """A sum of money, and the multiple of it that falls in each year from year 0.

    The ``kind`` gives the sign. Money goes out as ``"capital"``, as a ``"replacement"`` of
    equipment and as a ``"running"`` cost. It comes in as ``"sales"``, which follow the price of
    energy, as other ``"income"``, as capital ``"spared"`` on another plant, and as a ``"residual"``
    value at the end.
    """

    kind: Kind
    amount: Quantity
    shares: Any
    #: Whether a running cost is estimated as a share of the capital, and so grows with it.
    of_capital: bool = False
    #: Of a residual value: the ``life``, ``years_run`` and ``phasing`` that it was found from.
    wear: tuple[int, int, Any] | None = None

    def __post_init__(self) -> None:
        if self.kind not in SIGNS:
            raise InputError(f"Line: kind: is '{self.kind}'. Give one of {', '.join(SIGNS)}.")

    @property
    def yearly(self) -> Quantity:
        """The sum in each year, in millions."""
        amount = in_unit(self.amount, "MCUR")
        return Q(np.expand_dims(amount.m, -1) * self.shares, amount.units)


@dataclass(frozen=True, eq=False)
class Appraisal:
    """The worth of some named ``lines``. Sums fall at whole years, and year 0 is not discounted.

    Years run along the last axis. Any amount, share or rate may hold samples on the axes before it.

    Examples
    --------
    >>> from hydrolib.economics import during
    >>> running = during(1, 30)
    >>> lines = {
    ...     "Works": Line("capital", Q("25 MUSD"), during(0, 1)),
    ...     "O&M": Line("running", Q("0.5 MUSD"), running),
    ...     "Sales": Line("sales", Q("3.6 MUSD"), running),
    ... }
    >>> plant = Appraisal(lines, 0.08, running, Q("45 GWh"))
    >>> print(f"{plant.npv:.2f~P}, {plant.irr:.1%}, {plant.levelised_cost:.4f~P}")
    9.90 MUSD, 12.0%, 0.0605 USD/kWh
    """

    lines: Mapping[str, Line]
    discount_rate: Any
    #: 1 in each year of operation, and 0 in any other.
    operating: np.ndarray
    #: The energy that the sales pay for, in a year of operation.
    generation: Quantity
    #: The yearly rise of prices that the lines and the discount rate hold. Zero in real terms.
    inflation: Any = 0.0

    @cached_property
    def years(self) -> np.ndarray:
        """0, 1, 2 and so on, to the last year of any line."""
        timings = [self.operating, *(line.shares for line in self.lines.values())]
        return np.arange(max(np.shape(shares)[-1] for shares in timings))

    @cached_property
    def _amounts(self) -> dict[str, Any]:
        return {name: line.amount.m_as(self._unit) for name, line in self.lines.items()}

    @cached_property
    def _unit(self) -> Any:
        return in_unit(next(iter(self.lines.values())).amount, "MCUR").units

    @cached_property
    def _discount(self) -> np.ndarray:
        return np.exp(-np.log1p(np.expand_dims(self.discount_rate, -1)) * self.years)

    def _factor(self, shares: Any) -> Any:
        return np.einsum("...t,...t->...", shares, self._discount[..., : np.shape(shares)[-1]])

    def _of_kind(self, kinds: tuple[str, ...]) -> dict[str, Line]:
        return {name: line for name, line in self.lines.items() if line.kind in (kinds or SIGNS)}

    def padded(self, shares: Any) -> np.ndarray:
        """Yearly numbers, with zeros after them up to the last year."""
        full = np.zeros((*np.shape(shares)[:-1], len(self.years)))
        full[..., : np.shape(shares)[-1]] = shares
        return full

    def by_year(self, *kinds: str) -> Quantity:
        """The net amount in each year of the lines of some kinds, or of all. Costs are negative."""
        net = np.zeros(len(self.years))
        for name, line in self._of_kind(kinds).items():
            amount = SIGNS[line.kind] * self._amounts[name]
            net = net + np.expand_dims(amount, -1) * self.padded(line.shares)
        return Q(net, self._unit)

    def present_value(self, *kinds: str) -> Quantity:
        """The present value of :meth:`by_year`."""
        values = (
            SIGNS[line.kind] * self._amounts[name] * self._factor(line.shares)
            for name, line in self._of_kind(kinds).items()
        )
        return Q(sum(values, 0.0), self._unit)

    def present(self, line: Line) -> Quantity:
        """One line's present value, without its sign."""
        return Q(line.amount.m_as(self._unit) * self._factor(line.shares), self._unit)

    def levelled(self, present: Quantity) -> Quantity:
        """The same sum in each year of operation that has this ``present`` value."""
        return present / self._factor(self.operating)

    @cached_property
    def capital(self) -> Quantity:
        """All that is spent on building, undiscounted."""
        lines = self._of_kind(("capital",)).items()
        spent = (self._amounts[name] * np.sum(line.shares, -1) for name, line in lines)
        return Q(sum(spent, 0.0), self._unit)

    @cached_property
    def cash_flow(self) -> CashFlow:
        """The net amount of each year. Its ``to_frame()`` shows every line."""
        lines = {
            name: Q(SIGNS[line.kind] * self.padded(line.yearly.m) + 0.0, self._unit)
            for name, line in self.lines.items()
        }
        return CashFlow.of(self.by_year(), rate=self.discount_rate, lines=lines)

    @cached_property
    def npv(self) -> Quantity:
        """The net present value."""
        return self.present_value()

    @cached_property
    def irr(self) -> Any:
        """The internal rate of return. NaN where there is no single one: see :attr:`returns`."""
        return irr_each(self.by_year())

    @cached_property
    def returns(self) -> RatesOfReturn:
        """Every rate of return of one cash flow."""
        return irr(self.by_year())

    @cached_property
    def present_cost(self) -> Quantity:
        """The present value of every cost, less the residual value."""
        return -self.present_value(*_COSTS)

    @property
    def benefit_cost(self) -> Any:
        """The present value of the benefits, over :attr:`present_cost`."""
        return 1 + np.divide(self.npv.m, self.present_cost.m)

    @property
    def levelised_cost(self) -> Quantity:
        """The level price of the energy that would repay :attr:`present_cost`."""
        with np.errstate(divide="ignore", invalid="ignore"):
            return in_unit(self.levelled(self.present_cost) / self.generation, "CUR/kWh")

    @property
    def payback(self) -> Quantity:
        """The years of operation until the undiscounted cash flow first adds up to zero.

        Past the last year, that year's earnings carry on. Infinite where there are none.
        """
        net, operating, earned = np.broadcast_arrays(
            self.by_year(*(kind for kind in SIGNS if kind != "residual")).m,
            self.padded(self.operating),
            self.by_year("sales", "income", "running").m,
        )
        balance, run = np.cumsum(net, -1), np.cumsum(operating, -1)
        repaid = (balance >= 0) & (operating > 0)
        pays = repaid.any(-1, keepdims=True)
        year = np.where(pays, repaid.argmax(-1, keepdims=True), run.argmax(-1, keepdims=True))
        balance, run, pace = (
            np.take_along_axis(each, year, -1)
            for each in (balance, run, np.where(pays, net, earned))
        )
        with np.errstate(divide="ignore", invalid="ignore"):
            years = np.where(pace > 0, run - balance / pace, np.where(pays, 0, np.inf))
        return Q(np.maximum(years[..., 0], 0)[()], "year")
