// The boxes' lights, the theme, and the start.
function reveal(pane, line) {
  const margin = 2 * line.offsetHeight;
  const lowest = line.offsetTop + line.offsetHeight + margin - pane.clientHeight;
  pane.scrollTop = Math.min(Math.max(pane.scrollTop, lowest), line.offsetTop - margin);
}

for (const box of all(".box")) {
  const rules = all("[data-code]", box);
  const lines = (rule) => linesOf(rule.dataset.code.split(" "), box);
  const light = ({ target }) => {
    const pointed = target.closest("[data-code], [data-line]");
    const lit = rules.filter((rule) => rule === pointed || lines(rule).includes(pointed));
    flag("lit", [...lit, ...lit.flatMap(lines)], box);
    if (rules.includes(pointed)) reveal(one(".functions", box), lines(pointed).at(-1));
  };
  for (const type of ["pointerover", "focusin", "click"]) box.addEventListener(type, light);
  box.addEventListener("mouseleave", () => flag("lit", [], box));
}

one("#theme").addEventListener("click", () => {
  const root = document.documentElement;
  root.dataset.theme = getComputedStyle(root).colorScheme === "dark" ? "light" : "dark";
});

function redraw() {
  player.drawn = null;
  player.draw();
  drawFigures();
}

player.load(runNamed(DATA.opening));
showClaim("sufficient-decrease");
drawFigures();
followAddress();
addEventListener("resize", redraw);
