// What the images in prose show.
import { field, objectField } from "../../notebook/json.ts";
import { statsOf } from "../../system/files.ts";
import { isAbsoluteUrl, percentDecoded } from "../addresses.ts";
import { RENDER_MESSAGES as SAY } from "../messages.ts";
import type { Picture } from "../nodes.ts";
import { dataUrlPicture, isShownIn, pictureOf, storedPicture } from "../pictures.ts";
import { words } from "../words.ts";
import type { Scope } from "./notebook-view.ts";
import { isWithin } from "./repository-files.ts";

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
