"""What a notebook cell displays."""

import html
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

#: An output's metadata holds its tables under this key; a record's workbook is written from them.
TABLES = "hydrolib_tables"
STYLES = Path(__file__).with_name("outputs.css")
#: Each output brings its styles to a notebook. A page has them already, and drops this.
STYLE = f"<style>{STYLES.read_text(encoding='utf-8')}</style>"


class Link(str):
    """Text that a page shows as a link, and that may be the target of one by its ``anchor``."""

    address: str
    anchor: str

    def __new__(cls, text: str, address: str = "", anchor: str = "") -> "Link":
        link = super().__new__(cls, text)
        link.address, link.anchor = address, anchor
        return link


def escape(text: Any) -> str:
    """Text that stays text in HTML. The spans keep a notebook from reading mathematics into it."""
    safe = html.escape(str(text))
    safe = safe.replace("$", "<span>$</span>").replace("\\", "<span>\\</span>")
    if not isinstance(text, Link):
        return safe
    if text.anchor:  # a long key may break after a dot
        safe = re.sub(r"\.(?=[a-z])", ".<wbr>", safe)
    anchor = f' id="{html.escape(text.anchor)}"' if text.anchor else ""
    return f'<a href="{html.escape(text.address)}"{anchor}>{safe}</a>'


def joined(*parts: str, kind: str) -> "Shown":
    """A paragraph of several parts, of which some may be links."""
    return Shown(f'<p class="hl-{kind}">{"".join(map(escape, parts))}</p>', "".join(parts))


@dataclass(frozen=True, repr=False)
class Shown:
    """HTML for a page, with plain text for a terminal. ``a + b`` shows one after the other."""

    html: str
    text: str
    tables: tuple[dict[str, Any], ...] = ()

    def __add__(self, other: "Shown") -> "Shown":
        text = "\n\n".join(filter(None, [self.text, other.text]))
        return Shown(self.html + other.html, text, self.tables + other.tables)

    def __repr__(self) -> str:
        return self.text

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        page = f'{STYLE}<div class="hl tex2jax_ignore mathjax_ignore">{self.html}</div>'
        return {"text/html": page}, {TABLES: self.tables} if self.tables else {}


NOTHING = Shown("", "")


def paragraph(text: str, kind: str = "") -> Shown:
    """A paragraph. ``kind`` may be ``"alert"``, ``"good"`` or ``"aside"``."""
    return joined(text, kind=kind or "text")


def folded(summary: str, content: Shown) -> Shown:
    """Content behind a line that opens it."""
    markup = (
        f'<details class="hl-fold"><summary>{escape(summary)}</summary>{content.html}</details>'
    )
    return Shown(markup, content.text, content.tables)
