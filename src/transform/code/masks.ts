import type { CommentSyntax } from "../../formats/languages.ts";
import { commented, escapedForPattern } from "../../formats/lines.ts";
import { lineEnd, logicalLines } from "./python-lines.ts";

/** A word that none of the texts holds. */
export function unusedWord(texts: readonly string[], stem: string): string {
  if (!texts.some((text) => text.includes(stem))) return stem;
  const taken = new Set(texts.flatMap((text) => text.match(new RegExp(`${stem}\\d{0,9}`, "g")) ?? []));
  for (let number = 0; ; number++) if (!taken.has(stem + number)) return `${stem}${number}x`;
}

/**
 * Stand-ins for magics, which tools can parse and have no complaint about. In Python they are statements, so that a
 * block is never left empty and no import is sorted across one.
 */
export class Masks {
  readonly #word: string;
  readonly #comment: CommentSyntax;
  readonly #magics: string[] = [];
  readonly #returned: number[] = [];
  #added = 0;

  constructor(sources: readonly string[], comment: CommentSyntax) {
    this.#word = unusedWord(sources, "nbpair");
    this.#comment = comment;
  }

  /** Linters allow a dunder before imports, but call it unused in a function. */
  hide(magic: string, place: "module" | "block" | "value" | "comment", uses: readonly string[] = []): string {
    const name = `${this.#word}_${this.#magics.push(magic) - 1}`;
    if (place === "comment") return commented(name, this.#comment);
    const value = `globals()["${name}"]${uses.length > 0 ? `[${uses.join(", ")}]` : ""}`;
    return { module: `__${name}__ = 0`, block: `${value} = 0`, value }[place];
  }

  /** A Python statement that stands for nothing in the notebook. It is there so that linters see `value`. */
  added(value: string): string {
    return `__${this.#word}_a${this.#added++}__ = ${value}`;
  }

  /** A formatter may have wrapped such a statement. */
  withoutAdded(text: string): string {
    const [first = "", ...pieces] = text.split(new RegExp(`^(?=__${this.#word}_a\\d+__)`, "m"));
    const rests = pieces.map((piece) => {
      const [statement] = logicalLines(piece);
      return piece.slice(lineEnd(piece, statement?.end ?? 0) + 1);
    });
    return first + rests.join("");
  }

  /** What a tool said, in which it may quote the script: with the user's magics, and none of the added lines. */
  inUsersWords(said: string): string {
    const isAdded = (line: string): boolean => line.includes(`__${this.#word}_a`) || line.includes('globals()[""]');
    const magicFor = (found: string, ...numbers: (string | undefined)[]): string =>
      this.#magics[numberAmong(numbers)]?.split("\n")[0] ?? found;
    const { name, value, line: statement } = this.#standIns();
    const quoted = new RegExp(`${statement}|${value}|(?:__|\\b)${name}(?:__|\\b)`, "g");
    const lines = said.split("\n").filter((line) => !isAdded(line));
    return lines.join("\n").replace(quoted, magicFor);
  }

  /** Patterns, each with the stand-in's number as its group. */
  #standIns(): { name: string; value: string; line: string } {
    const name = `${this.#word}_(\\d+)`;
    const comment = `${escapedForPattern(this.#comment.prefix)} ?${name} ?${escapedForPattern(this.#comment.suffix)}`;
    const value = `globals\\(\\)\\[\\s*["']${name}["']\\s*\\](?:\\[[^[\\]]*\\])?`;
    return { name, value, line: `(?:__${name}__|${value}) ?= ?(?:0|\\(\\s*0\\s*\\))|${comment}` };
  }

  isIn(text: string): boolean {
    return text.includes(`${this.#word}_`);
  }

  reveal(text: string): string {
    if (!this.isIn(text)) return text;
    const { value, line } = this.#standIns();
    // A formatter may have wrapped the value in brackets, which a magic cannot stand in.
    const standIns = new RegExp(
      `(?<=^|\\n|[ \\t])(?:${line})(?=[ \\t]*(?:\\n|$))|\\(\\s*${value}\\s*\\)|${value}`,
      "g",
    );
    return text.replace(standIns, (standIn, ...numbers: (string | undefined)[]) => {
      const number = numberAmong(numbers);
      this.#returned[number] = (this.#returned[number] ?? 0) + 1;
      return this.#magics[number] ?? standIn;
    });
  }

  /** A magic that `reveal` has not put back exactly once. */
  get lost(): string | undefined {
    return this.#magics.find((_, number) => this.#returned[number] !== 1);
  }
}

/** Of a pattern's alternatives, only one has matched a stand-in's number. */
const numberAmong = (groups: readonly (string | undefined)[]): number =>
  Number(groups.find((each) => each !== undefined));
