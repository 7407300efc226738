import type MarkdownIt from "markdown-it";
import { unusedWord } from "../code/masks.ts";
import { type Island, islandsIn } from "./markdown-islands.ts";
import type { Prettier } from "./prettier.ts";
import { Unparsable } from "./messages.ts";

const MAX_OPEN_BRACKETS = 500;

let renderer: MarkdownIt | undefined;

/** A cell that would be shown differently afterwards stays as it is. */
export async function formatMarkdown(source: string, prettier: Prettier): Promise<string> {
  const word = unusedWord([source], "Zq");
  const islands = islandsIn(source);
  const hidden = islands.map((island) => source.slice(...island));
  const masked = withStandIns(source, islands, word);
  checkBrackets(masked);
  const result = await prettier(masked);
  if (result === masked) return source;
  if ((await shown(result)) !== (await shown(masked))) return source;

  const standIn = new RegExp(`${word}([a-y]+)z*Z`, "g");
  const alone = (text: string): string[] =>
    text.split("\n").filter((line) => line.includes(word) && /^[\s>]*$/.test(line.replace(standIn, "")));
  // A directive or a comment that had its lines to itself needs them, and its indent too.
  const stillAlone = new Set(alone(result));
  if (!alone(masked).every((line) => stillAlone.has(line))) return source;
  const numbers = new Map(hidden.map((text, i) => [letters(i), text]));
  return result.replace(standIn, (whole, name: string) => numbers.get(name) ?? whole);
}

/** For prose that stands in a script's comments, where Ruff and Black would trim it. Hard line breaks stay. */
export async function withTrimmedLines(source: string): Promise<string> {
  const trimmed = (text: string, stays: (line: string) => boolean = () => false): string =>
    text
      .split("\n")
      .map((line) => (stays(line) ? line : line.trimEnd()))
      .join("\n");
  const bare = trimmed(source);
  if (bare === source) return source;
  const cautious = trimmed(source, (line) => line.endsWith("  ") && line.trim() !== "");
  // The renderer takes a MyST directive for code, and so sees no line break in it.
  const candidates = /(?:```|~~~) ?\{/.test(source) ? [cautious] : [bare, cautious];
  const before = trimmed(await shown(source));
  for (const text of candidates) if (trimmed(await shown(text)) === before) return text;
  return source;
}

/** Prettier searches the rest of a paragraph from each open bracket, which takes minutes on a long line of them. */
function checkBrackets(text: string): void {
  let open = 0;
  for (const [token] of text.matchAll(/[[\]{}]|\n\n/g)) {
    open = token === "\n\n" ? 0 : Math.max(0, open + ("[{".includes(token) ? 1 : -1));
    if (open > MAX_OPEN_BRACKETS) throw new Unparsable(`more than ${MAX_OPEN_BRACKETS} brackets are open at once`);
  }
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
async function shown(markdown: string): Promise<string> {
  const { default: Renderer } = await import("markdown-it");
  renderer ??= new Renderer({ html: true });
  const parts = renderer.render(markdown).split(/(?=<pre[ >])|(?<=<\/pre>)/);
  return parts.map((part) => (part.startsWith("<pre") ? part : part.replace(/[ \t\n]+/g, " ").trim())).join("");
}
