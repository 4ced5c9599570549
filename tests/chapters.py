"""A record's pages as a reader meets them, without the minutes that Sphinx takes."""

import ast
import base64
import html
import re
import warnings

from hydrolib import RangeWarning
from hydrolib.display.passages import EVAL, value_of
from hydrolib.publish import editions
from hydrolib.studies.case import as_told

_CELL = re.compile(r"(?ms)^```\{code-cell\}[^\n]*\n(.*?)^```\n")


def _seen(output):
    markup = getattr(output, "html", "")
    drawn = b"".join(map(base64.b64decode, re.findall(r'base64,([^"]+)"', markup))).decode()
    words = re.findall(r">([^<]+)</text>", drawn) + re.findall(r'alt="([^"]*)"', markup)
    return "\n".join([repr(output), html.unescape(re.sub("<[^>]*>", " ", markup)), *words])


def read_record(study, *only):
    """The text of each page, or of those named: its values, tables, captions and labels."""
    with warnings.catch_warnings(action="ignore", category=RangeWarning):  # a page shows these
        return _read(study, only)


def _read(study, only):
    pages = {}
    for page, text in editions.record_pages(study).items():
        if only and page not in only:
            continue
        names, seen = {}, []
        for place, part in enumerate(_CELL.split(re.sub(r"(?s)\A---.*?---\n", "", text))):
            if place % 2 == 0:
                seen.append(EVAL.sub(lambda role, names=names: value_of(role[1], names), part))
                continue
            code = ast.parse(re.sub(r"(?m)^:\w+:.*\n", "", part))
            last = code.body.pop() if isinstance(code.body[-1], ast.Expr) else None
            exec(compile(code, page, "exec"), names)
            if opened := re.search(r"(?m)^study = load.*", part):
                names["study"] = as_told(study) if "corrected" in opened[0] else study
            if last and (shown := eval(ast.unparse(last), names)) is not None:
                seen.append(_seen(shown))
        pages[page] = "\n".join(seen)
    return pages
