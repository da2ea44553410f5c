import type * as PlotLibrary from "@observablehq/plot";
import { shorten } from "../../util/text.ts";
import { formatCount } from "../format.ts";
import type { StageComparison } from "../tables/stages.ts";
import { show } from "./dom.ts";
import { seriesClass } from "./legend.ts";
import { html } from "./markup.ts";
import { strokeOf } from "./palette.ts";

// The page inlines Plot's own browser build, which is quicker than bundling it for every report.
declare const Plot: typeof PlotLibrary;

export interface Point {
  x: number;
  y: number;
  tip: string;
  /** A dot is drawn only where this is given. */
  dot?: "full" | "hollow";
}

export interface LineChart {
  description: string;
  /** Shown in place of a chart with no point. */
  empty: string;
  series: { index: number; points: Point[] }[];
  x: PlotLibrary.ScaleOptions;
  y: PlotLibrary.ScaleOptions;
  steps?: boolean;
  /** The height of a dashed rule. */
  rule?: number;
  height?: number;
}

function formatTick(value: number): string {
  if (value >= 1e6 || value < 1e-3) return value.toExponential(0).replace("+", "");
  return formatCount(value);
}

/** A logarithmic scale over the values, with at most about `most` round ticks. */
export function logScale(label: string, values: number[], most = 7): PlotLibrary.ScaleOptions {
  const low = values.reduce((least, value) => Math.min(least, value), Infinity);
  const high = values.reduce((greatest, value) => Math.max(greatest, value), 2 * low);
  const decades = Math.log10(high) - Math.log10(low);
  const digits = decades < 0.7 ? [1, 1.5, 2, 3, 5, 7] : 3 * decades <= most ? [1, 2, 5] : [1];
  const stride = Math.max(1, Math.ceil(decades / most));
  const ticks: number[] = [];
  for (
    let power = stride * Math.floor(Math.log10(low) / stride);
    power <= Math.log10(high);
    power += stride
  ) {
    ticks.push(
      ...digits.map((digit) => Number(`${digit}e${power}`)).filter((tick) => tick >= low && tick <= high),
    );
  }
  return { type: "log", label, domain: [low, high], ticks, tickFormat: formatTick };
}

export const SHARE_SCALE: PlotLibrary.ScaleOptions = { domain: [0, 1], ticks: 5, tickFormat: ".0%" };

function draw(element: HTMLElement, options: PlotLibrary.PlotOptions): void {
  const style = { fontSize: "12px", fontFamily: "inherit", overflow: "visible" };
  element.replaceChildren(Plot.plot({ width: element.clientWidth, marginBottom: 42, style, ...options }));
}

export function drawLines(element: HTMLElement, chart: LineChart): void {
  const all = chart.series.flatMap(({ points }) => points);
  if (all.length === 0) {
    show(element, html`<p class="empty">${chart.empty}</p>`);
    return;
  }
  // The leaders are drawn last, on top.
  const lines = chart.series.toReversed().flatMap(({ index, points }) => {
    const { colour, dash } = strokeOf(index);
    const shared = { x: "x", y: "y", stroke: colour, className: seriesClass(index) };
    const dots = (kind: Point["dot"], fill: string): PlotLibrary.Markish => {
      const own = points.filter(({ dot }) => dot === kind);
      return own.length > 0 ? Plot.dot(own, { ...shared, fill, r: 3.5 }) : null;
    };
    const curve = chart.steps ? "step-after" : "linear";
    return [
      points.length > 1
        ? Plot.line(points, { ...shared, curve, strokeWidth: 2, strokeDasharray: dash })
        : null,
      dots("full", colour),
      dots("hollow", "var(--card)"),
    ];
  });
  draw(element, {
    ariaLabel: chart.description,
    height: chart.height ?? 330,
    marginTop: 28,
    marginLeft: 54,
    x: { grid: true, labelAnchor: "center", labelArrow: "none", ...chart.x },
    y: { grid: true, labelArrow: "none", insetTop: 4, insetBottom: 4, ...chart.y },
    marks: [
      chart.rule === undefined
        ? null
        : Plot.ruleY([chart.rule], { strokeDasharray: "3 3", strokeOpacity: 0.7 }),
      lines,
      Plot.tip(all, Plot.pointer({ x: "x", y: "y", title: "tip", fill: "var(--card)" })),
    ],
  });
}

/** A line from each solver's stage-one reliability to that in stage two. */
export function drawStages(element: HTMLElement, comparisons: StageComparison[], order: string[]): void {
  const colour = ({ solver }: StageComparison): string => strokeOf(order.indexOf(solver)).colour;
  const label = (name: string): string => shorten(name, element.clientWidth < 480 ? 15 : 26);
  const longest = Math.max(...comparisons.map(({ solver }) => label(solver).length));
  const y = "solver";
  draw(element, {
    ariaLabel: "Each solver's reliability in stage one and in stage two",
    height: 31 * comparisons.length + 62,
    marginLeft: 20 + 7 * longest,
    marginRight: 24,
    color: { type: "identity" },
    x: {
      ...SHARE_SCALE,
      label: "Instances solved",
      labelAnchor: "center",
      labelArrow: "none",
      grid: true,
      inset: 8,
    },
    y: { domain: comparisons.map(({ solver }) => solver), label: null, tickSize: 0, tickFormat: label },
    marks: [
      Plot.link(comparisons, { x1: "one", x2: "two", y, stroke: colour, strokeWidth: 2 }),
      Plot.dot(comparisons, { x: "one", y, r: 7, stroke: colour, fill: "var(--card)" }),
      Plot.dot(comparisons, { x: "two", y, r: 4.5, fill: colour }),
      Plot.text(
        comparisons.filter(({ collapsed }) => collapsed),
        { x: "two", y, text: () => "⚠ collapses", textAnchor: "start", dx: 10, dy: -11 },
      ),
    ],
  });
}
