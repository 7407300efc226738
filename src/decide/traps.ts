// A text in which an edit has changed the meaning of other lines is not followed.
import type { Notebook } from "../notebook/model.ts";
import { trapIn } from "../twin/traps.ts";
import type { Stop } from "./decision.ts";
import type { Policy } from "./facts.ts";
import { isPreferred, type Sides } from "./side.ts";

/** A trap that a twin or a possible base has as well is no edit of this text. `--prefer` says that the text is meant. */
export function trappedText(sides: Sides, bases: readonly Notebook[], { prefer, strategy }: Policy): Stop | undefined {
  const [lead] = sides;
  const areTextsOverwritten = strategy === "ipynb" && prefer === "ipynb";
  if (areTextsOverwritten) return undefined;
  const [first, ...others] = lead.text ? bases : [...bases, lead.notebook];
  if (!first) return undefined;
  for (const side of sides) {
    const { text } = side;
    if (!text || isPreferred(side, prefer)) continue;
    const trap = trapIn(text, first);
    if (trap && others.every((notebook) => trapIn(text, notebook))) return { kind: "trap", side, trap };
  }
  return undefined;
}
