export interface ExportFile {
  /** Under the export's folder. */
  path: string;
  text: string;
}

export function linesOf(lines: string[]): string {
  return `${lines.join("\n")}\n`;
}
