import { spawnSync } from "node:child_process";
import { existsSync, realpathSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { z } from "zod";
import { describeSystemError, PoiskError, systemCodeOf } from "../util/errors.ts";

export interface Python {
  executable: string;
  version: string;
  /** The parts of its installation and of its virtual environment. */
  reads: string[];
  env: Record<string, string>;
}

const PROBE = `import json, site, sys
print(json.dumps([sys.executable, sys.prefix, sys.base_prefix, sys.version.split()[0], sys.version_info >= (3, 8), site.ENABLE_USER_SITE and site.getusersitepackages() or ""]))`;
const answerSchema = z.tuple([z.string(), z.string(), z.string(), z.string(), z.boolean(), z.string()]);

/** Asks the interpreter where it lives, which sees through shims and virtual environments. */
export function findPython(command: string): Python {
  const refuse = (reason: string): PoiskError =>
    new PoiskError(
      "plugin",
      `the Python interpreter "${basename(command)}" ${reason}; install Python 3.8 or newer, or set "python" in the config`,
    );
  // From the root, so that no json.py of the current folder is imported.
  const probe = spawnSync(/[/\\]/.test(command) ? resolve(command) : command, ["-E", "-c", PROBE], {
    encoding: "utf8",
    timeout: 30_000,
    cwd: "/",
  });
  if (probe.error)
    throw refuse(
      systemCodeOf(probe.error) === "ENOENT"
        ? "was not found"
        : `does not run (${describeSystemError(probe.error)})`,
    );
  let answer: z.output<typeof answerSchema>;
  try {
    answer = answerSchema.parse(JSON.parse(probe.stdout));
  } catch {
    throw refuse("does not work");
  }
  const [executable, prefix, basePrefix, version, isRecent, userSite] = answer;
  if (!isRecent) throw refuse("is too old");
  // Never a whole prefix: `python -m venv .` makes that the contest's own folder.
  const parts = [basePrefix, prefix].flatMap((root) =>
    ["bin", "lib", "lib64", "pyvenv.cfg"].map((part) => join(root, part)),
  );
  const userPackages = existsSync(userSite) ? [userSite] : [];
  return {
    executable: prefix === basePrefix ? realpathSync(executable) : executable,
    version,
    reads: [...parts, ...userPackages],
    env: {
      PYTHONHASHSEED: "0",
      PYTHONUNBUFFERED: "1",
      PYTHONDONTWRITEBYTECODE: "1",
      PYTHONPATH: userPackages.join(),
    },
  };
}
