// Compiles harness/ into dist/, with the files of other languages beside their modules.
import { execFileSync } from "node:child_process";
import { chmodSync, cpSync, readdirSync, rmSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

const typescript = dirname(createRequire(import.meta.url).resolve("typescript/package.json"));
const isAsset = (path) => statSync(path).isDirectory() || /\.(css|html|py|h|m|R|f90)$/.test(path);

rmSync("dist", { recursive: true, force: true });
execFileSync(process.execPath, [join(typescript, "bin/tsc"), "-p", "tsconfig.build.json"], {
  stdio: "inherit",
});
cpSync("harness", "dist", { recursive: true, filter: isAsset });
// A contest archives the source of "poisk/solver".
for (const name of readdirSync("harness/solver").filter((name) => name.endsWith(".ts")))
  cpSync(join("harness/solver", name), join("dist/solver/source", name));
chmodSync("dist/cli/main.js", 0o755);
