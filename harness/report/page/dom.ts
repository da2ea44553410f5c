import { html, type Markup } from "./markup.ts";

export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

export function show(element: Element, ...content: Markup[]): void {
  element.innerHTML = html`${content}`.source;
}

/** Keeps the chosen option if it is still on offer. */
export function offer(select: HTMLSelectElement, choices: string[]): void {
  const chosen = select.value;
  select.replaceChildren(...choices.map((choice) => new Option(choice, choice, false, choice === chosen)));
}

/** Draws now, and again when the element's width changes. Gives the function that draws. */
export function keepDrawn(element: HTMLElement, draw: () => void): () => void {
  let width = element.clientWidth;
  addEventListener("resize", () => {
    if (element.clientWidth === width) return;
    width = element.clientWidth;
    draw();
  });
  draw();
  return draw;
}
