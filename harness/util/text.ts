const ESCAPES: Record<string, string> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };
// Control characters, line separators, and the marks that reorder a line.
const UNSAFE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

function visible(character: string): string {
  return ESCAPES[character] ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

/** A stranger's text as one line that cannot steer a terminal. */
export function plainLine(text: string): string {
  return text.replace(UNSAFE, visible);
}

/** The same, keeping line breaks. */
export function plainText(text: string): string {
  return text
    .split(/\r?\n/)
    .map((line) => plainLine(line.replaceAll("\t", "  ")))
    .join("\n");
}

// biome-ignore lint/suspicious/noControlCharactersInRegex: it matches a terminal's colours
const COLOURS = /\x1b\[[\d;]*m/g;

/** The same for a log, which keeps its tabs and loses its colours. */
export function plainLog(text: string): string {
  return text
    .replace(COLOURS, "")
    .replace(/\r\n?/g, "\n")
    .replace(UNSAFE, (character) => ("\n\t".includes(character) ? character : visible(character)));
}

export function shorten(text: string, length: number): string {
  return text.length <= length ? text : `${text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, "")}…`;
}

/** Orders by code unit, the same in every locale. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}

export function plural(count: number, noun: string): string {
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
}

/** Names the first `most` items and counts the rest. */
export function listSome<Item>(items: Item[], most: number, name: (item: Item) => string = String): string {
  const named = items.slice(0, most).map(name).join(", ");
  return items.length > most ? `${named} and ${(items.length - most).toLocaleString("en-US")} more` : named;
}
