import { stop } from "esbuild";
import { LIMITS } from "../contract/limits.ts";
import { PoiskError } from "../util/errors.ts";

let turn: Promise<unknown> = Promise.resolve();

/**
 * Compiles a stranger's files within a time limit: an import pattern such as `../../${name}` has esbuild
 * list the whole disk. Only ending esbuild stops that, so such builds take turns and no other is hit.
 */
export function withCompileTimeout<T>(compile: () => Promise<T>): Promise<T> {
  const result = turn.then(
    () =>
      new Promise<T>((resolve, reject) => {
        const timer = setTimeout(() => {
          const reason = `compiling it took over ${LIMITS.compileSeconds} s; import files by literal names`;
          void stop().finally(() => reject(new PoiskError("plugin", reason)));
        }, 1000 * LIMITS.compileSeconds);
        compile()
          .then(resolve, reject)
          .finally(() => clearTimeout(timer));
      }),
  );
  turn = result.catch(() => {});
  return result;
}
