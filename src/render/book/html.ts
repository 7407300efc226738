import { escaped, openingTag, tag } from "../html/escape.ts";
import { pageHtml } from "../html/page.ts";
import { HtmlWriter } from "../html/writer.ts";
import { element, type Node, text } from "../nodes.ts";
import { addressFrom } from "../site.ts";
import type { DrawnBook, Page } from "./book.ts";

const SHEET = `
.nb-book{padding:1rem 1.25rem 3rem;border-top:1px solid var(--nb-rule);background:var(--nb-raised);font-size:.9rem;line-height:1.35}
.nb-book>header{margin:.5rem .6rem 1rem;font-size:1.1rem;font-weight:650}
.nb-book>header>a{color:var(--nb-ink)}
.nb-book ul{margin:0;padding:0;list-style:none}
.nb-book a+ul,.nb-book ul+ul{margin-left:.9rem}
.nb-book li>a{display:block;padding:.32rem .6rem;border-radius:6px;color:var(--nb-ink)}
.nb-book li>a[href^="#"]{color:var(--nb-faint);font-size:.82rem}
.nb-book li>a[aria-current]{background:color-mix(in srgb,var(--nb-link) 12%,transparent);color:var(--nb-link);font-weight:600}
.nb-book strong{display:block;margin:1.1rem .6rem .25rem;color:var(--nb-faint);font-size:.72rem;letter-spacing:.06em;text-transform:uppercase}
.nb-to-contents{display:flex;justify-content:space-between;gap:1rem;padding:.6rem 1rem;border-bottom:1px solid var(--nb-rule)}
.nb-turn{display:flex;gap:1rem;margin-top:3rem;padding-top:1rem;border-top:1px solid var(--nb-rule)}
.nb-turn small{display:block;color:var(--nb-faint)}
.nb-turn [rel=next]{margin-left:auto;text-align:right}
@media screen and (min-width:60rem){
body:has(.nb-book){padding-left:17rem}
.nb-book{position:fixed;inset:0 auto 0 0;width:17rem;overflow-y:auto;border-top:0;border-right:1px solid var(--nb-rule)}
.nb-to-contents{display:none}
}
@media print{.nb-book,.nb-to-contents,.nb-turn{display:none}}`;

export function bookPage(book: DrawnBook, page: Page): string {
  const { view, nodes, notebook, options } = page;
  const writer = new HtmlWriter(options.trust ?? false);
  const cells = writer.write(nodes);
  const top = `<header class="nb-to-contents"><b>${escaped(book.title)}</b><a href="#nb-book">Contents</a></header>`;
  const body = `${top}<main>\n${cells}${turns(book, page)}</main>${sidebar(book, page)}`;
  const title = view.title === book.title ? book.title : `${view.title} · ${book.title}`;
  return pageHtml({ title, body, writer, sheet: SHEET, notebooks: [notebook], settings: options.settings });
}

/** For a book whose front page has another name than index.html, which is where a web server sends a reader. */
export function contentsPage(book: DrawnBook, file: string): string {
  const { entries, config } = book.source;
  const author = config.author ? [element("p", [text(config.author)], { classes: "nb-byline" })] : [];
  const list = book.listOf(entries, ({ output }) => addressFrom(file, output));
  const html = new HtmlWriter(false).write([element("h1", [text(book.title)]), ...author, ...list]);
  return pageHtml({ title: book.title, body: `<main>${html}</main>` });
}

function sidebar(book: DrawnBook, current: Page): string {
  const addressOf = ({ output }: Page): string => addressFrom(current.output, output);
  const sections = current.view.targets.headings
    .filter(({ level, title }) => level === 2 && title !== "")
    .map(({ id, title }) => element("li", [{ kind: "link", href: `#${id}`, children: [text(title)] }]));
  const below = (page: Page): Node[] => (page === current && sections.length > 1 ? [element("ul", sections)] : []);
  const link = openingTag("a", { href: addressOf(current) });
  const list = new HtmlWriter(false)
    .write(book.listOf(book.source.entries, addressOf, below))
    .replace(link, () => openingTag("a", { href: addressOf(current), "aria-current": "page" }));
  const title = tag("a", { href: addressOf(book.drawn[0] ?? current) }, escaped(book.title));
  return tag("nav", { class: "nb-book", id: "nb-book", "aria-label": "Contents" }, `<header>${title}</header>${list}`);
}

function turns(book: DrawnBook, current: Page): string {
  const pages = book.drawn;
  const link = (step: number, rel: string, label: string): string => {
    const page = pages[pages.indexOf(current) + step];
    if (!page) return "";
    return tag(
      "a",
      { rel, href: addressFrom(current.output, page.output) },
      `<small>${label}</small>${escaped(page.view.title)}`,
    );
  };
  return tag("nav", { class: "nb-turn" }, link(-1, "prev", "Previous") + link(1, "next", "Next"));
}
