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
  const references = lead.text ? bases : [...bases, lead.notebook];
  for (const side of sides) {
    const { text } = side;
    if (!text || isPreferred(side, prefer)) continue;
    const [trap, ...others] = references.map((notebook) => trapIn(text, notebook));
    if (trap && others.every(Boolean)) return { kind: "trap", side, trap };
  }
  return undefined;
}
