import type { CommentSyntax } from "../../formats/languages.ts";
import { commented, escapedForPattern } from "../../formats/lines.ts";

/** A word that none of the texts holds. */
export function unusedWord(texts: readonly string[], stem: string): string {
  const taken = new Set(texts.flatMap((text) => text.match(new RegExp(`${stem}\\d{0,9}`, "g")) ?? []));
  if (taken.size === 0) return stem;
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
  readonly #standIn: RegExp;

  constructor(sources: readonly string[], comment: CommentSyntax) {
    this.#word = unusedWord(sources, "nbpair");
    this.#comment = comment;
    const name = `${this.#word}_(\\d+)`;
    const [prefix, suffix] = [comment.prefix, comment.suffix].map(escapedForPattern);
    const value = `globals\\(\\)\\[\\s*["']${name}["']\\s*\\]`;
    const line = `(?:__${name}__|${value}) ?= ?(?:0|\\(\\s*0\\s*\\))|${prefix} ?${name} ?${suffix}`;
    // A formatter may have wrapped the value in brackets, which a magic cannot stand in.
    this.#standIn = new RegExp(`(?<=^|\\n|[ \\t])(?:${line})(?=[ \\t]*(?:\\n|$))|\\(\\s*${value}\\s*\\)|${value}`, "g");
  }

  /** Linters allow a dunder before imports, but call it unused in a function. */
  hide(magic: string, place: "module" | "block" | "value" | "comment"): string {
    const name = `${this.#word}_${this.#magics.push(magic) - 1}`;
    if (place === "comment") return commented(name, this.#comment);
    const value = `globals()["${name}"]`;
    return { module: `__${name}__ = 0`, block: `${value} = 0`, value }[place];
  }

  /** Python statements that do nothing but use the names. */
  uses(names: readonly string[]): string[] {
    return names.map((name, i) => `__${this.#word}_use${i}__ = ${name}`);
  }

  withoutUses(text: string): string {
    return text.replace(new RegExp(`^__${this.#word}_use\\d+__ ?= ?(?:\\([^()]*\\)|.*)`, "gm"), "");
  }

  isIn(text: string): boolean {
    return text.includes(`${this.#word}_`);
  }

  reveal(text: string): string {
    if (!this.isIn(text)) return text;
    return text.replace(this.#standIn, (standIn, ...numbers: (string | undefined)[]) => {
      const number = Number(numbers.find((each) => each !== undefined));
      this.#returned[number] = (this.#returned[number] ?? 0) + 1;
      return this.#magics[number] ?? standIn;
    });
  }

  /** A magic that `reveal` has not put back exactly once. */
  get lost(): string | undefined {
    return this.#magics.find((_, number) => this.#returned[number] !== 1);
  }
}
