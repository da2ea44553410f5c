import type { Stage } from "../../ranking/stage.ts";
import { stageName } from "../format.ts";
import type { Results } from "../results.ts";

export interface ExportFile {
  /** Under the export's folder. */
  path: string;
  text: string;
}

/** One file's text or a folder's files, and what their reader should know. */
export interface Exported {
  content: string | Iterable<ExportFile>;
  remarks?: string[];
}

/** `stages` are those that were chosen. */
export type Exporter = (results: Results, stages: Stage[]) => Exported | Promise<Exported>;

export function linesOf(lines: string[]): string {
  return `${lines.join("\n")}\n`;
}

export function solversIn({ order }: Results, stages: Stage[]): string[] {
  return order.filter((name) => stages.some((stage) => stage.solvers.includes(name)));
}

/** For a comment in a file of a format that has no field for these facts. */
export function provenance({ contest, partial, changes }: Results, stages: Stage[]): string {
  return [
    `Poisk format ${contest.formatVersion}`,
    ...(partial ? ["partial contest"] : []),
    ...(changes ? ["not the official result"] : []),
    stages.length > 1 ? "both stages pooled" : stageName(stages[0].stage),
  ].join(", ");
}

export function poolingRemarks(stages: Stage[]): string[] {
  if (stages.length === 1) return [];
  return [
    "This export pools both stages, but the standings use stage two alone. Add --stage 2 to match them.",
  ];
}
