export { defineConfig } from "./contract/define-config.ts";
export type { ProblemData, ProblemDefinition, ProblemFunction } from "./contract/problem.ts";
export { defineProblem } from "./contract/problem.ts";
