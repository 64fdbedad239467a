// The player's text: the header, the code with its current lines, the story of a frame, the lemmas.
function linesOf(anchors, root) {
  const keys = anchors.flatMap((name) => DATA.anchors[name]);
  return keys.flatMap((key) => all(`[data-line="${key}"]`, root));
}

function flag(kind, nodes, root) {
  all(`.${kind}`, root).forEach((node) => node.classList.remove(kind));
  nodes.forEach((node) => node.classList.add(kind));
}

function fill(root, values) {
  for (const [name, value] of Object.entries(values)) {
    all(`[data-is="${name}"]`, root).forEach((node) => (node.textContent = value ?? ""));
  }
}

function when(root, cases) {
  for (const [name, applies] of Object.entries(cases)) {
    all(`[data-when="${name}"]`, root).forEach((node) => (node.hidden = !applies));
  }
}

const verdictOf = (row, claim) => row?.lemmas[claim]?.[0];
const violatedIn = (run) => Object.keys(run.tallies).filter((claim) => run.tallies[claim].counts[1]);
const endOf = (run, k) => run.frames.findLastIndex((frame) => (frame.k ?? 0) <= k);
// Outside region P the paper's own rules violate the printed Φ inequality, so that says nothing new.
const newsIn = (run) => violatedIn(run).filter((claim) => claim !== "phi-decrease" || run.region.inside);

function firstViolation(run, claims) {
  const row = run.iterations.find((each) => claims.some((claim) => verdictOf(each, claim) === "violated"));
  return row && endOf(run, row.k);
}

const inWords = (names) =>
  names.length > 2 ? `${names[0]} and ${names.length - 1} more` : names.join(" and ");

function showHeader(run) {
  const sum = (index) => Object.values(run.tallies).reduce((total, { counts }) => total + counts[index], 0);
  const [held, inconclusive, violated] = [sum(0), sum(2), violatedIn(run)];
  const { title, summary, method, command, region } = run;
  document.title = `LAM, line by line: ${title}`;
  fill(document, { title, summary, method, command, limits: region.limits, side: region.inside ? "inside" : "outside" });
  fill(one("#outcome"), { held, inconclusive, violated: inWords([...new Set([...newsIn(run), ...violated])]) });
  when(one("#outcome"), {
    clean: held && !violated.length && !run.flaw && !run.departs,
    departs: run.departs,
    unchecked: !held && !violated.length && !inconclusive,
    counterexample: run.flaw,
    violated: violated.length && !run.flaw,
    expected: violated.length && !newsIn(run).length && !run.flaw && !run.variant,
    doubtful: inconclusive && !violated.length && !run.flaw,
    locatable: (run.failing ?? firstViolation(run, violated)) !== undefined,
  });
  one("#outcome").classList.toggle("refuted", Boolean(violated.length || run.flaw || run.departs));
  when(document, { bounded: run.bounded, unbounded: !run.bounded, variant: run.variant, paper: !run.variant });
  all("[data-run]").forEach((node) => (node.hidden = node.dataset.run !== run.id));
  all("[data-variant]").forEach((node) => (node.hidden = node.dataset.variant !== run.variant));
  all("[data-n]").forEach((node) => (node.hidden = +node.dataset.n !== Math.min(run.n, 3)));
}

const TESTS = { 2: "forward", 3: "backward", 5: "test" };

function showCode(run, frame, failing) {
  const panel = one("#code");
  for (const listing of all(".listing", panel)) {
    listing.hidden = ![run.framework, run.linesearch].some((box) => listing.dataset.boxes.split(" ").includes(box));
  }
  const callers = linesOf(frame.step ? [`${run.framework}.search`] : [], panel);
  const now = linesOf([frame.step ? `${run.linesearch}.${TESTS[frame.step]}` : `${run.framework}.start`], panel);
  const flawed = linesOf(failing ? run.flaw : [], panel);
  flag("caller", callers, panel);
  flag("now", now, panel);
  flag("flawed", flawed, panel);
  const focus = flawed.find((line) => line.offsetParent) ?? now[0];
  const rows = Math.floor((panel.clientHeight * 0.4) / focus.offsetHeight);
  panel.scrollTop = focus.offsetTop - rows * focus.offsetHeight;
  const chain = flawed.length ? [focus] : [...callers, focus];
  one("#stack").textContent = chain.map((line) => line.dataset.line.split("/").at(-1)).join(" › ");
}

function showStory(run, frame) {
  const story = one("#story");
  const [decrease, required] = frame.test ?? [];
  const { k, i, step, offset, x, f, end, notes = [] } = frame;
  fill(story, { k, i, step, offset, x, f, decrease, required, alpha: end?.alpha, next: end?.next });
  when(story, {
    start: !step,
    trial: step,
    passed: frame.ok,
    refused: frame.ok === false,
    ...Object.fromEntries(["from-last", "cut", "scaled"].map((note) => [note, notes.includes(note)])),
    failure: end?.alpha === null,
    success: end?.alpha,
    stored: end?.next,
    reverse: !end && !frame.ok && step === 2,
    stretch: !end && frame.ok,
    flat: run.views[0]?.dots[0].bend < 0.01 && run.id === "yours",
  });
}

// One cell for each iteration, or for each few of a long run. A cell leads to its worst verdict.
function drawStrips(run) {
  const size = Math.ceil(run.iterations.length / 8);
  for (const lemma of all(".lemma[data-claim]")) {
    const { claim } = lemma.dataset;
    const cells = [];
    for (let first = 0; first < run.iterations.length; first += size) {
      const rows = run.iterations.slice(first, first + size);
      const row = ["violated", "inconclusive", "held"]
        .map((verdict) => rows.find((each) => verdictOf(each, claim) === verdict))
        .find(Boolean);
      if (!row) continue;
      const verdict = verdictOf(row, claim);
      const cell = Object.assign(document.createElement("button"), { className: verdict, textContent: MARKS[verdict], tabIndex: -1 });
      Object.assign(cell.dataset, { from: rows[0].k, to: rows.at(-1).k });
      cell.title = `Iteration ${row.k}: ${verdict}`;
      cell.addEventListener("click", () => player.go(endOf(run, row.k)));
      cells.push(cell);
    }
    one(".strip", lemma).replaceChildren(...cells);
    const [held, violated, inconclusive] = run.tallies[claim]?.counts ?? [0, 0, 0];
    const count = one(".count", lemma);
    count.textContent = violated ? `Violated in ${violated} of ${held + violated + inconclusive} iterations.` : "";
    lemma.hidden = !run.tallies[claim] && lemma.closest("#repairs") !== null;
  }
}

function showLemmas(run, row) {
  one("#lemmas-when").textContent = row ? `in iteration ${row.k}` : "unchecked: the run ends here";
  for (const lemma of all(".lemma[data-claim]")) {
    const { claim } = lemma.dataset;
    const [verdict, left, right] = row?.lemmas[claim] ?? [];
    const skipped = run.tallies[claim]?.skipped;
    lemma.className = `lemma ${verdict ?? "skipped"}`;
    const relation = { held: "≤", violated: ">", inconclusive: "?" }[verdict];
    const remark = skipped ? `Not checked: ${skipped}.` : verdict === "held" ? "Nothing to compare." : "";
    fill(lemma, { left, relation, right, mark: MARKS[verdict], remark: left ? "" : remark });
    one(".sides", lemma).hidden = !left;
    flag("current", all(".strip button", lemma).filter(({ dataset }) => +dataset.from <= row?.k && row?.k <= +dataset.to), lemma);
  }
  const others = (verdict) => all(`#repairs .lemma.${verdict}`).map((lemma) => lemma.dataset.claim);
  const [held, violated, undecided] = [others("held"), others("violated"), others("inconclusive").length];
  const [, left, right] = row?.lemmas[violated[0]] ?? [];
  const more = violated.length > 1 ? `, and ${violated.length - 1} more` : "";
  fill(one("#others"), { tally: violated.length ? `✗ ${violated[0]} (${left} > ${right})${more}` : `${held.length} held${undecided ? `, ${undecided} undecided` : ""}` });
  one("#others").className = `lemma ${violated.length ? "violated" : ""}`;
  when(one("#others"), { undecided: one("#lemmas .inconclusive") });
}
