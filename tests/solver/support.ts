import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { ContestResult } from "../../harness/index.ts";
import { HARNESS_ROOT } from "../../harness/util/paths.ts";
import { folderWith, holdIn, pluginFiles } from "../support/harness.ts";
import { need } from "../support/tools.ts";

const client = (path) => readFileSync(join(HARNESS_ROOT, "solver", path), "utf8");
export const C_CLIENT = { "poisk.h": client("c/poisk.h") };
export const FORTRAN_CLIENT = { ...C_CLIENT, "poisk.f90": client("fortran/poisk.f90") };

/** The files of plugins/`name`, with any manifest. */
export function filesOf(name, manifest, files) {
  return {
    [`plugins/${name}/manifest.json`]: { apiVersion: 1, name, version: "1", ...manifest },
    ...Object.fromEntries(Object.entries(files).map(([file, text]) => [`plugins/${name}/${file}`, text])),
  };
}

/** The files of a plugin that the shell command `build` compiles to ./solver. */
export function builtFiles(name, build, files, manifest = {}) {
  return filesOf(name, { build: ["sh", "-c", build], command: ["./solver"], ...manifest }, files);
}

export function fortranFiles(name, source, manifest = {}) {
  const command = `cc -DPOISK_IMPLEMENTATION -x c -c poisk.h -o client.o &&
    gfortran -std=f2008 -Wall -Werror -c poisk.f90 && gfortran -o solver solver.f90 poisk.o client.o`;
  return builtFiles(name, command, { ...FORTRAN_CLIENT, "solver.f90": source }, manifest);
}

/** The files of a Python plugin, from the body of its `solve`. */
export function pythonFiles(name, body, { top = "", ...manifest } = {}) {
  const source = `${top}\ndef solve(oracle, x0, budget, context):\n${body.replace(/^/gm, "    ")}\n`;
  return pluginFiles(name, source, { entry: "solver.py", ...manifest });
}

export function logOf({ directory }, solver, instance = "CB2-n2-v0") {
  const path = join(directory, "logs", solver, `${instance}.log`);
  return existsSync(path) ? readFileSync(path, "utf8") : "";
}

/** One contest for several tests: the first that asks holds it. `base` is the folder of `files`. */
export function sharedContest(tools, config, files) {
  let held: Promise<ContestResult & { base: string }> | undefined;
  return (context) => {
    need(context, ...tools);
    const hold = async (base) => ({ ...(await holdIn(base, config)), base });
    held ??= hold(folderWith(files));
    return held;
  };
}
