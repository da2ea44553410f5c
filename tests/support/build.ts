import { execFileSync } from "node:child_process";

/** The command-line tests run the compiled package, as its users do. */
export default function build(): void {
  execFileSync(process.execPath, ["scripts/build.mjs"], { stdio: "inherit" });
}
