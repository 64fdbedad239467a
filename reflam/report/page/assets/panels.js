// The player's text: the code with its current lines, the story of a frame, and the lemmas.
function linesOf(anchors, root) {
  const keys = anchors.flatMap((name) => DATA.anchors[name]);
  return keys.flatMap((key) => all(`[data-line="${key}"]`, root));
}

function flag(kind, nodes, root) {
  all(`.${kind}`, root).forEach((node) => node.classList.remove(kind));
  nodes.forEach((node) => node.classList.add(kind));
}

function showCode(run, frame, failing) {
  const panel = one("#code");
  for (const listing of all(".listing", panel)) {
    listing.hidden = ![run.framework, run.linesearch].some((box) => listing.dataset.boxes.split(" ").includes(box));
  }
  const callers = frame.step ? [`${run.framework}.search`] : [];
  const anchor = frame.step ? `${run.linesearch}.${{ 2: "forward", 3: "backward", 5: "test" }[frame.step]}` : `${run.framework}.start`;
  const [now, flawed] = [linesOf([anchor], panel), linesOf(failing ? run.flaw : [], panel)];
  flag("caller", linesOf(callers, panel), panel);
  flag("now", now, panel);
  flag("flawed", flawed, panel);
  const focus = flawed.find((line) => line.offsetParent) ?? now[0];
  panel.scrollTop = focus.offsetTop - panel.clientHeight * 0.4;
  const chain = failing && flawed.length ? [focus] : [...linesOf(callers, panel), focus];
  one("#stack").textContent = chain.map((line) => line.dataset.line.split("/").at(-1)).join(" › ");
}

function fill(root, values) {
  for (const [name, value] of Object.entries(values)) {
    all(`[data-is="${name}"]`, root).forEach((node) => (node.textContent = value));
  }
}

function showStory(run, frame) {
  const story = one("#story");
  const [decrease, required] = frame.test ?? [];
  const { k, i, step, offset, x, f, end } = frame;
  fill(story, { k, i, step, offset, x, f, decrease, required, alpha: end?.alpha, next: end?.next });
  const cases = {
    start: !step,
    trial: Boolean(step),
    passed: frame.ok,
    refused: frame.ok === false,
    "from-y": !frame.notes?.includes("from-last"),
    "from-last": frame.notes?.includes("from-last"),
    failure: end?.alpha === null,
    success: Boolean(end?.alpha),
    reverse: !end && !frame.ok && step === 2,
    stretch: frame.ok,
    flat: run.views[0]?.dots[0].bend < 0.01 && run.id === "yours",
  };
  all("[data-when]", story).forEach((node) => (node.hidden = !cases[node.dataset.when]));
}

function showLemmas(run, row, frame) {
  one("#lemmas-when").textContent = row
    ? `${frame.end?.x ? "now that" : "when"} iteration ${row.k} ${frame.end?.x ? "has ended" : "ends"}`
    : "unchecked: the run ends in this iteration";
  for (const line of all("#lemmas tbody tr")) {
    const { claim } = line.dataset;
    const [verdict, left, right] = row?.lemmas[claim] ?? [];
    const skipped = run.tallies[claim]?.skipped;
    line.className = verdict ?? (skipped ? "skipped" : "");
    line.title = verdict ?? "";
    const relation = { held: "≤", violated: ">", inconclusive: "?" }[verdict];
    fill(line, { left: left ?? "", relation: left ? relation : "", right: right ?? "", mark: MARKS[verdict] ?? "" });
    one(".sides", line).hidden = !left;
    fill(line, { remark: left ? "" : (skipped ?? (verdict === "held" ? "nothing to compare" : "")) });
  }
}
