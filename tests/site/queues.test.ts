import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { beforeEach, expect, onTestFinished, test } from "vitest";
import { Competition } from "../../harness/competition/state.ts";
import { Uploads } from "../../harness/competition/uploads.ts";
import { openContest, serveCompetition } from "../../harness/index.ts";
import { Turns } from "../../harness/site/work/turns.ts";
import { sha256 } from "../../harness/util/hash.ts";
import { createRandom } from "../../harness/util/random.ts";
import { entryFolder } from "../competition/support.ts";
import { folderWith, start, startPoisk, until } from "../support/harness.ts";
import { need } from "../support/tools.ts";
import { api, startSite, untilSite, withTeams, zipOf } from "./support.ts";

beforeEach((context) => need(context, "bubblewrap"));

/** The whole lines of a file that may not exist yet. */
function wholeLines(path) {
  return existsSync(path) ? readFileSync(path, "utf8").split("\n").slice(0, -1) : [];
}

/** Accepts an entry without the time that its check takes. */
async function accept(competition, team, { bytes, hash }) {
  const uploads = new Uploads(competition);
  await uploads.settle((await uploads.add(team, bytes)).number, { hash, checks: [] });
}

test("kill -9 at 20 random moments loses no acknowledged entry, and practice goes on", {
  timeout: 900_000,
}, async () => {
  const teams = ["a", "b", "c"];
  const { directory, competition, tokens } = await withTeams(["first", ...teams], {
    solvers: ["plugins/*"],
    generator: { variants: 7 },
  });
  const zip = await zipOf(entryFolder());
  await accept(competition, "first", zip);
  const random = createRandom(sha256(process.env.POISK_TEST_SEED ?? "1994"));
  const landed = () => wholeLines(competition.path("site/practice/1/runs.jsonl"));
  const logged = () => wholeLines(competition.path("entries.jsonl"));
  const acknowledged = new Map();
  const receipts = new Map();
  const landedAtKills = [];

  for (let kill = 0; kill < 20; kill++) {
    const { url, child, ended } = await startSite(directory);
    const team = teams[kill % teams.length];
    // Some kills wait for a run or an acceptance, so that they meet those on a slow machine too.
    const awaited = { 1: landed, 3: landed, 7: logged, 14: logged }[kill];
    // Most uploads are no whole zip, which is stored like any other but is quick to check.
    const isWhole = awaited === logged;
    const uploading = api(url, tokens[team], "entries", isWhole ? zip.bytes : "PK").then(
      ({ upload, receivedAt }) =>
        acknowledged.set(upload, { team, receivedAt, status: isWhole ? "accepted" : "rejected" }),
      () => {},
    );
    if (awaited) {
      const before = awaited().length;
      await until(() => awaited().length > before || (awaited === landed && before === 8), "progress");
    } else if (random() < 0.5) await uploading;
    for (const [upload, { team, status }] of acknowledged) {
      const receipt = status === "accepted" && (await api(url, tokens[team], `entries/${upload}`)).receipt;
      if (receipt) receipts.set(upload, receipt);
    }
    await sleep(100 * random() * random());
    child.kill("SIGKILL");
    await Promise.all([ended, uploading]);
    landedAtKills.push(landed());
  }

  const { url, output } = await startSite(directory);
  expect(acknowledged.size).toBeGreaterThan(5);
  for (const [upload, { team, ...expected }] of acknowledged) {
    const status = () => api(url, tokens[team], `entries/${upload}`);
    await untilSite(async () => /ed$/.test((await status()).status), "the checks");
    expect(await status()).toMatchObject({
      ...expected,
      ...(receipts.has(upload) && { receipt: receipts.get(upload) }),
    });
  }
  expect(new Competition(directory).log().receipts.map(({ team }) => team)).toEqual(["first", "b", "c"]);
  await untilSite(
    async () => (await (await fetch(url)).text()).match(/scope="row"/g)?.length === 3,
    "the leaderboard",
  );
  // A run that was made again would have other times.
  expect(landed()).toHaveLength(8);
  expect(landedAtKills.some(({ length }) => length > 0 && length < 8)).toBe(true);
  for (const lines of landedAtKills) expect(landed().slice(0, lines.length)).toEqual(lines);
  expect(output.stderr).not.toMatch(/failed/);
});

test("a slow entry gives way, and with --redis the workers do the runs", {
  timeout: 400_000,
}, async (context) => {
  need(context, "Redis");
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await new Promise((done) => probe.close(done));
  const server = start(
    ["redis-server", "--port", String(port), "--bind", "127.0.0.1", "--save", ""],
    folderWith(),
  );
  await until(() => server.output.stdout.includes("Ready to accept"), "Redis");
  const redis = `redis://127.0.0.1:${port}`;
  startPoisk(["worker", "--redis", redis, "--name", "far", "--jobs", "2"], folderWith());

  const { directory, competition, tokens } = await withTeams(["slow", "quick"], { solvers: ["plugins/*"] });
  const zip = await zipOf(entryFolder());
  for (const team of ["slow", "slow", "quick"]) await accept(competition, team, zip);
  const site = await serveCompetition({ directory, port: 0, redis, limits: { turnSeconds: 0.001 } });
  onTestFinished(() => site.close());
  const practice = async (team, upload) => (await api(site.url, tokens[team], `entries/${upload}`)).practice;
  await untilSite(async () => (await practice("quick", 3)).state === "running", "the second team's turn");
  expect(await practice("slow", 2)).toMatchObject({
    state: "waiting",
    progress: { stage: 1, done: 1, total: 1 },
  });
  await untilSite(async () => (await practice("quick", 3)).state === "done", "the end of practice");
  expect(await practice("slow", 1)).toEqual({ state: "replaced" });
  const { runs, contest } = openContest(competition.path("site/practice/3"));
  expect(runs.map(({ solver, machine }) => `${solver} ${machine}`)).toEqual(["quick far", "quick far"]);
  expect(contest.config.ranking).toBe("independent");
});

test("an entry whose check keeps crashing is rejected, so that entries can close", async () => {
  const { directory, tokens } = await withTeams(["ann"], { solvers: ["plugins/*"] });
  const { url, child, output } = await startSite(directory);
  await api(url, tokens.ann, "entries", (await zipOf(entryFolder())).bytes);
  const killed = new Set();
  await until(() => {
    for (const pid of readFileSync(`/proc/${child.pid}/task/${child.pid}/children`, "utf8").match(/\d+/g) ??
      []) {
      if (killed.has(pid) || !readFileSync(`/proc/${pid}/cmdline`, "utf8").includes("job-main")) continue;
      process.kill(Number(pid), "SIGKILL");
      killed.add(pid);
    }
    return killed.size === 3;
  }, "three checks");
  await untilSite(async () => (await api(url, tokens.ann, "entries/1")).status === "rejected", "the verdict");
  expect((await api(url, tokens.ann, "entries/1")).checks[0].detail).toMatch(
    /cannot check this entry: .*SIGKILL, 3 times/,
  );
  expect(output.stderr).toContain("The check of upload 1 failed");
});

test("a team with many uploads takes turns with the others", () => {
  const turns = new Turns();
  let waiting = [..."aaaabbc"].map((team, upload) => ({ team, upload }));
  let order = "";
  while (waiting.length > 0) {
    const [next, ...rest] = turns.inOrder(waiting);
    turns.served(next.team);
    [order, waiting] = [order + next.team, rest];
  }
  expect(order).toBe("abcabaa");
});
