// TeX source as a tree of its braces and environments. No command is given a meaning here.

/** A string is one command, one character, or a run of white space. */
export type Tex = string | Group;

export interface Group {
  /** Nothing, for a pair of braces. */
  readonly environment?: string | undefined;
  readonly items: readonly Tex[];
}

const WORD = /\\(begin|end)\s{0,9}\{([a-zA-Z]+\*?)\}|\\[a-zA-Z]+|\\[^]|\s+|[^]/gu;
const DEEPEST = 100;

/** A brace or a `\begin` without its partner stays a word, as in the definition of a macro. */
export function readTex(source: string): Tex[] {
  const top: Tex[] = [];
  const open: { opener: string; environment: string | undefined; items: Tex[] }[] = [];
  const add = (item: Tex): void => void (open.at(-1)?.items ?? top).push(item);
  const giveUpFrom = (depth: number): void => {
    for (const { opener, items } of open.splice(depth)) [opener, ...items].forEach(add);
  };
  for (const [word, side, environment] of source.matchAll(WORD)) {
    if ((word === "{" || side === "begin") && open.length < DEEPEST) {
      open.push({ opener: word, environment, items: [] });
      continue;
    }
    if (word === "}") giveUpFrom(open.findLastIndex(({ opener }) => opener === "{") + 1);
    const innermost = open.at(-1);
    const closes = (word === "}" || side === "end") && innermost && innermost.environment === environment;
    if (closes) open.pop();
    add(closes ? { environment, items: innermost.items } : word);
  }
  giveUpFrom(0);
  return top;
}

export function spelled(items: readonly Tex[]): string {
  return abutted(
    items.map((item) => (typeof item === "string" ? item : enclosed(item.environment, spelled(item.items)))),
  );
}

export function enclosed(environment: string | undefined, tex: string): string {
  return environment ? `\\begin{${environment}}${tex}\\end{${environment}}` : `{${tex}}`;
}

/** Joins pieces of TeX so that no letter runs into the name of a command. */
export function abutted(pieces: readonly string[]): string {
  const kept = pieces.filter((piece) => piece !== "");
  const runsOn = (piece: string, next = ""): boolean => /^[a-z@]/i.test(next) && /\\[a-z@]+$/i.test(piece.slice(-40));
  return kept.map((piece, i) => (runsOn(piece, kept[i + 1]) ? `${piece} ` : piece)).join("");
}

export function split(items: readonly Tex[], ...separators: readonly string[]): Tex[][] {
  const parts: Tex[][] = [[]];
  for (const item of items) {
    if (typeof item === "string" && separators.includes(item)) parts.push([]);
    else parts.at(-1)?.push(item);
  }
  return parts;
}

export const isSpace = (item: Tex | undefined): boolean => typeof item === "string" && item.trim() === "";

/** Goes through a list, as a command takes its arguments. */
export class Cursor {
  readonly #items: readonly Tex[];
  #at = 0;

  constructor(items: readonly Tex[]) {
    this.#items = items;
  }

  next(): Tex | undefined {
    return this.#items[this.#at++];
  }

  /** The next item that is no space. */
  peek(): Tex | undefined {
    return this.#items[this.#at + Number(isSpace(this.#items[this.#at]))];
  }

  /** Takes the next item that is no space, if it is this word. */
  takes(word: string): boolean {
    const isThere = this.peek() === word;
    if (isThere) this.argument();
    return isThere;
  }

  /** The content of the next pair of braces, or else one item. */
  argument(): readonly Tex[] {
    if (isSpace(this.#items[this.#at])) this.#at++;
    const item = this.next();
    if (item === undefined) return [];
    return typeof item === "string" || item.environment ? [item] : item.items;
  }

  /** The content of the square brackets that follow, if any do. */
  optional(): Tex[] | undefined {
    return this.takes("[") ? this.until("]") : undefined;
  }

  /** All up to the word, which is passed over; without it, all that is left. */
  until(word?: string): Tex[] {
    const items: Tex[] = [];
    for (let item = this.next(); item !== undefined && item !== word; item = this.next()) items.push(item);
    return items;
  }
}

/** The letters `l`, `c` and `r` and the rules of a table's columns, however they are specified. */
export function columnsIn(specification: readonly Tex[]): string {
  const rest = new Cursor(specification);
  let columns = "";
  for (let item = rest.next(); item !== undefined; item = rest.next()) {
    if (item === "*") {
      const count = Math.min(Number(spelled(rest.argument())) || 1, 100);
      columns += columnsIn(rest.argument()).slice(0, 100).repeat(Math.max(count, 0));
    } else if (typeof item === "string" && /^[a-z|:]$/i.test(item)) columns += "cr|:".includes(item) ? item : "l";
  }
  return columns;
}
