import { show } from "./dom.ts";
import { html, solverLabel } from "./markup.ts";
import { DISTINCT_COLOURS, DISTINCT_STROKES } from "./palette.ts";

export function seriesClass(index: number): string {
  return `series-${index}`;
}

/** Fills every legend. They share one choice of the solvers that stand out; the others' lines stay, faintly. */
export function enableLegends(order: string[]): void {
  const names = order.slice(0, DISTINCT_STROKES);
  const chosen = names.map((_, i) => i < DISTINCT_COLOURS);
  const style = document.head.appendChild(document.createElement("style"));
  const indexAt = (target: EventTarget | null): number =>
    Number((target as Element).closest<HTMLElement>("[data-solver]")?.dataset.solver ?? -1);

  function paint(alone = -1): void {
    const isFaint = (i: number): boolean => (alone < 0 ? !chosen[i] : i !== alone);
    style.textContent = order.map((_, i) => (isFaint(i) ? `.${seriesClass(i)}{opacity:.13}` : "")).join("");
    for (const button of document.querySelectorAll("[data-solver]")) {
      button.setAttribute("aria-pressed", String(chosen[indexAt(button)]));
    }
  }

  for (const legend of document.querySelectorAll<HTMLElement>(".legend")) {
    show(
      legend,
      ...names.map(
        (name, i) => html`<button type="button" data-solver="${i}">${solverLabel(name, order)}</button>`,
      ),
      html`<button type="button" data-all="true">All</button><button type="button" data-all="false">None</button>`,
    );
    legend.addEventListener("click", ({ target }) => {
      const [i, { all }] = [indexAt(target), (target as HTMLElement).dataset];
      if (i >= 0) chosen[i] = !chosen[i];
      else if (all !== undefined) chosen.fill(all === "true");
      paint();
    });
    legend.addEventListener("pointerover", ({ target, pointerType }) =>
      paint(pointerType === "mouse" ? indexAt(target) : -1),
    );
    legend.addEventListener("pointerleave", () => paint());
  }
  paint();
}
