// What is known of each format without loading it, which is all that a commit with no notebook needs.
import { Problem } from "../notebook/problem.ts";
import { SCRIPT_EXTENSIONS } from "./languages.ts";
import { nearest } from "./nearest.ts";

export interface Listing {
  readonly name: string;
  readonly extensions: readonly string[];
  /** For a format that has `recognises`: a quick test, which every text passes that it recognises. */
  readonly mayShow?: ((text: string, extension: string) => boolean) | undefined;
}

const holds =
  (sign: RegExp) =>
  (text: string): boolean =>
    sign.test(text);
const mayShowPercent = holds(/%%|<codecell>|In\[|jupyter/);
const mayShowMyst = (text: string, extension: string): boolean =>
  extension.toLowerCase() !== ".md" || /^---|-cell\}/.test(text);

// An extension's default is the first format that has it.
const BUILT_IN = {
  percent: { extensions: SCRIPT_EXTENSIONS, mayShow: mayShowPercent },
  hydrogen: { extensions: SCRIPT_EXTENSIONS, mayShow: mayShowPercent },
  light: { extensions: SCRIPT_EXTENSIONS },
  nomarker: { extensions: SCRIPT_EXTENSIONS },
  sphinx: { extensions: [".py"] },
  spin: { extensions: [".R", ".r"] },
  markdown: { extensions: [".md", ".markdown"] },
  myst: { extensions: [".md", ".myst", ".mystnb", ".mnb"], mayShow: mayShowMyst },
  rmarkdown: { extensions: [".Rmd"] },
  quarto: { extensions: [".qmd"] },
  weave: { extensions: [".jmd"] },
  pandoc: { extensions: [".md"], mayShow: holds(/\.cell[ }]/) },
  databricks: { extensions: [".py", ".R", ".r", ".scala", ".sql"], mayShow: holds(/Databricks notebook source/) },
  marimo: { extensions: [".py"], mayShow: holds(/marimo\.App\(/) },
  jupyter: { extensions: [".jupyter"], mayShow: holds(/nbformat \d/) },
} as const satisfies Record<string, Omit<Listing, "name">>;

export type BuiltInName = keyof typeof BUILT_IN;

const listings: Listing[] = Object.entries(BUILT_IN).map(([name, listing]) => ({ name, ...listing }));
const byExtension = new Map<string, readonly Listing[]>();

/** The start of a built-in format's definition. */
export function listed(name: BuiltInName): Pick<Listing, "name" | "extensions"> {
  return { name, extensions: BUILT_IN[name].extensions };
}

/** Adds a listing, or replaces the one of the same name. */
export function addListing(listing: Listing): void {
  const known = listings.findIndex(({ name }) => name === listing.name);
  listings[known < 0 ? listings.length : known] = listing;
  byExtension.clear();
}

export function allListings(): readonly Listing[] {
  return listings;
}

export function listingsOf(extension: string): readonly Listing[] {
  const found = byExtension.get(extension) ?? search(extension);
  if (found.length > 0) byExtension.set(extension, found);
  return found;
}

function search(extension: string): Listing[] {
  const exact = listings.filter(({ extensions }) => extensions.includes(extension));
  if (exact.length > 0) return exact;
  const lower = extension.toLowerCase();
  return listings.filter(({ extensions }) => extensions.some((known) => known.toLowerCase() === lower));
}

export function isIpynb(file: string): boolean {
  return file.toLowerCase().endsWith(".ipynb");
}

export function isNotebookExtension(extension: string): boolean {
  return extension.toLowerCase() === ".ipynb" || listingsOf(extension).length > 0;
}

/** `nomarker` was once called `bare`. */
export const currentName = (name: string | undefined): string | undefined => (name === "bare" ? "nomarker" : name);

export function findListing(extension: string, name?: string): Listing {
  const candidates = listingsOf(extension);
  const found = candidates.find((listing) => name === undefined || listing.name === name);
  if (found) return found;
  if (name === undefined || candidates.length === 0) throw unknownExtension(extension);
  const names = candidates.map((listing) => listing.name);
  const meant = nearest(name, names);
  throw new Problem(`"${name}" is not a format of ${extension} files`, {
    advice: meant ? `Did you mean "${meant}"?` : `Use one of: ${names.join(", ")}.`,
  });
}

function unknownExtension(extension: string): Problem {
  const known = listings.flatMap((listing) => listing.extensions.map((dotted) => dotted.slice(1)));
  const meant = nearest(extension.slice(1), ["ipynb", ...known]);
  return new Problem(`"${extension}" is not the extension of a text notebook`, {
    advice: meant ? `Did you mean ".${meant}"?` : "Use a script's extension, such as .py or .R, or .md, .Rmd or .qmd.",
  });
}
