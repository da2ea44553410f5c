// What the reader has chosen. It is kept in the address, so that a view has a link.

const KEYS = ["stage", "measure", "solvers", "problem", "instance", "solver", "runs", "filter"] as const;
type Key = (typeof KEYS)[number];
/** Anyone can write a link, so each reader of a value checks it. */
export type View = Partial<Record<Key, string>>;

let view: View = {};
const watchers: { keys: Key[]; draw(view: View): void }[] = [];

function linkTo(section: string): string {
  return `#${new URLSearchParams({ at: section, ...view })}`.replaceAll("%2C", ",");
}

function replaceView(next: View): void {
  const changed = KEYS.filter((key) => next[key] !== view[key]);
  view = next;
  for (const { keys, draw } of watchers) if (keys.some((key) => changed.includes(key))) draw(view);
  for (const link of document.querySelectorAll<HTMLAnchorElement>("a.view-link"))
    link.href = linkTo(link.closest("section")?.id ?? "");
}

/** `source` is the control that the reader used. */
export function changeView(change: View, source: Element): void {
  replaceView({ ...view, ...change });
  history.replaceState(null, "", linkTo(source.closest("section")?.id ?? ""));
}

/** Draws now, when one of the keys changes, and when the page's width does. */
export function watchView(keys: Key[], draw: (view: View) => void): void {
  watchers.push({ keys, draw });
  draw(view);
}

function readAddress(): void {
  const given = new URLSearchParams(location.hash.slice(1));
  // A plain link to a section, such as #charts, keeps the view.
  const isView = location.hash.includes("=");
  replaceView(isView ? Object.fromEntries([...given].filter(([key]) => KEYS.includes(key as Key))) : view);
}

/** Reads the address, calls `start` to draw the page, and then keeps the page and the address in step. */
export function followAddress(start: () => void): void {
  const scroll = (): void =>
    document
      .getElementById(new URLSearchParams(location.hash.slice(1)).get("at") ?? "none")
      ?.scrollIntoView();
  readAddress();
  start();
  scroll();
  addEventListener("hashchange", () => {
    readAddress();
    scroll();
  });
  let width = innerWidth;
  addEventListener("resize", () => {
    if (innerWidth === width) return;
    width = innerWidth;
    for (const { draw } of watchers) draw(view);
  });
}
