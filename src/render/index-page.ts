import { escaped, tag } from "./html/escape.ts";
import { pageHtml } from "./html/page.ts";
import { counted } from "./messages.ts";

export interface IndexEntry {
  readonly href: string;
  readonly title: string;
  /** The notebook's path from the folder, with `/`. */
  readonly name: string;
}

const SHEET = `
.nb-index{display:flex;flex-wrap:wrap;justify-content:space-between;align-items:baseline;gap:0 1.5rem;padding:.45rem 0}
.nb-index+.nb-index{border-top:1px solid var(--nb-rule)}
.nb-index>span,.nb-total{color:var(--nb-faint);font-size:.85rem}
h2{font-size:1.1rem;margin-bottom:0}`;

/** A list of pages, by folder. */
export function indexPage(title: string, entries: readonly IndexEntry[]): string {
  const folders = new Map<string, string[]>([["", []]]);
  const { compare } = new Intl.Collator("en", { numeric: true });
  for (const { href, title, name } of entries.toSorted((a, b) => compare(a.name, b.name))) {
    const folder = name.slice(0, name.lastIndexOf("/") + 1);
    const link = tag(
      "a",
      { class: "nb-index", href },
      `${escaped(title)}<span>${escaped(name.slice(folder.length))}</span>`,
    );
    if (!folders.get(folder)?.push(link)) folders.set(folder, [link]);
  }
  const lists = [...folders].map(([folder, links]) => (folder && tag("h2", {}, escaped(folder))) + links.join("\n"));
  const total = tag("p", { class: "nb-total" }, counted(entries.length, "notebook"));
  return pageHtml({ title, body: `<main><h1>${escaped(title)}</h1>${total}${lists.join("\n")}</main>`, sheet: SHEET });
}
