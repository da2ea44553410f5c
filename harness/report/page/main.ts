import { enableCharts } from "./charts.ts";
import type { PageData } from "./data.ts";
import { byId } from "./dom.ts";
import { enableInstances, enableSolvers } from "./explorer.ts";
import { enableLegends } from "./legend.ts";
import { enableSorting } from "./sorting.ts";

/** The fields of a row that may be infinite or NaN, and so arrive as strings. */
const DOUBLES = ["fError", "gradientNorm", "xError", "violation"] as const;

function readData(): PageData {
  const data: PageData = JSON.parse(byId("data").textContent ?? "");
  for (const row of data.runs.flatMap(({ stop, target }) => (target ? [stop, target] : [stop]))) {
    for (const key of DOUBLES) if (row[key] !== undefined) row[key] = Number(row[key]);
  }
  return data;
}

function enableThemes(): void {
  const root = document.documentElement;
  byId("theme").addEventListener("click", () => {
    root.dataset.theme = getComputedStyle(root).colorScheme === "dark" ? "light" : "dark";
  });
}

const data = readData();
const order = data.solvers.map(({ name }) => name);
document.body.classList.add("scripted");
enableThemes();
enableSorting();
enableLegends(order);
enableCharts(data, order);
enableInstances(data, order);
enableSolvers(data, order);
