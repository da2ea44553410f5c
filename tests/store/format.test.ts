import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { auditContest, exportContest, openContest, reportContest } from "../../harness/index.ts";
import { tampered } from "../audit/forge.ts";
import { folderWith } from "../support/harness.ts";

// Written by release 0.1.0, less its report.html. It is never written again: a later release must take it as it is.
const FORMAT_1 = "tests/fixtures/format-1";
const DIGEST = "b2a2cec69f1892b69facb9c79d90dc4088921bfe066a3bd32ebf0a779d3960c0";

test("a folder of format 1 passes an audit with reruns", async () => {
  const audit = await auditContest(FORMAT_1, { digest: DIGEST, rerun: true, isolation: "process" });
  expect(audit).toMatchObject({ findings: [], reruns: { confirmed: 27 } });
});

test("it opens whole, ranks as it did, exports, and rescoring leaves its audit intact", async () => {
  const copy = join(folderWith(), "copy");
  cpSync(FORMAT_1, copy, { recursive: true });
  const { runs, readPoints } = openContest(copy);
  expect([runs.length, [...readPoints()].length]).toEqual([27, 27]);
  expect((await reportContest(copy)).ranking).toMatchObject(
    JSON.parse(readFileSync(join(copy, "ranking.json"), "utf8")),
  );
  await reportContest(copy, { penalty: "budget", accuracy: 1 });
  await exportContest(copy, { format: "csv", out: join(copy, "../runs.csv") });
  expect(readFileSync(join(copy, "../runs.csv"), "utf8").trim().split("\n")).toHaveLength(28);
  expect((await auditContest(copy, { digest: DIGEST, isolation: "process" })).findings).toEqual([]);
});

test("a folder of a later format asks for a later Poisk", () => {
  const later = tampered(FORMAT_1, ({ contest }) => Object.assign(contest, { formatVersion: 2 }));
  expect(() => openContest(later)).toThrow("Upgrade Poisk");
});
