import type { ProblemDefinition } from "../contract/problem.ts";
import { deriveSeed } from "../generator/seeds.ts";
import { checkedInstance } from "../generator/validate.ts";
import { messageOf } from "../util/errors.ts";
import { createRandom } from "../util/random.ts";
import { plainLine } from "../util/text.ts";
import { changesPoint, forgetsAnswer, givesNaN, missesOptimum, valueDiffers } from "./problem-answers.ts";
import { beatsOptimum } from "./problem-descent.ts";
import { type Finding, firstFinding, type Probe, probeOf } from "./problem-probe.ts";
import { breaksInequality, slopeDiffers } from "./problem-slopes.ts";
import type { Check } from "./result.ts";

type Inspection = (probe: Probe) => Finding;

const DATA = "the data is valid";

/** What `poisk check` reports of a problem. The points are seeded, so a failure repeats. */
export function checkProblem(definition: ProblemDefinition): Check[] {
  const { convex = false, optimum = "proven" } = definition;
  const sizes = sizesToCheck(definition);
  let probes: Probe[];
  try {
    probes = sizes.map((n) =>
      probeOf(checkedInstance(definition, n), convex, createRandom(deriveSeed("check", definition.id, n))),
    );
  } catch (error) {
    return [{ name: DATA, passed: false, detail: plainLine(messageOf(error)) }];
  }

  const inspections: Record<string, Inspection> = {
    "f at the minimizer is optimalValue": missesOptimum,
    "value agrees with evaluate": valueDiffers,
    "no answer is NaN": givesNaN,
    "x is left unchanged": changesPoint,
    "answers repeat": forgetsAnswer,
    "subgradients match differences": slopeDiffers,
  };
  if (convex || probes.some(({ subjects }) => subjects.length > 1)) {
    inspections["the subgradient inequality holds"] = breaksInequality;
  }
  if (convex || optimum === "proven") inspections["no feasible value is below optimalValue"] = beatsOptimum;

  const covered = `n = ${sizes.join(", ")}`;
  return [
    { name: DATA, passed: true, detail: covered },
    ...Object.entries(inspections).map(([name, inspection]) => {
      const finding = firstFinding(probes, (probe) => inspect(probe, inspection));
      return { name, passed: finding === undefined, detail: finding ?? covered };
    }),
  ];
}

/** The smallest sizes on offer, an odd and an even one among them where any size will do. */
function sizesToCheck({ dimension, minDimension = 1 }: ProblemDefinition): number[] {
  if (dimension === "any") return [minDimension, minDimension + 4, minDimension + 9];
  return [...new Set([dimension].flat())].sort((a, b) => a - b).slice(0, 3);
}

function inspect(probe: Probe, inspection: Inspection): Finding {
  let finding: Finding;
  try {
    finding = inspection(probe);
  } catch (error) {
    finding = messageOf(error);
  }
  return finding && plainLine(`n = ${probe.problem.n}: ${finding}`);
}
