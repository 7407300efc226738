// What a library has answered before. Only its own answers are stored, so a change in nbpair makes none of them stale.
import { type JsonObject, jsonKey } from "../../notebook/json.ts";
import { FormatCache } from "../../stores/format-cache.ts";
import { installed } from "../../system/packages.ts";
import { Unparsable } from "./messages.ts";

/** The result, or why the text does not parse. */
export type Answer = { readonly text: string } | { readonly reason: string; readonly line?: number | undefined };

export interface Answers {
  get(text: string): Answer | undefined;
  set(text: string, answer: Answer): Answer;
}

/** Stored for a text that comes back as it is, as most do. */
const SAME = "";
/** Ruff ends a cell with a line end, which makes it no other text worth storing. */
const SAME_AND_LINE_END = "n";

export function answersOf(library: string, options: JsonObject): Answers {
  const cache = FormatCache.of(process.env);
  const { version } = installed(`${library}/package.json`) as { version: string };
  const scope = `${library}@${version} ${jsonKey(options)}\n`;
  return {
    get(text) {
      const stored = cache.get(scope + text);
      if (stored === SAME) return { text };
      if (stored === SAME_AND_LINE_END) return { text: `${text}\n` };
      return stored === undefined ? undefined : (JSON.parse(stored) as Answer);
    },
    set(text, answer) {
      cache.set(scope + text, packed(answer, text));
      return answer;
    },
  };
}

function packed(answer: Answer, given: string): string {
  const text = "text" in answer ? answer.text : undefined;
  if (text === given) return SAME;
  return text === `${given}\n` ? SAME_AND_LINE_END : JSON.stringify(answer);
}

export function textIn(answer: Answer): string {
  if ("text" in answer) return answer.text;
  throw new Unparsable(answer.reason, answer.line);
}
