// The plots of the potentials, the steps and the gradient, with a cursor at the player's iteration.
function iterationChart(host, rows, values, current, logarithmic) {
  const x = padded([0, 1, ...rows.map((row) => row.k + (logarithmic ? 0 : 1))], 0.04);
  let y = padded(values);
  if (logarithmic && y[1] - y[0] < 2) y = [Math.floor(y[0]) - 0.05, Math.ceil(y[1]) + 0.05];
  const yTicks = ticks(y, logarithmic ? { whole: true, label: powerOfTen } : {});
  const plot = chart(host, { x, y, xTicks: ticks(x, { whole: true }), yTicks, xName: "k" });
  if (current >= 0) plot.line([[current, y[0]], [current, y[1]]], "cursor");
  return [plot, y[0] + (y[1] - y[0]) * 0.03];
}

const broken = (row, claim) => verdictOf(row, claim) === "violated";

function drawLevel(host, rows, name, current) {
  if (!rows.length) return explainGap(host);
  const values = rows.flatMap((row) => row[name]);
  const [plot] = iterationChart(host, rows, values, current + 1, false);
  const level = rows.flatMap((row) => [[row.k, row[name][0]], [row.k + 1, row[name][1]]]);
  plot.line(level, "f");
  if (rows.length < 60) plot.marks(level, "dot", "f", 0.5);
  plot.marks(rows.map((row) => [row.k + 1, row[name][2]]), "bar", "promise", rows.length < 60 ? 1 : 0.4);
  const failures = rows.filter((row) => broken(row, `${name}-decrease`));
  plot.marks(failures.map((row) => [row.k + 1, row[name][1]]), "cross", "refused", 0.7);
}

// Each series is [claim, side, style]. The first is what happened, and the others are its bounds.
function drawLogs(host, rows, series, current) {
  const points = ([claim, side]) => rows.map((row) => [row.k, row.logs[claim]?.[side]]);
  const values = series.flatMap(points).map((point) => point[1]);
  if (!rows.some((row) => row.logs[series[0][0]])) return explainGap(host, series[0][0]);
  const [plot, floor] = iterationChart(host, rows, values, current, true);
  for (const each of series) {
    if (each[2] === "f") plot.marks(points(each), "dot", "f", rows.length < 40 ? 0.6 : 0.3);
    else if (rows.length > 1) plot.line(points(each), each[2]);
    else plot.line([-1, 2].map((k) => [k, points(each)[0][1]]), each[2]);
  }
  const failures = points(series[0]).filter((_, j) => series.some(([c]) => broken(rows[j], c)));
  plot.marks(failures.map(([k, value]) => [k, value ?? floor]), "cross", "refused", 0.7);
}

function explainGap(host, claim) {
  const note = document.createElement("p");
  const reason = player.run.tallies[claim]?.skipped ?? "the run has no finished iteration with a value for it";
  note.textContent = `Nothing to plot: ${reason}.`;
  host.replaceChildren(note);
}

function drawBounds(run, current) {
  const rows = run.iterations;
  for (const name of ["phi", "psi"]) {
    const claim = `${name}-decrease`;
    drawLevel(one(`#${name}-level`), rows, name, current);
    drawLogs(one(`#${name}-fall`), rows, [[claim, 1, "f"], [claim, 0, "promise"]], current);
  }
  drawLogs(one("#steps"), rows, [["step", 0, "f"]], current);
  const [printed, sharp] = ["gradient-bound", "gradient-bound-sharp"];
  const series = [[printed, 0, "f"], [printed, 1, "promise"], [sharp, 1, "second"]];
  drawLogs(one("#gradient"), rows, series, current);
}
