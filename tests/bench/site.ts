import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { announceCompetition } from "../../dist/competition/announce.js";
import { Competition } from "../../dist/competition/state.js";
import { addTeam } from "../../dist/competition/teams.js";
import { snapshotOf } from "../../dist/staging/snapshot.js";
import { zipSnapshot } from "../../dist/staging/zip.js";
import { PACKAGE_ROOT } from "../../dist/util/paths.js";
import { amount, type Figure } from "./figures.ts";

const TEAMS = 50;
const ENTRIES_EACH = 4;
const VIEW_MS = 100;
const MOST_SECONDS = 900;

/** A small solver in JavaScript. No two entries have the same files. */
function entry(number: number) {
  const manifest = {
    apiVersion: 1,
    name: "steps",
    version: String(number),
    entry: "solver.js",
    needs: ["radius"],
  };
  const source = `export function solve(oracle, x) {
    for (let call = 0, step = oracle.radius / 2; call < 150; call++, step *= ${0.8 + number / 2000}) {
      const { g } = oracle.evaluate(x);
      const length = Math.sqrt(g.reduce((sum, gi) => sum + gi * gi, 0));
      if (!(length > 0 && length < Infinity)) return;
      x = x.map((xi, i) => xi - (step * g[i]) / length);
    }
  }`;
  return snapshotOf({ "manifest.json": JSON.stringify(manifest), "solver.js": source });
}

/** Of a process and all that it started, with a page that several share counted once. */
function treeMiB(pid: string): number {
  try {
    const kiB = Number(/^Pss:\s+(\d+)/m.exec(readFileSync(`/proc/${pid}/smaps_rollup`, "utf8"))?.[1] ?? 0);
    const children = readdirSync(`/proc/${pid}/task`).flatMap((task) =>
      readFileSync(`/proc/${pid}/task/${task}/children`, "utf8").split(" ").filter(Boolean),
    );
    return children.reduce((sum, child) => sum + treeMiB(child), kiB / 1024);
  } catch {
    return 0;
  }
}

/** All teams upload at once. The leaderboard is viewed ten times a second until every entry is in the log. */
export async function busySite(scratch: string): Promise<Figure[]> {
  const config = {
    solvers: ["builtin:bfgs", "builtin:r-algorithm"],
    problems: ["CB2", "DEM"],
    generator: { variants: 1 },
  };
  writeFileSync(join(scratch, "contest.config.json"), JSON.stringify(config));
  await announceCompetition({ directory: scratch });
  const competition = new Competition(scratch);
  const teams = [];
  for (let team = 0; team < TEAMS; team++) teams.push(await addTeam(competition, `team-${team}`));

  const server = spawn(process.execPath, [join(PACKAGE_ROOT, "dist/cli/main.js"), "serve", "--port", "0"], {
    cwd: scratch,
    stdio: ["ignore", "pipe", "ignore"],
  });
  const ended = once(server, "exit");
  try {
    const signal = AbortSignal.timeout(1000 * MOST_SECONDS);
    const url = String((await once(server.stdout, "data", { signal }))[0]).trim();
    const start = performance.now();
    const sent = new Set<string>();
    const uploading = Promise.allSettled(
      teams.map(async ({ team, token }, t) => {
        for (let i = 0; i < ENTRIES_EACH; i++) {
          const snapshot = entry(t * ENTRIES_EACH + i);
          const body = new FormData();
          body.append("entry", new Blob([await zipSnapshot(snapshot)]), "entry.zip");
          const headers = { authorization: `Bearer ${token}` };
          const response = await fetch(`${url}/api/entries`, { method: "POST", body, headers, signal });
          if ((await response.json()).upload) sent.add(`${team} ${snapshot.hash}`);
        }
      }),
    );

    const total = TEAMS * ENTRIES_EACH;
    const views: Promise<number>[] = [];
    const view = async (): Promise<number> => {
      const asked = performance.now();
      const response = await fetch(url, { signal });
      return (await response.text()).includes("Leaderboard") && response.ok
        ? performance.now() - asked
        : Infinity;
    };
    let peakMiB = 0;
    for (let checked = 0; checked < total && !signal.aborted; await sleep(VIEW_MS)) {
      // A view does not wait for the one before it, so a stall counts in full.
      views.push(view().catch(() => Infinity));
      if (views.length % 10 > 0) continue;
      peakMiB = Math.max(peakMiB, treeMiB(String(server.pid)));
      while (competition.has(`uploads/${checked + 1}.verdict.json`)) checked++;
    }
    const seconds = (performance.now() - start) / 1000;
    await uploading;
    const logged = competition.log().receipts.filter(({ team, hash }) => sent.delete(`${team} ${hash}`));
    const times = (await Promise.all(views)).sort((a, b) => a - b);
    return [
      {
        what: `${TEAMS} teams upload ${total} entries: checked and in the log`,
        measured: `${logged.length}, in ${seconds.toFixed(0)} s`,
        reach: `all ${total}`,
        isMet: logged.length === total,
      },
      amount(
        "the leaderboard meanwhile, 95th percentile",
        times[Math.ceil(0.95 * times.length) - 1],
        "ms",
        200,
      ),
      amount("peak memory of the site with its checks and practice runs", peakMiB, "MiB", 1024),
    ];
  } finally {
    server.kill("SIGTERM");
    await ended;
  }
}
