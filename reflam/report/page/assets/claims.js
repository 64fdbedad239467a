// The graph of the claims, what falls in it, and their cards.
const NODES = all("#graph a").map((link) => ({
  link,
  id: link.dataset.topic,
  label: one("text.status", link),
  words: one("text.status", link).textContent,
  refuted: link.classList.contains("refuted"),
}));

// A run checks the printed Φ inequality, which in region P is a true claim with a node of its own.
const checkedAs = (id) => (id === "phi-decrease-region-p" ? "phi-decrease" : id);

function showFalls(run) {
  const runs = run.variant ? siblingsOf(run) : [run];
  const standing = NODES.filter((node) => !node.refuted);
  for (const node of standing) node.witness = runs.find((each) => newsIn(each).includes(checkedAs(node.id)));
  const fallen = new Set(standing.filter((node) => node.witness).map((node) => node.id));
  const kept = (id) => run.kept.includes(checkedAs(id));
  // A Set's loop also visits what is added on the way.
  for (const id of fallen) {
    for (const { dataset } of all(`#graph [data-from="${id}"]`)) if (!kept(dataset.to)) fallen.add(dataset.to);
  }

  for (const node of standing) {
    const checked = runs.some((each) => each.tallies[checkedAs(node.id)]?.counts[0]);
    let [fate, words] = ["", node.words];
    if (node.witness) [fate, words] = ["violated", `✗ violated in ${node.witness.id === run.id ? "this" : "another"} run ▸`];
    else if (fallen.has(node.id)) [fate, words] = ["resting", "! rests on a violated claim"];
    else if (kept(node.id)) [fate, words] = ["kept", "✓ still has a proof"];
    else if (run.variant) [fate, words] = ["untouched", checked ? "not violated" : "not checked by a run"];
    node.link.dataset.fate = fate;
    node.label.textContent = words;
  }
  one("#falls").hidden = !fallen.size && !run.variant;
}

function showClaim(id) {
  all(".card").forEach((card) => card.classList.toggle("open", card.id === `claim-${id}`));
  flag("chosen", all(`#claims [data-topic="${id}"]`), one("#claims"));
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
  const witness = NODES.find((node) => node.link.contains(event.target))?.witness;
  const run = event.target.closest("[data-play]")?.dataset.play;
  if (claim) showClaim(claim);
  if (witness || run) event.preventDefault();
  if (witness) player.showViolation(witness, [checkedAs(claim)]);
  else if (run) player.present(run);
});
