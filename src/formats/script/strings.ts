import type { CellSpan, Enclosure } from "../format.ts";
import { languageNamed } from "../languages.ts";
import { isBlank } from "../lines.ts";

const QUOTE = /["']/;
const TRIPLE_QUOTE = /"""|'''/;

/** Follows code line by line, to tell whether the next line starts inside a string, where nothing is a marker. */
export class StringTracker {
  readonly #language: string | undefined;
  readonly #comment: string | undefined;
  #open = "";

  /** Without a language there are no strings. */
  constructor(language: string | undefined) {
    this.#language = language;
    const known = language === undefined ? undefined : languageNamed(language);
    this.#comment = known?.name === language ? known?.comment.prefix : undefined;
  }

  get inString(): boolean {
    return this.#open !== "";
  }

  read(line: string): void {
    if (this.#language === undefined || (this.#open === "" && this.#comment && line.startsWith(this.#comment))) return;
    // Only R lets a plainly quoted string run over several lines.
    const isR = this.#language === "R";
    if ((isR ? QUOTE : TRIPLE_QUOTE).test(line)) this.#scan(line);
    if (this.#open.length === 1 && !isR) this.#open = "";
  }

  #scan(line: string): void {
    const comment = this.#comment;
    let lastTriple = -1;
    for (let at = 0; at < line.length; at++) {
      const char = line.charAt(at);
      if (this.#open === "" && char === comment?.[0] && line.startsWith(comment, at)) return;
      if ((char !== '"' && char !== "'") || line[at - 1] === "\\") continue;
      if (this.#open.length === 1) {
        if (this.#open === char) this.#open = "";
      } else if (at >= lastTriple + 3 && line[at - 1] === char && line[at - 2] === char) {
        if (this.#language === "R" || (this.#open !== "" && this.#open[0] !== char)) continue;
        this.#open = this.#open === "" ? char.repeat(3) : "";
        lastTriple = at;
      } else if (this.#open === "") this.#open = char;
    }
  }
}

/** The strings that hold markers, in the lines from `start` up to `end`. */
export function stringsWithMarkers(
  lines: readonly string[],
  { start, end }: Pick<CellSpan, "start" | "end">,
  language: string | undefined,
  isMarker: (at: number) => boolean,
): Enclosure[] {
  const strings = new StringTracker(language);
  const found: { start: number; close: number; markers: number[] }[] = [];
  for (let at = start; at < end; at++) {
    const current = strings.inString ? found.at(-1) : undefined;
    if (current && isMarker(at)) current.markers.push(at);
    strings.read(lines[at] ?? "");
    if (current && !strings.inString) current.close = at;
    if (!current && strings.inString) found.push({ start: at, close: lines.length, markers: [] });
  }
  // One stray quote turns all later strings inside out, and leaves the last one open.
  const isClosed = !strings.inString;
  return found.filter(({ markers }) => markers.length > 0).map((each) => ({ what: "string", isClosed, ...each }));
}

/** Where blank lines part the cells, the first line of a paragraph stands for a marker. */
export function startsParagraph(lines: readonly string[], at: number): boolean {
  return isBlank(lines[at - 1]) && /^\S/.test(lines[at] ?? "");
}
