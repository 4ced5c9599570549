"""The year whose prices a study's sums are in, said truly where the example's rates remain."""

from typing import Any

from hydrolib.inputs.document import get
from hydrolib.inputs.prices import _codes
from hydrolib.studies.examples import example_of
from hydrolib.studies.leftovers import still_example
from hydrolib.studies.study import Study
from hydrolib.words import num


def price_basis(study: Study[Any]) -> str:
    """Words that follow the currency, as "at prices of 2025"."""
    inputs = study.inputs
    if inputs.prices.year is None:
        return "price year not stated"
    words, indexation = f"at prices of {inputs.prices.year}", get(inputs, "costs.indexation")
    if indexation is not None:
        rise = num(indexation, "%")
        words += f", with the unit rates of {inputs.costs.rates_year} indexed at {rise} a year"
    if not study.is_own:
        return words
    if (year := example_of(type(study)).inputs.prices.year) == inputs.prices.year:
        return words
    unused = indexation is not None or get(inputs, "costs.total") is not None
    left = [
        key
        for key in still_example(study)
        if any(_codes(get(inputs, key))) and not (unused and key.startswith("costs."))
    ]
    if not left:
        return words
    which = "one price that is" if len(left) == 1 else f"{len(left)} prices that are"
    return f"{words}, but for {which} still the example's, of {year} and not indexed"
