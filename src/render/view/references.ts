// Where links lead, and what images show.
import { field, objectField } from "../../notebook/json.ts";
import { statsOf } from "../../system/files.ts";
import { harmlessAddress, isAbsoluteUrl, percentDecoded } from "../addresses.ts";
import { RENDER_MESSAGES as SAY } from "../messages.ts";
import { type Link, type Node, type Picture, plainText, text } from "../nodes.ts";
import { dataUrlPicture, isShownIn, pictureOf, storedPicture } from "../pictures.ts";
import { words } from "../words.ts";
import type { NotebookView, Scope } from "./notebook-view.ts";
import { isWithin } from "./repository-files.ts";
import type { Destination } from "./targets.ts";

/** The picture at an address: an attachment, a data URL or a file of the repository. Nothing is ever fetched. */
export async function pictureAt(address: string, scope: Scope): Promise<Picture | undefined> {
  const usable = (pictures: (Picture | undefined)[], warning: string): Picture | undefined => {
    const found = pictures.find((picture) => picture && isShownIn(scope.view.options.target, picture));
    if (!found) scope.warn(warning);
    return found;
  };
  if (/^data:/i.test(address)) return usable([dataUrlPicture(address)], SAY.badDataUrl);
  if (address.startsWith("attachment:")) {
    const name = address.slice("attachment:".length);
    const all = scope.cell.attachments?.decode();
    const forms = objectField(all, field(all, name) === undefined ? percentDecoded(name) : name);
    return usable(Object.values(forms).map(storedPicture), SAY.missingAttachment(percentDecoded(name)));
  }
  if (address === "") return undefined;
  if (/^(https?:)?\/\//i.test(address)) {
    if (!scope.isLive) scope.warnOfTrust(SAY.remoteImage(address));
    return undefined;
  }
  if (isAbsoluteUrl(address)) return usable([], SAY.outsideRepository(address));
  const name = percentDecoded(address.replace(/[?#].*/s, ""));
  const found = await scope.read(name.endsWith(".*") ? withBestExtension(name, scope) : name);
  return found && usable([pictureOf(found.bytes)], SAY.notAnImage(name));
}

/** Sphinx's `figure.*` is whichever such file suits the document. */
function withBestExtension(name: string, { view, folder }: Scope): string {
  const extensions = words(view.options.target === "html" ? "svg png jpg jpeg gif" : "pdf png jpg jpeg");
  const isThere = (each: string): boolean => {
    const file = view.pathOf(each, folder);
    return isWithin(view.root, file) && statsOf(file) !== undefined;
  };
  return extensions.map((extension) => name.slice(0, -1) + extension).find(isThere) ?? name;
}

/** What a link can lead to. */
export type Found = Omit<Destination, "id"> & { readonly href: string };

function foundOn(page: NotebookView, target: Destination | undefined, from: NotebookView): Found | undefined {
  return target && { ...target, href: from.options.book?.address(from, page, target.id) ?? `#${target.id}` };
}

/** What has a name: on this page, else on another of its book, else a heading of this page. Ask once all are drawn. */
export function labelled(name: string, view: NotebookView): Found | undefined {
  const page = [view, ...(view.options.book?.pages ?? [])].find(({ targets }) => targets.named(name)) ?? view;
  return foundOn(page, page.targets.find(name), view);
}

/** The page of the book that an address names, or the place on it. */
function pageNamed(address: string, { view, folder }: Scope): Found | undefined {
  const { book, target } = view.options;
  const [file = "", fragment] = address.split("#", 2);
  const page = file === "" ? undefined : book?.pageAt(view.pathOf(percentDecoded(file), folder));
  if (!book || !page) return undefined;
  const place = fragment ? foundOn(page, page.targets.find(fragment), view) : undefined;
  // An unknown fragment may be an anchor in the page's own HTML.
  return place ?? { href: book.address(view, page, target === "html" ? fragment : undefined), title: page.title };
}

/** MyST lets a link name a target with or without "#". One that matches none may mean an anchor in HTML, or a file. */
function foundAt(written: string, scope: Scope): Found | undefined {
  const address = written.replace(/^project:/, "");
  if (address.startsWith("#")) return labelled(address.slice(1), scope.view);
  const isName = /^[\w:-]+$/.test(address);
  return pageNamed(address, scope) ?? (isName ? labelled(address, scope.view) : undefined);
}

function plainAddress(written: string, { view, folder }: Scope): string | undefined {
  const { idPrefix = "", linkTo, trust } = view.options;
  const address = harmlessAddress(written);
  if (address === undefined) return trust ? written : undefined;
  if (address.startsWith("#")) return `#${idPrefix}${address.slice(1)}`;
  if (!linkTo || isAbsoluteUrl(address)) return address;
  const [name = ""] = address.split(/[?#]/, 1);
  const moved = linkTo(view.pathOf(percentDecoded(name), folder));
  return moved === undefined ? address : moved + address.slice(name.length);
}

/** For an `href` in a notebook's HTML. */
export const hrefFor = (written: string, scope: Scope): string | undefined =>
  pageNamed(written, scope)?.href ?? plainAddress(written, scope);

/** A link without words reads as the title of what it leads to, or else as its address. */
export function linkNode(address: string, children: Node[], scope: Scope, title?: string): Node {
  const link: Link = { kind: "link", href: plainAddress(address, scope), children, title };
  scope.view.later(() => {
    const found = foundAt(address, scope);
    link.href = found?.href ?? link.href;
    const isBare = children.length === 0 || plainText(children) === `project:${address.slice("project:".length)}`;
    if (!isBare) return;
    if (!found && /^#|^[\w:-]+$/.test(address)) scope.warn(SAY.missingTarget(address));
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
export function pageLink(name: string, words: string | undefined, scope: Scope): Node {
  const { book } = scope.view.options;
  const address = /^[\w-]+$/.test(name) ? `./${name}` : name;
  const isPage = book?.pageAt(scope.view.pathOf(name, scope.folder)) !== undefined;
  if (book && !isPage) scope.warn(SAY.missingPage(name));
  return linkNode(address, isPage && words === undefined ? [] : [text(words ?? name)], scope);
}

function wordsFor({ title, numbered }: Found, style: "title" | "number"): string | undefined {
  if (!numbered || (style === "title" && title)) return title;
  return numbered.kind === "Equation" ? `(${numbered.number})` : `${numbered.kind} ${numbered.number}`;
}
