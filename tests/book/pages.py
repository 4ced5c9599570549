"""What no page may show, as a real browser renders it."""

import re
from urllib.parse import unquote

RAW = re.compile(
    r"np\.(float|int|True|False)|<Quantity|\barray\(|\b(nan|inf)\b|object at 0x|\d\.\d{13}"
    r"|\{(eval|eq|ref|doc|math)\}|```|\*\*\w|\]\([\w./]+\.md|\\(frac|mathrm|begin|times|\()|\$\$"
    r"|published-(start|end)|:(class|func|meth|attr):"
    r"|(?<![\w.])/(tmp|home|root|Users|var)/|site-packages"
)
_INSPECT = """async () => {
    await window.MathJax?.startup?.promise;
    const article = document.querySelector("article.bd-article");
    const count = selector => article.querySelectorAll(selector).length;
    const prose = article.cloneNode(true);
    const samples = ".cell_input, .highlight-default, .highlight-markdown, .doctest, code, .sig";
    prose.querySelectorAll(`${samples}, mjx-container`).forEach(code => code.remove());
    prose.querySelectorAll("td").forEach(cell => cell.append(" "));
    return {
        text: prose.textContent,
        reprs: article.textContent.match(/<Quantity|np\\.float64|<function /g)?.length,
        untypeset: count(".math:not(:has(mjx-container))") + count("mjx-merror")
            + count("mjx-mtext[style*='color: red']"),
        broken: [...article.querySelectorAll("img")].filter(i => !i.alt || !i.naturalWidth).length,
        overflow: document.documentElement.scrollWidth - document.documentElement.clientWidth,
    };
}"""
#: Equations that are cut off once the page has fitted them. A phone may say that one scrolls.
_CUT_OFF = """async phone => {
    await document.fonts.ready;
    const frames = `div.math${phone ? ":not(.hl-wide)" : ""} mjx-container`;
    const count = () => [...document.querySelectorAll(frames)]
        .filter(frame => frame.scrollWidth > frame.clientWidth + 1).length;
    // Fitting follows the layout, which takes longer on a busy machine.
    for (let n = 0; n < 3 || (n < 180 && count()); n++) await new Promise(requestAnimationFrame);
    return count();
}"""


def dead_links(folder):
    """Each link between the pages of a site that leads to no file, or to no anchor in it."""
    texts = {p: p.read_text(encoding="utf-8") for p in (folder / "book").rglob("*.html")}
    anchors = {p.resolve(): set(re.findall(r' id="([^"]+)"', text)) for p, text in texts.items()}
    dead = []
    for page, text in texts.items():
        for file, anchor in set(re.findall(r'<a [^>]*href="([\w./-]*)(?:#([^"]*))?"', text)):
            target = (page.parent / file if file else page).resolve()
            if not target.is_file() or (anchor and unquote(anchor) not in anchors[target]):
                dead.append(f"{page.relative_to(folder)}: {file}#{anchor}")
    return dead


def faults(tab, path, query=""):
    """Open a page in a tab that is offline, and list what is wrong with it."""
    found = []

    def failed(request):
        if "ERR_ABORTED" not in request.failure:  # as are the last page's, on leaving it
            found.append(f"requests {request.url}")

    listeners = {"requestfailed": failed, "pageerror": lambda e: found.append(f"script error: {e}")}
    for event, listener in listeners.items():
        tab.on(event, listener)
    try:
        tab.set_viewport_size({"width": 390, "height": 800})
        tab.goto(path.as_uri() + query, timeout=120_000)
        seen = tab.evaluate(_INSPECT)
        seen["cut off on a phone"] = tab.evaluate(_CUT_OFF, True)
        if tab.locator("div.math").count():
            tab.set_viewport_size({"width": 1280, "height": 800})
            seen["cut off"] = tab.evaluate(_CUT_OFF, False)
    finally:
        for event, listener in listeners.items():
            tab.remove_listener(event, listener)
    text = seen.pop("text")
    found += [f"shows {text[max(m.start() - 30, 0) : m.end() + 30]!r}" for m in RAW.finditer(text)]
    return found + [f"{name}: {count}" for name, count in seen.items() if count]
