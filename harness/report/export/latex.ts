import { plainLine } from "../../util/text.ts";
import { stageName } from "../format.ts";
import { titleOf } from "../overview.ts";
import type { Results } from "../results.ts";
import { type Cell, type Column, headingLines, type Table } from "../table.ts";
import { stageTables } from "../tables/paper.ts";
import { standingsTable } from "../tables/standings.ts";
import { linesOf } from "./file.ts";

const COMMANDS: Record<string, string> = {
  "\\": "\\textbackslash{}",
  "^": "\\textasciicircum{}",
  "~": "\\textasciitilde{}",
  "<": "\\textless{}",
  ">": "\\textgreater{}",
  "|": "\\textbar{}",
  "`": "\\textasciigrave{}",
  '"': "\\texttt{\\char34}",
  "[": "{[}",
  "]": "{]}",
  "-": "-{}",
  "–": "--",
  "·": "$\\cdot$",
  µ: "$\\mu$",
  "≤": "$\\le$",
  "≥": "$\\ge$",
};

function escaped(text: string): string {
  return plainLine(text).replace(
    /[\\^~<>|`"[\]–·µ≤≥{}$&#%_]|-(?=-)/g,
    (mark) => COMMANDS[mark] ?? `\\${mark}`,
  );
}

function headSource(column: Column): string {
  const lines = headingLines(column).map(escaped);
  return lines.length === 1 ? lines[0] : `\\shortstack[r]{${lines.join("\\\\{}")}}`;
}

function cellSource({ text, penalized }: Cell): string {
  return escaped(text) + (penalized ? "\\rlap{*}" : "");
}

function tableSource({ columns, rows, notes }: Table, caption: string): string[] {
  const line = (cells: string[]): string => `    ${cells.join(" & ")} \\\\`;
  return [
    "",
    "\\begin{table}[htbp]",
    "  \\centering\\footnotesize\\setlength{\\tabcolsep}{4pt}",
    `  \\caption{${escaped(caption)}}`,
    // A table wider than the text spreads into both margins.
    `  \\makebox[\\linewidth]{\\begin{tabular}{${columns.map(({ numeric }) => (numeric ? "r" : "l")).join("")}}`,
    "    \\toprule",
    line(columns.map(headSource)),
    "    \\midrule",
    ...rows.map((row) => line(row.map(cellSource))),
    "    \\bottomrule",
    "  \\end{tabular}}",
    ...notes.map((note) => `  \\par\\smallskip{\\raggedright ${escaped(note)}\\par}`),
    "\\end{table}",
  ];
}

/** The standings, then the five tables of each chosen stage, for \input. */
export function latexExport(results: Results, stages: Results["stages"]): string {
  const mark = results.partial ? " (partial)" : "";
  return linesOf([
    `% Poisk tables, format ${results.contest.formatVersion}. Needs \\usepackage{booktabs}.`,
    ...tableSource(standingsTable(results), `Standings of ${titleOf(results)}`),
    ...stages.flatMap((stage) =>
      // LaTeX numbers the tables itself.
      stageTables(results, stage).flatMap((table) =>
        tableSource(table, `${table.title.replace(/^Table \d\. /, "")}, ${stageName(stage.stage)}${mark}`),
      ),
    ),
  ]);
}
