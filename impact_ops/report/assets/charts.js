// Draws the charts that charts.py describes. Colours and dashes come from report.css, by each layer's role.
"use strict";

const DAY = 86_400_000;
const NARROW = 500;

function drawChart(figure, width, flatten = 1) {
  const holder = figure.querySelector(".plot");
  const height = flatten * parseFloat(getComputedStyle(holder).getPropertyValue("--height"));
  if (holder.dataset.size === `${width} ${height}`) return;
  holder.dataset.size = `${width} ${height}`;

  const chart = JSON.parse(figure.querySelector("script").textContent);
  const times = Array.from(d3.cumsum(chart.gaps), (steps) => chart.origin + steps * chart.step);
  const x = chart.isDated ? times.map((time) => new Date(time)) : times;
  const ticks = d3.ticks(...chart.limits, Math.max(3, height / 50));
  const writeTick = tickWriter(chart, ticks);
  // A narrow screen shows less of the history, so that the campaign has room.
  const first = width < NARROW ? Math.max(0, chart.start - Math.max(28, 2 * (x.length - chart.start))) : 0;
  const hover = Plot.pointerX({ x, maxRadius: Infinity });

  holder.replaceChildren(
    Plot.plot({
      width,
      height,
      marginTop: 18,
      marginRight: 16,
      marginBottom: 36,
      marginLeft: Math.max(56, 14 + 7 * d3.max(ticks, (tick) => writeTick(tick).length)),
      x: { ...timeAxis(chart, x.slice(first), width), domain: [x[first], x.at(-1)], label: null, inset: 6, tickSize: 4 },
      y: { domain: chart.limits, label: null, ticks, tickFormat: writeTick, tickSize: 0 },
      marks: [
        Plot.gridY(ticks, { className: "grid", strokeOpacity: 1, stroke: "var(--rule)" }),
        chart.start ? startMarks(chart, x) : null,
        leftOutMarks(chart, times),
        chart.cooldown ? cooldownMarks(x.at(-chart.cooldown)) : null,
        chart.isEffect ? Plot.ruleY([0], { stroke: "var(--faint)" }) : null,
        chart.layers.map((layer) => layerMarks(layer, x)),
        Plot.ruleX(times, { ...hover, stroke: "var(--faint)" }),
        Plot.tip(times, {
          ...hover,
          frameAnchor: "top",
          fontSize: 12,
          lineHeight: 1.3,
          lineWidth: width < NARROW ? 15 : 40,
          title: (time, place) => hoverText(chart, time, place, width < NARROW ? "\n" : " "),
        }),
      ],
    }),
  );
}

function timeAxis(chart, x, width) {
  const most = Math.max(2, width / 90);
  if (x.length <= most + 1) return { type: chart.isDated ? "utc" : "linear", ticks: x, tickFormat: (time) => writeTime(chart, +time) };
  if (!chart.isDated) return { ticks: d3.ticks(x[0], x.at(-1), most).filter(Number.isInteger), tickFormat: "d" };
  return { type: "utc", ticks: most };
}

function tickWriter(chart, ticks) {
  const large = d3.max(ticks, Math.abs) >= 1e4 && !chart.isPercent;
  const compact = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 10 });
  return (tick) => (large ? compact.format(tick) : d3.format(chart.isPercent ? "~%" : ",.12~g")(tick));
}

function startMarks(chart, x) {
  const span = [{ first: x[chart.start], last: x.at(-1) }];
  const label = { x: "last", frameAnchor: "top", textAnchor: "end", dy: -14, fill: "var(--muted)" };
  return [
    Plot.rect(span, { x1: "first", x2: "last", fill: "var(--ink)", fillOpacity: 0.045 }),
    Plot.ruleX(span, { x: "first", stroke: "var(--muted)" }),
    Plot.text(span, { ...label, text: () => `Campaign from ${writeTime(chart, +x[chart.start])}` }),
  ];
}

function leftOutMarks(chart, times) {
  const half = (d3.min(d3.pairs(times), ([one, next]) => next - one) ?? 0) / 2;
  const at = (time) => (chart.isDated ? new Date(time) : time);
  const sides = { x1: ({ first }) => at(times[first] - half), x2: ({ last }) => at(times[last] + half) };
  const shade = (isTreated, options) =>
    Plot.rect(chart.leftOut, { ...sides, filter: (one) => one.is_treated === isTreated, fill: "var(--boundary)", clip: "frame", ...options });
  // The estimate goes on without a control, so that is only a strip along the axis.
  const [lowest, highest] = chart.limits;
  const strip = { y1: lowest, y2: lowest + 0.03 * (highest - lowest), fillOpacity: 0.55, className: "control-left-out" };
  return [shade(true, { fillOpacity: 0.16, className: "left-out" }), shade(false, strip)];
}

function cooldownMarks(first) {
  return [
    Plot.ruleX([first], { stroke: "var(--muted)", strokeDasharray: "3 3" }),
    Plot.text([first], { x: (time) => time, text: () => "Cooldown →", frameAnchor: "bottom", textAnchor: "end", dx: -3, dy: -3 }),
  ];
}

function layerMarks({ role, tone, values, lower, upper }, x) {
  const colour = `var(--${tone ?? role})`;
  const line = (y, options) => Plot.line(x, { x, y, stroke: colour, className: role, clip: "frame", ...options });
  // A value between two gaps has no line to lie on.
  const lone = (y) => y.map((value, place) => (y[place - 1] == null && y[place + 1] == null ? value : null));
  if (role === "lift" || role === "drop") {
    const rotate = role === "lift" ? 0 : 180;
    return Plot.dot(x, { x, y: values, symbol: "triangle", rotate, r: 2.6, fill: colour, className: role });
  }
  if (role === "boundary") {
    return [lower, upper].map((y) => [
      line(y, { strokeDasharray: "1 4", strokeWidth: 2 }),
      Plot.tickY(x, { y: lone(y), stroke: colour, strokeDasharray: "1 4", strokeWidth: 2 }),
    ]);
  }
  const band = { x, y1: lower, y2: upper, fill: colour, fillOpacity: 0.16, className: "band", clip: "frame" };
  return [
    lower && Plot.areaY(x, band),
    lower && Plot.ruleX(x, { x, y1: lone(lower), y2: lone(upper), stroke: colour, strokeOpacity: 0.3, strokeWidth: 8, clip: "frame" }),
    line(values, { strokeWidth: 1.6, strokeDasharray: { counterfactual: "4 3", forecast: "6 4" }[role] }),
    Plot.dot(x, { x, y: lone(values), r: 2.5, fill: colour, clip: "frame" }),
  ];
}

function hoverText(chart, time, place, gap) {
  const digits = Math.min(chart.decimals - (chart.isPercent ? 2 : 0), 20);
  const style = chart.isPercent ? { style: "percent", signDisplay: "always" } : {};
  const write = new Intl.NumberFormat("en", { ...style, minimumFractionDigits: digits, maximumFractionDigits: digits }).format;
  const lines = chart.layers.flatMap(({ role, label, values, lower, upper }) => {
    if (role === "forecast" && values[place - 1] == null) return []; // it starts from the last estimate
    const value = values?.[place];
    const bounds = [lower?.[place], upper?.[place]].filter((bound) => bound != null).map(write);
    if (role === "boundary") return bounds.length ? `${label}: ${bounds.join(" and ")}` : [];
    if (value == null) return role === "observed" ? `${label}: no value` : [];
    if (role === "lift" || role === "drop") return label;
    return `${label}: ${write(value)}${bounds.length ? `${gap}(${bounds.join(" to ")})` : ""}`;
  });
  const reasons = chart.leftOut.filter(({ first, last }) => first <= place && place <= last).map(({ text }) => text);
  return [writeTime(chart, time), ...lines, ...reasons].join("\n");
}

function writeTime(chart, time) {
  return chart.isDated ? d3.utcFormat(time % DAY ? "%-d %b %Y %H:%M" : "%-d %b %Y")(time) : String(time);
}
