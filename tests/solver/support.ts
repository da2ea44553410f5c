import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { HARNESS_ROOT } from "../../harness/util/paths.ts";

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

export function logOf({ directory }, solver, instance = "CB2-n2-v0") {
  const path = join(directory, "logs", solver, `${instance}.log`);
  return existsSync(path) ? readFileSync(path, "utf8") : "";
}
