// The one door to the rules of a sync: the facts about a pair go in, and a decision comes out.
import { objectField, stringField } from "../notebook/json.ts";
import type { Notebook } from "../notebook/model.ts";
import { chooseBase } from "./base.ts";
import { type Facts, need, Needs } from "./facts.ts";
import { type Clash, mergeSides } from "./merge-sides.ts";
import { removedTwins } from "./missing.ts";
import { sameTyping } from "./places.ts";
import { conflictsIn, emptiedSide, hasOwnConflict, markedSide } from "./refusals.ts";
import { type Memory, remember, writesUpTo } from "./remember.ts";
import {
  areInStep,
  descendantOf,
  holds,
  isPreferred,
  newest,
  preferred,
  readsAs,
  type Side,
  type Sides,
} from "./side.ts";
import { takenBackIn } from "./taken-back.ts";
import { rebuilt } from "./unmerged.ts";

/** Something that the user should hear of, though the sync goes on. */
export type Remark =
  | { readonly kind: "newest-taken" | "pairing-restored"; readonly side: Side }
  /** `kept` is what the pair would hold if the file had taken nothing back. */
  | { readonly kind: "taken-back"; readonly side: Side; readonly kept: Notebook };

interface Inputs {
  readonly kind: "agreed";
  /** What all files should hold. */
  readonly notebook: Notebook;
  readonly remarks: readonly Remark[];
}

export interface Agreed extends Inputs, Memory {
  /** The roles of the missing twins that are not to be created. */
  readonly removed: readonly string[];
}

export type Stop =
  | { readonly kind: "conflict"; readonly clashes: readonly Clash[] }
  | { readonly kind: "no-base" }
  | { readonly kind: "rolled-back" | "emptied" | "markers" | "unsynced-edit"; readonly side: Side };

export type Decision = Agreed | Stop;

export function decide(facts: Facts): Decision | Needs {
  try {
    const base = areInStep(facts.sides) ? facts.sides[0].notebook : chooseBase(facts);
    const found = inputsOf(facts, base);
    if (found.kind !== "agreed") return found;
    const inputs = withOutputsFromIndex(withPairingKept(found, facts), facts);
    const { writes, stashed } = remember(base ?? inputs.notebook, facts);
    return { writes, stashed, removed: removedTwins(facts), ...inputs };
  } catch (error) {
    if (error instanceof Needs) return error;
    throw error;
  }
}

const take = ({ notebook }: Pick<Side, "notebook">, ...remarks: Remark[]): Inputs => ({
  kind: "agreed",
  notebook,
  remarks,
});

function inputsOf(facts: Facts, base: Notebook | undefined): Inputs | Stop {
  const { sides, policy } = facts;
  if (areInStep(sides)) return isLoneConflict(facts) ? { kind: "markers", side: sides[0] } : take(sides[0]);
  const written = writtenBeforeCutOff(facts);
  if (written) return take(written);
  const emptied = emptiedSide(sides, base);
  if (emptied) return { kind: "emptied", side: emptied };
  const marked = markedSide(sides, base);
  if (marked) return { kind: "markers", side: marked };

  if (policy.strategy === "timestamp") return take(newest(sides));
  const sources = preferred(sides, policy.strategy);
  if (sources) return fromSources(sources, facts, base);
  return base ? merged(facts, base) : withoutBase(facts);
}

function withoutBase({ sides, policy }: Facts): Inputs | Stop {
  const chosen = preferred(sides, policy.prefer);
  if (chosen) return take(newest(chosen));
  if (policy.withoutBase === "ask") return { kind: "no-base" };
  return take(newest(sides), { kind: "newest-taken", side: newest(sides) });
}

/** `answer` names the files that meant what they took back. */
function merged(facts: Facts, base: Notebook, answer = facts.policy.prefer): Inputs | Stop {
  const { sides, policy } = facts;
  const writes = writesUpTo(base, facts);
  const behind = new Map<Side, Notebook>();
  const remarks: Remark[] = [];
  for (const side of sides) {
    const loaded = policy.loaded?.get(side.role);
    if (loaded && !readsAs(base, loaded)) behind.set(side, descendantOf(base, loaded));
    const own = loaded ? [] : writes.filter(({ to }) => to === side.role);
    const loss = takenBackIn(side, own, base, facts);
    if (!loss || isPreferred(side, answer) || side.role === policy.meant) continue;
    if (loss.isCommitted) {
      const kept = mergeSides(sides, base, new Map([[side, loss.from]]), undefined).notebook;
      remarks.push({ kind: "taken-back", side, kept });
    } else if (answer === undefined) return { kind: "rolled-back", side };
    else behind.set(side, loss.from);
  }

  const result = mergeSides(sides, base, behind, policy.prefer);
  return result.clashes.length > 0 ? { kind: "conflict", clashes: result.clashes } : take(result, ...remarks);
}

/** The strategies `text` and `ipynb` refuse to overwrite an edit that only another file holds. */
function fromSources(sources: Sides, facts: Facts, base: Notebook | undefined): Inputs | Stop {
  const { sides, policy } = facts;
  const latest = newest(sources);
  if (policy.prefer === policy.strategy) return take(latest);
  if (!base)
    return newest(sides).notebook === latest.notebook ? take(latest) : { kind: "unsynced-edit", side: newest(sides) };

  const follower = sides.find((side) => !sources.includes(side));
  if (!follower) return merged(facts, base);
  const own = sources.length > 1 ? mergeSides(sources, base, new Map(), policy.prefer) : undefined;
  if (own?.clashes.length) return { kind: "conflict", clashes: own.clashes };
  const all = merged({ ...facts, policy: { ...policy, prefer: undefined } }, base, policy.strategy);
  const isOwn = all.kind === "agreed" && (own ? sameTyping(own.notebook, all.notebook) : holds(latest, all.notebook));
  return isOwn ? all : { kind: "unsynced-edit", side: follower };
}

/** A text with no twin to compare it with shows git's markers by having more of them than HEAD has. */
function isLoneConflict(facts: Facts): boolean {
  const [{ text, role }] = facts.sides;
  if (!text || !facts.isPaired || conflictsIn(text) === 0) return false;
  return hasOwnConflict(text, [need(facts, "head").get(role)]);
}

/** If a run was cut off between its writes, a file that it did write. */
function writtenBeforeCutOff({ sides, record }: Facts): Side | undefined {
  const pending = record?.pending;
  if (!pending) return undefined;
  const written = sides.filter(({ role, stamp }) => stamp !== pending.stamps[role]);
  const isCutOff = written.length < sides.length && written.every((side) => holds(side, pending.target));
  return isCutOff ? written[0] : undefined;
}

/** Some editors save a notebook without the metadata that they do not know. That does not unpair it. */
function withPairingKept(inputs: Inputs, { sides, isPairedByText }: Facts): Inputs {
  const pairingOf = ({ metadata }: Notebook): string | undefined => stringField(metadata, "jupytext", "formats");
  const stating = sides.find(({ notebook }) => pairingOf(notebook) !== undefined);
  const { notebook, remarks } = inputs;
  if (!isPairedByText || !stating || pairingOf(notebook) !== undefined) return inputs;
  const jupytext = {
    ...objectField(stating.notebook.metadata, "jupytext"),
    ...objectField(notebook.metadata, "jupytext"),
  };
  const paired = { ...notebook, metadata: { ...notebook.metadata, jupytext } };
  return take({ notebook: paired }, ...remarks, { kind: "pairing-restored", side: sides[0] });
}

function withOutputsFromIndex(inputs: Inputs, { sides: [{ text }], notebooksInIndex }: Facts): Inputs {
  const [first, ...others] = notebooksInIndex;
  return text && first ? { ...inputs, notebook: rebuilt(inputs.notebook, text, [first, ...others]) } : inputs;
}
