import { LANGUAGE_NAMES } from "../../languages/names.ts";
import { html, type Markup } from "../../report/page/markup.ts";
import type { Session } from "../sessions.ts";
import type { Site } from "../site.ts";
import { codeBlock, documentOf } from "./document.ts";

function titleOf(language: string): string {
  return language === "ts" ? "TypeScript" : language[0].toUpperCase() + language.slice(1);
}

/** `origin` is the address by which the visitor reached the site. */
export function howToPage(site: Site, session: Session | undefined, origin: string): Markup {
  const starters = LANGUAGE_NAMES.map(
    (name) => html`<a class="button" href="/starters/${name}.zip">${titleOf(name)}</a>`,
  );
  const content = html`<p class="headline">Enter a solver in five steps</p>
<ol class="steps">
<li><strong>Get a token.</strong> Ask the organizer for your team's token. Keep it secret: whoever has it can replace your entry.</li>
<li><strong>Download a starter plugin.</strong> Each is a small solver that works, and can be entered as it is.
<p class="actions">${starters}</p></li>
<li><strong>Write your method.</strong> Unpack the zip into a folder <code>my-solver</code>, and edit the solver's file.
Take random numbers only from the context that the solver is given: a second run must make the same calls.
With Poisk installed, this command runs the check that the site will run:
${codeBlock("npx poisk check my-solver")}</li>
<li><strong>Send it.</strong> Zip the folder and <a href="/team">upload it on your team's page</a>. Or run:
${codeBlock(`POISK_TOKEN=your-token npx poisk submit my-solver --to ${origin}`)}
If the solver imports npm packages, use this command or <code>npx poisk pack my-solver</code>: both put the packages in the zip.</li>
<li><strong>Keep the receipt.</strong> An entry that passes the check gets a signed receipt and a practice run.
Your last accepted entry runs in the final, and its files are then published.
After the final, this command tells you whether exactly your files ran:
${codeBlock("npx poisk audit final --receipt receipt.json")}</li>
</ol>`;
  return documentOf(site, session, { path: "/enter", title: "How to enter", content });
}
