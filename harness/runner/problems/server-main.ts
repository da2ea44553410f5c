// The main script of a stranger's problem file in its own process: it answers for f and g.
import { pathToFileURL } from "node:url";
import { deserialize, serialize } from "node:v8";
import type { ProblemDefinition } from "../../contract/problem.ts";
import { encodeFrame, FRAME } from "../../contract/protocol.ts";
import { instantiate } from "../../generator/instance.ts";
import { Channel } from "../../solver/javascript/channel.ts";
import { capturePrints } from "../../solver/javascript/load.ts";
import { messageOf } from "../../util/errors.ts";
import type { ProblemRequest } from "./requests.ts";

async function serve(module: string): Promise<void> {
  const channel = new Channel();
  capturePrints(() => {});
  const definition: ProblemDefinition = (await import(pathToFileURL(module).href)).default;
  const sizes = new Map<number, ReturnType<typeof instantiate>>();
  const respond = (request: ProblemRequest): unknown => {
    if (request.type === "describe") return { optimum: definition.optimum };
    const problem = sizes.get(request.n) ?? instantiate(definition, request.n);
    sizes.set(request.n, problem);
    const { x0, minimizer, optimalValue, flatDirections, bounds, equalities, inequalities, constraints } =
      problem;
    if (request.type === "create") {
      return {
        x0,
        minimizer,
        optimalValue,
        flatDirections,
        bounds,
        equalities,
        inequalities,
        m: constraints.length,
      };
    }
    const x = request.x.slice();
    return request.part === undefined ? problem.evaluate(x) : constraints[request.part](x);
  };
  for (;;) {
    const request: ProblemRequest = deserialize(channel.receiveBytes());
    try {
      channel.send(encodeFrame(FRAME.answer, serialize(respond(request))));
    } catch (error) {
      channel.send(encodeFrame(FRAME.failed, Buffer.from(messageOf(error))));
    }
  }
}

serve(process.argv[2]);
