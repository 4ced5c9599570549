"""What the library raises and warns."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches


class InputError(ValueError):
    """A value, key or file that cannot be used. The message names the cause and the fix."""


@contextmanager
def concerning(subject: object) -> Iterator[None]:
    """Begin any :class:`InputError` of a block with the key, file or argument that it is about."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{subject}: {error}") from None


class BuildError(RuntimeError):
    """A chapter crashed or warned, or a page could not be made."""


class RangeWarning(UserWarning):
    """A formula was used outside the range that it was made for."""

    def __init__(self, subject: str, value: float, relation: str, limit: float, unit: str) -> None:
        super().__init__(subject, value, relation, limit, unit)
        self.subject, self.value, self.relation = subject, value, relation
        self.limit, self.unit = limit, unit

    def __str__(self) -> str:
        unit = f" {self.unit}".rstrip()
        return (
            f"{self.subject} is {self.value:.6g}{unit}; "
            f"the formula holds for {self.relation} {self.limit:.6g}{unit}"
        )


def suggest(word: str, choices: Iterable[str]) -> str:
    """The fix for an unknown name: the nearest choice, or else all of them."""
    choices = list(choices)
    if near := get_close_matches(word.lower(), choices, n=1, cutoff=0.7):
        return f"Did you mean {near[0]}?"
    return f"Choose from: {', '.join(choices)}."
