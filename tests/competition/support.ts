import { join } from "node:path";
import { folderWith, solverFiles } from "../support/harness.ts";

/** A word that only the private problem's file holds. */
export const PRIVATE_WORD = "Unannounced";

export function problemSource(id: string, slope = "Math.sign(xi - 1)"): string {
  return `import { defineProblem } from "poisk";
export default defineProblem({ id: "${id}", convex: true, dimension: 2, create: () => ({
  x0: [3, -2], minimizer: [1, 1], optimalValue: 0,
  evaluate: (x) => ({ f: x.reduce((sum, xi) => sum + Math.abs(xi - 1), 0), g: x.map((xi) => ${slope}) }),
}) });`;
}

/** A competition's folder: by default one baseline on CB2, with one variant. */
export function contestFolder(config: object = {}, files: Record<string, unknown> = {}): string {
  const small = {
    solvers: ["builtin:bfgs"],
    problems: ["CB2"],
    generator: { variants: 1 },
    budget: { nf: 200, ng: 200 },
    tolerance: 0.01,
  };
  return folderWith({
    "contest.config.json": { ...small, ...config },
    "private/Secret.ts": problemSource(PRIVATE_WORD),
    ...files,
  });
}

/** Subgradient steps that shrink by the option `shrink`, from a random first length. `before` runs first. */
export function entryFiles(shrink = 0.9, before = "", manifest: object = {}): Record<string, unknown> {
  const body = `${before}
  let x = x0, step = oracle.radius * (0.5 + context.random() / 10);
  for (let call = 0; call < 150; call++, step *= context.options.shrink) {
    const { g } = oracle.evaluate(x);
    const length = Math.sqrt(g.reduce((sum, gi) => sum + gi * gi, 0));
    if (!(length > 0 && length < Infinity)) return;
    x = x.map((xi, i) => xi - (step * g[i]) / length);
  }`;
  const options = { shrink: { type: "number", default: shrink } };
  return solverFiles("steps", body, { needs: ["radius"], options, ...manifest });
}

export function entryFolder(shrink?: number, before?: string, manifest?: object): string {
  return join(folderWith(entryFiles(shrink, before, manifest)), "plugins/steps");
}
