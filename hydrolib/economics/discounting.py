"""Present values of yearly cash flows. A flow falls at the end of its year; year 0 is today."""

from typing import Any

import numpy as np
import pint

from hydrolib.errors import InputError, concerning
from hydrolib.units import Q, Quantity
from hydrolib.units.boundary import In, checked
from hydrolib.units.kinds import Money, Rate, Years


def amounts(cash_flow: Any) -> np.ndarray:
    """The finite numbers of a cash flow, which may come with a currency or without."""
    with concerning("cash_flow"):
        numbers = In("")(cash_flow.m if isinstance(cash_flow, Quantity) else cash_flow)
    if np.ndim(numbers) == 0 or np.size(numbers) == 0:
        raise InputError("cash_flow: must be a list with one amount for each year.")
    return numbers


@checked
def npv(cash_flow: Any, rate: Rate) -> Any:
    r"""Net present value, in the cash flow's own unit. Years run along the last axis.

    .. math:: \mathrm{NPV} = \sum_{t=0}^{n} \frac{C_t}{(1 + i)^t}

    Examples
    --------
    >>> print(f"{npv(Q([-100, 60, 60], 'USD'), '10 %'):.2f~P}")
    4.13 USD
    """
    flows = amounts(cash_flow)
    value = np.sum(flows * (1 + np.expand_dims(rate, -1)) ** -np.arange(flows.shape[-1]), axis=-1)
    return Q(value, cash_flow.units) if isinstance(cash_flow, Quantity) else value


@checked
def annuity_factor(rate: Rate, years: Years, *, escalation: Rate = 0.0) -> Any:
    r"""Present value of a yearly payment that is 1 in year 1 and grows by ``escalation``.

    .. math:: \sum_{t=1}^{n} \frac{(1 + e)^{t-1}}{(1 + i)^t}

    It holds at a zero rate and where the escalation equals the rate.

    Examples
    --------
    >>> print(f"{annuity_factor('10 %', 20):.4f}")
    8.5136
    """
    from scipy.special import exprel  # (e^x - 1)/x, exact as x goes to 0

    growth = np.log1p(escalation) - np.log1p(rate)
    return years * exprel(years * growth) / exprel(growth) / (1 + rate)


@checked
def capital_recovery_factor(rate: Rate, years: Years) -> Any:
    r"""The level yearly payment that repays a capital of 1.

    .. math:: \mathrm{CRF} = \frac{i (1 + i)^n}{(1 + i)^n - 1}

    Examples
    --------
    >>> print(f"{capital_recovery_factor('10 %', 20):.4f}")
    0.1175
    """
    return 1 / annuity_factor(rate, years)


@checked
def simple_payback(cost: Money, yearly_benefit: Money) -> Quantity:
    """Years for a level benefit to repay a cost, undiscounted. Infinite where it never does.

    Examples
    --------
    >>> print(f"{simple_payback(Q('90 MUSD'), Q('12 MUSD/year')):~P}")
    7.5 yr
    """
    try:
        benefit = yearly_benefit.m_as(cost.units / Q("1 year").units)
    except pint.DimensionalityError:
        raise InputError(
            f"simple_payback: yearly_benefit: is in {yearly_benefit.units:~P}. "
            f"Give it in {cost.units:~P}/year, converted at a stated rate if need be."
        ) from None
    with np.errstate(divide="ignore", invalid="ignore"):
        return Q(np.where(benefit > 0, np.divide(cost.m, benefit), np.inf)[()], "year")
