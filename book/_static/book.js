// What the book's pages do beyond their theme.

// Make an equation smaller until it fits. On a phone, one that would get too small scrolls.
function fit(block) {
  const frame = block.querySelector("mjx-container"), math = frame?.querySelector("mjx-math");
  if (!math || !frame.clientWidth) return;
  const least = matchMedia("screen and (max-width: 700px)").matches ? 85 : 40;
  const tooWide = () => frame.scrollWidth > frame.clientWidth + 1;
  math.style.fontSize = "";
  for (let size = 97; tooWide() && size >= least; size -= 3) math.style.fontSize = `${size}%`;
  block.classList.toggle("hl-wide", tooWide());
}

// Open whatever hides the place that the address names.
function reveal() {
  const target = document.getElementById(decodeURIComponent(location.hash.slice(1)));
  for (let part = target; part; part = part.parentElement) {
    if (part.matches("details")) part.open = true;
    if (part.matches(".toggle-hidden")) part.querySelector(".toggle-button")?.click();
  }
  target?.scrollIntoView({behavior: "instant"});
}

function showCurrentPage() {
  const sidebar = document.querySelector(".bd-sidebar-primary");
  const link = sidebar?.querySelector("a.current") ?? sidebar?.querySelector("a");
  if (!link) return;
  const top = link.getBoundingClientRect().top - sidebar.getBoundingClientRect().top;
  if (top < 0 || top > sidebar.clientHeight - 60) sidebar.scrollTop += top - sidebar.clientHeight / 2;
}

// On paper, the contents stay off the first page, unless it holds only a title.
function placeContents() {
  const contents = document.querySelector(".paper .hl-contents"), pageHeight = 263 * 96 / 25.4;
  const filled = contents?.getBoundingClientRect().top / pageHeight;
  if (filled > 0.2 && filled < 1) contents.style.breakBefore = "page";
}

addEventListener("hashchange", reveal);
addEventListener("load", async () => {
  showCurrentPage();
  await window.MathJax?.startup?.promise;
  await document.fonts.ready;
  const blocks = document.querySelectorAll("div.math");
  const resized = new ResizeObserver(all => requestAnimationFrame(() => all.forEach(e => fit(e.target))));
  blocks.forEach(block => { fit(block); resized.observe(block); });
  placeContents();
  if (location.hash) reveal();
});
