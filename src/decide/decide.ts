// The one door to the rules. The facts about a pair and the occasion go in. Out come what each file should hold, the
// next record and the verdict. reconcile.ts has the argument on which all occasions build.
import { withTextsAsRecorded } from "./as-written.ts";
import { type Commit, onCommit } from "./commit.ts";
import type { Decision } from "./decision.ts";
import type { Deciding, Facts } from "./facts.ts";
import { type Move, onMove } from "./move.ts";
import { onSave, type Save } from "./save.ts";
import { onRead, onSync } from "./sync.ts";
import { onTab } from "./tab.ts";
import type { Tab } from "./tab-terms.ts";
import { onTextTab } from "./text-tab.ts";
import type { TextTab } from "./text-tab-terms.ts";

/** `read` gives the notebook as a sync would leave it, and plans no write. */
export type Occasion = { readonly kind: "sync" | "read" } | Commit | Save | Tab | TextTab | Move;

export function* decide(gathered: Facts, occasion: Occasion): Deciding<Decision> {
  const facts = withTextsAsRecorded(gathered);
  switch (occasion.kind) {
    case "sync":
      return yield* onSync(facts);
    case "read":
      return yield* onRead(facts);
    case "commit":
      return yield* onCommit(facts, occasion);
    case "save":
    case "open":
      return yield* onSave(facts, occasion);
    case "tab loads":
    case "tab looks":
    case "tab follows":
    case "tab saves":
      return yield* onTab(facts, occasion);
    case "text tab":
      return yield* onTextTab(facts, occasion);
    case "move":
      return onMove(facts, occasion);
  }
}
