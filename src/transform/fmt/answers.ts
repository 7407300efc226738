// What formatting a text came to in earlier runs.
import { type Json, jsonKey } from "../../notebook/json.ts";
import { FormatCache } from "../../stores/format-cache.ts";
import { BUILD } from "../../system/build.ts";
import { digestOf } from "../../system/digest.ts";
import { Unparsable } from "./messages.ts";

/** A library with a project's settings. */
export interface Formatter<Format> {
  /** Its version and its settings. */
  readonly key: Json;
  readonly format: Format;
}

/** The result, or why the text does not parse. */
type Answer = { readonly text: string } | { readonly reason: string; readonly line?: number | undefined };

/** Stored for a text that comes back as it is, as most do. */
const SAME = "";

export class Answers {
  readonly #cache = FormatCache.of(process.env);
  readonly #scope: string;

  /** `key` is all that an answer depends on, besides its text and nbpair's own code. */
  constructor(key: Json) {
    this.#scope = digestOf(BUILD + jsonKey(key));
  }

  /** Undefined if the text is new. Throws what was thrown for it. */
  get(text: string): string | undefined {
    const stored = this.#cache.get(this.#scope + text);
    if (stored === undefined) return undefined;
    const answer = stored === SAME ? { text } : (JSON.parse(stored) as Answer);
    if ("text" in answer) return answer.text;
    throw new Unparsable(answer.reason, answer.line);
  }

  set(text: string, result: string): string {
    this.#store(text, result === text ? undefined : { text: result });
    return result;
  }

  /** Throws the error on. It is kept if the text is at fault. */
  fail(text: string, error: unknown): never {
    if (error instanceof Unparsable) this.#store(text, { reason: error.message, line: error.line });
    throw error;
  }

  #store(text: string, answer: Answer | undefined): void {
    this.#cache.set(this.#scope + text, answer ? JSON.stringify(answer) : SAME);
  }
}
