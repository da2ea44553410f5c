import { execFileSync } from "node:child_process";
import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { HARNESS_ROOT } from "../../harness/util/paths.ts";
import { folderWith, holdIn, runOf, solverFiles } from "../support/harness.ts";
import { need } from "../support/tools.ts";

// On DEM, f(k, 0) = k² for k > 5, so each thread can check its own answers.
const SOURCE = `#define POISK_IMPLEMENTATION
#include "poisk.h"
#include <sys/wait.h>
static void *calls(void *first) {
  double x[2] = {0, 0}, g[2];
  for (int i = 0; i < 400; i++) {
    x[0] = *(double *)first + i;
    if (poisk_evaluate(x, g) != x[0] * x[0] || g[0] != 2 * x[0]) exit(3);
  }
  return NULL;
}
int main(int count, char **mode) {
  double x[2] = {1, 2}, g[2], firsts[] = {10, 1000, 2000, 3000};
  pthread_t threads[4];
  poisk_start();
  if (*mode[count - 1] == 't') {
    for (int i = 0; i < 4; i++) pthread_create(threads + i, NULL, calls, firsts + i);
    for (int i = 0; i < 4; i++) pthread_join(threads[i], NULL);
  } else if (*mode[1] == 'f') {
    calls(firsts);
    if (fork() == 0) poisk_value(x);
    wait(NULL);
  } else {
    x[0] = poisk_smoothed(x, 0.25, g);
    poisk_value(x);
    poisk_value(g);
  }
  poisk_finish(NULL);
}`;
const SMOOTH = `const { f, g } = oracle.smoothed([1, 2], 0.25); oracle.value([f, 2]); oracle.value(g);`;

test("the C client serves threads, refuses a forked process, and makes smoothed calls", async (context) => {
  need(context, "a C compiler");
  const needs = ["smoothing"];
  const modes = ["threads", "fork", "smooth"];
  const manifest = (name) => ({ apiVersion: 1, name, version: "1", command: ["./solver", name], needs });
  const directory = folderWith({
    "solver.c": SOURCE,
    ...solverFiles("js", SMOOTH, { needs }),
    ...Object.fromEntries(modes.map((name) => [`plugins/${name}/manifest.json`, manifest(name)])),
  });
  execFileSync("cc", ["-pthread", `-I${HARNESS_ROOT}/solver/c`, "-o", "solver", "solver.c"], {
    cwd: directory,
  });
  for (const name of modes)
    copyFileSync(join(directory, "solver"), join(directory, `plugins/${name}/solver`));
  const { runs } = await holdIn(directory, { problems: ["DEM"], isolation: "process", budget: { nf: 2000 } });
  expect(runOf(runs, "threads")).toMatchObject({ status: "finished", stop: { nf: 1600 } });
  expect(runOf(runs, "fork")).toMatchObject({ status: "crashed", stop: { nf: 400 } });
  expect(runOf(runs, "fork").message).toContain("forked process. Use threads");
  expect(runOf(runs, "js")).toMatchObject({ status: "finished", stop: { nf: 3, ng: 1 } });
  expect(runOf(runs, "smooth").digest).toBe(runOf(runs, "js").digest);
});
