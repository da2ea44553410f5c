import { join } from "node:path";
import { expect, test } from "vitest";
import { instanceSeed } from "../../harness/generator/seeds.ts";
import { openContest } from "../../harness/index.ts";
import { folderWith, holdIn, pluginFiles, poisk, solverFiles } from "../support/harness.ts";
import { SYSTEM_PYTHON } from "../support/tools.ts";
import { builtFiles, C_CLIENT, filesOf, fortranFiles, logOf, sharedContest } from "./support.ts";
import * as tours from "./tours.ts";

const { TOUR_MANIFEST } = tours;

const OPENMP = `#define POISK_IMPLEMENTATION
#include "poisk.h"
#include <omp.h>
int main(void) {
  double together[200];
  int threads = 0;
  poisk_start();
  #pragma omp parallel for reduction(max: threads)
  for (int k = 0; k < 200; k++) { together[k] = poisk_value((double[]){k / 8., 1}); threads = omp_get_num_threads(); }
  for (int k = 0; k < 200; k++) if (together[k] != poisk_value((double[]){k / 8., 1})) return 1;
  printf("%d threads", threads);
  poisk_finish(NULL);
}`;
const FORTRAN_LOG = `use poisk
logical :: is_there
integer, allocatable :: words(:)
call poisk_start()
inquire (file='fort.2', exist=is_there)
if (is_there) error stop 'an earlier run left its file'
write (2, *) 'a line of the log'
flush (2)
call random_seed(size=n); allocate (words(n)); call random_seed(get=words)
if (words(1) /= modulo(1103515245_8 * poisk_seed() + 12345, 2_8**31)) error stop 'random_number is not seeded'
call poisk_finish()
end`;

const script = (name, entry, source, more = {}) =>
  pluginFiles(name, source, { ...TOUR_MANIFEST, entry, ...more });
const compiled = (name, compiler, file) =>
  builtFiles(
    name,
    `${compiler} -Wall -Wextra -pedantic -Werror -o solver ${file} -lm`,
    { ...C_CLIENT, [file]: tours.C },
    TOUR_MANIFEST,
  );
const CONFIG = { problems: ["CB2", "problems/EveryKind.js"], python: SYSTEM_PYTHON, seed: "tour" };

const contest = sharedContest(
  ["bubblewrap", "SciPy", "a C compiler", "a C++ compiler", "a Fortran compiler", "Octave", "R"],
  { ...CONFIG, isolation: "sandbox" },
  {
    "problems/EveryKind.js": tours.EVERY_KIND,
    ...solverFiles("js", tours.JAVASCRIPT, TOUR_MANIFEST),
    ...script("python", "solver.py", `VECTOR = "list"\n${tours.PYTHON}`),
    ...script("numpy", "solver.py", `VECTOR = "ndarray"\n${tours.PYTHON}`, { arrays: "numpy" }),
    ...script("octave", "solver.m", tours.OCTAVE),
    ...script("r", "solver.R", tours.R),
    ...compiled("c", "cc -std=c99", "solver.c"),
    ...compiled("cpp", "c++ -std=c++11", "solver.cpp"),
    ...fortranFiles("fortran", tours.FORTRAN, TOUR_MANIFEST),
    ...builtFiles(
      "openmp",
      "cc -fopenmp -o solver solver.c",
      { ...C_CLIENT, "solver.c": OPENMP },
      { env: { OMP_NUM_THREADS: "4" } },
    ),
    ...fortranFiles("logs", FORTRAN_LOG, { handles: TOUR_MANIFEST.handles }),
    ...pluginFiles("common", "exports.solve = (oracle, x0) => { oracle.value(x0); };", {
      entry: "solver.cjs",
    }),
  },
);
const runsOf = ({ runs }, name) =>
  runs.filter(({ solver, status }) => solver === name && status !== "unsupported");

test("every language sees in the sandbox what JavaScript sees in a thread, to the bit", async (context) => {
  const held = await contest(context);
  const inThread = await holdIn(
    held.base,
    { ...CONFIG, solvers: ["plugins/js"], isolation: "none" },
    { fresh: true },
  );
  const seen = (result, name) =>
    runsOf(result, name)
      .map(({ problem, status, message, digest, stop }) =>
        [problem, status, message, digest, stop.xError].join(),
      )
      .sort();
  expect(held.contest.rejected).toEqual([]);
  expect(inThread.runs.map(({ status }) => status)).toEqual(["finished", "finished"]);
  for (const name of ["js", "python", "numpy", "c", "cpp", "fortran", "octave", "r"]) {
    expect(seen(held, name), name).toEqual(seen(inThread, "js"));
    const hello = instanceSeed("tour", ["solver", name], { problem: "CB2", n: 2, variant: 0 });
    const seed = Number.parseInt(hello.slice(-8), 16) >>> 1;
    expect(logOf(held, name), name).toBe(`${seed} ${JSON.stringify(TOUR_MANIFEST.options.word.default)}\n`);
  }
});

test("OpenMP gets its own answers, Fortran writes a log file in each run, and CommonJS runs", async (context) => {
  const held = await contest(context);
  for (const [name, counts] of Object.entries({ openmp: [400], logs: [0, 0], common: [1] }))
    expect(runsOf(held, name), logOf(held, name)).toMatchObject(
      counts.map((nf) => ({ status: "finished", stop: { nf } })),
    );
  expect(logOf(held, "openmp")).toBe("4 threads");
});

test("a missing interpreter or program is named in one line, and the contest goes on", async () => {
  const directory = folderWith({
    ...pluginFiles("py", "", { entry: "solver.py" }),
    ...pluginFiles("octave", "", { entry: "solver.m" }),
    ...pluginFiles("r", "", { entry: "solver.R" }),
    ...filesOf("unbuilt", { command: ["./solver"] }, {}),
    ...solverFiles("js", ""),
    "contest.config.json": { generator: { variants: 0 } },
  });
  const args = ["--solvers", "plugins/*", "--problems", "CB2", "--isolation", "process"];
  await poisk(["run", ...args, "--python", "/no/such/python9", "--out", "held"], directory, {
    PATH: directory,
  });
  const { contest, runs } = await openContest(join(directory, "held"));
  expect(Object.fromEntries(contest.rejected.map(({ name, reason }) => [name, reason]))).toEqual({
    py: expect.stringMatching(/^the Python interpreter "python9" was not found;[^\n]*$/),
    octave: expect.stringMatching(/^Octave \("octave-cli"\) was not found;.* apt install octave$/),
    r: expect.stringMatching(/^R \("Rscript"\) was not found;.* apt install r-base-core$/),
    unbuilt: expect.stringMatching(/^command: ".\/solver" is missing or not executable; build it first/),
  });
  expect(runs.map(({ solver }) => solver)).toEqual(["js"]);
});
