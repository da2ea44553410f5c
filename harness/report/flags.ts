import { PoiskError } from "../contract/errors.ts";

/** Reads "nf=1,ng=3". */
export function parseWeights(list: string): Record<string, number> {
  const weights = list.split(",").map((item): [string, number] => {
    const [, kind, weight] = /^\s*(nf|ng|nc)\s*=\s*(\S+)\s*$/.exec(item) ?? [];
    if (!Number.isFinite(Number(weight))) {
      throw new PoiskError(
        "usage",
        `--weights: cannot read "${item}". Give numbers for nf, ng or nc, such as nf=1,ng=3.`,
      );
    }
    return [kind, Number(weight)];
  });
  return Object.fromEntries(weights);
}

export function parseAccuracy(text: string): number {
  const accuracy = Number(text);
  if (accuracy > 0 && accuracy < Infinity) return accuracy;
  throw new PoiskError("usage", `--accuracy: cannot read "${text}". Give a positive number, such as 1e-2.`);
}
