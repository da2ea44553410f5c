// Compiles harness/ into dist/, with the files of other languages beside their modules.
import { execFileSync } from "node:child_process";
import { chmodSync, cpSync, rmSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

const typescript = dirname(createRequire(import.meta.url).resolve("typescript/package.json"));
const isAsset = (path) => statSync(path).isDirectory() || /\.(css|html|py|h)$/.test(path);

rmSync("dist", { recursive: true, force: true });
execFileSync(process.execPath, [join(typescript, "bin/tsc"), "-p", "tsconfig.build.json"], {
  stdio: "inherit",
});
cpSync("harness", "dist", { recursive: true, filter: isAsset });
chmodSync("dist/cli/main.js", 0o755);
