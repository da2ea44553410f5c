import { nodeProgram } from "../../languages/javascript.ts";
import type { Program } from "../../languages/language.ts";
import type { ProblemFiles } from "../../staging/contest-code.ts";
import { stageProblems } from "../../staging/problems.ts";
import type { RunEnvironment } from "../environment.ts";
import type { IsolationSettings } from "../isolation/settings.ts";

/** A problem's code: trusted, or a stranger's, which is isolated as a solver is. */
export type ProblemSource =
  | { kind: "trusted"; module: string }
  | { kind: "isolated"; id: string; program: Program; isolationSettings: IsolationSettings };

export type ProblemToRun = ProblemFiles & { id: string; isTrusted: boolean };

/** How a referee worker reaches each problem's code. */
export async function problemSources(
  problems: ProblemToRun[],
  environment: RunEnvironment,
): Promise<ProblemSource[]> {
  const { library, workspace } = environment;
  const staged = await stageProblems(problems, library, workspace);
  return Promise.all(
    problems.map(async ({ id, isTrusted }, i): Promise<ProblemSource> => {
      if (isTrusted) return { kind: "trusted", module: staged[i].module };
      const program = await nodeProgram("runner/problems/server-main", staged[i], workspace);
      return { kind: "isolated", id, program, isolationSettings: await environment.isolationSettings() };
    }),
  );
}
