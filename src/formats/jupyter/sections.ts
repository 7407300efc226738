// The layer below notebooks: a .jupyter file is a list of headings, nested by up to three spaces, each with a block
// of text that is indented by four.
import { isEmpty, isObject, type Json, type JsonObject } from "../../notebook/json.ts";
import { type JsonLayout, JUPYTER_LAYOUT, printJson, unicodeEscape } from "../../notebook/json-printer.ts";
import { parseJson } from "../../notebook/json-reader.ts";
import { attempt, Problem } from "../../notebook/problem.ts";

export interface Section {
  /** With the spaces before it: " stream". */
  readonly keyword: string;
  readonly argument: string;
  /** Indexes of lines. */
  readonly start: number;
  readonly blockStart: number;
  readonly block: readonly string[];
}

const INDENT = "    ";
// JSON may hold these bare, but Python ends a line at them.
const WIDE_LINE_END = /[\x85\u2028\u2029]/g;

export class Sections {
  readonly #lines: readonly string[];
  /** The index of the next heading. */
  at = 0;
  #restore: ((line: string) => string) | undefined;

  constructor(text: string) {
    this.#lines = (text.endsWith("\n") ? text.slice(0, -1) : text).split("\n");
    while (this.#lines[this.at]?.trim() === "") this.at++;
  }

  /** The next section, if its keyword is one of these. */
  take(...keywords: readonly string[]): Section | undefined {
    const heading = this.#lines[this.at]?.trimEnd();
    const keyword = keywords.find((word) => heading === word || heading?.startsWith(`${word} `));
    return keyword === undefined ? undefined : this.#section(keyword);
  }

  /** The next section, if it stands at three spaces: its whole heading is its `argument`. */
  takeNested(): Section | undefined {
    return /^ {3}\S/.test(this.#lines[this.at] ?? "") ? this.#section(" ") : undefined;
  }

  /** Reads from an earlier heading once more, with each line of text passed through `restore`. */
  reread<T>(head: Section, restore: (line: string) => string, read: (head: Section) => T): T {
    const { at } = this;
    this.at = head.start;
    this.#restore = restore;
    const result = read(this.#section(head.keyword));
    this.at = at;
    this.#restore = undefined;
    return result;
  }

  finish(): void {
    if (this.at < this.#lines.length) throw this.unexpected("a cell or a part of one");
  }

  unexpected(wanted: string): Problem {
    const found = this.#lines[this.at];
    const shown = found === undefined ? "nothing" : JSON.stringify(found.slice(0, 40));
    return new Problem(`expected ${wanted}, but found ${shown}`, {
      line: Math.min(this.at + 1, this.#lines.length),
      advice: 'A cell starts with "code", "markdown" or "raw", and its text is indented by four spaces.',
    });
  }

  #section(keyword: string): Section {
    const lines = this.#lines;
    const start = this.at++;
    const blockStart = this.at;
    const block: string[] = [];
    // Editors and hooks trim the indentation of an empty line.
    for (let line = lines[this.at]; line?.startsWith(INDENT) || line?.trim() === ""; line = lines[++this.at]) {
      const text = line.startsWith(INDENT) ? line.slice(INDENT.length) : "";
      block.push(this.#restore?.(text) ?? text);
    }
    return { keyword, argument: lines[start]?.slice(keyword.length).trim() ?? "", start, blockStart, block };
  }
}

export const textOf = (section: Section): string => section.block.join("\n");

export function jsonOf(section: Section): Json {
  const value = attempt(() => parseJson(textOf(section)));
  if (!(value instanceof Problem)) return value;
  const line = section.blockStart + Math.min(value.place.line ?? 1, section.block.length);
  throw new Problem(`${nameOf(section)} ${value.message}`, { line, advice: "Correct the JSON." });
}

export function objectOf(section: Section | undefined): JsonObject {
  if (section === undefined) return {};
  const value = jsonOf(section);
  if (isObject(value)) return value;
  throw problemIn(section, "is no JSON object", "Write it between { and }.");
}

export function numberOf(section: Section): number {
  if (/^\d{1,15}$/.test(section.argument)) return Number(section.argument);
  throw problemIn(section, "has no whole number after it", `Write it as "${section.keyword.trim()} 4".`);
}

/** For a section that has no text of its own, where text would be lost. */
export function bare(section: Section): Section {
  if (textOf(section).trim() === "") return section;
  throw problemIn(section, "has text below it that belongs to nothing", "Move the text into a cell, or remove it.");
}

export function problemIn(section: Section, cause: string, advice: string): Problem {
  return new Problem(`${nameOf(section)} ${cause}`, { line: section.start + 1, advice });
}

const nameOf = ({ keyword, argument }: Section): string => JSON.stringify((keyword.trim() || argument).slice(0, 60));

/** A heading and its block, as lines. */
export const section = (heading: string, block: readonly string[]): string[] =>
  [heading].concat(block.map((line) => INDENT + line));

export const textSection = (heading: string, text: string): string[] =>
  section(heading, text === "" ? [] : text.split("\n"));

export function jsonSection(heading: string, value: Json, layout: JsonLayout = JUPYTER_LAYOUT): string[] {
  return textSection(heading, printJson(value, layout).replace(WIDE_LINE_END, unicodeEscape));
}

export const metadataSection = (heading: string, metadata: JsonObject): string[] =>
  isEmpty(metadata) ? [] : jsonSection(heading, metadata);
