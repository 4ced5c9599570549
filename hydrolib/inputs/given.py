"""One set of inputs, as typed and as read: changing, comparing, hashing and saving it."""

import copy
import hashlib
from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

from hydrolib.errors import InputError, suggest
from hydrolib.inputs import document as inputs_file
from hydrolib.inputs.prices import in_one_currency
from hydrolib.inputs.ranges import Axis, assumed_ranges
from hydrolib.inputs.schema import Loaded, Section, StudyInputs, canonical
from hydrolib.inputs.wording import counted, other_value_text, value_text
from hydrolib.units import Q, Quantity
from hydrolib.units.money import currencies, exchanged
from hydrolib.words import num

#: Words about the plant, which are no part of its inputs' values.
_NOTES = ("project.", "sources.")


class Given:
    """The ``document`` at ``path`` with some ``changes``, read as a ``model``."""

    def __init__(
        self,
        model: type[StudyInputs],
        path: Path,
        document: dict[str, Any],
        changes: Mapping[str, Any],
        earlier: "Given | None" = None,
    ) -> None:
        self.model, self.path, self.document = model, path, copy.deepcopy(document)
        #: What the file at ``path`` lacks.
        self.edits: dict[str, Any] = dict(earlier.edits) if earlier else {}
        if document["format_version"] == 1:
            for key, value in model.from_version_1(document).items():
                self._edit(key, value)
        for key, value in changes.items():
            if key in ("study", "format_version"):
                raise InputError(f"{key}: cannot be changed. Start from hydrolib new instead.")
            self._edit(key, inputs_file.as_typed(key, value, inputs_file.get(self.document, key)))
        document = copy.deepcopy(self.document)
        for key, value in inputs_file.leaves(earlier.as_read if earlier else {}):
            # A file that is already read need not be read again.
            if isinstance(value, Loaded) and not any(_overlap(key, other) for other in changes):
                inputs_file.put(document, key, value)
        #: With money in the currencies that it was typed in.
        self.as_read: Any = inputs_file.validate(model, document, path.parent, changes)
        self.inputs: Any = in_one_currency(self.as_read)
        assumed_ranges(self.inputs)  # refuses a range on an unknown key or in a wrong unit
        for key in self.inputs.sources:
            if inputs_file.get(self.inputs, key) is None:
                fix = suggest(key, (name for name, _ in inputs_file.leaves(self.inputs)))
                raise InputError(f"sources.{key}: is the source of no input that is set. {fix}")

    @classmethod
    def read(cls, model: type[StudyInputs], path: Path) -> "Given":
        return cls(model, path, inputs_file.read_document(path), {})

    def _edit(self, key: str, value: Any) -> None:
        inputs_file.put(self.document, key, copy.deepcopy(value))
        self.edits.pop(key, None)  # the last edit is saved last
        self.edits[key] = value

    def vary(self, changes: Mapping[str, Any]) -> "Given":
        return Given(self.model, self.path, self.document, changes, self)

    def typed(self, key: str) -> str:
        """An input as its owner wrote it, or else its default."""
        value = inputs_file.get(self.as_read, key)
        if ends := self.as_read.uncertainty.get(key.partition("uncertainty.")[2]):
            return (
                "{:g} to {:g} times".format(*ends.times)
                if ends.times
                else f"{ends.low} to {ends.high}"
            )
        if isinstance(value, Loaded):
            return f"{value.path.name} (content {value.fingerprint[:8]})"
        if isinstance(value, Section):
            return "given"
        typed = inputs_file.get(self.document, key)
        if typed is None:
            typed = value if isinstance(value, bool) else canonical(value)
        if value is None:
            return "not set"
        return str(typed).lower() if isinstance(typed, bool) else str(typed)

    def shown(self, key: str, other: Any = None) -> str:
        """An input's value for a reader, or an ``other`` value of it in the same unit."""
        typed = inputs_file.get(self.document, key)
        as_read = inputs_file.get(self.as_read, key)
        if type(as_read) in (int, float) and (unit := counted(self.as_read, key)):
            return num(Q(as_read if other is None else other, unit), unit)
        if typed is None and isinstance(as_read, float) and Axis.of(self.inputs, key).is_share:
            typed = "%"  # a default was not typed at all
        if other is None:
            return value_text(self.as_read, key, typed)
        if isinstance(as_read, Quantity) and len(codes := currencies(as_read)) == 1:
            other = exchanged(other, codes[0], self.inputs.exchange_rates)
        return other_value_text(other, typed)

    @cached_property
    def comments(self) -> dict[str, str]:
        """What the file's own comments say of each key and section."""
        return inputs_file.comments(self.path)

    @cached_property
    def canonical(self) -> dict[str, str]:
        """Each input as text that is equal for equal values."""
        return {key: canonical(value) for key, value in inputs_file.leaves(self.inputs)}

    @property
    def fingerprint(self) -> str:
        items = sorted(i for i in self.canonical.items() if not i[0].startswith(_NOTES))
        return hashlib.sha256(repr(items).encode()).hexdigest()

    def changes_from(self, base: "Given") -> dict[str, tuple[str, str]]:
        """Each input that differs from ``base``: its value there, and here."""
        keys = base.canonical | self.canonical
        # A section that only one of the two has is one change, whatever keys it holds.
        within = tuple(f"{key}." for key in keys)
        return {
            key: (base.typed(key), self.typed(key))
            for key in keys
            if base.canonical.get(key) != self.canonical.get(key)
            and not key.startswith(("format_version", *_NOTES, *within))
        }

    @property
    def files(self) -> list[Path]:
        """The files that the inputs were read from."""
        named = (value for _, value in inputs_file.leaves(self.as_read))
        return [self.path, *(value.path for value in named if isinstance(value, Loaded))]

    def save(self, folder: Path) -> None:
        """Write ``inputs.toml``, comments and all, and every file that it names."""
        inputs_file.save(self.path, self.edits, self.as_read, folder)


def _overlap(key: str, other: str) -> bool:
    return f"{key}.".startswith(f"{other}.") or f"{other}.".startswith(f"{key}.")
