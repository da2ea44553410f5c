import type { Entrant } from "../../contract/contest.ts";
import { runKey } from "../../contract/identity.ts";
import type { ProblemEntry } from "../../contract/problem-entry.ts";
import type { Row, RunRecord } from "../../contract/record.ts";
import { callCost } from "../../ranking/costs.ts";
import { costFormula } from "../facts.ts";
import type { PageData, PageRun } from "../page/data.ts";
import { progressOf } from "../progress.ts";
import { type Results, runsOf } from "../results.ts";
import type { Sample } from "../sample.ts";
import { failuresTable, listedRun } from "../tables/runs.ts";
import { compareStages } from "../tables/stages.ts";
import { rounded, stageCharts } from "./chart-data.ts";

function roundedRow(row: Row): Row {
  return Object.fromEntries(
    Object.entries(row).map(([key, value]) => [key, value === undefined ? value : rounded(value)]),
  ) as Row;
}

function pageRuns(results: Results, runs: RunRecord[]): PageRun[] {
  const byKey = new Map(runs.map((run) => [runKey(run), run]));
  const curves = new Map<RunRecord, PageRun["curve"]>();
  for (const points of results.readPoints((key) => byKey.has(key))) {
    const run = byKey.get(points.run);
    if (run === undefined) continue;
    const steps = progressOf(run, points).filter(({ fError }) => Number.isFinite(fError));
    curves.set(
      run,
      steps.map((step) => [
        rounded(callCost(step, results.contest.config)),
        Number(step.fError.toPrecision(2)),
      ]),
    );
  }
  return runs.map((run) => {
    const { stop, target, ...rest } = listedRun(run, results.contest.config);
    return {
      ...rest,
      stop: roundedRow(stop),
      target: target && roundedRow(target),
      curve: curves.get(run) ?? [],
    };
  });
}

function aboutSolver({ manifest, options }: Entrant): string[] {
  const { description, version, authors = [], uses, needs, handles } = manifest;
  const settings = Object.entries(options).map(([name, value]) => `${name} = ${JSON.stringify(value)}`);
  const lists = { By: authors, Uses: [uses], Needs: needs, Handles: handles, "Options:": settings };
  const details = Object.entries(lists).flatMap(([label, items]) =>
    items.length > 0 ? `${label} ${items.join(", ")}.` : [],
  );
  return [...(description ? [description] : []), [`Version ${version}.`, ...details].join(" ")];
}

function aboutProblem({ description, source, convex, optimum }: ProblemEntry): string {
  const traits = `${convex ? "Convex" : "Not known to be convex"}; the optimum is ${optimum === "proven" ? "proven" : "only the best known"}`;
  return [description, traits, source && `Source: ${source}`]
    .flatMap((text) => (text ? text.replace(/\.?$/, ".") : []))
    .join(" ");
}

export function pageData(results: Results, sample: Sample): PageData {
  const { contest, stages, order } = results;
  return {
    solvers: contest.solvers
      .toSorted((a, b) => order.indexOf(a.name) - order.indexOf(b.name))
      .map((entrant) => ({
        name: entrant.name,
        about: aboutSolver(entrant),
        failures: failuresTable(runsOf(stages, entrant.name), sample.failuresEach, contest.config),
      })),
    problems: contest.problems.map((problem) => ({ id: problem.id, about: aboutProblem(problem) })),
    cost: costFormula(contest),
    tolerance: contest.config.tolerance,
    stages: stages.map((stage) => stageCharts(results, stage)),
    comparisons: compareStages(results).solvers,
    runs: pageRuns(results, sample.runs),
  };
}
