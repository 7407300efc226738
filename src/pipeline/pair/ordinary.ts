// Most files of a commit are ordinary modules and pages, so there is a quick way to that answer.
import fs from "node:fs";
import path from "node:path";
import { findListing, isIpynb, listingsOf } from "../../formats/catalogue.ts";
import type { FormatSpec } from "../../formats/spec.ts";
import type { Config } from "../../config/config.ts";
import { statsOf } from "../../system/files.ts";
import type { Context } from "../context.ts";
import type { Selected, Selection } from "../select.ts";
import { isTrusted, type Lookup, mayBeWanted, settingsOf, wantsUnpaired } from "./lookup.ts";

const LARGEST = 2 ** 20;
/** A header that may name a pairing or a format, or an encoding that needs a closer look. */
const UNCLEAR = /jupytext|nbrmd|format_name|[\0\ufeff\ufffd]/;

/** Whether the file has no marker, and nothing beside it that could be its twin. False means only "look closer". */
export function isOrdinary(selected: Selected, lookup: Lookup, config: Config, { namesakes }: Context): boolean {
  const { file, stats } = selected;
  const { formats = config.pairings.flat() } = lookup;
  if (isIpynb(file) || formats.some(hasTwinElsewhere)) return false;
  const takesUnpaired = wantsUnpaired(lookup, settingsOf(file, lookup, config));
  const isTaken = isTrusted(selected, lookup) && (takesUnpaired || lookup.formats !== undefined);
  if (isTaken || !namesakes.isAlone(file)) return false;
  const found = stats ?? statsOf(file);
  if (!found?.isFile() || found.size > LARGEST) return false;
  try {
    const [text, extension] = [fs.readFileSync(file, "utf8"), path.extname(file)];
    if (UNCLEAR.test(text) || formats.some((spec) => mayFit(text, extension, spec))) return false;
    return !takesUnpaired || !mayLookLikeNotebook(text, extension);
  } catch {
    // The closer look says what is wrong with the file.
    return false;
  }
}

export async function withoutOrdinary(selection: Selection, lookup: Lookup, context: Context): Promise<Selection> {
  const files: Selected[] = [];
  for (const selected of selection.files.filter((each) => mayBeWanted(each, lookup))) {
    const config = await context.configs.for(path.dirname(selected.file));
    if (!isOrdinary(selected, lookup, config, context)) files.push(selected);
  }
  return { ...selection, files };
}

/** `extension` is the file's. */
function mayFit(text: string, extension: string, spec: FormatSpec): boolean {
  if (spec.extension.toLowerCase() !== extension.toLowerCase()) return false;
  return spec.name === undefined || (findListing(extension, spec.name).mayShow?.(text, extension) ?? true);
}

/** True wherever `looksLikeNotebook` is. */
function mayLookLikeNotebook(text: string, extension: string): boolean {
  const listings = listingsOf(extension);
  return (
    listings.length === 1 || text.includes("kernelspec") || listings.some(({ mayShow }) => mayShow?.(text, extension))
  );
}

function hasTwinElsewhere({ prefix, prefixRoot, suffix, extension }: FormatSpec): boolean {
  return !!(prefix ?? prefixRoot ?? suffix) || extension === ".auto";
}
