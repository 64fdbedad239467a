// The boxes' lights, the cards of the claims, the theme, and the start.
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

function showClaim(id) {
  all(".card").forEach((card) => (card.hidden = card.id !== `claim-${id}`));
  flag("chosen", all(`#claims [href="#claim-${id}"]:not(.card *)`), one("#claims"));
  flag("near", all(`#graph [data-from="${id}"], #graph [data-to="${id}"]`), one("#graph"));
}

function followAddress() {
  const id = location.hash.match(/^#claim-([\w-]+)$/)?.[1];
  if (!id || !document.getElementById(`claim-${id}`)) return;
  showClaim(id);
  document.getElementById(`claim-${id}`).scrollIntoView();
}

addEventListener("hashchange", followAddress);
addEventListener("click", (event) => {
  const claim = event.target.closest('[href^="#claim-"]')?.getAttribute("href").slice("#claim-".length);
  const run = event.target.closest("[data-play]")?.dataset.play;
  if (claim) showClaim(claim);
  if (!run) return;
  event.preventDefault();
  player.present(run);
});

one("#theme").addEventListener("click", () => {
  const root = document.documentElement;
  root.dataset.theme = getComputedStyle(root).colorScheme === "dark" ? "light" : "dark";
});

function redraw() {
  player.drawn = null;
  player.draw();
  drawFigures();
}

player.load(DATA.runs[0].id);
showClaim("phi-decrease");
drawFigures();
followAddress();
addEventListener("resize", redraw);
