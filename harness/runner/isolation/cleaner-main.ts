// Outlives the harness, however that ends, just long enough to kill its solvers and clear their files.
import { rmSync } from "node:fs";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { ProcessTree } from "./process-tree.ts";

const [mark, workspace] = process.argv.slice(2);
const leaders = new Set<number>();
for await (const line of createInterface({ input: process.stdin })) {
  const pid = Number(line);
  if (pid > 0) leaders.add(pid);
  else leaders.delete(-pid);
}
const tree = new ProcessTree([...leaders], mark);
for (let tries = 0; tree.kill().length > 0 && tries < 500; tries++) await sleep(10);
rmSync(workspace, { recursive: true, force: true });
