"""Each input's name in words, from ``names.toml`` here and in a calculation's folder."""

import tomllib
from fnmatch import fnmatchcase
from functools import cache
from pathlib import Path


@cache
def _names(own: Path) -> dict[str, str]:
    files = own, Path(__file__).with_name("names.toml")
    read = [tomllib.loads(file.read_text(encoding="utf-8")) for file in files if file.is_file()]
    return read[0] | {key: name for key, name in read[-1].items() if key not in read[0]}


def listed_name(own: Path, key: str) -> str | None:
    """The name of an input or a section. A key of the list may be a pattern, as ``unit_?.age``."""
    names = _names(own)
    matches = (name for pattern, name in names.items() if fnmatchcase(key, pattern))
    return names.get(key) or next(matches, None)
