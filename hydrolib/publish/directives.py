"""The directives of a MyST text, whatever their fences and however deep they lie."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

_FENCE = re.compile(r"(?:[\s>]|[-+*:] |\d+[.)] )*(`{3,}|~{3,}|:{3,})\s*(?:\{([\w:-]+)\})?(.*)")
#: In these, and in a fence with no name, a fence is only text.
_LITERAL = ("", "code", "code-block", "code-cell", "eval-rst", "math", "raw")


@dataclass(frozen=True)
class Directive:
    name: str
    title: str
    #: Its lines, with both fences.
    lines: range


def directives(lines: Sequence[str]) -> Iterator[Directive]:
    """Each directive as it ends. One that is never closed ends with the text."""
    opened: list[tuple[str, str, str, int]] = []

    def closed(end: int) -> Iterator[Directive]:
        _, name, title, start = opened.pop()
        if name:
            yield Directive(name, title, range(start, end))

    for number, line in enumerate(lines):
        if not (found := _FENCE.match(line)):
            continue
        fence, name, title = found[1], (found[2] or "").lower(), found[3].strip()
        if opened and not (name or title) and fence.startswith(opened[-1][0]):
            yield from closed(number + 1)
        elif (name or "`" not in title) and not (opened and opened[-1][1] in _LITERAL):
            opened.append((fence, name, title, number))
    while opened:
        yield from closed(len(lines))
