"""What a study's inputs are made of: sections, tables, and the keys that all studies share."""

import hashlib
import inspect
import re
import typing
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager
from contextvars import ContextVar
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, ClassVar, Generic, Literal, Self, TypeVar

import numpy as np
from pydantic import (
    BaseModel,
    ConfigDict,
    Field,
    ValidationError,
    ValidationInfo,
    field_validator,
    model_validator,
)
from pydantic_core import core_schema

from hydrolib.economics.financing import Cover, Grace, Repayment, Royalty, Tariff
from hydrolib.errors import InputError, suggest
from hydrolib.files.tables import Wanted, read_table
from hydrolib.inputs.names import listed_name
from hydrolib.units import Q, Quantity
from hydrolib.units.boundary import In, rule_of
from hydrolib.units.kinds import Fraction, NonNegative, Rate, Years
from hydrolib.units.money import currencies, exchanged
from hydrolib.units.spellings import ANY_CURRENCY, is_currency
from hydrolib.units.systems import shown_in
from hydrolib.words import listed

#: The version of ``inputs.toml`` that this release writes.
FORMAT_VERSION = 2
#: Where set, the only folders from which an input may name a file.
READABLE: ContextVar[tuple[Path, ...] | None] = ContextVar("readable", default=None)


class Section(BaseModel):
    """A table of ``inputs.toml``, or a row of an input table. Frozen; unknown keys are refused."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True, validate_default=True)
    #: Keys that only describe, so that rows which differ in them alone are the same inputs.
    remarks: ClassVar[tuple[str, ...]] = ()
    #: What no two rows of a table may share, in words that name its keys: ``"the year {year}"``.
    once: ClassVar[str] = ""

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, given: Any) -> Any:
        known = [field.alias or name for name, field in cls.model_fields.items()]
        if isinstance(given, dict) and (unknown := [key for key in given if key not in known]):
            raise UnknownKeys({key: suggest(key, known) for key in unknown})
        return given


class UnknownKeys(InputError):
    """Misspelt keys of one section, each with its fix."""

    def __init__(self, fixes: dict[str, str]) -> None:
        super().__init__(", ".join(fixes))
        self.fixes = fixes


def refuse_repeats(labels: list[str]) -> None:
    """For a validator: refuse a table in which a label, such as ``"the year 2010"``, repeats."""
    for label, count in Counter(labels).items():
        if count > 1:
            raise InputError(f"{label} stands {count} times. Give it once.")


def needs(section: Section, reason: str, *keys: str) -> None:
    """For a validator: refuse a section that lacks one of ``keys``."""
    if missing := [key for key in keys if getattr(section, key) is None]:
        raise InputError(f"give {listed(missing)}, {reason}.")


def one_of(section: Section, first: str, second: str) -> None:
    """For a validator: refuse a section that has neither of two keys, or both."""
    given = [getattr(section, key) is not None for key in (first, second)]
    if given[0] == given[1]:
        both = ", and not both" if given[0] else ""
        raise InputError(f"give either {first} or {second}{both}.")


def problems(error: ValidationError) -> Iterator[tuple[str, str]]:
    """Each fault that pydantic found, as a dotted key and words for an engineer."""
    for fault in error.errors():
        path = [str(part) for part in fault["loc"]]
        cause = fault.get("ctx", {}).get("error")
        if isinstance(cause, UnknownKeys):
            for key, fix in cause.fixes.items():
                yield ".".join([*path, key]), f"is not a known key. {fix}"
        elif fault["type"] == "missing":
            yield ".".join(path), "is missing. Add it."
        elif fault["type"] == "model_type":
            yield ".".join(path), "is a section, not a value. Set one of its keys."
        else:
            words = fault["msg"].replace("Input should", "should") + "."
            yield ".".join(path), str(cause) if cause else words


_T = TypeVar("_T")
_Row = TypeVar("_Row", bound=Section)


class Loaded(Generic[_T]):
    """The content of a file that ``inputs.toml`` names. See :class:`ReadWith`."""

    def __init__(self, path: Path, content: _T, fingerprint: str) -> None:
        self.path, self.content = path, content
        #: Equal for equal content, for the record's hash and its list of changes.
        self.fingerprint = fingerprint


@dataclass(frozen=True)
class ReadWith:
    """Annotation for a key that names a file: ``Annotated[Loaded[T], ReadWith(reader)]``.

    The key holds a file name, or an inline table of ``file`` and the reader's keyword options.
    """

    reader: Callable[..., Any]

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> Any:
        return core_schema.with_info_plain_validator_function(self._validate)

    def _validate(self, given: Any, info: Any) -> Loaded[Any]:
        if isinstance(given, Loaded):
            return given
        path, options = _locate(given, info, self.reader)
        content = self.reader(path, **options)
        stamp = path.read_bytes() + repr(sorted(options.items())).encode()
        return Loaded(path, content, hashlib.sha256(stamp).hexdigest())


def _locate(given: Any, info: Any, reader: Callable[..., Any]) -> tuple[Path, dict[str, Any]]:
    options = dict(given) if isinstance(given, dict) else {"file": given}
    name = options.pop("file", None)
    if not isinstance(name, str):
        raise InputError('must name a file, as "table.csv" or { file = "table.xlsx" }.')
    parameters = inspect.signature(reader).parameters.values()
    known = [p.name for p in parameters if p.kind is p.KEYWORD_ONLY]
    if not any(p.kind is p.VAR_KEYWORD for p in parameters):
        for option in options.keys() - known:
            raise InputError(f"'{option}' is no option of a file. {suggest(option, known)}")
    path = (info.context or {}).get("folder", Path()) / name.replace("\\", "/")
    within = READABLE.get()
    if within is not None and not any(map(path.resolve().is_relative_to, within)):
        raise InputError(f"'{name}' is outside the study's folder. Drop the file on its field.")
    if not path.is_file():
        raise InputError(f"there is no file '{name}'. Name it relative to inputs.toml.")
    return path.resolve(), options


class Table(Loaded[tuple[_Row, ...]]):
    """A field ``Table[Row]`` names a file whose columns are the fields of ``Row``."""

    def __iter__(self) -> Iterator[_Row]:
        return iter(self.content)

    def __len__(self) -> int:
        return len(self.content)

    def column(self, name: str) -> Any:
        """One field of every row: an array quantity, an array of numbers or a list."""
        values = [getattr(row, name) for row in self.content]
        if isinstance(values[0], Quantity):
            return Quantity.from_list(values)
        return np.array(values) if isinstance(values[0], int | float) else values

    @classmethod
    def __get_pydantic_core_schema__(cls, source: Any, handler: Any) -> Any:
        (model,) = typing.get_args(source)
        return core_schema.with_info_plain_validator_function(lambda g, i: cls.read(g, i, model))

    @classmethod
    def read(cls, given: Any, info: Any, model: Any) -> "Table[Any]":
        if isinstance(given, Table):
            return given
        path, options = _locate(given, info, read_table)
        rows = _read_rows(path, model, options)
        return cls(path, rows, hashlib.sha256(canonical(rows).encode()).hexdigest())


def _read_rows(path: Path, model: type[_Row], options: dict[str, Any]) -> tuple[_Row, ...]:
    wanted = []
    for name, field in model.model_fields.items():
        rule = next(filter(None, map(rule_of, [*field.metadata, field.annotation])), None)
        unit = None if rule is None else "USD" if rule.unit is None else rule.unit
        wanted.append(Wanted(name, unit and unit.replace(ANY_CURRENCY, "USD"), field.is_required()))
    cells = read_table(path, wanted, **options)
    rows, faults = [], []
    for number, row in cells.rows.items():
        values = {
            name: Q(cell, cells.units[name])
            if not isinstance(cell, str) and cells.units.get(name)
            else cell
            for name, cell in row.items()
        }
        try:
            rows.append(model.model_validate(values))
        except ValidationError as error:
            for key, words in problems(error):
                place = f"row {number}, {key}" if key else f"row {number}"
                faults.append(f"{path.name}, {place}: {words}")
    if faults:
        more = [f"... and {len(faults) - 10} more."] if len(faults) > 10 else []
        raise InputError("\n".join(faults[:10] + more))
    if not rows:
        raise InputError(f"{path.name}: has no rows. Add at least one under the header.")
    refuse_repeats([model.once.format(**dict(row)) for row in rows if model.once])
    return tuple(rows)


@dataclass(frozen=True)
class Either(In):
    """Annotation for a number that may instead be a ``word``, a ``share``, a list of ``twelve``
    monthly values, or the file of a table of ``rows``."""

    word: str = ""
    share: bool = False
    twelve: bool = False
    rows: Any = None

    def for_value(self, value: Any) -> In | None:
        if isinstance(value, tuple | Loaded):
            return None
        return _SHARE if self.share and not isinstance(value, Quantity) else self

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> Any:
        return core_schema.with_info_plain_validator_function(self._validate)

    def _validate(self, given: Any, info: Any) -> Any:
        if self.word and isinstance(given, str) and given.strip().lower() == self.word:
            return self.word
        is_file = isinstance(given, str) and re.search(r"\.[A-Za-z]{3,4}$", given)
        if self.rows and (is_file or isinstance(given, dict | Table)):
            return Table.read(given, info, self.rows)
        if isinstance(given, list | tuple):
            if not (self.twelve and len(given) == 12):
                twelve = ", or twelve from January" if self.twelve else ""
                raise InputError(f"give one value{twelve}.")
            return tuple(map(self, given))
        try:
            if self.share and isinstance(given, str) and "%" in given:
                return _SHARE(given)
            if self.share and isinstance(given, float) and 0 <= given < 1:
                return given
            return self(given)
        except InputError as error:
            others = {f'"{self.word}"': self.word, 'a share, as "10 %"': self.share}
            others["the name of a table"] = self.rows
            also = "".join(
                f" It may also be {form}." for form, allowed in others.items() if allowed
            )
            raise InputError(f"{error}{also}") from None


_SHARE = In("", ge=0, le=1)


def canonical(value: Any) -> str:
    """Text that is equal for equal inputs, whatever units and file forms they were typed in."""
    if isinstance(value, Loaded):
        return value.fingerprint
    if isinstance(value, Quantity):
        return f"{canonical(value.m)} {value.units:~C}"
    if isinstance(value, BaseModel | dict):
        apart = value.remarks if isinstance(value, Section) else ()
        return repr([(k, canonical(item)) for k, item in dict(value).items() if k not in apart])
    if isinstance(value, list | tuple | np.ndarray):
        return repr([canonical(item) for item in value])
    return f"{value:.12g}" if isinstance(value, float) else str(value)


class Project(Section):
    """The title block of a record, and how it is shown. Nothing here changes a number."""

    name: str = ""
    prepared_by: str = ""
    checked_by: str = ""
    revision: str = ""
    #: Of issue. By default, the day on which the report is made.
    date: str = ""
    units: Literal["SI", "US"] = "SI"
    #: An owner's plant, even without a name, and not a what-if on a published case.
    own: bool = False


class Prices(Section):
    """The basis of every sum of money."""

    year: Annotated[int, In("", ge=1800, le=2200, whole=True)] | None = None
    #: That of the record. By default, the one that most inputs are in.
    currency: str = ""
    exchange_rates: tuple[Annotated[Quantity, In(None, gt=0)], ...] = ()

    @field_validator("currency")
    @classmethod
    def _known(cls, code: str) -> str:
        if code and (code == ANY_CURRENCY or not is_currency(code)):
            raise InputError(f"'{code}' is no ISO 4217 code. Write one such as USD, EUR or BRL.")
        return code

    @field_validator("exchange_rates", mode="before")
    @classmethod
    def _between_two(cls, given: Any) -> Any:
        rates = [given] if isinstance(given, str) else given
        pairs = []
        for rate in rates if isinstance(rates, list | tuple) else ():
            codes = currencies(Q(rate))
            if len(codes) != 2 or not Q(rate).is_compatible_with("/".join(codes)):
                raise InputError(f"'{rate}' does not join two currencies, as \"1.1 USD/EUR\" does.")
            pairs.append(f"the rate between {' and '.join(sorted(codes))}")
        refuse_repeats(pairs)
        return rates


class Finance(Section):
    """A loan, tax and a contract: the arguments of :func:`hydrolib.economics.finance`."""

    debt_share: Fraction | None = None
    interest: Fraction
    tenor: Years
    grace: Grace = 0
    repayment: Repayment = "annuity"
    target_dscr: Cover = 1.3
    debt_cap: Fraction = 1.0
    tax_rate: Fraction = 0.0
    depreciation: Years = 20
    inflation: Rate | None = None
    royalty: Royalty = 0.0
    tariff: Tariff | None = None
    tariff_indexation: Rate | None = None
    tariff_term: Years | None = None
    later_tariff: Tariff | None = None

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.later_tariff is not None:
            needs(self, "after which later_tariff applies", "tariff_term")
        return self


class Range(Section):
    """The assumed range of an input: two values, or two multiples of its value."""

    low: Annotated[str | float | None, Field(alias="from")] = None
    high: Annotated[str | float | None, Field(alias="to")] = None
    times: tuple[NonNegative, NonNegative] | None = None

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        if (self.low is None, self.high is None) != (self.times is not None,) * 2:
            raise InputError('give { from = "6 %", to = "12 %" } or { times = [0.8, 1.2] }.')
        return self


class Switches(Section):
    """A study's errata, a ``bool | None`` field each: mend it, keep it, or follow ``method``."""


def dotted(given: Any, *, tables: bool) -> Any:
    """What TOML nests, by keys such as ``"a.b"``. With ``tables``, each value is a table."""
    if not isinstance(given, dict):
        return given
    flat: dict[str, Any] = {}
    for key, value in given.items():
        nested = isinstance(value, dict)
        if nested and (not tables or all(isinstance(inner, dict) for inner in value.values())):
            flat |= {f"{key}.{inner}": v for inner, v in dotted(value, tables=tables).items()}
        else:
            flat[key] = value
    return flat


class StudyInputs(Section):
    """The keys that every ``inputs.toml`` has. A study adds its sections and its switches."""

    format_version: int
    study: str
    method: Literal["published", "corrected"]
    project: Project = Project()
    prices: Prices = Prices()
    finance: Finance | None = None
    errata: Switches = Switches()
    uncertainty: dict[str, Range] = Field(default_factory=dict)
    #: Where the value of an input or a section comes from, by its dotted key.
    sources: dict[str, str] = Field(default_factory=dict)
    #: Whether money is turned into the record's currency on reading, or left to the stages.
    converts: ClassVar[bool] = True
    #: The few inputs with which an owner begins.
    first: ClassVar[tuple[str, ...]] = ()

    @classmethod
    def shipped(cls, name: str = "inputs.toml") -> Path:
        """A file in the calculation's own folder."""
        return Path(inspect.getfile(cls)).parent / name

    def name_of(self, key: str) -> str:
        """An input's name in words, which follows "the" in a sentence."""
        if key.startswith("uncertainty."):
            return f"range of the {self.name_of(key.removeprefix('uncertainty.'))}"
        listed = listed_name(self.shipped("names.toml"), key)
        return listed or key.replace(".", ": ").replace("_", " ")

    def shown(self) -> AbstractContextManager[None]:
        """A block in which numbers are written in these inputs' units and currency."""
        return shown_in(self.project.units, self.currency)

    @classmethod
    def from_version_1(cls, document: dict[str, Any]) -> dict[str, Any]:
        """The changes, by dotted key, that bring a version 1 document up to date."""
        # It has no mark of an own plant, but only ``hydrolib new`` wrote this method.
        return {"format_version": 2, "project.own": document.get("method") == "corrected"}

    @property
    def currency(self) -> str:
        """The code of the record's currency."""
        return self.prices.currency

    @property
    def exchange_rates(self) -> tuple[Quantity, ...]:
        """The stated rates between currencies."""
        return self.prices.exchange_rates

    def in_currency(self, money: Quantity) -> Quantity:
        """``money`` in the record's currency, at a stated rate."""
        return exchanged(money, self.currency, self.exchange_rates)

    @property
    def keeps_slips(self) -> bool:
        """Whether any erratum is left unmended."""
        return self.method == "published" or False in dict(self.errata).values()

    def mends(self, erratum: str) -> bool:
        """Whether the named erratum is mended in this run."""
        switch = getattr(self.errata, erratum)
        return self.method == "corrected" if switch is None else switch

    @field_validator("uncertainty", "sources", mode="before")
    @classmethod
    def _by_dotted_key(cls, given: Any, info: ValidationInfo) -> Any:
        return dotted(given, tables=info.field_name == "uncertainty")
