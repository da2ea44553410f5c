import type { ChildProcess } from "node:child_process";
import { rmSync } from "node:fs";

/** What the current test file has made and started. */
export const folders: string[] = [];
export const children = new Set<ChildProcess>();

export function clearLeftovers(): void {
  for (const child of children) child.kill("SIGKILL");
  for (const folder of folders.splice(0)) rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
}
