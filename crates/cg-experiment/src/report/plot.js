// Okabe and Ito's colours, less yellow. Seven colours and six dashes give 42 different lines.
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#000000", "#cc79a7", "#e69f00", "#56b4e9"];
const DASHES = ["none", "8 4", "2 3", "10 3 2 3", "4 4", "14 4"];
const FRAME = { left: 56, right: 624, top: 12, bottom: 380 };

function shape(tag, attributes, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

function stroke(solver, d) {
  const [colour, dashes] = [COLOURS[solver % COLOURS.length], DASHES[solver % DASHES.length]];
  return shape("path", { class: "curve", stroke: colour, "stroke-dasharray": dashes, d });
}

function ratioTicks(limit) {
  if (limit <= 2.5) return [1, 1.25, 1.5, 1.75, 2, 2.5].filter((tick) => tick <= limit);
  if (limit <= 8) return [1, 1.5, 2, 3, 4, 6, 8].filter((tick) => tick <= limit);
  const stride = Math.ceil(Math.log2(limit) / 9);
  return Array.from({ length: Math.floor(Math.log2(limit) / stride) + 1 }, (_, k) => 2 ** (k * stride));
}

// Draws exact steps on a logarithmic axis that ends at `range`, or else a little past the largest ratio.
function drawPlot(svg, solvers, range, metricTitle) {
  const { left, right, top, bottom } = FRAME;
  const largest = Math.max(1, ...solvers.map(({ curve }) => curve.at(-1)[0]));
  const limit = Number.isFinite(range) ? range : Math.max(2, largest ** 1.05);
  const x = (ratio) => (left + ((right - left) * Math.log(ratio)) / Math.log(limit)).toFixed(2);
  const y = (share) => (bottom - (bottom - top - 8) * share).toFixed(2);
  const label = (text, attributes) => shape("text", { "text-anchor": "middle", ...attributes }, text);
  const curves = solvers.map(({ index, curve }) => {
    const rises = curve.slice(1).filter(([ratio]) => ratio <= limit);
    const moves = rises.map(([ratio, share]) => `H${x(ratio)}V${y(share)}`).join("");
    const path = stroke(index, `M${x(1)} ${y(curve[0][1])}${moves}H${right}`);
    return Object.assign(path, { id: `curve-${index}`, curve });
  });
  svg.setAttribute("aria-label", `Performance profile by ${metricTitle}`);
  svg.replaceChildren(
    ...ratioTicks(limit).flatMap((ratio) => [
      shape("path", { class: "grid", d: `M${x(ratio)} ${top}V${bottom}` }),
      label(ratio, { class: "ratio", x: x(ratio), y: bottom + 18 }),
    ]),
    ...[0, 0.2, 0.4, 0.6, 0.8, 1].flatMap((share) => [
      shape("path", { class: "grid", d: `M${left} ${y(share)}H${right}` }),
      label(share, { class: "share", x: left - 8, y: y(share), dy: 4, "text-anchor": "end" }),
    ]),
    shape("rect", { class: "frame", x: left, y: top, width: right - left, height: bottom - top }),
    label(`τ: ratio to the best, by ${metricTitle} (log scale)`, { x: (left + right) / 2, y: bottom + 42 }),
    label("ρ(τ): share of instances", { transform: `translate(14 ${(top + bottom) / 2}) rotate(-90)` }),
    ...curves,
  );
}

