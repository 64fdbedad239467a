// What the other scripts share: the data, and a small SVG chart drawn at the size of its host.
const one = (selector, root = document) => root.querySelector(selector);
const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const DATA = JSON.parse(one("#data").textContent);
const MARKS = { held: "✓", violated: "✗", inconclusive: "?" };
const known = (point) => point.every((value) => value !== null && value !== undefined);

function svgNode(parent, tag, attributes, text) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  if (text !== undefined) node.textContent = text;
  return parent.appendChild(node);
}

function padded(values, share = 0.08) {
  const present = values.filter((value) => known([value]));
  if (!present.length) return [0, 1];
  const [low, high] = [Math.min(...present), Math.max(...present)];
  const margin = high > low ? high * share - low * share : Math.abs(low) / 2 || 1;
  return [low - margin, high + margin];
}

function ticks([low, high], { whole = false, count = 5, label = shortNumber } = {}) {
  const rough = Math.max(high / count - low / count, whole ? 1 : 0);
  const unit = 10 ** Math.floor(Math.log10(rough));
  const step = unit * [1, 2, 5, 10].find((factor) => factor * unit >= rough * 0.8);
  const first = Math.ceil(low / step);
  return Array.from({ length: 2 * count + 1 }, (_, index) => (first + index) * step)
    .filter((value, index, values) => value <= high && value !== values[index - 1])
    .map((value) => [value, label(value)]);
}

function shortNumber(value) {
  const plain = value === 0 || (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e6);
  const rounded = Number(value.toPrecision(6));
  return (plain ? String(rounded) : rounded.toExponential()).replaceAll("-", "−");
}

const powerOfTen = (exponent) =>
  exponent === 0 ? "1" : "10" + String(exponent).replace(/./g, (c) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[c] ?? "⁻");

function chart(host, { x, y, xTicks = ticks(x), yTicks = ticks(y), xName = "", yName = "" }) {
  const em = parseFloat(getComputedStyle(host).fontSize);
  const [width, height] = [host.clientWidth, host.clientHeight];
  const left = em * (0.9 + 0.62 * Math.max(3, ...yTicks.map(([, label]) => label.length)));
  const [w, h] = [Math.max(width - left - em / 2, 1), Math.max(height - em * 2.2, 1)];
  // Far outside the frame, a line's exact end no longer shows.
  const scale = (value, [low, high]) =>
    Math.max(-50, Math.min(50, (value / 2 - low / 2) / (high / 2 - low / 2) || 0));
  const X = (value) => +(scale(value, x) * w).toFixed(1);
  const Y = (value) => +((1 - scale(value, y)) * h).toFixed(1);

  host.replaceChildren();
  const svg = svgNode(host, "svg", { width, height, viewBox: `0 0 ${width} ${height}`, "font-size": em, "aria-hidden": true });
  const axes = svgNode(svg, "g", { transform: `translate(${left} ${em / 2})` });
  const area = svgNode(svgNode(axes, "svg", { width: w, height: h }), "g", {});
  svgNode(axes, "rect", { class: "frame", width: w, height: h });
  const write = (at, text, anchor, kind = "tick") =>
    svgNode(axes, "text", { x: at[0], y: at[1], "text-anchor": anchor, class: kind }, text);

  let taken = -Infinity;
  for (const [value, label] of [...xTicks].sort((a, b) => a[0] - b[0])) {
    svgNode(area, "path", { class: "grid", d: `M${X(value)} 0V${h}` });
    const half = label.length * em * 0.32 + 2;
    if (X(value) - half < taken) continue;
    write([Math.min(X(value), w + em / 2 - half), h + em * 1.25], label, "middle");
    taken = X(value) + half;
  }
  const rows = [];
  for (const [value, label] of yTicks) {
    if (rows.some((row) => Math.abs(row - Y(value)) < em * 1.1)) continue;
    rows.push(Y(value));
    svgNode(area, "path", { class: "grid", d: `M0 ${Y(value)}H${w}` });
    write([-em * 0.4, Y(value) + em * 0.35], label, "end");
  }
  write([w - em * 0.4, h - em * 0.45], xName, "end", "name");
  write([em * 0.4, em * 1.2], yName, "start", "name");

  const size = em * 0.38;
  const shapes = {
    dot: (r) => `m${-r} 0a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`,
    cross: (r) => `m${-r} ${-r}l${2 * r} ${2 * r}m0 ${-2 * r}l${-2 * r} ${2 * r}`,
    bar: (r) => `m${-r * 1.3} 0h${r * 2.6}`,
    square: (r) => `m${-r} ${-r}h${2 * r}v${2 * r}h${-2 * r}z`,
  };
  return {
    // A point with a null in it breaks the line.
    line(points, kind) {
      const pen = (index) => (index && known(points[index - 1]) ? "L" : "M");
      const d = points.map((p, index) => (known(p) ? `${pen(index)}${X(p[0])} ${Y(p[1])}` : ""));
      svgNode(area, "path", { class: `line ${kind}`, d: d.join("") });
    },
    // Through evenly spaced samples of a smooth function.
    curve(points, kind) {
      if (!points.every(known)) return this.line(points, kind);
      const at = (j) => points[Math.max(0, Math.min(j, points.length - 1))];
      const handle = (j, sign) => [X, Y].map((to, axis) => to(at(j)[axis] + (sign * (at(j + 1)[axis] - at(j - 1)[axis])) / 6));
      const d = points.map((p, j) => `${j ? `C${handle(j - 1, 1)} ${handle(j, -1)} ` : "M"}${X(p[0])} ${Y(p[1])}`);
      svgNode(area, "path", { class: `line ${kind}`, d: d.join("") });
    },
    marks(points, shape, kind, factor = 1) {
      const d = points.filter(known).map((p) => `M${X(p[0])} ${Y(p[1])}${shapes[shape](size * factor)}`);
      if (d.length) svgNode(area, "path", { class: `mark ${shape} ${kind}`, d: d.join("") });
    },
    // Shades what lies outside the bounds. An end that has none is null.
    walls([left, right], [bottom, top] = [null, null]) {
      if ([left, right, bottom, top].every((end) => end === null)) return;
      const [x0, x1] = [left === null ? -9 : X(left), right === null ? w + 9 : X(right)];
      const [y0, y1] = [bottom === null ? h + 9 : Y(bottom), top === null ? -9 : Y(top)];
      const inside = `M${x0} ${y0}H${x1}V${y1}H${x0}z`;
      svgNode(area, "path", { class: "outside", d: `M-9 -9H${w + 9}V${h + 9}H-9z${inside}` });
      svgNode(area, "path", { class: "line wall", d: inside });
    },
    label(point, text, lower) {
      write([X(point[0]), Y(point[1]) + lower * em], text, "middle", "name");
    },
  };
}
