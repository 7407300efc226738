import { addListing, allListings, type BuiltInName, findListing, type Listing, listingsOf } from "./catalogue.ts";
import { databricks } from "./databricks.ts";
import { marimo } from "./external/marimo.ts";
import { pandoc } from "./external/pandoc.ts";
import type { TextFormat } from "./format.ts";
import { jupyterFormat } from "./jupyter/jupyter.ts";
import { markdown } from "./markdown/markdown.ts";
import { quarto } from "./markdown/quarto.ts";
import { rmarkdown } from "./markdown/rmarkdown.ts";
import { weave } from "./markdown/weave.ts";
import { myst } from "./myst/myst.ts";
import { light, nomarker } from "./script/light.ts";
import { hydrogen, percent } from "./script/percent.ts";
import { sphinx } from "./script/sphinx.ts";
import { spin } from "./script/spin.ts";

const BUILT_IN: Record<BuiltInName, TextFormat> = {
  percent,
  hydrogen,
  light,
  nomarker,
  sphinx,
  spin,
  markdown,
  myst,
  rmarkdown,
  quarto,
  weave,
  pandoc,
  databricks,
  marimo,
  jupyter: jupyterFormat,
};

const formats = new Map<string, TextFormat>(Object.entries(BUILT_IN));

const formatFor = ({ name }: Listing): TextFormat => formats.get(name) as TextFormat;

/** Adds a format, or replaces the one of the same name. */
export function registerFormat(format: TextFormat): void {
  const { name, extensions } = format;
  formats.set(name, format);
  addListing({ name, extensions, mayShow: "recognises" in format ? () => true : undefined });
}

export function allFormats(): readonly TextFormat[] {
  return allListings().map(formatFor);
}

export function formatsOf(extension: string): readonly TextFormat[] {
  return listingsOf(extension).map(formatFor);
}

export function findFormat(extension: string, name?: string): TextFormat {
  return formatFor(findListing(extension, name));
}
