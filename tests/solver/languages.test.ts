import { join } from "node:path";
import { expect, test } from "vitest";
import { instanceSeed } from "../../harness/generator/seeds.ts";
import { openContest } from "../../harness/index.ts";
import { folderWith, holdIn, pluginFiles, poisk, runOf, solverFiles } from "../support/harness.ts";
import { need, SYSTEM_PYTHON } from "../support/tools.ts";
import { builtFiles, C_CLIENT, filesOf, fortranFiles, logOf } from "./support.ts";
import * as tours from "./tours.ts";

const { TOUR_MANIFEST } = tours;

test.for(["process", "sandbox"] as const)(
  "every language sees what JavaScript sees, to the bit (%s)",
  async (isolation, context) => {
    need(context, "SciPy", "a C compiler", "a C++ compiler", "a Fortran compiler", "Octave", "R");
    if (isolation === "sandbox") need(context, "bubblewrap");
    const script = (name, entry, source, more = {}) =>
      pluginFiles(name, source, { ...TOUR_MANIFEST, entry, ...more });
    const compiled = (name, compiler, file) =>
      builtFiles(
        name,
        `${compiler} -Wall -Wextra -pedantic -Werror -o solver ${file} -lm`,
        { ...C_CLIENT, [file]: tours.C },
        TOUR_MANIFEST,
      );
    const directory = folderWith({
      "problems/EveryKind.js": tours.EVERY_KIND,
      ...solverFiles("js", tours.JAVASCRIPT, TOUR_MANIFEST),
      ...script("python", "solver.py", `VECTOR = "list"\n${tours.PYTHON}`),
      ...script("numpy", "solver.py", `VECTOR = "ndarray"\n${tours.PYTHON}`, { arrays: "numpy" }),
      ...script("octave", "solver.m", tours.OCTAVE),
      ...script("r", "solver.R", tours.R),
      ...compiled("c", "cc -std=c99", "solver.c"),
      ...compiled("cpp", "c++ -std=c++11", "solver.cpp"),
      ...fortranFiles("fortran", tours.FORTRAN, TOUR_MANIFEST),
    });
    const config = { problems: ["CB2", "problems/EveryKind.js"], python: SYSTEM_PYTHON, seed: "tour" };
    const held = await holdIn(directory, { ...config, isolation });
    const inThread = await holdIn(directory, { ...config, solvers: ["plugins/js"], isolation: "none" });
    const seen = ({ runs }, name) =>
      runs
        .filter(({ solver }) => solver === name)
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
  },
);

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
double precision :: x(5)
call poisk_start()
inquire (file='fort.2', exist=is_there)
if (is_there) error stop 'an earlier run left its file'
write (2, *) 'a line of the log'
flush (2)
call random_number(x)
print *, poisk_value(x)
call poisk_finish()
end`;
const JAVA = `import java.io.*; import java.nio.*;
public class Main {
  public static void main(String[] args) throws IOException {
    File.createTempFile("scratch", null);
    OutputStream out = new FileOutputStream("/dev/fd/4");
    ByteBuffer frames = ByteBuffer.allocate(40).order(ByteOrder.LITTLE_ENDIAN);
    out.write(frames.putInt(6).putInt(0).putInt(1).putInt(16).putDouble(1).putDouble(2).putInt(7).putInt(0).array());
    new FileInputStream("/dev/fd/3").transferTo(OutputStream.nullOutputStream());
  }
}`;
const RAW_R = `out <- file("/dev/fd/4", "wb", raw = TRUE)
writeBin(c(6L, 0L, 1L, 16L), out); writeBin(optim(1:2, function(x) sum(x^2))$par, out); writeBin(c(7L, 0L), out); flush(out)
Sys.sleep(60)`;

test("ordinary programs run in the sandbox: OpenMP, a Fortran log file, Java, Rscript and CommonJS", async (context) => {
  need(context, "bubblewrap", "a C compiler", "a Fortran compiler", "Java", "R");
  const directory = folderWith({
    ...builtFiles(
      "openmp",
      "cc -fopenmp -o solver solver.c",
      { ...C_CLIENT, "solver.c": OPENMP },
      { env: { OMP_NUM_THREADS: "4" } },
    ),
    ...fortranFiles("logs", FORTRAN_LOG),
    ...filesOf("java", { build: ["javac", "Main.java"], command: ["java", "Main"] }, { "Main.java": JAVA }),
    ...filesOf("rscript", { command: ["Rscript", "main.R"] }, { "main.R": RAW_R }),
    ...pluginFiles("common", "exports.solve = (oracle, x0) => { oracle.value(x0); };", {
      entry: "solver.cjs",
    }),
  });
  const held = await holdIn(directory, { isolation: "sandbox" });
  expect(held.contest.rejected).toEqual([]);
  for (const [name, nf] of Object.entries({ openmp: 400, logs: 1, java: 1, rscript: 1, common: 1 }))
    expect(runOf(held.runs, name), logOf(held, name)).toMatchObject({ status: "finished", stop: { nf } });
  expect(logOf(held, "openmp")).toBe("4 threads");
  // Its runs follow each other, and each is made twice: so no file stays, and random_number is seeded.
  expect(await poisk(["check", "plugins/logs", "--isolation", "sandbox"], directory)).toMatchObject({
    code: 0,
  });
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
