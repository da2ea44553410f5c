import { BUILT_BY_MAKE, launchCommand } from "./c.ts";
import type { Language } from "./language.ts";

export const fortran: Language = {
  endings: [],
  launch: launchCommand,
  template: { manifest: BUILT_BY_MAKE, clientFiles: ["solver/fortran/poisk.f90", "solver/c/poisk.h"] },
};
