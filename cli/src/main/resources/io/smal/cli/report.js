// Draws each figure from the JSON within it, which Chart.java describes. Users' names are only
// ever set as text.
"use strict";

const number = (value) => {
  const size = Math.abs(value);
  return d3.format(size !== 0 && (size < 1e-3 || size >= 1e6) ? ".3~e" : ",.6~r")(value);
};
const colour = (layer) => (layer.colour < 0 ? "var(--grey)" : `var(--c${layer.colour})`);
const shorten = (name) => (name.length > 22 ? name.slice(0, 21) + "…" : name);
const drawable = (axis, value) => value !== null && (!axis.log || value > 0);

// Each mark tells how far a point reaches along the axes, and draws a layer.
const marks = {
  line: {
    draw(group, layer, x, y) {
      group.append("path")
        .attr("d", d3.line((p) => x(p.x), (p) => y(p.y))(layer.points))
        .attr("fill", "none")
        .attr("stroke", "currentColor")
        .attr("stroke-width", layer.colour < 0 ? 1 : 2)
        .attr("stroke-linejoin", "round");
      if (layer.colour >= 0 && layer.points.length <= 30) marks.dot.draw(group, layer, x, y);
    },
  },
  dot: {
    ys: (p) => [p.y - p.extent, p.y + p.extent, p.y],
    draw(group, layer, x, y) {
      const floor = y.domain()[0];
      group.selectAll().data(layer.points.filter((p) => p.extent > 0)).join("path")
        .attr("d", (p) => `M${x(p.x)},${y(Math.max(floor, p.y - p.extent))}V${y(p.y + p.extent)}`)
        .attr("stroke", "currentColor")
        .attr("stroke-width", 2)
        .attr("opacity", 0.3);
      group.selectAll().data(layer.points).join("circle")
        .attr("transform", (p) => `translate(${x(p.x)},${y(p.y)})`)
        .attr("r", 2.8)
        .attr("opacity", layer.points.length > 100 ? 0.55 : 1);
    },
  },
  bar: {
    xs: (p) => [p.x - p.extent / 2, p.x + p.extent / 2],
    ys: (p) => [0, p.y],
    draw(group, layer, x, y) {
      const width = (p) => Math.max(1.5, x(p.x + p.extent) - x(p.x) - 1);
      group.attr("opacity", layer.name ? 0.7 : 0.9).selectAll().data(layer.points).join("rect")
        .attr("x", (p) => x(p.x) - width(p) / 2)
        .attr("y", (p) => y(Math.max(0, p.y)))
        .attr("width", width)
        .attr("height", (p) => Math.abs(y(p.y) - y(0)))
        .attr("rx", 1.5);
    },
  },
  cell: {
    draw(group, layer, x, y) {
      const scored = layer.points.filter((p) => p.extent !== null);
      const ranks = d3.rank(scored, (p) => p.extent);
      const top = Math.max(1, d3.max(ranks));
      group.selectAll().data(scored).join("rect")
        .attr("x", (p) => x(p.x - 0.48))
        .attr("y", (p) => y(p.y + 0.46))
        .attr("width", x(0.96) - x(0))
        .attr("height", y(0) - y(0.92))
        .attr("rx", 3)
        .attr("opacity", (p, i) => 0.08 + 0.92 * (ranks[i] / top) ** 2);
    },
  },
  ring: {
    draw(group, { name, points: [p] }, x, y) {
      group.attr("transform", `translate(${x(p.x)},${y(p.y)})`);
      group.append("rect").attr("class", "ring")
        .attr("x", -21).attr("y", -9).attr("width", 42).attr("height", 18).attr("rx", 9);
      text(group, name, 0, 4, "middle").attr("class", "label");
    },
  },
  rule: {
    ys: () => [],
    // The first label stands to the left of its line and the next to the right, so none overlap.
    draw(group, { name, points: [p] }, x, y, place) {
      const [bottom, top] = y.range();
      const left = place === 0;
      group.append("path").attr("class", "rule").attr("d", `M${x(p.x)},${top - 16}V${bottom}`);
      text(group, name, x(p.x) + (left ? -5 : 5), top - 7, left ? "end" : "start").attr("class", "label");
    },
  },
};

function text(group, words, x, y, anchor) {
  return group.append("text").attr("x", x).attr("y", y).attr("text-anchor", anchor).text(words);
}

// Returns the scale of an axis, with its ticks as pairs of a value and a label.
function scaleOf(axis, values, range, room) {
  const wanted = Math.max(2, Math.abs(range[1] - range[0]) / room);
  if (axis.names.length > 0) {
    const step = Math.ceil(axis.names.length / (5 * wanted));
    const ticks = axis.names.map((name, i) => [i, shorten(name)]).filter(([i]) => i % step === 0);
    return Object.assign(d3.scaleLinear([-0.5, axis.names.length - 0.5], range), { labels: ticks });
  }
  let [low = 1, high = 1] = d3.extent(values.filter((value) => drawable(axis, value)));
  if (axis.log) {
    const slack = low === high ? 3 : (high / low) ** 0.02;
    [low, high] = [low / slack, high * slack];
  } else {
    const slack = low === high ? Math.abs(low) || 1 : 0.02 * (high - low);
    [low, high] = [low === 0 ? 0 : low - slack, high + slack];
  }
  const scale = (axis.log ? d3.scaleLog : d3.scaleLinear)(axis.reversed ? [high, low] : [low, high], range);
  let ticks = scale.ticks(wanted);
  if (axis.log && high > 8 * low) {
    const leading = high > 300 * low ? /^1e/ : /^[125]e/;
    ticks = ticks.filter((tick) => leading.test(tick.toExponential()));
  }
  return Object.assign(scale, { labels: ticks.map((tick) => [tick, number(tick)]) });
}

function axes(svg, chart, x, y, slanted, height) {
  const [left, right] = x.range();
  const [bottom, top] = y.range();
  for (const [value, label] of y.labels) {
    if (chart.y.names.length === 0) {
      svg.append("path").attr("class", "grid").attr("d", `M${left},${y(value)}H${right}`);
    }
    text(svg, label, left - 8, y(value) + 4, "end");
  }
  for (const [value, label] of x.labels) {
    text(svg, label, 0, 0, slanted ? "end" : "middle")
      .attr("transform", `translate(${x(value)},${bottom + 18}) rotate(${slanted ? -45 : 0})`);
  }
  text(svg, chart.x.label, (left + right) / 2, height - 3, "middle");
  text(svg, chart.y.label, -(top + bottom) / 2, 10, "middle").attr("transform", "rotate(-90)");
}

function followPointer(figure, svg, chart, x, y) {
  const targets = chart.layers
    .filter((layer) => layer.mark !== "rule")
    .flatMap((layer) => layer.points.map((p) => ({ ...p, name: layer.name })));
  const tip = figure.append("div").attr("class", "tip").attr("hidden", true);
  const focus = svg.append("circle").attr("class", "focus");
  svg.on("pointermove", (event) => {
    const [across, down] = d3.pointer(event);
    const p = d3.least(targets, (q) => Math.hypot(x(q.x) - across, y(q.y) - down));
    if (!p) return;
    const [left, top] = d3.pointer(event, figure.node());
    focus.attr("transform", `translate(${x(p.x)},${y(p.y)})`).attr("r", 5);
    tip.attr("hidden", null)
      .text(p.tip || `${p.name ? p.name + ": " : ""}${number(p.y)} at ${number(p.x)}`)
      .style("left", `${left}px`)
      .style("top", `${top - 40}px`)
      .style("transform", `translateX(${(-100 * left) / figure.node().clientWidth}%)`);
  });
  svg.on("pointerleave", () => {
    tip.attr("hidden", true);
    focus.attr("r", 0);
  });
}

function draw(figure) {
  const chart = JSON.parse(figure.select("script").text());
  for (const layer of chart.layers) {
    layer.points = layer.points
      .map(([x, y, extent, tip]) => ({ x, y, extent, tip }))
      .filter((p) => drawable(chart.x, p.x) && (layer.mark === "rule" || drawable(chart.y, p.y)));
  }
  chart.layers = chart.layers.filter((layer) => layer.points.length > 0);
  const reach = (key, own) => chart.layers.flatMap((layer) => layer.points.flatMap(marks[layer.mark][key] ?? own));

  figure.selectAll("svg, .legend, .tip").remove();
  const width = figure.select("figcaption").node().clientWidth;
  const y = scaleOf(chart.y, reach("ys", (p) => p.y), [250, 22], 45);
  const left = (chart.y.label ? 30 : 12) + 7 * (d3.max(y.labels, ([, label]) => label.length) ?? 0);
  const x = scaleOf(chart.x, reach("xs", (p) => p.x), [left, width - 8], 90);
  const longest = 7 * d3.max(x.labels, ([, label]) => label.length);
  const slanted = longest > (width - left) / x.labels.length;
  const height = (chart.x.label ? 292 : 276) + (slanted ? 0.65 * longest : 0);

  const svg = figure.append("svg").attr("viewBox", [0, 0, width, height])
    .attr("role", "img").attr("aria-label", figure.select("h2").text());
  axes(svg, chart, x, y, slanted, height);
  // Grey lines go under the coloured ones.
  const under = (layer) => (layer.mark === "line" && layer.colour < 0 ? 0 : 1);
  for (const layer of d3.sort(chart.layers, under)) {
    const group = svg.append("g").style("color", colour(layer)).attr("fill", "currentColor");
    marks[layer.mark].draw(group, layer, x, y, chart.layers.indexOf(layer));
  }
  const keys = figure.append("div").attr("class", "legend")
    .selectAll().data(chart.layers.filter((layer) => layer.name && layer.colour >= 0)).join("span");
  keys.append("i").style("background", colour);
  keys.append("span").text((layer) => layer.name);
  followPointer(figure, svg, chart, x, y);
}

const drawAll = () => d3.selectAll("figure").each((_, i, nodes) => draw(d3.select(nodes[i])));
drawAll();
addEventListener("resize", drawAll);
