import type { RunEnvironment } from "../environment.ts";
import { idleCosts } from "./measure.ts";
import { IDLE_JAVASCRIPT } from "./solvers.ts";

/** What a call costs an idle JavaScript solver in a process, on average. It also proves the isolation usable. */
export async function measureRoundTrip(environment: RunEnvironment): Promise<number> {
  const { calls, seconds } = (await idleCosts(environment, IDLE_JAVASCRIPT)).callCosts.at(-1) ?? {};
  return calls && seconds ? seconds / calls : 0;
}
