// A cell in another language starts with `%%language` in a notebook, and has a `language` option in a text.
import { CELL_LANGUAGES, usualName } from "./languages.ts";
import { type Options, takeString } from "./options/cell-options.ts";
import type { CellRead, Style } from "./syntax.ts";

const magicSign = (language: string | undefined): string => (language === "csharp" ? "#!" : "%%");

export function languageMagic(line: string, style: Style): { name: string; args: string } | undefined {
  if (!line.startsWith(magicSign(style.language))) return undefined;
  const magic = line.slice(2);
  if (style.language === "csharp")
    return CELL_LANGUAGES.has(magic.trim()) ? { name: magic.trim(), args: "" } : undefined;
  const space = magic.indexOf(" ");
  const name = space < 0 ? magic : magic.slice(0, space);
  if (!CELL_LANGUAGES.has(name) && !style.customMagics.includes(name)) return undefined;
  return { name, args: magic.slice(name.length + 1) };
}

/** The cell's source with its `language` and `magic_args` options turned back into a first line. */
export function withLanguageMagic(source: string, options: Options, main: string, style: Style): string {
  const language = options.get("language");
  if (typeof language !== "string") return source;
  if (language === main) options.delete("language");
  if (language === main || usualName(language) === main) return source;
  if (!CELL_LANGUAGES.has(language) && !style.customMagics.includes(language)) return source;
  options.delete("language");
  const args = takeString(options, "magic_args");
  return `${magicSign(main)}${language}${args === undefined ? "" : ` ${args}`}\n${source}`;
}

/** The language of most cells, and Python if no cell names one. */
export function commonestLanguage(cells: readonly CellRead[], { customMagics }: Style): string {
  const counts = new Map([["python", 0.5]]);
  for (const { options } of cells) {
    const language = options.get("language");
    if (typeof language === "string" && !customMagics.includes(language))
      counts.set(usualName(language), (counts.get(usualName(language)) ?? 0) + 1);
  }
  return [...counts].reduce((best, entry) => (entry[1] > best[1] ? entry : best))[0];
}
