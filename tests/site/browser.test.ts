import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { buffer } from "node:stream/consumers";
import axe from "axe-core";
import { chromium, type Page } from "playwright-core";
import { expect, onTestFinished, test } from "vitest";
import yauzl from "yauzl";
import { inviteTeam } from "../../harness/index.ts";
import { LANGUAGE_NAMES } from "../../harness/languages/names.ts";
import { contestFolder, entryFolder, PRIVATE_WORD } from "../competition/support.ts";
import { folderWith, poisk } from "../support/harness.ts";
import { need } from "../support/tools.ts";
import { startSite, zipOf } from "./support.ts";

const HOSTILE = "<img src=x onerror=alert(1)>";
const PHONE = { viewport: { width: 360, height: 740 } };

async function download(page: Page, name: string): Promise<string> {
  const [file] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("link", { name, exact: true }).click(),
  ]);
  const path = join(folderWith(), file.suggestedFilename());
  await file.saveAs(path);
  return path;
}

async function unzip(path: string): Promise<string> {
  const folder = folderWith();
  const zip = await yauzl.openPromise(path, { autoClose: false });
  for await (const entry of zip.eachEntry()) {
    mkdirSync(dirname(join(folder, entry.fileName)), { recursive: true });
    writeFileSync(join(folder, entry.fileName), await buffer(await zip.openReadStreamPromise(entry)));
  }
  zip.close();
  return folder;
}

/** The page fits its window, and axe-core finds nothing. */
async function expectUsable(page: Page): Promise<void> {
  expect(await page.evaluate(() => document.documentElement.scrollWidth - innerWidth)).toBeLessThanOrEqual(0);
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate("axe.run()");
  expect(violations.map(({ id, nodes }) => `${page.url()}: ${id} at ${nodes[0].html}`)).toEqual([]);
}

test("three teams go from the announcement to an audited final", { timeout: 600_000 }, async (context) => {
  need(context, "Chromium", "bubblewrap");
  const deadline = new Date(Date.now() + 3600_000).toISOString();
  const directory = contestFolder({
    name: `Cup ${HOSTILE}`,
    competition: { deadline, privateProblems: ["private/*"], beacon: "Saturday's lottery" },
  });
  const json = async (...args) => JSON.parse((await poisk([...args, "--json"], directory)).stdout);
  const { announcement } = await json("announce");
  const site = await startSite(directory);
  expect(site.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/);
  const tokens = { ann: (await json("invite", "ann")).token };
  for (const team of ["Борис", "chen"]) tokens[team] = (await inviteTeam(team, { directory })).token;

  const browser = await chromium.launch({
    executablePath: execFileSync("which", ["chromium"], { encoding: "utf8" }).trim(),
  });
  onTestFinished(() => browser.close());
  const noise = [];
  const open = async (options) => {
    const page = await browser.newPage({ baseURL: site.url, ...options });
    page.setDefaultTimeout(180_000);
    page.on("pageerror", ({ message }) => noise.push(message));
    page.on("dialog", (dialog) => noise.push(dialog.message()));
    page.on("console", (message) => noise.push(message.text()));
    page.on("request", (request) => request.url().includes("poisk_") && noise.push("a token in a URL"));
    await page.goto("/");
    return page;
  };
  // This page is never loaded again.
  const visitor = await open(PHONE);
  expect(await visitor.textContent("main")).toContain(announcement);
  expect(await visitor.textContent("h1")).toContain(HOSTILE);

  // Ann enters the starter plugin from her phone.
  const ann = await open({ ...PHONE, colorScheme: "dark" });
  await ann.getByRole("link", { name: "Rules" }).click();
  expect(await ann.textContent("main")).toMatch(/CB2, and 1 private problem/);
  expect(await ann.content()).not.toContain(PRIVATE_WORD);
  await expectUsable(ann);
  await ann.getByRole("link", { name: "How to enter" }).click();
  expect(await ann.locator('a[href^="/starters/"]').count()).toBe(LANGUAGE_NAMES.length);
  const starter = await download(ann, "TypeScript");
  await ann.getByRole("link", { name: "Sign in" }).click();
  await ann.getByLabel("Your team's token").fill(tokens.ann);
  await ann.getByRole("button", { name: "Sign in" }).click();
  await ann.getByLabel("Your plugin as a zip").setInputFiles(starter);
  await ann.getByRole("button", { name: "Upload" }).click();
  await ann.getByText("Practice is done").waitFor();
  expect((await ann.locator(".standings tbody th").allTextContents()).sort()).toEqual(["ann", "bfgs"]);
  await expectUsable(ann);
  const receipt = await download(ann, "Download the receipt");

  // Boris has no JavaScript and no mouse. His first entry crashes.
  const boris = await open({ javaScriptEnabled: false });
  const press = async (...keys) => {
    for (const key of keys) await boris.keyboard.press(key);
  };
  await press("Tab", "Tab", "Tab", "Tab", "Enter");
  await boris.getByLabel("Your team's token").waitFor();
  await press("Tab", "Tab", "Tab", "Tab", "Tab");
  await boris.keyboard.insertText(tokens.Борис);
  await press("Enter");
  const upload = async (before, outcome) => {
    const { file } = await zipOf(
      entryFolder(0.9, `console.log(${JSON.stringify(HOSTILE)}); ${before}`, { version: HOSTILE }),
    );
    await boris.getByLabel("Your plugin as a zip").setInputFiles(file);
    await boris.getByRole("button", { name: "Upload" }).press("Enter");
    await boris.waitForURL(/entries\/\d+$/);
    const text = () => boris.reload().then(() => boris.textContent("main"));
    await expect.poll(text, { interval: 1000, timeout: 180_000 }).toContain(outcome);
    expect(await boris.locator("img").count()).toBe(0);
  };
  await upload(`throw new Error(${JSON.stringify(HOSTILE)});`, "Rejected");
  expect(await boris.textContent("pre")).toContain(HOSTILE);
  await boris.goto("/team");
  await upload("", "Practice is done");
  await boris.getByRole("link", { name: "Log of CB2 (n = 2)" }).press("Enter");
  await boris.waitForURL(/logs/);
  expect(await boris.textContent("body")).toContain(HOSTILE);
  await boris.goto("/team");
  expect(await boris.textContent("#history")).toMatch(/Accepted, and counts in the final.*Rejected/s);

  // Chen uses the command line.
  const submitted = await poisk(["submit", entryFolder(0.5), "--to", site.url, "--json"], folderWith(), {
    POISK_TOKEN: tokens.chen,
  });
  const { hash, receiptFile } = JSON.parse(submitted.stdout);
  expect(JSON.parse(readFileSync(receiptFile, "utf8"))).toMatchObject({ announcement, team: "chen", hash });

  await visitor.getByRole("rowheader", { name: "chen" }).waitFor();
  expect((await visitor.locator(".standings tbody th").allTextContents()).sort()).toEqual([
    "ann",
    "bfgs",
    "chen",
    "Борис",
  ]);
  await ann.goto("/team");
  await expectUsable(ann);

  const { entries } = await json("close");
  await visitor.getByText(entries).waitFor();
  await ann.reload();
  expect(await ann.locator("input[type=file]").count()).toBe(0);
  const { resultDigest, standings } = await json("final", "--beacon", "04 17 23");
  expect(standings).toHaveLength(4);
  const folder = await unzip(await download(visitor, "Download its folder"));
  await expectUsable(visitor);
  await visitor.getByRole("link", { name: "Read the final's report" }).click();
  await visitor.locator("#performance-profile svg").first().waitFor();
  expect(await visitor.textContent("main")).toContain(resultDigest);

  const evidence = [
    "--announcement",
    announcement,
    "--entries",
    entries,
    "--beacon",
    "04 17 23",
    "--digest",
    resultDigest,
  ];
  const { code, stdout } = await poisk(["audit", "final", ...evidence, "--receipt", receipt], folder);
  expect(stdout).toContain("Exactly the files of the receipt ran as ann.");
  expect(code).toBe(0);
  expect(noise).toEqual([]);
  site.child.kill("SIGINT");
  expect(await site.ended).toMatchObject({
    code: 0,
    stderr: "The site is up. Ctrl-C stops it, and loses nothing.\n",
  });
});
