import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { exportCommand } from "../../harness/cli/export.ts";
import { type ExportOptions, exportContest } from "../../harness/report/export/index.ts";
import { plannedInstances } from "../../harness/rules/plan.ts";
import {
  folderOf,
  hostileContest,
  makePartial,
  type Sample,
  scratchFolder,
  smallContest,
} from "./samples.ts";
import { syntheticContest, syntheticRun } from "./synthetic.ts";

async function exported(format: ExportOptions["format"], sample: Sample = smallContest()) {
  const out = join(scratchFolder(), "out");
  const result = await exportContest(folderOf(sample), { format, out });
  const read = (path = "") => readFileSync(join(out, path), "utf8");
  return { ...result, out, read, lines: (path: string) => read(path).trimEnd().split("\n") };
}

function parseCsv(text: string) {
  const fieldsOf = (line: string) =>
    [...`${line},`.matchAll(/(?:"((?:[^"]|"")*)"|([^,]*)),/g)].map(
      ([, quoted, bare]) => bare ?? quoted.replaceAll('""', '"'),
    );
  const [header, ...rows] = text.trim().split("\r\n").map(fieldsOf);
  for (const row of rows) expect(row).toHaveLength(header.length);
  return rows.map((row) => Object.fromEntries(header.map((name, c) => [name, row[c]])));
}

test("csv has a row a run, keeps numbers as numbers, and starts no formula", async () => {
  const sample = hostileContest();
  sample.runs[0].record.stop.gradientNorm = Infinity;
  sample.runs[0].record.message = " @SUM(A1);=1+1";
  const text = (await exported("csv", sample)).read();
  const rows = parseCsv(text);
  const rowOf = (solver: string, variant: string) =>
    rows.find((row) => row.solver === solver && row.variant === variant);
  expect(text.startsWith("\ufeffsolver,")).toBe(true);
  expect(rows).toHaveLength(27);
  expect(rowOf("rough", "1")).toMatchObject({
    solved: "1",
    cost: "4",
    target_nf: "4",
    stop_nf: "8",
    stop_fError: "-1e-15",
  });
  expect(rowOf("rough", "0")).toMatchObject({
    solved: "0",
    target_nf: "",
    fault: expect.stringContaining("</script>"),
  });
  expect(rowOf("steady", "0")).toMatchObject({ stop_gradientNorm: "Infinity", message: "' @SUM(A1);=1+1" });
  expect(
    rows.flatMap(Object.values).filter((field) => /^\s*[=+\-@]/.test(field) && Number.isNaN(Number(field))),
  ).toEqual([]);
});

test("latex has the standings and five booktabs tables a stage, with text escaped", async () => {
  const text = (await exported("latex", hostileContest())).read();
  expect(text.match(/\\toprule/g)).toHaveLength(11);
  expect(text).toContain("steady & 80 & 200 & 400 & 680 \\\\");
  expect(text).toContain("\\textbackslash{}input\\{x\\} \\$a\\_b\\$ \\& 5\\%");
  expect(text).not.toMatch(/\\input|[^\n -~]/);
  for (const [, columns, body] of text.matchAll(/\\begin\{tabular\}\{(\w+)\}(.*?)\\end\{tabular\}/gs)) {
    for (const row of body.split("\n").filter((line) => line.endsWith("\\\\")))
      expect(row.split(/(?<!\\)&/)).toHaveLength(columns.length);
  }
});

test("ioh repeats the header at each run, and its index agrees with the data", async () => {
  const { read, lines, remarks } = await exported("ioh");
  const index = JSON.parse(read("steady/IOHprofiler_f2_ridge.json"));
  expect(index).toMatchObject({
    version: "0.3.5",
    function_id: 2,
    function_name: "ridge",
    maximization: false,
    algorithm: { name: "steady" },
  });
  expect(index.scenarios.map(({ dimension }) => dimension)).toEqual([5, 10]);
  const [{ path, runs }] = index.scenarios;
  expect(runs).toEqual(
    [1, 2, 3].map((instance) => ({
      instance,
      evals: 200,
      best: { evals: 100, y: 1e-5, x: Array(5).fill(0.5) },
    })),
  );
  const run = ["evaluations raw_y", "1 5e+1", "50 1e-2", "100 1e-5", "200 1e-5"];
  expect(lines(`steady/${path}`)).toEqual([...run, ...run, ...run]);
  expect(remarks).toEqual([expect.stringContaining("6 runs with no evaluation")]);
});

test("coco counts constraints as g, starts at evaluation 1, and ends at the count in the .info", async () => {
  const sample = smallContest();
  const { record, points } = sample.runs[0];
  // The start is infeasible, and a subgradient comes with every value.
  points.checkpoints.shift();
  for (const row of [...points.checkpoints, record.stop]) Object.assign(row, { ng: row.nf, nc: row.nf + 1 });
  const { read, lines } = await exported("coco", sample);
  expect(lines("steady/bbobexp_f1.info")).toEqual([
    expect.stringMatching(
      /^suite = 'bbob', funcId = 1, DIM = 2, Precision = 1.000e-04, algId = 'steady', .*data_format = 'bbob-new2'$/,
    ),
    expect.stringMatching(/^% Problem bowl/),
    "data_f1/bbobexp_f1_DIM2.dat, 1:80|1.0e-05, 2:80|1.0e-05, 3:80|1.0e-05",
  ]);
  const data = lines("steady/data_f1/bbobexp_f1_DIM2.dat");
  expect(data.slice(0, 7)).toEqual([
    expect.stringContaining(
      "% f evaluations | g evaluations | best noise-free fitness - Fopt (-3.000000000000e+00)",
    ),
    "1 0 +3.000000000e+21 +3.000000000e+21 +3.000000000e+21",
    "20 21 +1.000000000e-02 -2.990000000e+00 -2.990000000e+00",
    "40 41 +1.000000000e-05 -2.999990000e+00 -2.999990000e+00",
    "80 81 +1.000000000e-05 -2.999990000e+00 -2.999990000e+00",
    data[0],
    "1 0 +5.000000000e+01 +4.700000000e+01 +4.700000000e+01",
  ]);
  expect(read("steady/data_f1/bbobexp_f1_DIM2.tdat")).toBe(read("steady/data_f1/bbobexp_f1_DIM2.dat"));
});

test("neither a point that was only returned nor a problem's fault looks like progress", async () => {
  const sample = smallContest();
  const [faulty, returned] = [sample.runs[3], sample.runs[4]];
  faulty.record.fault = "below the optimum";
  returned.record.stop.fError = 0;
  returned.points.best = [1, 1, 1, 1, 1];
  const { read } = await exported("coco", sample);
  expect(read("steady/bbobexp_f2.info")).toContain("DIM5.dat, 1:200|3.0e+21");
  expect(read("rough/bbobexp_f2.info")).toContain("DIM5.dat, 1:20|4.0e-03");
});

test("perprof gets no zero cost, and no two names that it would read as one", async () => {
  const sizes = ["a_b", "a-b"].map((problem) => ({ problem, n: 2, group: "n = 2" }));
  const contest = syntheticContest({ solvers: ["s_1", "s-1"], sizes });
  const [first, second] = plannedInstances(contest, 1);
  const runs = [
    syntheticRun("s_1", first, [[6, 0]]),
    syntheticRun("s_1", second, []),
    syntheticRun("s-1", first, [[4, 1]]),
  ];
  const { lines } = await exported("perprof", { contest, runs });
  expect(lines("s_1.table").slice(2)).toEqual([
    'algname: "s-1.2"',
    "success: c",
    "free_format: True",
    "---",
    "a-b-n2-v0.2 c 6",
    "a-b-n2-v0 d 1e-9",
  ]);
  expect(lines("s-1.table").slice(-2)).toEqual(["a-b-n2-v0.2 d 8", "a-b-n2-v0 d 1e-9"]);
});

test.for(["csv", "latex", "ioh", "coco", "perprof"] as const)(
  "%s marks a partial contest, and spares its files",
  async (format) => {
    const { files, remarks } = await exported(format, makePartial(smallContest(), 4));
    expect(remarks[0]).toContain("partial");
    expect(files.map((file) => readFileSync(file, "utf8")).join()).toMatch(
      /partial contest|\(partial\)|,1,1,finished,/,
    );
    const folder = folderOf(smallContest());
    for (const out of [folder, join(folder, "runs.jsonl")]) {
      await expect(exportContest(folder, { format, out })).rejects.toThrow("official files");
    }
  },
);

test("a folder is never written over an older export, nor a file over a folder", async () => {
  const { out } = await exported("perprof");
  const folder = folderOf(smallContest());
  await expect(exportContest(folder, { format: "coco", out })).rejects.toThrow("not a new or empty folder");
  await expect(exportContest(folder, { format: "csv", out })).rejects.toThrow("This format is one file");
  expect(readdirSync(out)).toHaveLength(3);
});

test("the command exports one stage", async () => {
  vi.spyOn(process.stdout, "write").mockReturnValue(true);
  onTestFinished(() => void vi.restoreAllMocks());
  const out = join(scratchFolder(), "runs.csv");
  await exportCommand().parseAsync(
    [folderOf(smallContest()), "--format", "csv", "--stage", "2", "--out", out],
    { from: "user" },
  );
  expect(parseCsv(readFileSync(out, "utf8")).map(({ stage }) => stage)).toEqual(Array(18).fill("2"));
});
