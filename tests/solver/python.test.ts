import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { instanceSeed } from "../../harness/generator/seeds.ts";
import { createPlugin, openContest } from "../../harness/index.ts";
import { folderWith, holdIn, pluginFiles, poisk, runOf } from "../support/harness.ts";
import { need, SYSTEM_PYTHON } from "../support/tools.ts";
import { logOf } from "./support.ts";
import { EVERY_KIND, TOUR_MANIFEST } from "./tours.ts";

function python(name, body, { top = "", ...manifest } = {}) {
  const source = `${top}\ndef solve(oracle, x0, budget, context):\n${body.replace(/^/gm, "    ")}\n`;
  return pluginFiles(name, source, { entry: "solver.py", ...manifest });
}

const hold = (directory, config = {}) =>
  holdIn(directory, { python: SYSTEM_PYTHON, isolation: "process", ...config }, { fresh: true });

/** Gives the folder of the new environment's packages. */
function makeEnvironment(path, interpreter = SYSTEM_PYTHON) {
  execFileSync(interpreter, ["-m", "venv", "--without-pip", path]);
  const question = "import site; print(site.getsitepackages()[0])";
  return execFileSync(join(path, "bin/python"), ["-c", question], { encoding: "utf8" }).trim();
}

test("threads get their own answers, and another process ends the run with one message", async (context) => {
  need(context, "SciPy");
  const top = "import copy, multiprocessing as mp, os, pickle, signal, sys\nfrom concurrent import futures";
  const elsewhere = {
    fork: "if os.fork() == 0: oracle.value(x0)\nos.wait()",
    inherited: "global shared; shared = oracle\nmp.get_context('fork').Pool(2).map(ask, [x0] * 9)",
    pool: "mp.get_context('fork').Pool(1).apply_async(oracle.value, [x0]); signal.pause()",
    spawn: "mp.get_context('spawn').Process(target=oracle.value, args=[x0]).start()",
    wrapped:
      "try: pickle.dumps(oracle)\nexcept TypeError as error: raise RuntimeError('no workers') from error",
  };
  const directory = folderWith({
    ...Object.assign(
      {},
      ...Object.entries(elsewhere).map(([name, body]) =>
        python(name, body, { top: `${top}\ndef ask(x): return shared.value(x)` }),
      ),
    ),
    ...python(
      "threads",
      `sys.setswitchinterval(1e-6)
points = [[k / 64, 1] for k in range(400)]
together = list(futures.ThreadPoolExecutor(8).map(copy.deepcopy(oracle).evaluate, points))
assert together == [oracle.evaluate(x) for x in points]`,
      { top },
    ),
    ...python(
      "helpers",
      `if os.fork() == 0: sys.exit(0)
os.wait()
with mp.get_context('spawn').Pool(1) as pool: oracle.value(pool.map(abs, x0))`,
      { top },
    ),
    ...python(
      "alarm",
      `signal.signal(signal.SIGUSR1, lambda *_: oracle.value(x0))
receive = oracle._channel.receive
oracle._channel.receive = lambda: signal.raise_signal(signal.SIGUSR1) or receive()
oracle.value([0, 0])`,
      { top },
    ),
  });
  const { runs } = await hold(directory);
  for (const name of Object.keys(elsewhere))
    expect(runOf(runs, name), name).toMatchObject({
      status: "crashed",
      stop: { nf: 0 },
      message: expect.stringMatching(/^the oracle cannot be used from a forked process.* Use threads/),
    });
  expect(runOf(runs, "threads")).toMatchObject({ status: "finished", stop: { nf: 800 } });
  expect(runOf(runs, "helpers")).toMatchObject({ status: "finished", stop: { nf: 1 } });
  expect(runOf(runs, "alarm").message).toMatch(/^called the oracle after a signal interrupted/);
});

test("shared memory gives the pipe's answer to every kind of call, and a wrong length stays invalid", async (context) => {
  need(context, "SciPy");
  if (process.platform !== "linux" || process.arch !== "x64") context.skip("Python keeps to the pipe here");
  const body = `calls = [oracle.value, oracle.subgradient, oracle.evaluate, oracle.constraint_values, oracle.constraints,
         lambda x: oracle.smoothed(x, 0.5)]
def tour(): return [call([k, 1 / 3, -k]) for k in range(40) for call in calls]
piped = tour()
assert oracle._channel._page is None
assert tour() == tour() == piped and oracle._channel._page._number > 400
oracle.value(x0[:2])`;
  const directory = folderWith({
    "problems/EveryKind.js": EVERY_KIND,
    ...python("page", body, TOUR_MANIFEST),
  });
  const { runs } = await hold(directory, { problems: ["problems/EveryKind.js"] });
  expect(runs[0]).toMatchObject({ status: "invalid-call", message: "the point has 2 coordinates, not 3" });
});

test("columns, rows and results are points, and anything else is named", async (context) => {
  need(context, "SciPy");
  const numpy = { top: "import numpy as np", arrays: "numpy" };
  const directory = folderWith({
    ...python(
      "shapes",
      `from scipy.optimize import OptimizeResult
same = [x0[:, None], x0[None], np.matrix(x0), np.repeat(x0, 2)[::2], x0.astype(">f8"), [list(x0)],
        [[xi] for xi in x0], iter(x0), OptimizeResult(x=x0)]
assert [oracle.value(x) for x in same] == [oracle.value(x0)] * len(same)
g = oracle.subgradient(x0); g *= 2
return OptimizeResult(x=np.array([[3], [4]]))`,
      numpy,
    ),
    ...python("square", "oracle.evaluate(np.eye(2))", numpy),
    ...python("pair", "return x0, 1.5"),
    ...python("table", "return {0: 1.0, 1: 2.0}"),
    ...python("long", "oracle.value([[1], [2], [3]])"),
    ...python("lists", "x0 - 0.1 * oracle.subgradient(x0)"),
    ...python("unrelated", "len(5)"),
  });
  const { runs, directory: out } = await hold(directory);
  expect(runOf(runs, "shapes")).toMatchObject({ status: "finished", stop: { nf: 10 } });
  expect(readFileSync(join(out, "checkpoints.jsonl"), "utf8")).toContain('"final":[3,4]');
  for (const [name, nf, message] of [
    ["square", 1, "the point has the type ndarray and the shape (2, 2); it must be a vector of 2 numbers"],
    ["pair", 0, "the returned point has the type tuple and the length 2, and holds list, float;"],
    ["table", 0, "the returned point has the type dict"],
    ["long", 1, "the point has 3 coordinates, not 2"],
  ])
    expect(runOf(runs, name)).toMatchObject({
      status: "invalid-call",
      stop: { nf },
      message: expect.stringContaining(message),
    });
  expect(runOf(runs, "lists").message).toMatch(/^TypeError: .*add "arrays": "numpy" to manifest.json$/);
  expect(runOf(runs, "unrelated").message).not.toContain("arrays");
});

test("every generator repeats, wherever NumPy is imported, and the streams of 0.1.0 stay", async (context) => {
  need(context, "SciPy");
  const body = `import random, numpy as np
options, uniform = context
print(uniform(), random.random(), np.random.rand())
fresh = [np.random.default_rng(), np.random.default_rng(), np.random.RandomState(), random.Random()]
draws = [generator.random() for generator in fresh]
assert len(set(draws)) == 4 and np.random.default_rng(1).random() == 0.5118216247002567
for draw in draws: oracle.value([draw, early])`;
  const directory = folderWith({
    ...python("early", body, { top: "from numpy.random import default_rng\nearly = default_rng().random()" }),
    ...python("late", body, { top: "early = 0" }),
  });
  const [first, again, other] = [
    await hold(directory, { seed: "a" }),
    await hold(directory, { seed: "a" }),
    await hold(directory, { seed: "b" }),
  ];
  const released = `import random, sys, numpy
for seed in sys.argv[1:]:
    print(random.Random(int(seed[:32], 16)).random(), random.Random(int(seed[32:], 16)).random(),
          numpy.random.RandomState(int(seed[32:40], 16)).rand())`;
  const names = ["early", "late"];
  const seeds = names.map((name) =>
    instanceSeed("a", ["solver", name], { problem: "CB2", n: 2, variant: 0 }),
  );
  expect(names.map((name) => logOf(first, name)).join("")).toBe(
    execFileSync(SYSTEM_PYTHON, ["-c", released, ...seeds], { encoding: "utf8" }),
  );
  for (const name of names) {
    const { digest } = runOf(first.runs, name);
    expect(runOf(again.runs, name)).toMatchObject({ status: "finished", digest });
    expect(runOf(other.runs, name).digest).not.toBe(digest);
  }
});

test("the sandbox runs a linked interpreter's environment and its editable installs, for one entrant", async (context) => {
  need(context, "SciPy", "bubblewrap");
  const projects = folderWith({
    "flat/by_path/__init__.py": "",
    "flat/.env": "a secret",
    "mapped/code/__init__.py": "",
    "nested/src/by_source/part.py": "",
  });
  const directory = folderWith({
    "own/__init__.py": "",
    "Private.py": "",
    "problems/__init__.py": "",
    "problems/Mine.js": `export default { id: "Mine", dimension: 1, create: () =>
      ({ x0: [1], minimizer: [0], optimalValue: 0, evaluate: ([x]) => ({ f: x * x, g: [2 * x] }) }) };`,
    ...python(
      "editable",
      `import os, installed, by_path, by_finder, by_source.part, own
assert not os.path.exists(by_path.__path__[0] + "/../.env")
for private in "Private.py", "problems": assert not os.path.exists(own.__path__[0] + "/../" + private)
return oracle.value(0.5) * 2`,
    ),
    ...python("hidden", "import Private"),
    ...python("arrays", "", { arrays: "numpy" }),
  });
  mkdirSync(join(projects, "bin"));
  symlinkSync(SYSTEM_PYTHON, join(projects, "bin/python3"));
  const packages = makeEnvironment(join(directory, ".venv"), join(projects, "bin/python3"));
  const files = {
    "installed.py": "",
    "paths.pth": [join(projects, "flat"), join(projects, "nested/src"), directory].join("\n"),
    "finder.pth": "import __editable___mapped_finder",
    "__editable___mapped_finder.py": `import importlib.util, sys
MAPPING = {"by_finder": ${JSON.stringify(join(projects, "mapped/code"))}}
class Finder:
    def find_spec(name, *rest):
        if name in MAPPING: return importlib.util.spec_from_file_location(name, MAPPING[name] + "/__init__.py")
sys.meta_path.append(Finder)`,
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(packages, name), text);

  const own = (name) => ({ use: `plugins/${name}`, python: ".venv/bin/python" });
  const held = await hold(directory, {
    solvers: [...["editable", "hidden", "arrays"].map(own), { use: "plugins/editable", name: "system" }],
    problems: ["problems/Mine.js"],
    isolation: "sandbox",
  });
  expect(runOf(held.runs, "editable"), logOf(held, "editable", "Mine-n1-v0")).toMatchObject({
    status: "finished",
    stop: { nf: 1 },
  });
  expect(runOf(held.runs, "hidden").message).toMatch(
    /No module named 'Private'.* the sandbox hides its folder/,
  );
  expect(runOf(held.runs, "system").message).toMatch(/No module named 'installed'; install it/);
  expect(held.contest.rejected).toEqual([
    {
      name: "arrays",
      reason: expect.stringMatching(/^manifest.json: arrays: .*"python" has no NumPy; install/),
    },
  ]);
});

test("new uses NumPy where the config's interpreter has it, and run --python overrides that one", async (context) => {
  need(context, "SciPy");
  const directory = folderWith();
  makeEnvironment(join(directory, "bare"));
  const arraysOf = async (name, python) => {
    writeFileSync(
      join(directory, "contest.config.json"),
      JSON.stringify({ python, budget: { nf: 9 }, generator: { variants: 0 } }),
    );
    const { folder } = await createPlugin(name, "python", directory);
    return JSON.parse(readFileSync(join(folder, "manifest.json"), "utf8")).arrays;
  };
  expect(await arraysOf("with", SYSTEM_PYTHON)).toBe("numpy");
  expect(await arraysOf("missing", "no-such-python")).toBeUndefined();
  expect(await arraysOf("without", "bare/bin/python")).toBeUndefined();
  const args = ["--solvers", "with,without", "--problems", "CB2", "--out", "held"];
  expect((await poisk(["run", ...args, "--python", SYSTEM_PYTHON], directory)).code).toBe(0);
  const { runs } = await openContest(join(directory, "held"));
  expect(runs.map(({ status, stop }) => [status, stop.nf])).toEqual(Array(2).fill(["finished", 9]));
});
