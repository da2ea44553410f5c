// Petroff's ten colours, chosen to stay apart under each kind of colour blindness (arXiv:2107.02270).
const COLOURS = [
  "#3f90da",
  "#ffa90e",
  "#bd1f01",
  "#94a4a2",
  "#832db6",
  "#a96b59",
  "#e76300",
  "#b9ac70",
  "#717581",
  "#92dadd",
];
/** The same hues, dark enough to read when printed in grey. */
const PRINT_COLOURS = [
  "#1f66ad",
  "#b87400",
  "#bd1f01",
  "#4f615f",
  "#832db6",
  "#8a4f3d",
  "#d15500",
  "#7d7133",
  "#22252d",
  "#23898e",
];
const DASHES = ["none", "7 4", "2 4", "9 3 2 3"];
const PRINT_DASHES = ["none", "6 3", "1.5 3", "8 3 1.5 3", "12 4", "3 3"];
const SYMBOLS = ["circle", "square", "triangle", "diamond", "cross", "star", "wye"] as const;

/** How many solvers have a line of their own. */
export const DISTINCT_STROKES = COLOURS.length * DASHES.length;

export interface Stroke {
  colour: string;
  dash: string;
  symbol: (typeof SYMBOLS)[number];
}

export function strokeOf(index: number): Stroke {
  return {
    colour: COLOURS[index % COLOURS.length],
    dash: DASHES[Math.floor(index / COLOURS.length) % DASHES.length],
    symbol: "circle",
  };
}

/** Needs no colour: 6 dashes and 7 symbols give 42 different pairs. */
export function printStrokeOf(index: number): Stroke {
  return {
    colour: PRINT_COLOURS[index % PRINT_COLOURS.length],
    dash: PRINT_DASHES[index % PRINT_DASHES.length],
    symbol: SYMBOLS[index % SYMBOLS.length],
  };
}
