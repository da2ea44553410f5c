import { plainLine } from "../../util/text.ts";
import { type Cell, type Column, headingLines, PENALTY_MARK, type Table } from "../table.ts";
import { strokeOf } from "./palette.ts";

/** HTML that is safe to insert. Only the `html` tag and the page's own assets make it. */
export interface Markup {
  source: string;
}
type Content = Markup | string | number | false | undefined | Content[];

function render(content: Content): string {
  if (content === false || content === undefined) return "";
  if (Array.isArray(content)) return content.map(render).join("");
  if (typeof content === "object") return content.source;
  return plainLine(String(content)).replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

/** A template whose values stay text, unless they are Markup. */
export function html(strings: TemplateStringsArray, ...values: Content[]): Markup {
  return { source: strings.map((piece, i) => piece + render(values[i])).join("") };
}

export function solverLabel(name: string, order: string[]): Markup {
  const { colour, dash } = strokeOf(order.indexOf(name));
  return html`<svg class="swatch" width="22" height="10" aria-hidden="true"><path d="M0 5h22" stroke="${colour}" stroke-dasharray="${dash}"/></svg>${name}`;
}

function headMarkup(column: Column): Markup {
  // A heading may wrap further, but not inside "n = 5".
  const lines = headingLines(column).map((line, i) => [
    i > 0 && html`<br>`,
    line.replace(/ ([=−]) /g, "\u00a0$1\u00a0"),
  ]);
  return html`<th scope="col"${column.numeric && html` class="number"`}><button type="button">${lines}</button></th>`;
}

function cellMarkup(cell: Cell, { numeric }: Column, order: string[]): Markup {
  const { text, value, shade, span, penalized } = cell;
  if (cell.solver) return html`<th scope="row" title="${text}">${solverLabel(text, order)}</th>`;
  const attributes = [
    numeric && html` class="number"`,
    value !== undefined && html` data-value="${value}"`,
    shade !== undefined && html` style="--shade:${shade.toFixed(2)}"`,
  ];
  const strip =
    span && html`<span class="span" style="--from:${span[0].toFixed(3)};--to:${span[1].toFixed(3)}"></span>`;
  const mark = penalized && html`<abbr title="includes a penalty">${PENALTY_MARK}</abbr>`;
  return html`<td${attributes}>${strip}${cell.digest ? html`<code>${text}</code>` : text}${mark}</td>`;
}

export function tableMarkup(
  { title, columns, rows, notes, paired }: Table,
  order: string[],
  kind = "",
): Markup {
  const lines = rows.map(
    (row) => html`<tr>${row.map((cell, c) => cellMarkup(cell, columns[c], order))}</tr>`,
  );
  const bodies = paired ? lines.flatMap((line, r) => (r % 2 === 0 ? [[line, lines[r + 1]]] : [])) : [lines];
  return html`<figure class="table ${kind}"><figcaption>${title}</figcaption>
<div class="scroll" tabindex="0" role="group" aria-label="${title}"><table${paired && html` class="paired"`}>
<thead><tr>${columns.map(headMarkup)}</tr></thead>${bodies.map((body) => html`<tbody>${body}</tbody>`)}</table></div>
${notes.map((note) => html`<p class="note">${note}</p>`)}</figure>`;
}
