import { readFileSync } from "node:fs";
import { join } from "node:path";
import glob from "fast-glob";
import { expect, test } from "vitest";
import { reportContest } from "../../harness/report/rescore.ts";
import { fixtureCopy, poisk } from "../support/harness.ts";

test("the compiled package writes the same bytes as the source, in another place, locale and time zone", async () => {
  const [first, second] = [1, 2].map(() => fixtureCopy("format-1-bundles"));
  const { directory } = await reportContest(first, { ranking: "independent" });
  const env = { LC_ALL: "tr_TR.UTF-8", TZ: "Pacific/Kiritimati" };
  expect((await poisk(["report", ".", "--ranking", "independent", "--out", "again"], second, env)).code).toBe(
    0,
  );
  for (const name of ["ranking.json", "report.md", "report.html"])
    expect(readFileSync(join(second, "again", name)).equals(readFileSync(join(directory, name))), name).toBe(
      true,
    );
  // The page's own script holds no package, which another installation might have in another version.
  expect(readFileSync(join(directory, "report.html"), "utf8").split("<script>").at(-1)?.length).toBeLessThan(
    80_000,
  );
});

test("nothing that is written into a report uses a function that depends on the machine", () => {
  // The figures and the page's script run in the reader's browser.
  const files = glob.sync("harness/{ranking,report}/**/*.ts", { ignore: ["**/figures/**", "**/page/**"] });
  expect(files.length).toBeGreaterThan(40);
  const code = (file: string) => readFileSync(file, "utf8").replace(/\/\*[\s\S]*?\*\/|\/\/.*/g, "");
  expect(
    files.filter((file) =>
      / \*\* |Math\.(pow|exp|log|hypot|cbrt|random)|[lL]ocale|Intl\.|Date\b/.test(code(file)),
    ),
  ).toEqual([]);
});
