"""A chapter's own results against the study's: an error in a build, a remark in a notebook."""

import os
import sys
from collections.abc import Mapping
from typing import Any

import numpy as np

from hydrolib.display.shown import Shown, paragraph
from hydrolib.record import VerificationError
from hydrolib.units import Q
from hydrolib.words import listed, num

#: Set while pages are executed for a book or a record, and empty for a draft.
BUILDING = "HYDROLIB_BUILDING"


class Disagreement(VerificationError):
    """A page's own result is not the library's."""


def differs(words: str) -> None:
    """Raise, unless a reader is changing the cells of a notebook."""
    in_notebook = "IPython" in sys.modules and sys.modules["IPython"].get_ipython() is not None
    if os.environ.get(BUILDING) or not in_notebook:
        raise Disagreement(words)


def _difference(ours: Any, theirs: Any) -> str:
    """How two values differ, or nothing where they do not."""
    if any(value is None or isinstance(value, str) for value in (ours, theirs)):
        return "" if ours == theirs else f"{ours} here and {theirs} there"
    theirs = Q(theirs)
    unit, ours = f"{theirs.units:~C}", Q(ours).to(theirs.units)
    if np.shape(ours.m) != np.shape(theirs.m):
        return f"{np.size(ours.m)} values here and {np.size(theirs.m)} there"
    apart = np.ravel(~np.isclose(ours.m, theirs.m, rtol=1e-6, atol=1e-9, equal_nan=True))
    if not apart.any():
        return ""
    here, there = (Q(np.ravel(value.m)[apart.argmax()], unit) for value in (ours, theirs))
    return f"{num(here, unit)} here and {num(there, unit)} there"


def agrees(study: Any, pairs: Mapping[str, tuple[Any, Any]]) -> Shown:
    """Close a chapter. ``pairs`` maps a name to the chapter's value and the study's.

    Examples
    --------
    >>> from hydrolib import load
    >>> study = load("laxapana")
    >>> agrees(study, {"the speed": (Q("500 rpm"), study.machine.runner.speed)})
    This chapter's cells agree with the library's study on the speed.
    """
    apart = [f"for {name}, {how}" for name, two in pairs.items() if (how := _difference(*two))]
    if not apart:
        return paragraph(
            f"This chapter's cells agree with the library's study on {listed(pairs)}.", "good"
        )
    words = f"This chapter's cells differ from the library's study: {'; '.join(apart)}."
    if study.inputs.keeps_slips:
        words += " The cells follow the corrected method, and these inputs keep a slip."
    else:
        differs(words)
    return paragraph(words, "alert")
