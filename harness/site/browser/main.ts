// Every page works without this script. It keeps the parts that are marked `data-live` up to date.
import { enableSorting } from "../../report/page/sorting.ts";

const FOCUSABLE = "a, button, summary, [tabindex]";
/** Each live part as the site last sent it. The reader may have sorted it since. */
const received = new Map<string, string>();

function liveParts(page: Document): HTMLElement[] {
  return [...page.querySelectorAll<HTMLElement>("[data-live]")];
}

/** Keeps the keyboard's focus, and how far each table is scrolled. */
function replace(part: HTMLElement, fresh: HTMLElement): void {
  const focusable = (): HTMLElement[] => [...part.querySelectorAll<HTMLElement>(FOCUSABLE)];
  const boxes = (): Element[] => [...part.querySelectorAll(".scroll")];
  const focused = focusable().indexOf(document.activeElement as HTMLElement);
  const scrolled = boxes().map(({ scrollLeft, scrollTop }) => [scrollLeft, scrollTop]);
  part.replaceChildren(...fresh.childNodes);
  focusable()[focused]?.focus({ preventScroll: true });
  for (const [i, box] of boxes().entries()) box.scrollTo(scrolled[i]?.[0] ?? 0, scrolled[i]?.[1] ?? 0);
}

async function update(): Promise<void> {
  const response = await fetch(location.pathname);
  if (!response.ok) return;
  const page = new DOMParser().parseFromString(await response.text(), "text/html");
  document.body.dataset.updateSeconds = page.body.dataset.updateSeconds ?? "0";
  for (const fresh of liveParts(page)) {
    const part = document.getElementById(fresh.id);
    if (part === null || received.get(fresh.id) === fresh.innerHTML) continue;
    received.set(fresh.id, fresh.innerHTML);
    replace(part, fresh);
  }
}

function updateLater(): void {
  const seconds = Number(document.body.dataset.updateSeconds ?? 0);
  if (seconds === 0) return;
  setTimeout(async () => {
    // The site may be restarting; the next attempt will tell.
    if (!document.hidden) await update().catch(() => {});
    updateLater();
  }, 1000 * seconds);
}

/** Refuses a large file before it is sent. */
function watchSize(input: HTMLInputElement): void {
  const { maxBytes, tooLarge = "" } = input.dataset;
  input.addEventListener("change", () => {
    input.setCustomValidity((input.files?.[0]?.size ?? 0) > Number(maxBytes) ? tooLarge : "");
    input.reportValidity();
  });
}

for (const part of liveParts(document)) received.set(part.id, part.innerHTML);
for (const input of document.querySelectorAll<HTMLInputElement>("input[data-max-bytes]")) watchSize(input);
enableSorting();
updateLater();
