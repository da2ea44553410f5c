import { formatCount, formatError, instanceName } from "../format.ts";
import { twoRowTable } from "../tables/runs.ts";
import type { PageData, PageRun } from "./data.ts";
import { byId, keepDrawn, offer, show } from "./dom.ts";
import { html, tableMarkup } from "./markup.ts";
import { drawLines, type LineChart, logScale, type Point } from "./plots.ts";

/** Errors below this, zero among them, are drawn at it. */
const SMALLEST_ERROR = 1e-12;

function convergenceChart({ cost, tolerance }: PageData, runs: PageRun[], order: string[]): LineChart {
  const floor = Math.min(SMALLEST_ERROR, tolerance);
  const leastCost = Math.min(
    ...runs.flatMap(({ curve }) => curve.find(([spent]) => spent > 0)?.[0] ?? []),
    2,
  );
  const series = runs.map(({ solver, curve }) => ({
    index: order.indexOf(solver),
    points: curve.map(
      ([spent, error], i): Point => ({
        x: Math.max(spent, leastCost),
        y: Math.max(error, floor),
        tip: `${solver}\n${formatError(error)} after ${formatCount(spent)}`,
        dot: i === curve.length - 1 ? "full" : undefined,
      }),
    ),
  }));
  const points = series.flatMap((own) => own.points);
  return {
    description: "Each solver's best error against its cost",
    empty: "No solver put a point that scores.",
    series,
    x: logScale(
      `Cost (${cost})`,
      points.map(({ x }) => x),
    ),
    y: logScale("Best f − f*", [tolerance / 2, 2 * tolerance, ...points.map(({ y }) => y)], 9),
    steps: true,
    rule: tolerance,
    height: 400,
  };
}

function sizeName({ n, variant }: PageRun): string {
  return `n = ${n}, ${variant === 0 ? "as published" : `variant ${variant}`}`;
}

export function enableInstances(data: PageData, order: string[]): void {
  const [problem, size] = ["problem", "size"].map(byId<HTMLSelectElement>);
  const listed = new Set(data.runs.map((run) => run.problem));
  offer(
    problem,
    data.problems.map(({ id }) => id).filter((id) => listed.has(id)),
  );
  const chart = byId("convergence");
  const redraw = keepDrawn(chart, () => {
    const ofProblem = data.runs
      .filter((run) => run.problem === problem.value)
      .sort((a, b) => a.n - b.n || a.variant - b.variant);
    offer(size, [...new Set(ofProblem.map(sizeName))]);
    const runs = ofProblem
      .filter((run) => sizeName(run) === size.value)
      .sort((a, b) => order.indexOf(a.solver) - order.indexOf(b.solver));
    show(byId("about-problem"), html`${data.problems.find(({ id }) => id === problem.value)?.about}`);
    drawLines(chart, convergenceChart(data, runs, order));
    const title = runs.length > 0 ? `Runs on ${instanceName(runs[0])}` : "No run has ended";
    show(byId("instance-runs"), tableMarkup(twoRowTable(title, runs, "Solver"), order, "long"));
  });
  for (const select of [problem, size]) select.addEventListener("change", redraw);
}

export function enableSolvers(data: PageData, order: string[]): void {
  const [solver, outcome] = ["solver", "outcome"].map(byId<HTMLSelectElement>);
  const search = byId<HTMLInputElement>("search");
  offer(solver, order);

  function draw(): void {
    const { name, about, failures } = data.solvers[solver.selectedIndex];
    const matches = (texts: string[]): boolean =>
      texts.join(" ").toLowerCase().includes(search.value.trim().toLowerCase());
    const own = data.runs.filter((run) => run.solver === name);
    const runs = own.filter(
      (run) =>
        matches([instanceName(run), run.ending, run.message ?? ""]) &&
        (outcome.value === "all" || (outcome.value === "solved") === (run.target !== null)),
    );
    const rows = failures.rows.filter((row) => matches(row.map(({ text }) => text)));
    show(byId("about-solver"), ...about.map((line) => html`<p>${line}</p>`));
    show(
      byId("solver-runs"),
      tableMarkup(
        twoRowTable(`Runs of ${name}: ${runs.length} of ${own.length}`, runs, "Instance"),
        order,
        "long",
      ),
    );
    show(
      byId("solver-failures"),
      failures.rows.length === 0
        ? html`<p class="note">${name} has no failures.</p>`
        : tableMarkup({ ...failures, title: `Failures of ${name}`, rows }, order, "long prose"),
    );
  }
  for (const control of [solver, outcome, search]) control.addEventListener("input", draw);
  draw();
}
