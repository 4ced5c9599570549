"""The pages as a Word file, made by pandoc, whose styles a firm can change."""

import base64
import html
import re
import zipfile
from pathlib import Path
from typing import Any

import matplotlib
import resvg_py

from hydrolib.publish.articles import mathematics, units_as_text
from hydrolib.publish.programs import run

_FONTS = Path(matplotlib.get_data_path(), "fonts", "ttf")
_GAP = "\\text{\N{EM SPACE}\N{EM SPACE}}"
#: What pandoc's own styles and page lack. Each part is named by the comment that stands above it.
_PARTS = Path(__file__).with_name("word.xml")


def _equations(latex: str) -> list[str]:
    """Each line of the working as a whole equation, with upright units, as LibreOffice needs."""
    latex = re.sub(r"\\(begin|end)\{(split|aligned|gathered)\}|(?<=\\\\)\[[\w.]+\]", "", latex)
    latex = units_as_text(latex)
    latex = re.sub(r"(?<!\\)\\ ", r"\\text{ }", latex).replace(r"\qquad", _GAP)
    if r"\begin" in latex:
        return [latex]
    lines, subject = [], ""
    for line in filter(None, map(str.strip, latex.split("\\\\"))):
        subject = line.partition("&")[0] or subject
        lines.append((subject + line if re.match("& *=", line) else line).replace("&", ""))
    return lines


def _fit_for_pandoc(document: Any) -> None:
    for math in document.select(".math"):
        latex, number = mathematics(math)
        tag = rf"{_GAP}\text{{{number}}}" if number else ""
        *lines, last = _equations(latex)
        math.clear()
        del math["class"]
        kind = "math/tex; mode=display" if math.name == "div" else "math/tex"
        for line in [*lines, last + tag]:
            script = math.append(document.new_tag("script", type=kind, string=line))
            if math.name == "div":
                script.wrap(document.new_tag("p"))
    for box in document.select(".admonition, .hl-verdict, .hl-alert, .hl-good"):
        box.wrap(document.new_tag("blockquote"))
    for image in document("img", src=re.compile(r"^data:image/svg")):
        drawn = base64.b64decode(image["src"].partition(",")[2]).decode()
        png = resvg_py.svg_to_bytes(svg_string=drawn, dpi=96, width=1500, font_dirs=[str(_FONTS)])
        image["src"] = f"data:image/png;base64,{base64.b64encode(png).decode()}"
        image["width"] = "150mm"
    for block in document.select(".hl-table:has(> .hl-caption):has(table)"):
        block.table.insert(0, caption := block.select_one(".hl-caption"))
        caption.name = "caption"
    for table in document("table"):
        _lay_out(document, table)
    for part in document.select(".admonition-title, .hl-heading, summary, .hl-flagged td"):
        part.append(document.new_tag("strong")).extend(part.contents[:-1])
        part.name = "p" if part.name == "summary" else part.name
    lines = document.select(".hl-contents a")
    lines[0].insert_before("HYDROLIB-CONTENTS-BEGIN")
    lines[-1].insert_after("HYDROLIB-CONTENTS-END")


def _lay_out(document: Any, table: Any) -> None:
    """Give each column a width for its longest word and its usual text, and align numbers."""
    widths = []
    for cells in zip(*(row(["th", "td"]) for row in table("tr")), strict=False):
        longest = max(len(word) for cell in cells for word in re.split("[ \n]", cell.get_text()))
        fullest = max(len(cell.get_text()) for cell in cells if cell.name == "td" or not cells[1:])
        widths.append(min(longest, 24) + 3 + min(max(fullest - longest, 0), 80) / 3)
        for cell in (cell for cell in cells if "hl-number" in cell.get("class", [])):
            cell["style"] = "text-align: right"
    columns = document.new_tag("colgroup")
    for width in widths:
        columns.append(document.new_tag("col", width=f"{100 * width / sum(widths):.0f}%"))
    table.insert(1 if table.caption else 0, columns)


def write_docx(
    pandoc: str, document: Any, scratch: Path, docx: Path, title: str, footer: str
) -> None:
    """Write real headings, tables, figures and equations on A4, with a footer and page numbers."""
    _fit_for_pandoc(document)
    source, draft = scratch / "word.html", scratch / "draft.docx"
    source.write_text(str(document), encoding="utf-8")
    run([pandoc, source, "--from=html", "--output", draft], draft, "pandoc made no Word file")
    _, *named = re.split(r"<!-- (\w+) -->\n", _PARTS.read_text(encoding="utf-8"))
    part = dict(zip(named[::2], named[1::2], strict=True))
    title, footer = (html.escape(re.sub(r"[\x00-\x1f]", " ", text)) for text in (title, footer))
    restyled = "|".join(re.findall(r'w:styleId="(\w+)"', part["styles"]))
    changes = [
        ("word/styles.xml", rf'<w:style [^>]*w:styleId="({restyled})".*?</w:style>', ""),
        ("word/styles.xml", "(?=</w:styles>)", part["styles"]),
        ("word/document.xml", "HYDROLIB-CONTENTS-BEGIN", part["contents"].strip()),
        ("word/document.xml", "HYDROLIB-CONTENTS-END", part["end"].strip()),
        ("word/document.xml", "(<w:sectPr ?/>|<w:sectPr>.*?</w:sectPr>)", part["page"]),
        ("word/_rels/document.xml.rels", "(?=</Relationships>)", part["relation"]),
        ("[Content_Types].xml", "(?=</Types>)", part["type"]),
        (
            "docProps/core.xml",
            "<dc:title ?/>|<dc:title>.*</dc:title>",
            f"<dc:title>{title}</dc:title>",
        ),
    ]
    with zipfile.ZipFile(draft) as made:
        files = {name: made.read(name) for name in made.namelist()}
    for name, pattern, new in changes:
        files[name] = re.sub(
            pattern, new.replace("\\", r"\\"), files[name].decode(), flags=re.S
        ).encode()
    files["word/footer1.xml"] = part["footer"].format(footer).encode()
    with zipfile.ZipFile(docx, "w", zipfile.ZIP_DEFLATED) as written:
        for name, content in files.items():
            written.writestr(name, content)
