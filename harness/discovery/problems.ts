import { realpathSync, statSync } from "node:fs";
import { join } from "node:path";
import type { Workspace } from "../staging/workspace.ts";
import { PoiskError } from "../util/errors.ts";
import { shownPath } from "../util/paths.ts";
import { suggest } from "../util/suggest.ts";
import {
  bundledProblemFiles,
  type FoundProblem,
  isProblemFile,
  loadProblemFiles,
  problemFilesIn,
} from "./problem-files.ts";
import { matchPaths } from "./solver-folders.ts";

export interface ChosenProblem extends FoundProblem {
  /** The suite through which it entered. */
  suite: string;
}

export interface Catalog {
  problems: FoundProblem[];
  /** The real files of each entry of `problems` that is a path or a glob. */
  patterns: Map<string, string[]>;
}

function filesMatching(pattern: string, base: string): string[] {
  return matchPaths(pattern, base)
    .flatMap((path) => (statSync(path).isDirectory() ? problemFilesIn(path) : [path].filter(isProblemFile)))
    .map((path) => realpathSync(path));
}

/** The bundled problems, those under `base`/problems, and those that the paths among `choices` reach. */
export async function findProblems(
  base: string,
  choices: string[],
  workspace: Workspace,
  choicesBase: string = base,
): Promise<Catalog> {
  const paths = choices.filter((choice) => /[/\\*]|\.(ts|js|mjs)$/.test(choice));
  const patterns = new Map(paths.map((pattern) => [pattern, filesMatching(pattern, choicesBase)]));
  const files = [
    ...bundledProblemFiles(),
    ...problemFilesIn(join(base, "problems")),
    ...[...patterns.values()].flat(),
  ];
  const problems = await loadProblemFiles(files, workspace);
  const byId = new Map<string, string>();
  for (const { definition, file } of problems) {
    const other = byId.get(definition.id.toLowerCase());
    if (other !== undefined) {
      const where = `${shownPath(other)} and ${shownPath(file)}`;
      throw new PoiskError(
        "problem",
        `Duplicate problem id "${definition.id}", in ${where}. Change the id of one.`,
      );
    }
    byId.set(definition.id.toLowerCase(), file);
  }
  return { problems, patterns };
}

function suitesOf({ problems }: Catalog): string[] {
  return [...new Set(problems.flatMap(({ suites }) => suites))];
}

/** A problem that several choices reach enters once, by the first. */
export function chooseProblems(catalog: Catalog, choices: string[], source: string): ChosenProblem[] {
  const { problems, patterns } = catalog;
  const chosen = new Map<string, ChosenProblem>();
  for (const choice of choices) {
    const files = patterns.get(choice);
    const matches = problems.filter(
      ({ definition, suites, file }) =>
        suites.includes(choice) || definition.id === choice || files?.includes(file),
    );
    if (matches.length === 0) {
      const known = [...suitesOf(catalog), ...problems.map(({ definition }) => definition.id)];
      const reason = files
        ? `"${choice}" matches no problem file.`
        : `unknown problem or suite "${choice}". ${suggest(choice, known)}`;
      throw new PoiskError("config", `${source}: ${reason}`);
    }
    for (const problem of matches.filter(({ file }) => !chosen.has(file))) {
      chosen.set(problem.file, {
        ...problem,
        suite: problem.suites.includes(choice) ? choice : problem.suites[0],
      });
    }
  }
  return [...chosen.values()];
}
