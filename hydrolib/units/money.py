"""Money in any currency. In a unit, ``CUR`` stands for the currency of the value at hand."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import Any

from hydrolib.errors import InputError
from hydrolib.units.registry import CURRENCY, Quantity, parse_unit
from hydrolib.units.spellings import ANY_CURRENCY, is_currency

_CODE = re.compile(r"\b([kMG]?)([A-Z]{3})\b")


@lru_cache(maxsize=1024)
def _codes(units: Any) -> tuple[str, ...]:
    powers = sorted(Quantity(1.0, units).dimensionality.items(), key=lambda item: -item[1])
    return tuple(name[len(CURRENCY) : -1] for name, _ in powers if name.startswith(CURRENCY))


def currencies(value: Any) -> tuple[str, ...]:
    """The codes in a value's unit: none, one, or for an exchange rate the upper and the lower."""
    return _codes(value._units) if isinstance(value, Quantity) else ()


def resolved(unit: str, *values: Any) -> str:
    """``unit`` with the currency of the first of ``values`` that has one in the place of CUR."""
    if ANY_CURRENCY in unit:
        for codes in filter(None, map(currencies, values)):
            return unit.replace(ANY_CURRENCY, codes[0])
    return unit


def without_currency(text: str) -> str:
    """Text with CUR in the place of every currency's code."""
    return _CODE.sub(lambda m: m[1] + ANY_CURRENCY if is_currency(m[2]) else m[0], text)


def in_unit(value: Quantity, unit: str) -> Quantity:
    """``value`` in a unit such as ``"MCUR/year"``, in its own currency."""
    return value.to(parse_unit(resolved(unit, value)))


def exchanged(value: Quantity, code: str, rates: Iterable[Quantity]) -> Quantity:
    """``value`` in the currency ``code``, at the one of ``rates`` that joins the two."""
    if len(held := currencies(value)) != 1 or held[0] == code:
        return value
    unit = parse_unit(f"{value.units:~C}".replace("USc", "USD").replace(held[0], code))
    for rate in rates:
        if currencies(rate) == (code, held[0]):
            return (value * rate).to(unit)
        if currencies(rate) == (held[0], code):
            return (value / rate).to(unit)
    raise InputError(
        f"is in {held[0]}, and the record is in {code}. Give it in {code}, or state the rate "
        f'under [prices], as exchange_rates = ["1.25 {code}/{held[0]}"].'
    )
