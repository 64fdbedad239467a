// The path, the search line and the paper's two figures.
function drawPath(host, run, position) {
  const { ground, frames, n } = run;
  const plot = chart(host, { ...ground, xName: n > 1 ? "x₁" : "x", yName: n > 1 ? "x₂" : "f" });
  const along = ([low, high], share) => low + ((high - low) * share) / 1000;
  for (const flat of ground.contours) {
    const points = [];
    for (let j = 0; j < flat.length; j += 2) {
      points.push([along(ground.x, flat[j]), along(ground.y, flat[j + 1])]);
    }
    plot.line(points, "contour");
  }
  plot.line(ground.graph, "f");
  plot.walls(...ground.box);

  const seen = frames.slice(0, position + 1);
  const now = frames[position];
  const path = seen.flatMap((frame) => (frame.end?.x ? [frame.y, frame.end.x] : [frame.y]));
  plot.marks(seen.filter((f) => f.ok === false).map((f) => f.at), "cross", "refused past", 0.6);
  plot.line(path, "path");
  plot.marks(path, "dot", "path", 0.6);
  plot.marks([frames[0].at], "square", "path", 0.8);
  if (position) {
    plot.line([now.y, now.at], "probe");
    plot.marks([now.at], now.ok ? "dot" : "cross", now.ok ? "passed" : "refused");
  }
  plot.marks([now.at], "dot", "ring", 2.2);
  // Where a log departs: the point that the paper would try next, and the one that was logged.
  const marks = position === frames.length - 1 ? Object.entries(run.marks) : [];
  marks.filter(([, point]) => known(point)).forEach(([name, point], index) => {
    plot.marks([point], index ? "square" : "dot", index ? "second" : "promise");
    plot.label(point, name, index ? 1.6 : -0.9);
  });
}

const across = ([low, high], count) =>
  Array.from({ length: count }, (_, j) => low + ((high - low) * j) / (count - 1));

// The height that a trial at t must not exceed: the reference, less γ times the squared distance.
const ceiling = ({ from, bend }, t) => [
  t,
  known([...from, bend, t]) ? from[1] - bend * (t - from[0]) ** 2 : null,
];

function drawCeiling(plot, view, dot, kind) {
  // The new linesearch's curve starts at its last accepted trial, and looks only onward.
  const start = dot.from[0];
  const span = start ? [start, view.x[start > 0 ? 1 : 0]] : view.x;
  plot.line(across(span, 50).map((t) => ceiling(dot, t)), kind);
}

function lineChart(host, view, xTicks) {
  const [low, high] = view.y;
  const yTicks = [[0, "0"], [low, view.ends[0]], [high, view.ends[1]]];
  const y = padded([low, high], 0.16);
  const plot = chart(host, { x: view.x, y, xTicks: [[0, "0"], ...xTicks], yTicks, xName: "step" });
  plot.curve(across(view.inside, view.curve.length).map((t, j) => [t, view.curve[j]]), "f");
  plot.walls(view.inside.map((end, side) => (end === view.x[side] ? null : end)));
  plot.marks([[0, 0]], "square", "path", 0.8);
  return [plot, y];
}

function drawLine(host, run, position) {
  const frame = run.frames[position];
  const view = run.views[frame.view ?? 0];
  if (!view) return host.replaceChildren();
  const dots = position ? view.dots.slice(0, frame.dot + 1) : [];
  const placed = dots.filter((dot) => known([dot.at[0]]));
  const [plot, y] = lineChart(host, view, placed.map((dot) => [dot.at[0], dot.label]));
  const now = dots.at(-1) ?? view.dots[0];
  drawCeiling(plot, view, now, "promise");
  // A value that is not finite is drawn at the edge.
  const at = (dot) => [dot.at[0], dot.at[1] ?? y[dot.ok ? 0 : 1]];
  plot.marks(dots.filter((dot) => dot.ok).map(at), "dot", "passed");
  plot.marks(dots.filter((dot) => !dot.ok).map(at), "cross", "refused");
  if (position) {
    plot.line([at(now), ceiling(now, now.at[0])], "probe");
    plot.marks([at(now)], "dot", "ring", 2.2);
  }
}

function drawFigure(host, view) {
  const [standard, fresh] = view.dots;
  const xTicks = [[fresh.from[0], view.first], [fresh.at[0], fresh.label]];
  const [plot] = lineChart(host, view, xTicks);
  drawCeiling(plot, view, standard, "promise");
  drawCeiling(plot, view, fresh, "second");
  plot.marks([fresh.from], "dot", "passed");
  plot.marks([fresh.at], "dot", "f");
  plot.marks([fresh.at], "dot", "ring", 2.2);
}

function drawFigures() {
  all(".figure .chart").forEach((host, index) => drawFigure(host, DATA.figures[index]));
}
