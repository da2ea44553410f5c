import { html, type Markup } from "./markup.ts";

export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

export function show(element: Element, ...content: Markup[]): void {
  element.innerHTML = html`${content}`.source;
}

/** Fills a list, and gives its value: `wanted` if that is on offer, or else the first. */
export function offer(select: HTMLSelectElement, choices: string[], wanted: string | undefined): string {
  select.replaceChildren(...choices.map((choice) => new Option(choice, choice, false, choice === wanted)));
  return select.value;
}
