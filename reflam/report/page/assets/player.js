// Plays back a recorded run. It computes no step of LAM.
const player = {
  run: DATA.runs[0],
  position: 0,
  timer: null,

  load(id) {
    this.run = DATA.runs.find((run) => run.id === id);
    const { run } = this;
    one("#choice").value = id;
    one("#slider").max = run.frames.length - 1;
    fill(document, { method: run.method, title: run.title });
    all("[data-run]").forEach((node) => (node.hidden = node.dataset.run !== id));
    all("[data-n]").forEach((node) => (node.hidden = +node.dataset.n !== Math.min(run.n, 3)));
    one("#player").classList.toggle("refuting", Boolean(run.flaw));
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
    showLemmas(run, row, frame);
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
    this.load(id);
    one("#player").scrollIntoView();
    one("#play").focus({ preventScroll: true });
    const { failing } = this.run;
    if (!failing) return;
    if (matchMedia("(prefers-reduced-motion: reduce)").matches) this.go(failing);
    else this.play(failing, Math.min(600, 2500 / failing));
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
};

function onKey(event) {
  if (event.altKey || event.ctrlKey || event.metaKey || event.target.closest("select")) return;
  const box = one("#player").getBoundingClientRect();
  const inView = box.top < innerHeight / 2 && box.bottom > innerHeight / 2;
  const leap = event.shiftKey ? "-iteration" : "";
  const keys = { ArrowLeft: `previous${leap}`, ArrowRight: `next${leap}` };
  // Elsewhere on the page, these keep their usual work.
  if (inView) Object.assign(keys, { Home: "first", End: "last" });
  if (inView && !event.target.closest("button, a, summary")) keys[" "] = "play";
  if (!Object.hasOwn(keys, event.key)) return;
  event.preventDefault();
  ACTIONS[keys[event.key]]();
}

for (const [id, action] of Object.entries(ACTIONS)) one(`#${id}`).addEventListener("click", action);
one("#slider").addEventListener("input", (event) => player.go(+event.target.value));
one("#choice").addEventListener("change", (event) => player.load(event.target.value));
addEventListener("keydown", onKey);
