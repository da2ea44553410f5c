import type { Language } from "./language.ts";
import { findPython } from "./python-interpreter.ts";

export const python: Language = {
  endings: [".py"],
  launch({ manifest, staged: { directory }, workspace, python: command }) {
    const { executable, version, reads, env } = workspace.once(`python ${command}`, () =>
      findPython(command),
    );
    const client = workspace.stageAsset("solver/python/poisk.py");
    const argv = [executable, client, `./${manifest.entry}`];
    return {
      program: { runtime: "other", argv, directory, reads: [client, ...reads], env },
      version: `Python ${version}`,
    };
  },
  template: { manifest: { entry: "solver.py" } },
};
