import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ownPackage } from "../../harness/util/paths.ts";
import { CLI, folderWith, pluginFiles, poisk, solverFiles, start } from "../support/harness.ts";
import { need } from "../support/tools.ts";

const QUICK = ["--solvers", "bfgs,level", "--problems", "CB2,MAXL", "--dimensions", "5"];

test("--version and --help", async () => {
  expect(await poisk(["--version"], folderWith())).toMatchObject({
    code: 0,
    stdout: `${ownPackage().version}\n`,
  });
  const { code, stdout } = await poisk(["--help"], folderWith());
  expect(code).toBe(0);
  for (const command of [
    "run",
    "list",
    "init",
    "new",
    "check",
    "seal",
    "audit",
    "report",
    "export",
    "worker",
  ])
    expect(stdout).toContain(`  ${command} `);
});

test("in an empty folder, results go to stdout and progress to stderr, and BullMQ stays unloaded", async () => {
  const directory = folderWith({
    "spy.cjs": 'process.on("exit", () => console.error("loaded:", Object.keys(require.cache).join()));',
  });
  const { code, stdout, stderr } = await start(
    [process.execPath, "-r", "./spy.cjs", CLI, "run", ...QUICK],
    directory,
  ).ended;
  expect(code).toBe(0);
  expect(stdout).toMatch(/Standings[\s\S]*Table 5/);
  expect(Math.max(...stdout.split("\n").map((line) => line.length))).toBeLessThanOrEqual(100);
  expect(stderr).toMatch(/Stage 1: 4\/4 runs[\s\S]*Stage 2: 8\/8 runs\nThe contest is in reports\/contest-/);
  expect(stderr).toContain("fast-glob");
  expect(stderr).not.toMatch(/bullmq|ioredis/);
});

test("--json prints the ranking and nothing else", async () => {
  const directory = folderWith();
  const { stdout } = await poisk(["run", ...QUICK, "--json", "--out", "о т ч ё т"], directory);
  expect(JSON.parse(stdout)).toMatchObject(
    JSON.parse(readFileSync(join(directory, "о т ч ё т/ranking.json"), "utf8")),
  );
});

test("a terminal gets a progress bar and a short ending, and every table with --tables", async (context) => {
  need(context, "Python");
  const onTerminal = [
    "python3",
    "-c",
    "import pty, sys; pty.spawn(sys.argv[1:])",
    process.execPath,
    CLI,
    "run",
    ...QUICK,
  ];
  const { stdout } = await start(onTerminal, folderWith()).ended;
  expect(stdout).toMatch(
    /Stage 2 █{30} 8\/8 runs[\s\S]* wins\.[\s\S]*Standings[\s\S]*Open seed[\s\S]*report\.html\s*$/,
  );
  expect(stdout).not.toContain("Table 1");
  expect((await start([...onTerminal, "--tables"], folderWith()).ended).stdout).toContain("Table 5");
});

test.each([
  [["run", "--jobs", "0"], "Give a whole number"],
  [["run", "--solvers", "levle"], 'Did you mean "level"?'],
  [["run", "--problems", "papr"], 'Did you mean "paper"?'],
  [["run", "--config", "missing.json"], "Cannot read missing.json: no such file"],
  [["run", ...QUICK, "--out", "file/out"], "Cannot write the output folder file/out"],
  [["run", "--resume"], "--out"],
  [["run", "--seed", "a", "--seed-file", "file"], "cannot be used with"],
  [["run", "--seed-file", "file"], "64 hexadecimal digits"],
  [["audit", "."], "holds no contest.json"],
  [["check", "nowhere"], "does not exist"],
  [["new", "../up"], "use letters"],
  [["rnu"], "Did you mean run?"],
])("poisk %j is bad usage", async (args, message) => {
  const { code, stdout, stderr } = await poisk(args, folderWith({ file: "text" }));
  expect({ code, stdout }).toEqual({ code: 2, stdout: "" });
  expect(stderr).toContain(message);
  expect(stderr).not.toMatch(/^\s+at |Stage 1/m);
});

test("a temporary folder that is missing or full stops the contest, and rejects nobody", async () => {
  const directory = folderWith({
    ...solverFiles("heavy", ""),
    "plugins/heavy/data.bin": Buffer.alloc(1 << 20),
  });
  const args = ["run", "--solvers", "heavy,bfgs", "--problems", "CB2"];
  const full = await start(
    ["sh", "-c", 'ulimit -f 800; exec "$@"', "sh", process.execPath, CLI, ...args],
    directory,
  ).ended;
  for (const ended of [full, await poisk(args, directory, { TMPDIR: join(directory, "missing") })]) {
    expect(ended).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/^poisk: Cannot write to the temporary folder .*TMPDIR\.\n$/),
    });
  }
});

test("a stranger's text cannot steer the terminal", async () => {
  const hostile = "\x1b]0;owned\x07\x1b[2J";
  const directory = folderWith({
    ...solverFiles(
      "loud",
      `console.log(${JSON.stringify(hostile)}); throw new Error(${JSON.stringify(hostile)});`,
      { description: hostile },
    ),
    ...pluginFiles("broken", "", { [hostile]: 1 }),
  });
  for (const args of [
    ["list"],
    ["check", "plugins/loud"],
    ["run", "--solvers", "loud,broken", "--problems", "CB2"],
  ]) {
    const { stdout, stderr } = await poisk(args, directory);
    expect(stdout).toContain("owned");
    expect(stdout + stderr).not.toContain("\x1b");
  }
});
