// A text tab is an editor's view of a twin as plain text. It follows its file as a notebook's tab does, but by lines,
// since what its user has typed so far need not read as a notebook, and its layout is theirs.
import type { Conflict } from "../merge/merge.ts";
import { isConflict, mergeLines } from "../merge/merge-lines.ts";
import { type Decision, NOTHING } from "./decision.ts";
import { type Deciding, type Facts, need } from "./facts.ts";
import { areInStep, isText, sidesOf } from "./side.ts";
import { hasLeft } from "./tab.ts";
import type { ForTextTab, TextTab } from "./text-tab-terms.ts";

export function* onTextTab(facts: Facts, { role, text, base, answer }: TextTab): Deciding<Decision> {
  const content = facts.files.find((file) => file.role === role && file.onDisk)?.content;
  const current = content && isText(content) ? content.text : undefined;
  const branch = (yield* need("branch")) ?? base?.branch;
  const sides = sidesOf(facts.files);
  const isAgreed = !!sides && areInStep(sides);
  if (!base) return forTab({ next: { text, base: { text, branch, isAgreed: isAgreed && text === current } } });

  const wait = yield* need("gitAtWork");
  if (wait) return { ...NOTHING, wait };
  const isSwitched = yield* hasLeft(base.branch, branch, () => current === base.text);
  if (isSwitched && text !== base.text && answer?.to !== "switched") {
    return forTab({ question: { kind: "switched", from: base.branch, to: branch } });
  }
  if (current === undefined) return forTab({ next: { text, base: { ...base, branch } } });

  const takesOther = answer?.keep === "the other";
  const from = takesOther && answer.to === "switched" ? text : base.text;
  const { merged, conflicts } = mergeTexts(from, text, current, takesOther ? "theirs" : "ours");
  if (conflicts.length === 0 || answer?.to === "unsaved") {
    return forTab({ next: { text: merged, base: { text: current, branch, isAgreed } } });
  }
  // The base gets the edits that the tab has got, and stays behind in the places that conflict.
  const known = mergeTexts(text, base.text, merged, "ours").merged;
  const question = { kind: "unsaved", places: conflicts } as const;
  return forTab({ next: { text: merged, base: { text: known, branch, isAgreed } }, question });
}

const forTab = (textTab: ForTextTab): Decision => ({ ...NOTHING, textTab });

function mergeTexts(
  base: string,
  ours: string,
  theirs: string,
  winner: "ours" | "theirs",
): { merged: string; conflicts: Conflict[] } {
  const stretches = mergeLines(base.split("\n"), ours.split("\n"), theirs.split("\n"));
  const shown = (lines: readonly string[]): string | undefined => (lines.length > 0 ? lines.join("\n") : undefined);
  return {
    merged: stretches.flatMap((stretch) => stretch[winner]).join("\n"),
    conflicts: stretches
      .filter(isConflict)
      .map((stretch) => ({ what: "source", ours: shown(stretch.ours), theirs: shown(stretch.theirs) })),
  };
}
