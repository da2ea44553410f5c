import type { ContestConfig } from "../contract/config.ts";
import type { Manifest } from "../contract/manifest.ts";
import type { ProblemEntry } from "../contract/problem-entry.ts";
import { withWorkspace } from "../staging/workspace.ts";
import { loadConfig, pythonCommand } from "./config.ts";
import { findProblems } from "./problems.ts";
import { discoverSolvers, type Rejection } from "./solvers.ts";

export interface Listing {
  /** `hash` is that of the entry's files. */
  solvers: (Manifest & { hash: string })[];
  /** Broken entries, and the Python problem files that do not load here. */
  rejected: Rejection[];
  problems: (Pick<
    ProblemEntry,
    "id" | "description" | "convex" | "optimum" | "dimension" | "minDimension"
  > & { suites: string[] })[];
}

/** The config's entrants, and every problem that it could choose. No solver's code runs. */
export function listContest(config?: ContestConfig | string): Promise<Listing> {
  return withWorkspace(async (workspace) => {
    const loaded = await loadConfig(config, process.cwd(), workspace);
    const { submissions, rejected } = await discoverSolvers(loaded, workspace);
    const { base } = loaded;
    const { problems: choices, python, budget } = loaded.config;
    const { problems, rejected: skipped } = await findProblems(
      { base, choices, python: pythonCommand(python, base), seconds: budget.seconds, wantsAll: true },
      workspace,
    );
    return {
      solvers: submissions.map(({ name, manifest, snapshot }) => ({
        ...manifest,
        name,
        hash: snapshot.hash,
      })),
      rejected: [...rejected, ...skipped],
      problems: problems.map(({ id, suites, facts: { source: _source, ...facts } }) => ({
        id,
        suites,
        ...facts,
      })),
    };
  });
}
