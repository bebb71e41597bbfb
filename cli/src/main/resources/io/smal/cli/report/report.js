// Draws each figure from the JSON within it, which Chart.java describes. Users' names are only
// ever set as text.
"use strict";

// The room for the label of a rule at the end of its axis.
const RULE_MARGIN = 26;

const number = (value) => {
  const size = Math.abs(value);
  return d3.format(size !== 0 && (size < 1e-3 || size >= 1e6) ? ".3~e" : ",.6~r")(value);
};
const colour = (layer) => (layer.colour < 0 ? "var(--grey)" : `var(--c${layer.colour})`);
const shorten = (name) => (name.length > 22 ? name.slice(0, 21) + "…" : name);
const drawable = (axis, value) => value !== null && (!axis.log || value > 0);

// Each mark tells how far a point reaches along the axes, and draws a layer.
const marks = {
  curve: {
    draw(group, layer, x, y) {
      group.append("path")
        .attr("d", d3.line((p) => x(p.x), (p) => y(p.y))(layer.points))
        .attr("fill", "none")
        .attr("stroke", "currentColor")
        .attr("stroke-width", layer.colour < 0 ? 1 : 2)
        .attr("stroke-linejoin", "round");
    },
  },
  line: {
    draw(group, layer, x, y) {
      marks.curve.draw(group, layer, x, y);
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
        .attr("r", layer.points.length === 1 ? 5 : 2.8)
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
      const cells = shaded(layer);
      boxes(group, cells, x, y).attr("opacity", (p) => p.shade);
      // A score stands upright in a narrow cell, and is left to the pointer in a tiny one.
      const width = x(1) - x(0);
      for (const p of width < 14 ? [] : cells) {
        text(group, p.label, 0, 4, "middle").attr("class", "score")
          .attr("transform", `translate(${x(p.x)},${y(p.y)}) rotate(${width < scoreWidth(cells) ? -90 : 0})`);
      }
    },
    key(entry, layer) {
      const cells = shaded(layer);
      const steps = d3.range(5).map((k) => cells[Math.round(((cells.length - 1) * k) / 4)]);
      entry.attr("class", "scale").append("span").text(layer.name);
      entry.append("span").selectAll().data(d3.union(steps)).join("b").text((p) => p.label)
        .style("background", (p) => `color-mix(in srgb, ${colour(layer)} ${100 * p.shade}%, transparent)`);
    },
  },
  outline: {
    draw(group, layer, x, y) {
      boxes(group, layer.points, x, y).attr("class", `outline ${layer.colour < 0 ? "dashed" : ""}`);
    },
    key(entry, layer) {
      entry.append("i").attr("class", `outline ${layer.colour < 0 ? "dashed" : ""}`);
      entry.append("span").text(layer.name);
    },
  },
  rule: {
    ys: () => [],
    // The first label stands to the left of its line and the next to the right, so none overlap.
    draw(group, { name, points: [p] }, x, y, place) {
      const [bottom, top] = y.range();
      const left = place === 0 || x(p.x) + 7 * name.length > x.range()[1] + RULE_MARGIN + 5;
      group.append("path").attr("class", "rule").attr("d", `M${x(p.x)},${top - 16}V${bottom}`);
      text(group, name, x(p.x) + (left ? -5 : 5), top - 7, left ? "end" : "start").attr("class", "label");
    },
  },
};

// Returns the cells, the best first. Scores crowd near the best and a few lie far
// off, so the shade follows the rank. The labels have the digits that tell the better half apart.
function shaded(layer) {
  const cells = layer.points;
  const ranks = d3.rank(cells, (p) => Math.abs(p.extent - cells[0].extent));
  const last = Math.max(1, d3.max(ranks));
  const [best, middle] = [cells[0].extent, cells[cells.length >> 1].extent];
  const format = d3.format(Math.abs(middle - best) < 0.05 * Math.abs(best) ? ".4~g" : ".3~g");
  return cells.map((p, i) => ({ ...p, label: format(p.extent), shade: 0.05 + 0.6 * (1 - ranks[i] / last) ** 2 }));
}

const scoreWidth = (cells) => 8 + 7 * d3.max(cells, (p) => p.label.length);

function boxes(group, points, x, y) {
  return group.selectAll().data(points).join("rect")
    .attr("x", (p) => x(p.x - 0.5) + 1)
    .attr("y", (p) => y(p.y + 0.5) + 1)
    .attr("width", Math.max(1, x(1) - x(0) - 2))
    .attr("height", Math.max(1, y(0) - y(1) - 2))
    .attr("rx", 3);
}

// A grid grows until each row can hold its scores.
function plotHeight(chart, width) {
  const grid = chart.layers.find((layer) => layer.mark === "cell");
  if (!grid) return 228;
  const needed = scoreWidth(shaded(grid));
  const row = (width - 100) / chart.x.names.length < needed ? needed : 26;
  return Math.max(228, Math.min(1200, row * chart.y.names.length));
}

function legend(figure, layers) {
  const entries = figure.append("div").attr("class", "legend");
  for (const layer of layers) {
    if (marks[layer.mark].key) {
      marks[layer.mark].key(entries.append("span"), layer);
    } else if (layer.name && layer.colour >= 0) {
      const entry = entries.append("span");
      entry.append("i").style("background", colour(layer));
      entry.append("span").text(layer.name);
    }
  }
}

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
      .filter((p) => drawable(chart.x, p.x) && (layer.mark === "rule" || drawable(chart.y, p.y)))
      .filter((p) => layer.mark !== "cell" || p.extent !== null);
  }
  chart.layers = chart.layers.filter((layer) => layer.points.length > 0);
  const reach = (key, own) => chart.layers.flatMap((layer) => layer.points.flatMap(marks[layer.mark][key] ?? own));

  figure.selectAll("svg, .legend, .tip").remove();
  const width = figure.select("figcaption").node().clientWidth;
  const bottom = 22 + plotHeight(chart, width);
  const y = scaleOf(chart.y, reach("ys", (p) => p.y), [bottom, 22], 45);
  const beside = (chart.y.label ? 30 : 12) + 7 * (d3.max(y.labels, ([, label]) => label.length) ?? 0);
  const left = Math.max(beside, 5 * shorten(chart.x.names[0] ?? "").length - 10);
  const right = chart.layers.some((layer) => layer.mark === "rule") ? RULE_MARGIN : 8;
  const x = scaleOf(chart.x, reach("xs", (p) => p.x), [left, width - right], 90);
  const longest = 7 * d3.max(x.labels, ([, label]) => label.length);
  const slanted = longest > (width - left) / x.labels.length;
  const height = bottom + (chart.x.label ? 42 : 26) + (slanted ? 0.65 * longest : 0);

  const svg = figure.append("svg").attr("viewBox", [0, 0, width, height])
    .attr("role", "img").attr("aria-label", figure.select("h2").text());
  axes(svg, chart, x, y, slanted, height);
  // Grey lines go under the coloured ones.
  const under = (layer) => (layer.mark === "line" && layer.colour < 0 ? 0 : 1);
  for (const layer of d3.sort(chart.layers, under)) {
    const group = svg.append("g").style("color", colour(layer)).attr("fill", "currentColor");
    marks[layer.mark].draw(group, layer, x, y, chart.layers.indexOf(layer));
  }
  legend(figure, chart.layers);
  followPointer(figure, svg, chart, x, y);
}

// A table that is too wide for its card becomes a block for each row, in which cells carry their headings.
function fit(table) {
  table.classList.remove("stacked");
  if (table.offsetWidth <= table.parentNode.clientWidth) return;
  table.classList.add("stacked");
  for (const cell of table.querySelectorAll("td")) {
    cell.dataset.heading = table.rows[0].cells[cell.cellIndex].textContent;
  }
}

function drawAll() {
  document.querySelectorAll("figure").forEach((figure) => draw(d3.select(figure)));
  document.querySelectorAll("table").forEach(fit);
}

drawAll();
addEventListener("resize", drawAll);
