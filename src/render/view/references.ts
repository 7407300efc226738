import fs from "node:fs";
import path from "node:path";
import { field, objectField } from "../../notebook/json.ts";
import { harmlessAddress, isAbsoluteUrl, percentDecoded } from "../addresses.ts";
import { RENDER_MESSAGES as SAY } from "../messages.ts";
import type { Link, Markup, Node, Picture } from "../nodes.ts";
import { dataUrlPicture, isShownIn, pictureOf, storedPicture } from "../pictures.ts";
import type { Scope } from "./notebook-view.ts";
import { referredFile } from "./repository-files.ts";

/** The picture at an address: an attachment, a data URL or a file of the repository. Nothing is ever fetched. */
export function pictureAt(address: string, scope: Scope): Picture | undefined {
  const usable = (...pictures: (Picture | undefined)[]): Picture | undefined =>
    pictures.find((picture) => picture && isShownIn(scope.view.options.target, picture));
  if (/^data:/i.test(address)) return usable(dataUrlPicture(address));
  if (address.startsWith("attachment:")) {
    const name = address.slice("attachment:".length);
    const all = scope.cell.attachments?.decode();
    const forms = objectField(all, field(all, name) === undefined ? percentDecoded(name) : name);
    const attached = usable(...Object.values(forms).map(storedPicture));
    if (!attached) scope.warn(SAY.missingAttachment(percentDecoded(name)));
    return attached;
  }
  if (address === "" || isAbsoluteUrl(address)) return undefined;
  const name = percentDecoded(address.replace(/[?#].*/s, ""));
  const bytes = referredBytes(name, scope)?.bytes;
  const picture = bytes && usable(pictureOf(bytes));
  if (bytes && !picture) scope.warn(SAY.notAnImage(name));
  return picture;
}

export function referredBytes(reference: string, scope: Scope): { file: string; bytes: Buffer } | undefined {
  const file = scope.attempt(() => referredFile(reference, scope.folder, scope.view.root));
  return file === undefined ? undefined : { file, bytes: fs.readFileSync(file) };
}

function linkAddress(written: string, { view, folder }: Scope): string | undefined {
  const { idPrefix = "", linkTo, trust } = view.options;
  const address = harmlessAddress(written);
  if (address === undefined) return trust ? written : undefined;
  if (address.startsWith("#")) return `#${idPrefix}${address.slice(1)}`;
  if (!linkTo || isAbsoluteUrl(address)) return address;
  const [name = ""] = address.split(/[?#]/, 1);
  const moved = linkTo(path.join(name.startsWith("/") ? view.root : folder, percentDecoded(name)));
  return moved === undefined ? address : moved + address.slice(name.length);
}

export function linkNode(address: string, children: Node[], scope: Scope, title?: string): Node {
  const link: Link = { kind: "link", href: linkAddress(address, scope), children, title };
  // MyST lets a link name a target with or without "#". One that matches none may mean an anchor in HTML, or a file.
  if (!/^#|^[\w-]+$/.test(address)) return link;
  return scope.view.targets.refer({ link, name: address.replace(/^#/, ""), style: "title" });
}

export function markup(html: string, scope: Scope): Markup {
  return { kind: "html", html, picture: (src) => pictureAt(src, scope), address: (href) => linkAddress(href, scope) };
}
