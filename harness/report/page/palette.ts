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
const DASHES = ["none", "7 4", "2 4", "9 3 2 3"];

/** How many solvers have a colour of their own, and how many a line of their own. */
export const DISTINCT_COLOURS = COLOURS.length;
export const DISTINCT_STROKES = COLOURS.length * DASHES.length;

export function strokeOf(index: number): { colour: string; dash: string } {
  return {
    colour: COLOURS[index % COLOURS.length],
    dash: DASHES[Math.floor(index / COLOURS.length) % DASHES.length],
  };
}
