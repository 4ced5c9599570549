"""Mark what differs between two versions of a page."""

import re
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher

_FORMULA = r'<(span|div) class="[^"]*\bmath notranslate\b'
#: A formula whole, a tag, a word, or the space between words.
_TOKEN = re.compile(rf"(?s){_FORMULA}.*?</\1>|<[^>]*>|[^< \n]+|[ \n]+")
_SEEN = re.compile(rf"{_FORMULA}|<img|[^< \n]")


def parts_of(article: str) -> list[str]:
    """A page, cut before each heading, paragraph, cell and output."""
    return re.split(r'(?m)^(?=<h\d|<p>|<div class="(?:cell|output) )', article)


def _tokens(markup: str) -> list[str]:
    return [found[0] for found in _TOKEN.finditer(markup)]


def _words(tokens: list[str]) -> list[int]:
    """Where the things are that a reader sees."""
    return [at for at, token in enumerate(tokens) if _SEEN.match(token)]


def _marked(old: str, new: str) -> str:
    before, tokens = _tokens(old), _tokens(new)
    places = _words(tokens)
    was, now = [before[at] for at in _words(before)], [tokens[at] for at in places]
    if len(was) == len(now):
        same = {n for n in range(len(now)) if was[n] == now[n]}
    else:
        blocks = SequenceMatcher(None, was, now).get_matching_blocks()
        same = {n for block in blocks for n in range(block.b, block.b + block.size)}
    for at in (at for n, at in enumerate(places) if n not in same):
        token = tokens[at]
        is_tag = token.startswith("<")
        tokens[at] = token.replace(" ", " data-changed ", 1) if is_tag else f"<mark>{token}</mark>"
    return "".join(tokens).replace("</mark> <mark>", " ")


def _likeness(markup: str) -> str:
    """What stays the same in a part when only its numbers change."""
    return re.sub(r"<[^>]*>|[\d\W]+", "", markup)[:40]


def marked(old: Sequence[str], new: Sequence[str]) -> Iterator[str]:
    """The ``new`` parts of a page, each marked against the ``old`` part that it replaces."""
    matcher = SequenceMatcher(None, [*map(_likeness, old)], [*map(_likeness, new)], autojunk=False)
    for _, start, stop, new_start, new_stop in matcher.get_opcodes():
        earlier = iter(old[start:stop])
        for part in new[new_start:new_stop]:
            was = next(earlier, "")
            yield part if was == part else _marked(was, part)
