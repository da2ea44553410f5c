import { plainLine } from "../util/text.ts";
import { factsOf, scopeOf } from "./facts.ts";
import { stageTitle } from "./format.ts";
import { type Notice, noticesOf, titleOf, verdictOf } from "./overview.ts";
import type { Results } from "./results.ts";
import { type Cell, headingLines, markedText, type Table } from "./table.ts";
import { endingsTable } from "./tables/endings.ts";
import { paperTables } from "./tables/paper.ts";
import { standingsTable } from "./tables/standings.ts";

const WIDTH = 100;
const GAP = 2;
const LABEL_WIDTH = 24;

/** Breaks at spaces, and inside a word only if it is longer than a line. Later lines are indented. */
function paragraph(text: string, indent = 0, label = ""): string {
  const room = WIDTH - indent;
  const lines = plainLine(text).match(new RegExp(`\\S.{0,${room - 1}}(?= |$)|\\S{${room}}`, "gu")) ?? [];
  return label + lines.map((line) => line.trimEnd()).join(`\n${" ".repeat(indent)}`);
}

/** Column numbers in runs that fit the width, each led by the columns that name a row. */
function panels(widths: number[], leading: number): number[][] {
  const all = widths.map((_, c) => c);
  const result = [all.slice(0, leading)];
  for (const c of all.slice(leading)) {
    const last = result[result.length - 1];
    const width = [...last, c].reduce((total, column) => total + widths[column] + GAP, -GAP);
    if (width > WIDTH && last.length > leading) result.push([...all.slice(0, leading), c]);
    else last.push(c);
  }
  return result;
}

function renderTable({ title, columns, rows, notes }: Table): string {
  const stacks = columns.map(headingLines);
  const height = Math.max(...stacks.map((stack) => stack.length));
  const heads = Array.from({ length: height }, (_, h) =>
    stacks.map((stack): Cell => ({ text: stack.at(h - height) ?? "" })),
  );
  // Where a column holds a mark, its other cells leave room for one, so that the digits line up.
  const marked = columns.map((_, c) => rows.some((row) => row[c].penalized));
  const lines = [...heads, ...rows].map((row) =>
    row.map((cell, c) => plainLine(markedText(cell)) + (marked[c] && !cell.penalized ? " " : "")),
  );
  const widths = columns.map((_, c) => Math.max(...lines.map((line) => line[c].length)));
  lines.splice(
    height,
    0,
    widths.map((width) => "─".repeat(width)),
  );
  const padded = lines.map((line) =>
    line.map((text, c) => (columns[c].numeric ? text.padStart(widths[c]) : text.padEnd(widths[c]))),
  );
  const draw = (line: string[], panel: number[]): string =>
    panel
      .map((c) => line[c])
      .join(" ".repeat(GAP))
      .trimEnd();
  const nameColumn = columns.findIndex(({ numeric }) => !numeric);
  const drawn = panels(widths, nameColumn + 1).map((panel) =>
    padded.map((line) => draw(line, panel)).join("\n"),
  );
  return [paragraph(title), drawn.join("\n\n"), ...notes.map((note) => paragraph(note, 2))].join("\n");
}

function heading(text: string): string {
  const lines = paragraph(text);
  return `${lines}\n${"═".repeat(Math.min(WIDTH, lines.length))}`;
}

function renderNotice({ level, label, text }: Notice): string {
  return paragraph(`${level === "alarm" ? "!!! " : ""}${label}: ${text}`, 4);
}

function rejections({ contest }: Results): string {
  return contest.rejected.map(({ name, reason }) => paragraph(`Rejected ${name}: ${reason}`, 4)).join("\n");
}

function joinBlocks(blocks: string[]): string {
  return `${blocks.filter((block) => block !== "").join("\n\n")}\n`;
}

/** The standings and every table, at most 100 columns wide. */
export function terminalReport(results: Results): string {
  const { headline, detail } = verdictOf(results);
  const notices = noticesOf(results);
  const blocks = [
    `${heading(titleOf(results))}\n${scopeOf(results)}`,
    notices
      .filter(({ level }) => level === "alarm")
      .map(renderNotice)
      .join("\n"),
    paragraph(`${headline}. ${detail}`),
    renderTable(standingsTable(results)),
    rejections(results),
    ...results.stages.flatMap((stage) => [
      heading(stageTitle(stage.stage)),
      ...paperTables(results, stage).map(renderTable),
    ]),
    heading("The contest"),
    renderTable(endingsTable(results)),
    factsOf(results)
      .map(({ label, text }) => paragraph(text, LABEL_WIDTH, label.padEnd(LABEL_WIDTH)))
      .join("\n"),
    // The top has scrolled away by now, so the alarms and the headline come again.
    notices.map(renderNotice).join("\n"),
    paragraph(`${headline}.`),
  ];
  return joinBlocks(blocks);
}

/** What a person needs at a contest's end, short enough to stay on the screen. */
export function terminalSummary(results: Results): string {
  const { headline, detail } = verdictOf(results);
  const { resultDigest } = results.contest;
  return joinBlocks([
    paragraph(`${headline}. ${detail}`),
    renderTable(standingsTable(results)),
    rejections(results),
    noticesOf(results).map(renderNotice).join("\n"),
    `Result digest: ${resultDigest}\nAdd --tables to print every table.`,
  ]);
}
