import { execFileSync } from "node:child_process";
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { HARNESS_ROOT } from "../../harness/util/paths.ts";
import { folderWith, holdIn, pluginFiles, runOf, solverFiles } from "../support/harness.ts";
import { need, SYSTEM_PYTHON } from "../support/tools.ts";

// One tour of the whole oracle in each language. Every answer becomes the next point, so equal digests
// mean that every double crossed exactly.
const MANIFEST = {
  needs: ["radius", "optimalValue"],
  handles: ["bounds", "linear", "functional"],
  options: { step: { type: "number", default: 0.1 } },
};
const JS_TOUR = `const x = [...x0], last = oracle.n - 1;
  const put = (value) => { x[0] = Number.isFinite(value) ? value : value > 0 ? 1 : -1; return oracle.value(x); };
  for (const told of [oracle.radius, oracle.optimalValue, budget.nf, budget.tolerance, budget.feasibility, context.options.step]) put(told);
  put(put(1e300)); put(5e-324); put(oracle.subgradient(x)[last]); put(oracle.evaluate(x).g[last]);
  if (oracle.bounds) { put(oracle.bounds.lower[last]); put(oracle.bounds.upper[last]); }
  for (const { a, b } of [...oracle.equalities, ...oracle.inequalities]) { put(a[last]); put(b); }
  if (oracle.m) { put(oracle.constraintValues(x).at(-1)); const { f, g } = oracle.constraints(x).at(-1); put(f); put(g[last]); }
  return x;`;
const PYTHON_TOUR = `import math
def solve(oracle, x0, budget, context):
    x = list(x0)
    def put(value):
        x[0] = value if math.isfinite(value) else math.copysign(1, value)
        return oracle.value(tuple(x))
    for told in oracle.radius, oracle.optimalValue, budget.nf, budget.tolerance, budget.feasibility, context.options["step"]: put(told)
    put(put(1e300)); put(5e-324); put(oracle.subgradient(x)[-1]); put(oracle.evaluate(x)[1][-1])
    if oracle.bounds: put(oracle.bounds.lower[-1]); put(oracle.bounds.upper[-1])
    for a, b in oracle.equalities + oracle.inequalities: put(a[-1]); put(b)
    if oracle.m: put(oracle.constraint_values(x)[-1]); c, g = oracle.constraints(x)[-1]; put(c); put(g[-1])
    print("a print disturbs nothing")
    return x
`;
const C_TOUR = `#include <math.h>
#define POISK_IMPLEMENTATION
#include "poisk.h"
static double x[50], a[50], b[50], c[50], g[2500];
static double put(double value) { x[0] = isfinite(value) ? value : value > 0 ? 1 : -1; return poisk_value(x); }
int main(void) {
  int i, n, m;
  poisk_start(); poisk_x0(x); n = poisk_n(); m = poisk_m();
  put(poisk_radius()); put(poisk_optimal_value()); put(poisk_budget(POISK_NF)); put(poisk_budget(POISK_TOLERANCE));
  put(poisk_budget(POISK_FEASIBILITY)); put(poisk_option("step", 7));
  put(put(1e300)); put(5e-324); poisk_subgradient(x, g); put(g[n - 1]); poisk_evaluate(x, g); put(g[n - 1]);
  if (poisk_bounds(a, b)) { put(a[n - 1]); put(b[n - 1]); }
  for (i = 0; i < poisk_equality_count(); i++) { b[0] = poisk_equality(i, a); put(a[n - 1]); put(b[0]); }
  for (i = 0; i < poisk_inequality_count(); i++) { b[0] = poisk_inequality(i, a); put(a[n - 1]); put(b[0]); }
  if (m) { poisk_constraint_values(x, c); put(c[m - 1]); poisk_constraints(x, c, g); put(c[m - 1]); put(g[m * n - 1]); }
  printf("a print disturbs nothing\\n");
  if (poisk_random() == poisk_random() || poisk_option("ste", 7) != 7) return 1;
  poisk_finish(x);
  return 0;
}
`;
const FORTRAN = `program solver
  use iso_c_binding
  implicit none
  interface
    subroutine poisk_start() bind(C)
    end subroutine
    subroutine poisk_x0(x) bind(C)
      import; real(c_double) :: x(*)
    end subroutine
    real(c_double) function poisk_evaluate(x, g) bind(C)
      import; real(c_double) :: x(*), g(*)
    end function
    subroutine poisk_finish(x) bind(C)
      import; real(c_double) :: x(*)
    end subroutine
  end interface
  real(c_double) :: x(2), g(2), f
  integer :: k
  call poisk_start()
  call poisk_x0(x)
  do k = 1, 400
    f = poisk_evaluate(x, g)
    x = x - 0.5d0 * 0.96d0**k * g / norm2(g)
  end do
  call poisk_finish(x)
end program
`;
const SCIPY = `import numpy as np
from scipy.optimize import minimize
def solve(oracle, x0, budget):
    start = np.array(x0) + 1e-3 * np.random.rand(oracle.n)
    rough = minimize(oracle.evaluate, start, jac=True, method="BFGS").x
    return minimize(oracle.value, rough, method="Nelder-Mead").x
`;

function compiled(directory, name, commands) {
  const folder = join(directory, "plugins", name);
  copyFileSync(join(HARNESS_ROOT, "solver/c/poisk.h"), join(folder, "poisk.h"));
  for (const command of commands) execFileSync("sh", ["-c", command], { cwd: folder });
}
const commandFiles = (name, files, manifest = {}) => ({
  [`plugins/${name}/manifest.json`]: {
    apiVersion: 1,
    name,
    version: "1",
    command: ["./solver"],
    ...manifest,
  },
  ...Object.fromEntries(Object.entries(files).map(([file, text]) => [`plugins/${name}/${file}`, text])),
});

test.for(["process", "sandbox"] as const)(
  "Python, C and C++ see what JavaScript sees, to the bit (%s)",
  async (isolation, context) => {
    need(
      context,
      "Python",
      "a C compiler",
      "a C++ compiler",
      ...(isolation === "sandbox" ? (["bubblewrap"] as const) : []),
    );
    const directory = folderWith({
      ...solverFiles("js", JS_TOUR, MANIFEST),
      ...pluginFiles("python", PYTHON_TOUR, { ...MANIFEST, entry: "solver.py" }),
      ...commandFiles("c", { "solver.c": C_TOUR }, MANIFEST),
      ...commandFiles("cpp", { "solver.cpp": C_TOUR }, MANIFEST),
    });
    compiled(directory, "c", ["cc -std=c99 -Wall -Wextra -pedantic -Werror -o solver solver.c -lm"]);
    compiled(directory, "cpp", ["c++ -std=c++11 -Wall -Wextra -Werror -o solver solver.cpp"]);
    const config = { problems: ["CB2", "PlantedAll", "Transport"], dimensions: [5] };
    const { runs, directory: out } = await holdIn(directory, { ...config, isolation });
    const inThread = await holdIn(directory, { ...config, solvers: ["plugins/js"], isolation: "none" });
    const seen = (all, name) =>
      all
        .filter(({ solver }) => solver === name)
        .map(({ problem, status, digest, stop }) => [problem, status, digest, stop.xError].join())
        .sort();
    expect(inThread.runs.map(({ status }) => status)).toEqual(["finished", "finished", "finished"]);
    for (const name of ["js", "python", "c", "cpp"])
      expect(seen(runs, name)).toEqual(seen(inThread.runs, "js"));
    for (const name of ["python", "c"])
      expect(readFileSync(join(out, `logs/${name}/CB2-n2-v0.log`), "utf8")).toBe(
        "a print disturbs nothing\n",
      );
  },
);

test("Fortran binds the C header", async (context) => {
  need(context, "a C compiler", "a Fortran compiler");
  const directory = folderWith(commandFiles("fortran", { "solver.f90": FORTRAN }));
  compiled(directory, "fortran", [
    "cc -DPOISK_IMPLEMENTATION -x c -c poisk.h -o poisk.o",
    "gfortran -o solver solver.f90 poisk.o",
  ]);
  const { runs } = await holdIn(directory);
  expect(runs[0]).toMatchObject({
    status: "finished",
    stop: { nf: 400, ng: 400 },
    target: expect.any(Object),
  });
});

test("SciPy solves in the sandbox, and repeats itself from a virtual environment inside the contest's folder", async (context) => {
  need(context, "SciPy", "bubblewrap");
  const manifest = { entry: "solver.py" };
  const directory = folderWith({
    ...pluginFiles("scipy", SCIPY, manifest),
    ...pluginFiles("venv-only", "import only_here\nsolve = only_here.solve", manifest),
  });
  execFileSync(SYSTEM_PYTHON, [
    "-m",
    "venv",
    "--without-pip",
    "--system-site-packages",
    join(directory, ".venv"),
  ]);
  const packages = execFileSync(
    join(directory, ".venv/bin/python"),
    ["-c", "import site; print(site.getsitepackages()[0])"],
    { encoding: "utf8" },
  );
  writeFileSync(join(packages.trim(), "only_here.py"), "def solve(oracle, x0, budget): oracle.value(x0)");

  const system = await holdIn(directory, { python: SYSTEM_PYTHON, isolation: "sandbox" });
  const virtual = await holdIn(directory, { python: ".venv/bin/python", isolation: "sandbox" });
  expect(runOf(system.runs, "scipy")).toMatchObject({ status: "finished", target: expect.any(Object) });
  expect(runOf(virtual.runs, "scipy").digest).toBe(runOf(system.runs, "scipy").digest);
  expect(runOf(system.runs, "venv-only").message).toMatch(
    /^ModuleNotFoundError: No module named 'only_here'; install it[^\n]*$/,
  );
  expect(runOf(virtual.runs, "venv-only")).toMatchObject({ status: "finished", stop: { nf: 1 } });
});

test("a missing interpreter or program is named in one line, and the contest goes on", async () => {
  const directory = folderWith({
    ...pluginFiles("py", "", { entry: "solver.py" }),
    ...commandFiles("unbuilt", {}),
    ...solverFiles("js", ""),
  });
  const { contest, runs } = await holdIn(directory, { python: "/no/such/python9", isolation: "process" });
  expect(contest.rejected).toEqual([
    { name: "py", reason: expect.stringMatching(/^the Python interpreter "python9" was not found;[^\n]*$/) },
    { name: "unbuilt", reason: 'command: "./solver" is missing or not executable; build it first' },
  ]);
  expect(runs.map(({ solver }) => solver)).toEqual(["js"]);
});
