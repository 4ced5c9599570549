// The executed page, and the contents.
import { $, make } from "./dom.js";

window.MathJax = { startup: { typeset: false }, chtml: { displayAlign: "left", displayIndent: "1em" } };
const article = $("article"), root = location.pathname.match(/^(\/plants\/[^/]+)?\//)[0];
let typeset = new Map();

export function showContents(title, parts) {
  const link = ([page, text]) => make("a", { href: `${root}${page}.html` }, text);
  const pages = parts.flatMap(([, within]) => within);
  document.title = $("#title").textContent = title;
  if (root !== "/") $("#title").href = link(pages[0]).href;
  const back = root === "/" ? [] : [make("a", { href: "/" }, "Leave this plant")];
  $("#contents nav").replaceChildren(...parts.map(([caption, within]) => make("div", {}, make("b", {}, caption), ...within.map(link))), ...back);
  const here = pages.findIndex(([page]) => `${root}${page}.html` === location.pathname);
  $("#turn").replaceChildren(...[[here - 1, "← ", ""], [here + 1, "", " →"]].map(
    ([at, before, after]) => pages[at] ? link([pages[at][0], before + pages[at][1] + after]) : make("span")));
}

// The anchor did not exist when the browser looked for it.
function goToAnchor() {
  const target = document.getElementById(decodeURIComponent(location.hash.slice(1)));
  for (let fold = target; (fold = fold?.closest("details")); fold = fold.parentElement) fold.open = true;
  if (target) location.replace(location.hash);
}

// Gives a function that puts the typeset page in place.
export async function preparePage(markup) {
  const fresh = make("template", { innerHTML: markup }).content, known = new Map();
  fresh.querySelectorAll(".headerlink").forEach(link => link.remove());
  for (const box of fresh.querySelectorAll(".admonition.dropdown")) {
    const [title, ...rest] = box.children;
    box.replaceChildren(make("details", {}, make("summary", {}, title.textContent), ...rest));
  }
  await MathJax.startup.promise;
  // A formula that has not changed keeps its typesetting.
  for (const math of fresh.querySelectorAll(".math")) {
    const number = math.querySelector(".eqno");
    number?.remove();
    const source = math.textContent.trim();
    const drawn = known.get(source) ?? typeset.get(source)
      ?? await MathJax.tex2chtmlPromise(source.slice(2, -2), { display: math.tagName === "DIV" });
    known.set(source, drawn);
    math.replaceChildren(drawn.cloneNode(true), number ?? "");
  }
  typeset = known;
  MathJax.startup.document.clear();
  MathJax.startup.document.updateDocument();
  const open = [...article.querySelectorAll("details")].map(fold => fold.open);
  fresh.querySelectorAll("details").forEach((fold, at) => { fold.open = open[at] ?? fold.open; });
  // Pictures are decoded first, so that nothing jumps. A hidden tab would wait for ever.
  const page = document.adoptNode(fresh);
  if (!document.hidden) await Promise.allSettled([...page.querySelectorAll("img")].map(image => image.decode()));
  return () => {
    const first = !article.childElementCount, top = scrollY;
    article.replaceChildren(page);
    $(".hl-switch").hidden = !article.querySelector(".tag_folded");
    if (first) goToAnchor();
    else scrollTo(0, top);
  };
}
