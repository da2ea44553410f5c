import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { announceCompetition } from "../../dist/competition/announce.js";
import { Competition } from "../../dist/competition/state.js";
import { addTeam } from "../../dist/competition/teams.js";
import { Uploads } from "../../dist/competition/uploads.js";
import { snapshotOf } from "../../dist/staging/snapshot.js";
import { zipSnapshot } from "../../dist/staging/zip.js";
import { PACKAGE_ROOT } from "../../dist/util/paths.js";
import { amount, type Figure } from "./figures.ts";

const TEAMS = 50;
const ENTRIES_EACH = 4;
const VIEW_MS = 100;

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

/**
 * All teams upload at once. The leaderboard is viewed ten times a second, until every entry is checked or the
 * time is up. An entry is lost unless it is in the log, or waits for its check with the bytes that were sent.
 */
export async function busySite(scratch: string, mostSeconds: number = 90): Promise<Figure[]> {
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
    const signal = AbortSignal.timeout(1000 * (mostSeconds + 20));
    const url = String((await once(server.stdout, "data", { signal }))[0]).trim();
    const start = performance.now();
    const seconds = (): number => (performance.now() - start) / 1000;
    const sent: { upload: number; team: string; hash: string; zip: Buffer }[] = [];
    const uploading = Promise.allSettled(
      teams.map(async ({ team, token }, t) => {
        for (let i = 0; i < ENTRIES_EACH; i++) {
          const snapshot = entry(t * ENTRIES_EACH + i);
          const body = new FormData();
          const zip = await zipSnapshot(snapshot);
          body.append("entry", new Blob([zip]), "entry.zip");
          const headers = { authorization: `Bearer ${token}` };
          const response = await fetch(`${url}/api/entries`, { method: "POST", body, headers, signal });
          sent.push({ upload: (await response.json()).upload, team, hash: snapshot.hash, zip });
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
    for (let checked = 0; checked < total && seconds() < mostSeconds; await sleep(VIEW_MS)) {
      // A view does not wait for the one before it, so a stall counts in full.
      views.push(view().catch(() => Infinity));
      if (views.length % 10 > 0) continue;
      peakMiB = Math.max(peakMiB, treeMiB(String(server.pid)));
      while (competition.has(`uploads/${checked + 1}.verdict.json`)) checked++;
    }
    const elapsed = seconds();
    await uploading;
    const times = (await Promise.all(views)).sort((a, b) => a - b);
    server.kill("SIGTERM");
    await ended;
    const uploads = new Uploads(competition);
    const logged = sent.filter(({ upload, team, hash }) => {
      const receipt = uploads.receiptOf(upload);
      return receipt?.team === team && receipt.hash === hash;
    });
    const waiting = sent.filter(({ upload, team, zip }) => {
      const stored = uploads.all()[upload - 1];
      const isWaiting = stored?.team === team && !stored.verdict && !uploads.receiptOf(upload);
      return isWaiting && zip.equals(readFileSync(competition.path(`uploads/${upload}.zip`)));
    });
    const lost = total - logged.length - waiting.length;
    return [
      {
        what: `${TEAMS} teams upload ${total} entries to the site: lost`,
        measured: `${lost} (after ${elapsed.toFixed(0)} s, ${logged.length} are in the log and ${waiting.length} wait for their check)`,
        reach: "0",
        isMet: lost === 0,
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

/** The same until the last entry is checked, which takes some minutes on two cores. */
export function busySiteToTheEnd(scratch: string): Promise<Figure[]> {
  return busySite(scratch, 1200);
}
