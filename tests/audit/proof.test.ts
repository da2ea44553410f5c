import { execFileSync } from "node:child_process";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { runKey } from "../../harness/contract/identity.ts";
import { auditContest, openContest } from "../../harness/index.ts";
import { sha256 } from "../../harness/util/hash.ts";
import { fixtureCopy, folderWith, holdIn, poisk, solverFiles } from "../support/harness.ts";
import { need } from "../support/tools.ts";
import { tampered } from "./forge.ts";

const said = ({ findings }) => findings.map(({ subject, message }) => `${subject}: ${message}`).join("\n");
const edit = (path, change) => writeFileSync(path, change(readFileSync(path, "utf8")));
const swap = (a, b) => (text) => text.replace(new RegExp(`${a}|${b}`, "g"), (name) => (name === a ? b : a));
/** Makes `idle` calls at random points, and then solves DEM. It never does the same twice. */
const dice = (name, idle) =>
  solverFiles(
    name,
    `for (let i = 0; i < ${idle}; i++) oracle.value([9 + crypto.getRandomValues(new Uint8Array(4)).reduce((a, b) => a / 256 + b), 9]);\r\noracle.value([0, -3]);\n`,
  );
let honest: string;

beforeAll(async () => {
  const directory = folderWith({ ...dice("friend", 500), "plugins/broken/manifest.json": "{" });
  const solvers = ["plugins/*", { use: "builtin:r-algorithm", name: "rival", options: { dilation: 3 } }];
  honest = (await holdIn(directory, { solvers, problems: ["DEM"], isolation: "none" })).directory;
});

/** Strikes out every call of a solver's runs. A run of no call stops at x0, as its first checkpoint does. */
const relabel = (solver, status) => (folder) => {
  const [run] = folder.runs.filter((run) => run.solver === solver);
  const { stored } = folder.at(runKey(run));
  Object.assign(stored, { checkpoints: [], final: [1, 1], returned: false, best: undefined });
  const stop = {
    ...run.stop,
    nf: 0,
    ng: 0,
    fError: 9,
    gradientNorm: Math.sqrt(26),
    xError: Math.sqrt(17),
    seconds: 61,
  };
  Object.assign(run, { status, stop, target: null, digest: sha256("") });
};

describe("the reruns' own results are ranked", () => {
  const rerun = (folder) => auditContest(folder, { rerun: true, isolation: "process" });

  test("and an honest folder passes, with its level, entries, options and rejections", async () => {
    const { code, stdout } = await poisk(["audit", honest, "--rerun", "--isolation", "process"], honest);
    expect([code, stdout.split("\n")[0]]).toEqual([
      0,
      expect.stringMatching(/^The audit passed. Level of proof 3 of 3/),
    ]);
    const { hash } = openContest(honest).contest.solvers[0];
    for (const line of [
      `${hash} friend`,
      "rival: dilation = 3",
      "broken: manifest.json is not valid",
      "report.html is exactly",
    ])
      expect(stdout).toContain(line);
    expect((await auditContest(honest, { rerun: true, solvers: ["rival"] })).level).toBe("records");
  });

  test("so a rival's runs cannot be relabelled", async () => {
    const forged = tampered(honest, relabel("rival", "memory-limit"), true);
    expect(await auditContest(forged)).toMatchObject({
      passed: true,
      level: "records",
      standings: [{ solver: "friend" }, {}],
    });
    expect(said(await rerun(forged))).toBe(
      "friend: its place 1 is not confirmed: by the reruns' own results it takes place 2\n" +
        "rival: its place 2 is not confirmed: by the reruns' own results it takes place 1",
    );
  });

  test("nor kept from stage two, even where that leaves its place as it is", async () => {
    const directory = folderWith(dice("slow", 500));
    const config = {
      solvers: ["plugins/*", "builtin:bfgs"],
      problems: ["DEM"],
      generator: { variants: 1 },
      qualify: 1,
      isolation: "none",
    } as const;
    const drop = (folder) => {
      relabel("slow", "memory-limit")(folder);
      for (const list of [folder.runs, folder.points])
        list.splice(
          list.findIndex((item) => (item.run ?? runKey(item)) === "slow/DEM-n2-v1"),
          1,
        );
    };
    const forged = tampered((await holdIn(directory, config)).directory, drop, true);
    expect(said(await rerun(forged))).toBe(
      "slow: its place 2 is not confirmed: by the reruns' own results it qualifies for stage two",
    );
  });

  test("nor the counts lowered of a friend that does not repeat itself", async () => {
    const lower = ({ at }) => {
      const { run, stored } = at("friend/DEM-n2-v0");
      stored.checkpoints.splice(1, stored.checkpoints.length - 2);
      for (const row of [run.stop, run.target, stored.checkpoints[1]]) row.nf = 2;
    };
    expect(said(await rerun(tampered(honest, lower, true)))).toMatch(/^friend: its place 1 is not confirmed/);
  });

  test("in format 1 too", async () => {
    const cut = ({ runs, at }) => {
      for (const run of runs.filter(({ solver }) => solver === "proximal-bundle")) {
        const { stored } = at(runKey(run));
        Object.assign(stored, { checkpoints: [], returned: false });
        Object.assign(run, {
          status: "memory-limit",
          target: null,
          stop: { ...run.stop, nf: 0, ng: 0 },
          digest: sha256(""),
        });
      }
    };
    const audit = await auditContest(tampered("tests/fixtures/format-1-bundles", cut, true), {
      rerun: true,
      solvers: ["proximal-bundle"],
    });
    expect(said(audit)).toMatch(/^quadratic-bundle: its place 1 is not confirmed/);
  });
});

describe("the reports are held against the records", () => {
  const both = (folder, change) => {
    for (const name of ["report.md", "report.html"]) edit(join(folder, name), change);
    return auditContest(folder);
  };

  test("whole, where this version wrote them", async () => {
    expect(
      said(
        await both(
          tampered(honest, () => {}),
          swap("friend", "rival"),
        ),
      ),
    ).toMatch(
      /^report.md: standings\[0\].solver is "friend".*\nreport.html: standings\[0\].solver is "friend"/,
    );
    expect(
      said(
        await both(
          tampered(honest, () => {}),
          (text) => text.replace("100%", "10%"),
        ),
      ),
    ).toMatch(/^report.md: is not what the records give, from line \d+ on\nreport.html: is not/);
  });

  test("by their winner and standings, where another did", async () => {
    const old = () => fixtureCopy("format-1-bundles");
    expect(said(await both(old(), swap("proximal-bundle", "quadratic-bundle")))).toMatch(
      /^report.md: standings.*\nreport.html: standings/,
    );
    const twice = (text) => `${text}\n**in-python wins.**\n<p class="headline">in-python wins</p>`;
    expect(said(await both(old(), twice))).toBe(
      "report.md: does not have one headline\nreport.html: does not have one headline",
    );
    for (const lie of ["in-python wins", "Nobody wins"])
      expect(said(await both(old(), (text) => text.replaceAll("proximal-bundle wins", lie)))).toMatch(
        /^report.md: its headline is not true.*\nreport.html: its headline is not true/,
      );
  });
});

test("honest folders pass after a trip through git with core.autocrlf=true", async (context) => {
  need(context, "git");
  const [origin, clone] = [folderWith(), folderWith()];
  cpSync(honest, join(origin, "new"), { recursive: true });
  cpSync("tests/fixtures/format-1-bundles", join(origin, "old"), { recursive: true });
  const settings = [
    "core.autocrlf=true",
    "core.safecrlf=false",
    "user.name=test",
    "user.email=test@example.com",
  ];
  const git = (...args) =>
    execFileSync("git", [...settings.flatMap((setting) => ["-c", setting]), ...args], {
      cwd: origin,
      stdio: "pipe",
    });
  git("init");
  git("add", ".");
  git("commit", "-m", "Publish");
  git("clone", ".", clone);
  expect(readFileSync(join(clone, "old/submissions/in-python/solver.py"), "utf8")).toContain("\r\n");
  expect((await auditContest(join(clone, "new"))).findings).toEqual([]);
  expect(
    (await auditContest(join(clone, "old"), { rerun: true, runs: ["quadratic-bundle/Shor-n5-v2"] })).findings,
  ).toEqual([]);
});
