import type { Results } from "../results.ts";
import type { Table } from "../table.ts";
import { endingsTable } from "./endings.ts";
import { entriesTable } from "./entries.ts";
import { memoryTables } from "./memory.ts";
import { referenceTables } from "./references.ts";

/** The tables about the contest as a whole, which every report has. */
export function contestTables(results: Results): Table[] {
  return [
    endingsTable(results),
    ...memoryTables(results),
    ...referenceTables(results),
    entriesTable(results),
  ];
}
