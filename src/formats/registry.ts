import { Problem } from "../notebook/problem.ts";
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
import { nearest } from "./nearest.ts";
import { light, nomarker } from "./script/light.ts";
import { hydrogen, percent } from "./script/percent.ts";
import { sphinx } from "./script/sphinx.ts";
import { spin } from "./script/spin.ts";

// An extension's default is the first format that has it.
const formats: TextFormat[] = [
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
  jupyterFormat,
];

const byExtension = new Map<string, readonly TextFormat[]>();

/** Adds a format, or replaces the one of the same name. */
export function registerFormat(format: TextFormat): void {
  const known = formats.findIndex(({ name }) => name === format.name);
  formats[known < 0 ? formats.length : known] = format;
  byExtension.clear();
}

export function allFormats(): readonly TextFormat[] {
  return formats;
}

export function formatsOf(extension: string): readonly TextFormat[] {
  const found = byExtension.get(extension) ?? search(extension);
  if (found.length > 0) byExtension.set(extension, found);
  return found;
}

function search(extension: string): TextFormat[] {
  const exact = formats.filter(({ extensions }) => extensions.includes(extension));
  if (exact.length > 0) return exact;
  const lower = extension.toLowerCase();
  return formats.filter(({ extensions }) => extensions.some((known) => known.toLowerCase() === lower));
}

export function isIpynb(file: string): boolean {
  return file.toLowerCase().endsWith(".ipynb");
}

export function isNotebookExtension(extension: string): boolean {
  return extension.toLowerCase() === ".ipynb" || formatsOf(extension).length > 0;
}

/** `nomarker` was once called `bare`. */
export const currentName = (name: string | undefined): string | undefined => (name === "bare" ? "nomarker" : name);

export function findFormat(extension: string, name?: string): TextFormat {
  const candidates = formatsOf(extension);
  const found = candidates.find((format) => name === undefined || format.name === name);
  if (found) return found;
  if (name === undefined || candidates.length === 0) throw unknownExtension(extension);
  const names = candidates.map((format) => format.name);
  const meant = nearest(name, names);
  throw new Problem(`"${name}" is not a format of ${extension} files`, {
    advice: meant ? `Did you mean "${meant}"?` : `Use one of: ${names.join(", ")}.`,
  });
}

function unknownExtension(extension: string): Problem {
  const known = formats.flatMap((format) => format.extensions.map((dotted) => dotted.slice(1)));
  const meant = nearest(extension.slice(1), ["ipynb", ...known]);
  return new Problem(`"${extension}" is not the extension of a text notebook`, {
    advice: meant ? `Did you mean ".${meant}"?` : "Use a script's extension, such as .py or .R, or .md, .Rmd or .qmd.",
  });
}
