// Plays back a recorded run. It computes no step of LAM.
const runNamed = (id) => DATA.runs.find((run) => run.id === id);

const player = {
  run: DATA.runs[0],
  position: 0,
  timer: null,

  load(run) {
    this.run = run;
    one("#slider").max = run.frames.length - 1;
    one("#player").classList.toggle("refuting", Boolean(run.flaw));
    [showHeader, showKnobs, drawStrips, showFalls].forEach((show) => show(run));
    this.drawn = null;
    this.go(0);
  },

  draw() {
    const { run, position } = this;
    const frame = run.frames[position];
    const row = run.iterations.find((each) => each.k === (frame.k ?? 0));
    const failing = position === run.failing;
    one("#slider").value = position;
    one("#counter").textContent = `evaluation ${frame.row} of ${run.rows}`;
    one("#slider").setAttribute("aria-valuetext", one("#counter").textContent);
    one("#player").classList.toggle("failing", failing);
    showStory(run, frame);
    showCode(run, frame, failing);
    showLemmas(run, row);
    drawPath(one("#path"), run, position);
    drawLine(one("#line"), run, position);
    if (this.drawn !== row) drawBounds(run, row?.k);
    this.drawn = row;
  },

  go(position, playing = false) {
    if (!playing) this.pause();
    this.position = Math.max(0, Math.min(position, this.run.frames.length - 1));
    this.draw();
  },

  // To the end of the next or of the previous iteration.
  leap(sign) {
    const ends = this.run.frames.flatMap((frame, index) => (frame.end?.x ? [index] : []));
    const { position } = this;
    this.go(sign > 0 ? (ends.find((e) => e > position) ?? Infinity) : (ends.findLast((e) => e < position) ?? 0));
  },

  play(until = this.run.frames.length - 1, delay = 800) {
    this.go(this.position >= until ? 0 : this.position);
    one("#play").setAttribute("aria-pressed", true);
    this.timer = setInterval(() => this.go(this.position + 1, this.position + 1 < until), delay);
  },

  pause() {
    clearInterval(this.timer);
    this.timer = null;
    one("#play").setAttribute("aria-pressed", false);
  },

  // Show a run from its start. A counterexample plays on to the place where its claim fails.
  present(id) {
    this.load(runNamed(id));
    this.bringIntoView();
    const { failing } = this.run;
    if (!failing) return;
    if (matchMedia("(prefers-reduced-motion: reduce)").matches) this.go(failing);
    else this.play(failing, Math.min(600, 2500 / failing));
  },

  showViolation(run, claims = newsIn(run).length ? newsIn(run) : violatedIn(run)) {
    this.load(run);
    this.go(firstViolation(run, claims) ?? Infinity);
    this.bringIntoView();
  },

  bringIntoView() {
    scrollTo(0, 0);
    if (one(".stage").getBoundingClientRect().bottom > innerHeight + 8) one("#player").scrollIntoView();
    one("#play").focus({ preventScroll: true });
  },
};

const ACTIONS = {
  first: () => player.go(0),
  "previous-iteration": () => player.leap(-1),
  previous: () => player.go(player.position - 1),
  play: () => (player.timer ? player.pause() : player.play()),
  next: () => player.go(player.position + 1),
  "next-iteration": () => player.leap(1),
  last: () => player.go(Infinity),
  "to-violation": () => (player.run.flaw ? player.go(player.run.failing) : player.showViolation(player.run)),
};

// Space keeps its usual work on a control that was reached with Tab, and on no other.
let tabbed = false;

function actionOf(event) {
  if (event.altKey || event.ctrlKey || event.metaKey) return undefined;
  const box = one("#player").getBoundingClientRect();
  const inView = box.top < innerHeight * 0.8 && box.bottom > innerHeight / 3;
  const leap = event.shiftKey ? "-iteration" : "";
  const keys = new Map([["ArrowLeft", `previous${leap}`], ["ArrowRight", `next${leap}`]]);
  // Elsewhere on the page, these keep their usual work.
  if (inView) keys.set("Home", "first").set("End", "last");
  if (inView && !(tabbed && event.target.closest("button, select, summary"))) keys.set(" ", "play");
  return ACTIONS[keys.get(event.key)];
}

for (const [id, action] of Object.entries(ACTIONS)) one(`#${id}`).addEventListener("click", action);
one("#slider").addEventListener("input", (event) => player.go(+event.target.value));
one("#choice").addEventListener("change", (event) => player.load(runNamed(event.target.value)));
addEventListener("pointerdown", () => (tabbed = false));
addEventListener("keydown", (event) => {
  tabbed ||= event.key === "Tab";
  const action = actionOf(event);
  if (!action) return;
  event.preventDefault();
  action();
});
// Some browsers press a button as Space comes up.
addEventListener("keyup", (event) => actionOf(event) && event.preventDefault());
