"""The figure by which a study is known, ours beside the source's, linked to the record."""

import re
from collections.abc import Sequence
from typing import Any

from hydrolib.display.links import to_entry
from hydrolib.display.schemes import scheme
from hydrolib.display.shown import NOTHING, Link, Shown, escape, paragraph
from hydrolib.studies import Study
from hydrolib.studies.case import as_told, on_source_inputs


def _pair(study: Study[Any], root: str) -> Shown:
    figure = study.case.headline(as_told(study))
    sides: dict[str, str] = {"Ours, corrected": figure.ours}
    if on_source_inputs(study):
        address = to_entry(study.record[figure.entry], root)
        sides["The source's"] = figure.printed
        sides = {whose: Link(text, address) for whose, text in sides.items()}
    cells = "".join(
        f"<div><dt>{escape(whose)}</dt><dd>{escape(text)}</dd></div>"
        for whose, text in sides.items()
    )
    markup = f'<p class="hl-caption">{escape(figure.name)}</p><dl class="hl-pair">{cells}</dl>'
    said = " ".join(f"{whose}: {text}." for whose, text in sides.items())
    return Shown(markup, f"{figure.name}. {said}")


def headline(study: Study[Any], *, root: str = "../") -> Shown:
    """A published case's main figure by the corrected method, beside the source's own answer.

    ``root`` is the way from the page to the top of the book.
    """
    if not study.tells_case:
        return NOTHING
    if not on_source_inputs(study):
        return _pair(study, root)
    return _pair(study, root) + paragraph(
        f"What the source concluded. {study.case.answer}", "aside"
    )


def in_short(study: Study[Any]) -> str:
    """The first sentence of a case's answer, which is in plain words."""
    return re.split(r"(?<=[.!])\s+(?=[A-Z])", study.conclusion(), maxsplit=1)[0]


def answer_cards(studies: Sequence[Study[Any]]) -> Shown:
    """Each study's question, its answer, its drawing, and its main figure beside the source's."""
    cards = NOTHING
    for study in (study for study in studies if study.tells_case):
        with study.inputs.shown():
            answer, pair, turns_on = in_short(study), _pair(study, ""), study.turns_on()
            drawn = scheme(study).html
        markup = (
            f'<div class="hl-card"><a class="hl-title" href="{study.name}/index.html">'
            f"{escape(study.title)}</a><p>{escape(study.question)} "
            f"<strong>{escape(answer)}</strong></p>{drawn}{pair.html}"
            f"<p>{escape(turns_on)}</p></div>"
        )
        lines = [f"{study.title}. {study.question} {answer}", pair.text, turns_on]
        cards += Shown(markup, "\n".join(lines))
    return Shown(f'<div class="hl-cards">{cards.html}</div>', cards.text)
