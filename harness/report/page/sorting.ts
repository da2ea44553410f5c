const collator = new Intl.Collator("en", { numeric: true });

function compareCells(a: HTMLElement, b: HTMLElement, sign: number): number {
  const [x, y] = [a.dataset.value, b.dataset.value];
  if (x === undefined && y === undefined)
    return sign * collator.compare(a.textContent ?? "", b.textContent ?? "");
  // A cell with no number goes last in either direction.
  if (x === undefined || y === undefined) return x === undefined ? 1 : -1;
  return x === y ? 0 : sign * (Number(x) - Number(y));
}

function sortBy(head: HTMLTableCellElement, table: HTMLTableElement): void {
  const ascending = head.getAttribute("aria-sort") !== "ascending";
  for (const other of table.querySelectorAll("[aria-sort]")) other.removeAttribute("aria-sort");
  head.setAttribute("aria-sort", ascending ? "ascending" : "descending");
  const paired = table.classList.contains("paired");
  const entries = [...table.querySelectorAll(paired ? "tbody" : "tbody tr")];
  const cellOf = (entry: Element): HTMLElement =>
    (paired ? entry.children[0] : entry).children[head.cellIndex] as HTMLElement;
  entries.sort((a, b) => compareCells(cellOf(a), cellOf(b), ascending ? 1 : -1));
  for (const entry of entries) entry.parentElement?.append(entry);
}

/** A column's heading sorts its table, in tables drawn later too. A run's two rows move together. */
export function enableSorting(): void {
  document.addEventListener("click", ({ target }) => {
    const head = (target as Element).closest<HTMLTableCellElement>("thead th");
    const table = head?.closest("table");
    if (head && table) sortBy(head, table);
  });
}
