// Citations by author and year, and the lists of works that they lead to.
import { field, isObject, type Json, type JsonObject } from "../../notebook/json.ts";
import { harmlessAddress } from "../addresses.ts";
import { RENDER_MESSAGES as SAY } from "../messages.ts";
import { append, element, type Link, type Node, plainText, text } from "../nodes.ts";
import { listed } from "../stored.ts";
import { keyOf, type Work, type WorkList } from "../view/bibliography.ts";
import type { NotebookView, Scope } from "../view/notebook-view.ts";
import { slug } from "../view/targets.ts";

export interface Citation {
  readonly key: string;
  /** Such as "see" and "p. 3". */
  readonly before?: string | undefined;
  readonly after?: string | undefined;
}

/** (Airy, 1845), or Airy (1845), or one part of it. */
export type CitationForm = "parenthetical" | "textual" | "author" | "year";

export function workFor(key: string, scope: Scope): Work | undefined {
  return scope.view.bibliography.works((message) => scope.warn(message)).get(key.toLowerCase());
}

export function citationNodes(citations: readonly Citation[], form: CitationForm, scope: Scope): Node[] {
  const { view } = scope;
  const parts = citations.map(({ key, before, after }): Node[] => {
    const work = workFor(key, scope);
    if (!work) return scope.missing(SAY.missingWork(key), key);
    view.bibliography.cite(work, view);
    const author = shortAuthors(work);
    const year = [yearOf(work), after].filter(Boolean).join(", ");
    const words = { parenthetical: `${author}, ${year}`, textual: `${author} (${year})`, author, year }[form];
    const link: Link = { kind: "link", href: undefined, children: [text(words)] };
    view.later(() => {
      const page = view.bibliography.pageListing(work, view) ?? view;
      link.href = view.options.book?.address(view, page, idOf(work, page)) ?? `#${idOf(work, page)}`;
    });
    return before ? [text(`${before} `), link] : [link];
  });
  const nodes = parts.flatMap((part, i) => (i === 0 ? part : [text("; "), ...part]));
  return form === "parenthetical" ? [text("("), ...nodes, text(")")] : nodes;
}

/** `{bibliography}`. */
export function workListNode(cited: WorkList<NotebookView>["cited"], scope: Scope): Node {
  const { view } = scope;
  const list = { page: view, cited };
  if (cited === "or not") view.bibliography.works((message) => scope.warn(message));
  view.bibliography.addList(list);
  const node = element("section", []);
  view.later(() => append(node.children, entries(view.bibliography.listedIn(list), view)));
  return node;
}

/** For the end of a page: the works that it cites and that no `{bibliography}` lists. */
export function unlistedWorks(view: NotebookView): Node[] {
  const works = entries(view.bibliography.unlisted(view), view);
  const heading = element("p", [element("strong", [text("References")])]);
  return works.length === 0 ? [] : [element("section", [heading, ...works], { classes: "nb-cell nb-prose" })];
}

const idOf = (work: Work, { options }: NotebookView): string => `${options.idPrefix ?? ""}cite-${slug(keyOf(work))}`;

function entries(works: readonly Work[], view: NotebookView): Node[] {
  const { compare } = new Intl.Collator("en");
  const sortKey = (work: Work): string => `${shortAuthors(work)} ${yearOf(work)} ${plain(work.title)}`;
  return works
    .toSorted((a, b) => compare(sortKey(a), sortKey(b)))
    .map((work) => element("p", described(work), { id: idOf(work, view), classes: "nb-work" }));
}

function described(work: Work): Node[] {
  const people = peopleOf(work).map((person) => [familyName(person), plain(person.given)].filter(Boolean).join(", "));
  const container = plain(work["container-title"]);
  const issue = work.issue === undefined ? "" : `(${plain(work.issue)})`;
  const details = [
    plain(work.volume) + issue,
    plain(work.page).replace("-", "–"),
    plain(work.publisher),
    plain(work.note),
  ];
  const sentences: Node[][] = [
    [text(`${people.join("; ").replace(/; others$/, " et al.")} (${yearOf(work)})`.trim())],
    [element(container ? "span" : "em", [text(plain(work.title))])],
    [
      element("em", [text(container)]),
      text(`${container && details.some(Boolean) ? ", " : ""}${details.filter(Boolean).join(", ")}`),
    ],
  ];
  const said = sentences.filter((sentence) => plainText(sentence) !== "");
  const nodes = said.flatMap((sentence) => [...sentence, text(/[.?!]$/.test(plainText(sentence)) ? " " : ". ")]);
  const doi = plain(work.DOI).replace(/^https?:\/\/[^/]*\//, "");
  const address = doi ? `https://doi.org/${doi}` : plain(work.URL);
  return address ? [...nodes, { kind: "link", href: harmlessAddress(address), children: [text(address)] }] : nodes;
}

const peopleOf = (work: Work): JsonObject[] => listed(work.author ?? work.editor).filter(isObject);

const familyName = (person: JsonObject): string =>
  [person["non-dropping-particle"], person.family, person.literal].map(plain).filter(Boolean).join(" ");

function shortAuthors(work: Work): string {
  const [first = plain(work.title) || keyOf(work), second, third] = peopleOf(work).map(familyName);
  if (second === undefined) return first;
  return third === undefined && second !== "others" ? `${first} and ${second}` : `${first} et al.`;
}

function yearOf(work: Work): string {
  const [date] = listed(field(work, "issued", "date-parts"));
  return plain(listed(date)[0] ?? field(work, "issued", "literal") ?? field(work, "issued", "raw")) || "n.d.";
}

/** Without the tags by which the Citation Style Language marks italics and capitals. */
function plain(value: Json | undefined): string {
  const isSimple = typeof value === "string" || typeof value === "number";
  return isSimple ? String(value).replace(/<\/?(i|b|sub|sup|span)\b[^<>]*>/g, "") : "";
}
