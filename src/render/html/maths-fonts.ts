import fs from "node:fs";
import { installed } from "../../system/packages.ts";

/** The classes by which KaTeX's style sheet selects each font that plain formulae do not need. */
const NEEDED_BY: readonly (readonly [RegExp, RegExp])[] = [
  [/AMS/, /amsrm|mathbb|textbb/],
  [/Caligraphic/, /mathcal/],
  [/Fraktur/, /frak/],
  [/Main-Bold/, /mathbf|textbf|boldsymbol/],
  [/Main-(Bold)?Italic/, /mathit|textit/],
  [/Math-BoldItalic/, /boldsymbol/],
  [/SansSerif/, /(math|text)\w*sf/],
  [/Script/, /mathscr|textscr/],
  [/Size/, /delimsizing|op-symbol|delim-size/],
  [/Typewriter/, /mathtt|texttt/],
];

/** KaTeX's style sheet, holding those of its fonts that the formulae use. */
export function mathsSheet(formulae: readonly string[]): string {
  const read = (name: string): Buffer => fs.readFileSync(installed.resolve(`katex/dist/${name}`));
  const all = formulae.join("");
  return read("katex.min.css")
    .toString()
    .replace(/@font-face\{[^}]*\}/g, (face) => {
      const file = /fonts\/[\w-]+\.woff2/.exec(face)?.[0];
      if (!file || NEEDED_BY.some(([font, use]) => font.test(file) && !use.test(all))) return "";
      return face.replace(/src:[^;}]*/, `src:url(data:font/woff2;base64,${read(file).toString("base64")})`);
    });
}
