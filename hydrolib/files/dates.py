"""Dates and times in the usual spellings. The whole column settles day against month."""

import re
from dataclasses import dataclass
from datetime import date

import numpy as np

from hydrolib.errors import InputError
from hydrolib.files.cells import Cell, Sheet, alike, quoted
from hydrolib.files.headers import folded, plain
from hydrolib.files.options import NeedsOption

ORDERS = ("dmy", "mdy", "ymd")
DAY = 86400
#: English, Spanish, Portuguese, French and German.
_NAMES = (
    "january enero janeiro janvier januar janner",
    "february febrero fevereiro fevrier februar feber",
    "march marzo marco mars marz maerz mrz",
    "april abril avril",
    "may mayo maio mai",
    "june junio junho juin juni",
    "july julio julho juillet juli",
    "august agosto aout",
    "september septiembre setiembre setembro septembre",
    "october octubre outubro octobre oktober",
    "november noviembre novembro novembre",
    "december diciembre dezembro decembre dezember",
)
_MONTHS = {
    name[:length]: number
    for number, names in enumerate(_NAMES, start=1)
    for name in names.split()
    for length in (3, 4, 5, len(name))
    if name[:length] != "jui"  # juin or juillet
}
_PARTS = {
    "WEEKDAY": r"'?(?:(?:mon|tue|wed|thu|fri|sat|sun|[^\W\d]+(?=,))[a-z]*[.,]* )?",
    "NAME": r"(?P<name>[^\W\d_年月]{3,10})",
    "NTH": r"(?:st|nd|rd|th|er|o)?",
    "BY": r"(?: del? |[-/., 年月]{1,3})",
    "YEAR": r"(?:1[6-9]\d\d|2[01]\d\d)",
}
_DATES = (
    r"(?P<a>YEAR)(?P<b>0[1-9]|1[0-2])(?P<c>[0-3]\d)",
    r"(?P<a>\d{4}|\d\d?)BY(?P<b>\d\d?)BY(?P<c>\d{4}|\d\d?)",
    r"(?P<a>\d{4})BY?NAMEBY?(?P<c>\d\d?)",
    r"(?P<c>\d\d?)NTHBY?NAMEBY?(?P<a>\d{4}|\d\d)",
    r"NAMEBY(?P<c>\d\d?)NTHBY(?P<a>\d{4}|\d\d)",
)
_WHOLE_MONTHS = (
    r"(?P<a>YEAR)(?P<b>0[1-9]|1[0-2])",
    # With a point or a comma, it is as likely to be a number.
    r"(?P<a>\d{4})(?:[-/年M]| [-/] )(?P<b>\d\d?)月?",
    r"(?P<b>\d\d?) ?[-/]{1,2} ?(?P<a>\d{4})",
    r"NAMEBY?(?P<a>\d{4}|\d\d)",
    r"(?P<a>\d{4}|\d\d)BYNAME\.?",
)
_CLOCK = (
    r"[.日]?(?:(?:[T ,_/-]{1,3}|(?=\d\d:))(?P<hour>\d\d?)[:h](?P<minute>\d\d)"
    r"(?::(?P<second>\d\d)(?:[.,]\d+)?)?|(?:[T _/]|(?<=\d{8}))(?P<hh>[0-2]\d)(?P<mm>[0-5]\d)?"
    r"(?P<ss>[0-5]\d)?)? ?(?P<half>[ap]\.? ?m\.?)? ?(?P<utc>Z|UTC|GMT)?"
    r"(?:(?P<sign>[-+])(?P<zone>\d\d?):?(?P<zone_minute>\d\d)?|(?<=:\d\d )[A-Z]{2,4})?"
)
_SPELLINGS = [
    re.compile("(?i)" + re.sub("|".join(_PARTS), lambda part: _PARTS[part[0]], pattern))
    for pattern in [*(f"WEEKDAY{d}{_CLOCK}" for d in _DATES), *(f"'?{m}" for m in _WHOLE_MONTHS)]
]
_SERIAL = re.compile(r"\d{5}(?:[.,]\d+)?|\d{3,4}(?:[.,]0)?")
_LONGEST = 60
#: A date as typed. It is year, month and day, unless ``open``: then only the column can tell.
#: ``offset`` is from UTC, in seconds, and NaN where no zone is given.
_TYPED = np.dtype(
    [
        ("dated", "?"),
        ("open", "?"),
        *((name, "i4") for name in ("a", "b", "c", "seconds")),
        *((name, "?") for name in ("a_year", "c_year", "dotted")),
        ("offset", "f4"),
    ]
)


@dataclass(frozen=True)
class Stamps:
    """Each reading's date and seconds after midnight as written, and its offset from UTC."""

    days: np.ndarray
    seconds: np.ndarray
    offset: np.ndarray


def month_number(cell: Cell) -> int | None:
    """The month that a name or its abbreviation stands for."""
    return _MONTHS.get(folded(cell).rstrip("."))


def _match(text: str) -> re.Match[str] | None:
    if 5 <= len(text) <= _LONGEST:
        for spelling in _SPELLINGS:
            match = spelling.fullmatch(text)
            if match and ("name" not in spelling.groupindex or month_number(match["name"])):
                return match
    return None


def is_date(cell: Cell) -> bool:
    return isinstance(cell, date) or _match(plain(cell)) is not None


def from_serials(texts: np.ndarray, epoch: date) -> np.ndarray:
    """A column that is titled as dates, with a spreadsheet's counts of days spelt out."""
    texts = texts.copy()
    for at in alike(texts):
        if re.fullmatch(r"\d{4}[.,]\d\d", texts[at[0]]):
            texts[at] = [f"{text[:4]}-{text[5:]}" for text in texts[at]]
        elif _SERIAL.fullmatch(texts[at[0]]):
            days = np.array([text.replace(",", ".") for text in texts[at]], float)
            minutes = np.round(days * 1440).astype("timedelta64[m]")
            texts[at] = np.datetime_as_string(np.datetime64(epoch) + minutes)
    return texts


def as_typed(texts: np.ndarray) -> np.ndarray:
    """The fields of each text that is spelt as a date, whether or not there is such a day."""
    typed = np.zeros(len(texts), _TYPED)
    for at in alike(texts):
        group = texts[at].tolist()
        if len(group[0]) > _LONGEST:
            continue
        if plain(group[0]) != group[0]:
            group = list(map(plain, group))
        if match := next(filter(None, map(_match, group[:5])), None):
            for name, values in _fields(match, group).items():
                typed[name][at] = values
    return typed


def _fields(match: re.Match[str], group: list[str]) -> dict[str, object]:
    """The fields of texts that all have their digits where the matched one has."""
    letters = np.frombuffer("".join(group).encode("ascii", "replace"), np.uint8)
    letters = letters.reshape(len(group), -1)
    found = {name: text for name, text in match.groupdict().items() if text is not None}

    def number(*names: str, default: int = 0) -> np.ndarray:
        if (name := next((name for name in names if name in found), None)) is None:
            return np.full(len(group), default, np.int32)
        value = np.zeros(len(group), np.int32)
        for place in range(*match.span(name)):
            value = 10 * value + letters[:, place] - ord("0")
        return value

    hour = number("hour", "hh")
    if "half" in found:
        hour = hour % 12 + (12 if found["half"][0] in "pP" else 0)
    zone = 3600 * number("zone") + 60 * number("zone_minute")
    return {
        "dated": True,
        "open": "name" not in found and len(found["a"]) < 4,
        "a": number("a"),
        "b": number("b", default=month_number(found.get("name", "")) or 0),
        "c": number("c", default=1),
        "a_year": len(found["a"]) > 1,
        "c_year": len(found.get("c", "")) > 1,
        "dotted": "." in match[0][:3],
        "seconds": 3600 * hour + 60 * number("minute", "mm") + number("second", "ss"),
        "offset": zone * (-1 if found.get("sign") == "-" else 1)
        if {"utc", "sign"} & set(found)
        else np.nan,
    }


def read_dates(
    sheet: Sheet, rows: np.ndarray, texts: np.ndarray, typed: np.ndarray, order: str | None
) -> Stamps:
    """The stamp of each of the ``texts``, from :func:`as_typed`. A month is its first day."""
    if order is not None and order not in ORDERS:
        raise InputError(f'{sheet.name}: write date_order = "dmy", "mdy" or "ymd".')
    orders = [order] if order else ORDERS if typed["open"].any() else ["ymd"]
    tried = {each: _in_order(typed, each) for each in orders}
    valid = {each: days for each, days in tried.items() if not np.isnat(days).any()}
    if not valid:
        at = max(int(np.isnat(days).argmax()) for days in tried.values())
        raise not_a_date(sheet, rows[at], texts[at])
    if "dmy" in valid and typed["dotted"].any():  # nobody puts the month first with points
        valid = {"dmy": valid["dmy"]}
    likely = [days for days in valid.values() if len(valid) > 1 and _is_series(days)]
    first, *others = likely or valid.values()
    for other in others:
        for at in np.flatnonzero(other != first)[:1].tolist():
            raise NeedsOption(
                f"{sheet.name}, row {rows[at]}: {quoted(texts[at])} may be {first[at]} or "
                f"{other[at]}. Say whether the day or the month comes first, "
                'as date_order = "dmy" or date_order = "mdy".',
                "date_order",
                valid,
            )
    return Stamps(first, typed["seconds"].astype(int), typed["offset"].astype(float))


def no_such_day(typed: np.ndarray, order: str | None) -> np.ndarray:
    """Which dates are the 31st of a short month or the like, in every order that fits the rest."""
    earlier = typed.copy()
    for field in "abc":
        earlier[field][(typed[field] > 28) & (typed[field] <= 31)] = 28
    lacking = np.ones(len(typed), bool)
    for each in [order] if order in ORDERS else ORDERS:
        if not np.isnat(_in_order(earlier, each)).any():
            lacking &= np.isnat(_in_order(typed, each))
    return lacking & ~lacking.all()


def not_a_date(sheet: Sheet, row: int, text: str) -> InputError:
    cause = f"{quoted(text)} is not a date like the others" if text else "has no date"
    return sheet.error(row, f"{cause}. Write it as 2024-01-31, or delete the row.")


def days_of(year: np.ndarray, month: np.ndarray, day: np.ndarray) -> np.ndarray:
    """Dates as ``datetime64[D]``; NaT where there is no such day."""
    months = (12 * (year - 1970) + month - 1).astype("datetime64[M]")
    days = months.astype("datetime64[D]") + (day - 1).astype("timedelta64[D]")
    real = (year > 0) & (month >= 1) & (month <= 12) & (days.astype(months.dtype) == months)
    return np.where(real, days, np.datetime64("NaT", "D"))


def _in_order(typed: np.ndarray, order: str) -> np.ndarray:
    year, month, day = (
        np.where(typed["open"], typed["abc"[order.index(letter)]], typed[known])
        for letter, known in zip("ymd", "abc", strict=True)
    )
    if not day.any():  # a monthly file's 1951-01-00
        day = day + 1
    has_year = ~typed["open"] | typed["a_year" if order == "ymd" else "c_year"]
    real = typed["dated"] & has_year & (typed["seconds"] <= DAY)
    return days_of(np.where(real, _with_century(year), 0), month, day)


def _with_century(years: np.ndarray) -> np.ndarray:
    """Two-digit years run on from row to row, and end as late as they can without passing today."""
    if years.min() >= 100:
        return years
    run = years[0] + np.append(0, np.cumsum((np.diff(years) + 50) % 100 - 50))
    if (full := np.flatnonzero(years >= 100)).size:
        return np.where(years >= 100, years, run + years[full[0]] - run[full[0]])
    return run + (date.today().year - run.max()) // 100 * 100


def distinct(days: np.ndarray) -> np.ndarray:
    """The different dates, in order. Quicker than ``np.unique`` on a record that is in order."""
    days = np.sort(days, kind="stable")
    return days[np.append(True, days[1:] != days[:-1])]


def step_of(dates: np.ndarray) -> str | None:
    """ "day" or "month", whichever most of the dates are apart; ``None`` for any other step."""
    dates = distinct(dates)
    days = np.diff(dates).astype(int)
    if days.size == 0 or np.mean(days == 1) >= 1 / 3:
        return "day"
    months = np.diff(dates.astype("datetime64[M]")).astype(int)
    return "month" if months.min() >= 1 and np.mean(months == 1) >= 1 / 3 else None


def _is_series(dates: np.ndarray) -> bool:
    """Whether the dates fill at least half of the days or months that they span."""
    if (step := step_of(dates)) is None:
        return False
    steps = distinct(dates).astype(f"datetime64[{step[0].upper()}]").astype(int)
    return bool(2 * len(steps) > np.ptp(steps))
