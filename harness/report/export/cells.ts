import { plainLine } from "../../util/text.ts";

export type Field = string | number | undefined;

/** Numbers stay numbers, negative ones too. Text that a spreadsheet would compute gets an apostrophe. */
export function inert(field: Field): Field {
  if (field === undefined || Number.isFinite(field)) return field;
  return plainLine(String(field)).replace(/^(?=\s*[=+\-@＝＋－＠])/, "'");
}
