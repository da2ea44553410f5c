import type { Solve } from "../../contract/solver.ts";

/** Does nothing but call, so that all its method time is the cost of reaching the referee. */
export const solve: Solve = (oracle, x0, budget) => {
  for (let call = 0; call < budget.nf; call++) oracle.value(x0);
};
