// Where links lead. Each is resolved once all pages are drawn, and one that leads nowhere gets a warning.
import { statsOf } from "../../system/files.ts";
import { harmlessAddress, isAbsoluteUrl, percentDecoded } from "../addresses.ts";
import { RENDER_MESSAGES as SAY } from "../messages.ts";
import { type Link, type Node, plainText, text } from "../nodes.ts";
import type { NotebookView, Scope } from "./notebook-view.ts";
import { isWithin } from "./repository-files.ts";
import type { Destination } from "./targets.ts";

/** What a link can lead to. */
export type Found = Omit<Destination, "id"> & { readonly href: string };

function foundOn(page: NotebookView, target: Destination | undefined, from: NotebookView): Found | undefined {
  return target && { ...target, href: from.options.book?.address(from, page, target.id) ?? `#${target.id}` };
}

/** What has a name: on this page, else on another of its book, else a heading of this page. */
export function labelled(name: string, view: NotebookView): Found | undefined {
  const page = [view, ...(view.options.book?.pages ?? [])].find(({ targets }) => targets.named(name)) ?? view;
  return foundOn(page, page.targets.find(name), view);
}

/** Nothing, for an address that the page may not hold. */
export function resolved(written: string, scope: Scope): Found | undefined {
  const address = harmlessAddress(written.replace(/^project:/, ""));
  // MyST lets a link name a target without "#".
  const named = /^[\w:-]+$/.test(written) ? labelled(written.replace(/^project:/, ""), scope.view) : undefined;
  if (address === undefined) return named ?? (scope.view.options.trust ? { href: written } : undefined);
  if (address.startsWith("#")) return placeOnThisPage(address.slice(1), scope);
  if (isAbsoluteUrl(address)) return { href: address };
  return pageOfBook(address, scope) ?? named ?? { href: fileAddress(address, scope) };
}

/** A browser goes to the top for these, if nothing has the name. */
const isTop = (fragment: string): boolean => /^(top)?$/i.test(fragment);

function placeOnThisPage(fragment: string, scope: Scope): Found {
  const { view } = scope;
  const found = foundOn(view, view.targets.anchor(fragment), view) ?? labelled(fragment, view);
  if (!found && !isTop(fragment)) scope.warn(SAY.missingTarget(`#${percentDecoded(fragment)}`));
  return found ?? { href: `#${view.options.idPrefix ?? ""}${fragment}` };
}

function pageOfBook(address: string, scope: Scope): Found | undefined {
  const { view, folder } = scope;
  const { book } = view.options;
  const [file = "", fragment = ""] = address.split("#", 2);
  const page = file === "" ? undefined : book?.pageAt(view.pathOf(percentDecoded(file), folder));
  if (!book || !page) return undefined;
  const place = foundOn(page, page.targets.anchor(fragment) ?? page.targets.find(fragment), view);
  if (!place && !isTop(fragment)) scope.warn(SAY.missingTarget(percentDecoded(address)));
  return place ?? { href: book.address(view, page), title: page.title };
}

function fileAddress(address: string, scope: Scope): string {
  const { view, folder } = scope;
  const { book, linkTo, purpose, file: notebookFile } = view.options;
  const [encoded = ""] = address.split(/[?#]/, 1);
  // A review is of a version that may not be on the disk.
  if (encoded === "" || purpose === "review") return address;
  const name = percentDecoded(encoded);
  const file = view.pathOf(name, folder);
  const moved = linkTo?.(file);
  const isMissing = moved === undefined && notebookFile !== undefined && isWithin(view.root, file) && !statsOf(file);
  if (isMissing) scope.warn(SAY.deadLink(name));
  const copy = isMissing ? undefined : book?.addressOfCopy(view, file, (why) => scope.warn(SAY.notCopied(name, why)));
  return (copy ?? moved ?? encoded) + address.slice(encoded.length);
}

/** A link without words reads as the title of what it leads to, or else as its address. */
export function linkNode(address: string, children: Node[], scope: Scope, title?: string): Node {
  const link: Link = { kind: "link", href: undefined, children, title };
  scope.view.later(() => {
    const found = resolved(address, scope);
    link.href = found?.href;
    const isBare = children.length === 0 || plainText(children) === `project:${address.slice("project:".length)}`;
    if (!isBare) return;
    link.children = [text((found && wordsFor(found, "title")) || percentDecoded(address).replace(/^#/, ""))];
  });
  return link;
}

/** `{ref}`, `{numref}` and `{eq}`. In `words`, `%s` or `{number}` stands for the number and `{name}` for the title. */
export function referenceNode(name: string, words: string | undefined, style: "title" | "number", scope: Scope): Node {
  const link: Link = { kind: "link", href: undefined, children: [] };
  scope.view.later(() => {
    const found = labelled(name, scope.view);
    if (!found) scope.warn(SAY.missingTarget(name));
    const number = found?.numbered?.number ?? found?.title ?? name;
    const filled = words?.replace(/%s|\{number\}|\{name\}/g, (key) =>
      key === "{name}" ? (found?.title ?? "") : number,
    );
    link.href = found?.href;
    link.children = [text((style === "number" ? filled : words) ?? ((found && wordsFor(found, style)) || name))];
  });
  return link;
}

/** `{doc}`. Outside a book it is an ordinary link. */
export function pageLink(name: string, words: Node[] | undefined, scope: Scope): Node {
  const { book } = scope.view.options;
  const address = /^[\w-]+$/.test(name) ? `./${name}` : name;
  if (!book) return linkNode(address, words ?? [text(name)], scope);
  if (book.pageAt(scope.view.pathOf(name, scope.folder))) return linkNode(address, words ?? [], scope);
  scope.warn(SAY.missingPage(name));
  return { kind: "link", href: undefined, children: words ?? [text(name)] };
}

/** `{term}`. */
export function termLink(term: string, words: Node[], scope: Scope): Node {
  const link: Link = { kind: "link", href: undefined, children: words };
  scope.view.later(() => {
    link.href = labelled(`term-${term}`, scope.view)?.href;
    if (link.href === undefined) scope.warn(SAY.missingTerm(term));
  });
  return link;
}

function wordsFor({ title, numbered }: Found, style: "title" | "number"): string | undefined {
  if (!numbered || (style === "title" && title)) return title;
  return numbered.kind === "Equation" ? `(${numbered.number})` : `${numbered.kind} ${numbered.number}`;
}
