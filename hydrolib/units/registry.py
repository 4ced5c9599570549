"""The one pint registry, mended for hydropower, and the reading of typed quantities."""

import math
import re
from functools import lru_cache
from importlib.resources import files
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pint

from hydrolib.errors import InputError
from hydrolib.units.spellings import is_currency, respell

_DEFINITIONS = """
cusec = foot ** 3 / second = cfs = cusecs
cumec = meter ** 3 / second = cumecs = m3s
million_cubic_meter = 1e6 * meter ** 3 = MCM
billion_cubic_meter = 1e9 * meter ** 3 = BCM
thousand_million_cubic_foot = 1e9 * foot ** 3 = TMC
million_US_gallon_per_day = 1e6 * gallon / day = MGD
acre = 43560 * foot ** 2
acre_foot = acre * foot = acre_ft = acre_feet = AF
tonne = 1000 * kilogram = t = metric_ton
million_Btu = 1e6 * Btu = MMBtu
year = 8760 * hour = yr
var = volt * ampere = _ = VAr = VAR
turn = [rotation] = _ = revolution = cycle = rev
hertz = turn / second = Hz
revolutions_per_minute = turn / minute = rpm
revolutions_per_second = turn / second = rps
USD = [currency_USD]
US_cent = 0.01 * USD = USc
"""
#: How the name of each currency's dimension starts.
CURRENCY = "[currency_"
_currencies = {"USD"}
#: The prefixes that mean one thing on the field's own units. TAF is not 10¹² acre-feet.
_PREFIXES = {
    **dict.fromkeys(["acre", "acre_foot", "tonne"], ("kilo", "mega")),
    **dict.fromkeys(["cumec", "million_cubic_meter", "billion_cubic_meter", "US_cent"], ()),
    "million_Btu": (),
    **dict.fromkeys(["thousand_million_cubic_foot", "million_US_gallon_per_day"], ()),
    **dict.fromkeys(["revolutions_per_minute", "revolutions_per_second"], ()),
    "cusec": ("kilo",),
}


@lru_cache(maxsize=4096)
def _respell(text: str) -> str:
    text = respell(text)
    # Each currency is a dimension of its own, defined when it is first met.
    for code in re.findall(r"[A-Z]{3}\b", text):
        if code not in _currencies and is_currency(code):
            ureg.define(f"{code} = {CURRENCY}{code}]")
            _currencies.add(code)
    return text


def _refuse_prefixes(text: str) -> None:
    for word in re.findall(r"[^\W\d]+", text):
        readings = ureg.parse_unit_name(word)
        if readings and all(prefix for prefix, _, _ in readings):
            prefix, unit, _ = readings[0]
            allowed = ("kilo", "mega", "giga") if unit in _currencies else _PREFIXES.get(unit)
            if allowed is not None and prefix not in allowed:
                raise InputError(
                    f"the unit '{word}' is ambiguous: its prefix would be read as {prefix}. "
                    f"Write the number in full, in {ureg.get_symbol(unit)}."
                )


# Loaded into an empty registry, because a filled one has already cached the stock year and hertz.
ureg: Any = pint.UnitRegistry(None, on_redefinition="ignore", preprocessors=[_respell])
ureg.load_definitions(Path(str(files("pint") / "default_en.txt")))
ureg.load_definitions(_DEFINITIONS.splitlines())
ureg.default_system = "mks"
# pint parses a prefixed unit, such as MW, afresh each time that it is named.
ureg.parse_units_as_container = lru_cache(maxsize=1024)(ureg.parse_units_as_container)

if TYPE_CHECKING:
    from pint import Quantity
else:
    Quantity = ureg.Quantity

_LONGEST_TEXT = 100
_NUMBER = re.compile(
    r"[+-]?(?:(?:[1-9]\d{0,2}(?:,\d{3})+|\d+(?:_\d+)*)(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?"
    r"|[+-]?(?i:nan|inf(?:inity)?)\b"
)
# pint evaluates arithmetic, so a number may stand in a unit only as a one-digit power.
_POWER = re.compile(
    r"(?:(?:\^|\*\*)\s*-?\d(?:\.5)?|⁻?[¹²³⁴]|(?<=[A-Za-z])[23])(?=$|[\s/)·]|\*[^*])"
)
_BARE_UNIT = re.compile(r"(?:[A-Za-z_µμΩ°%\s/()·]|(?<=[a-z])[- ](?=[a-z])|\*(?!\s*\*))*")


@lru_cache(maxsize=1024)
def parse_unit(text: str) -> Any:
    """The pint unit that ``text`` names. Nothing in it is evaluated but small powers."""
    if len(text) > _LONGEST_TEXT:
        raise InputError(f"the unit is longer than {_LONGEST_TEXT} characters.")
    text = re.sub(r"^/", "1/", text.strip())
    _refuse_prefixes(_respell(text))
    bare = _POWER.sub("", re.sub(r"^1\s*/", "", _respell(text)))
    if _BARE_UNIT.fullmatch(bare) and not re.search(r"(\^|\*\*)[^/]*\)\s*(\^|\*\*)", text):
        try:
            return ureg.parse_units(text)
        except Exception:  # pint's tokenizer raises many kinds for malformed text
            pass
    raise InputError(f"'{text}' is not a known unit. Write units such as m, m3/s, MW or USD/kWh.")


def Q(value: Any, unit: Any = None) -> Quantity:
    """A quantity, from text as an engineer types it or from numbers and a unit.

    A percentage becomes a plain ratio, so that it multiplies as one.

    Examples
    --------
    >>> print(f"{Q('250 cusec').to('m3/s'):.3f~P}")
    7.079 m³/s
    >>> print(f"{Q('90 %') * Q(100, 'MW'):~P}")
    90.0 MW
    """
    if isinstance(value, str):
        if unit is not None:
            raise InputError("give Q either text, or numbers and a unit; not text and a unit.")
        value, unit = _split(value)
    elif isinstance(value, Quantity):
        return value if unit is None else value.to(unit)
    if isinstance(unit, str):
        unit, is_percent = _unit_of(unit)
    else:
        is_percent = unit == _PERCENT
    if is_percent:
        return Quantity(Quantity(value).magnitude / 100)
    return Quantity(value, unit)


@lru_cache(maxsize=1024)
def _unit_of(text: str) -> tuple[Any, bool]:
    return parse_unit(text), parse_unit(text) == _PERCENT


def _split(text: str) -> tuple[float, str]:
    text = " ".join(text.replace("−", "-").split())
    shown = text if len(text) <= _LONGEST_TEXT else text[:20] + "…"
    if not (number := _NUMBER.match(text)):
        raise InputError(f"'{shown}' does not start with a number.")
    unit = text[number.end() :]
    if re.match(r",\d", unit):
        raise InputError(f"'{shown}' has a decimal comma. Write a decimal point.")
    value = float(number.group().replace(",", ""))
    if not math.isfinite(value):
        raise InputError(f"'{shown}' is not a finite number.")
    return value, unit


_PERCENT = parse_unit("%")
