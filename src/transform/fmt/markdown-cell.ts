import MarkdownIt from "markdown-it";
import { unusedWord } from "../code/masks.ts";
import { type Island, islandsIn } from "./markdown-islands.ts";
import type { Prettier } from "./prettier.ts";

const renderer = new MarkdownIt({ html: true });

/** A cell that would be shown differently afterwards stays as it is. */
export async function formatMarkdown(source: string, prettier: Prettier): Promise<string> {
  const word = unusedWord([source], "Zq");
  const islands = islandsIn(source);
  const hidden = islands.map((island) => source.slice(...island));
  const masked = withStandIns(source, islands, word);
  const result = await prettier(masked, "markdown");
  if (result === masked) return source;
  if (shown(result) !== shown(masked)) return source;

  const standIn = new RegExp(`${word}([a-y]+)z*Z`, "g");
  const alone = (text: string): string[] =>
    text.split("\n").filter((line) => line && !line.replace(standIn, "").trim());
  // A directive or a comment that had its lines to itself needs them, and its indent too.
  const stillAlone = new Set(alone(result));
  if (!alone(masked).every((line) => stillAlone.has(line))) return source;
  const numbers = new Map(hidden.map((text, i) => [letters(i), text]));
  return result.replace(standIn, (whole, name: string) => numbers.get(name) ?? whole);
}

/** Each is as wide as what it hides, where it can be, so that tables line up. */
function withStandIns(source: string, islands: readonly Island[], word: string): string {
  let at = 0;
  const pieces = islands.map(([start, end], i) => {
    const before = source.slice(at, start);
    at = end;
    return `${before}${(word + letters(i)).padEnd(Math.min(end - start, 200) - 1, "z")}Z`;
  });
  return pieces.join("") + source.slice(at);
}

/** A number in the letters a to y. */
const letters = (number: number): string =>
  number.toString(25).replace(/./g, (digit) => String.fromCharCode(97 + parseInt(digit, 25)));

/** The HTML, without the white space that a browser ignores. */
function shown(markdown: string): string {
  const parts = renderer.render(markdown).split(/(?=<pre[ >])|(?<=<\/pre>)/);
  return parts.map((part) => (part.startsWith("<pre") ? part : part.replace(/[ \t\n]+/g, " ").trim())).join("");
}
