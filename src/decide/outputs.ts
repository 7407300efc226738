// What a sync does to outputs, once the inputs are agreed. stale.ts and results.ts have the rules for a single cell.
import { sameInputs } from "../merge/changes.ts";
import type { Notebook } from "../notebook/model.ts";
import { applyText, parseText, updateText } from "../twin/text-form.ts";
import { looksCheckedOut } from "./evidence.ts";
import { type Deciding, type Draft, type Facts, need } from "./facts.ts";
import {
  exchangeResults,
  hasLostOutputs,
  isBare,
  type KeptResults,
  looksCleared,
  type ResultsChange,
} from "./results.ts";
import type { Side, Sides } from "./side.ts";
import { hasOutputs, staledByEdits } from "./stale.ts";

interface WithOutputs {
  readonly synced: Notebook;
  /** Undefined if the store is to stay as it is. */
  readonly results: ResultsChange | undefined;
}

export function* withOutputs(inputs: Notebook, facts: Facts, sides: Sides): Deciding<WithOutputs> {
  const [ipynb] = facts.files;
  if (facts.files.length === 1 || ipynb.kind !== "ipynb") return { synced: inputs, results: undefined };
  const side = sides.find(({ role }) => role === ipynb.role);
  const found = yield* need("keptResults");
  const forgets = !!side && (yield* isClearedByUser(side, found, facts));
  const store = forgets ? { ...found, kept: [] } : found;

  const isAsItIs = inputs === side?.notebook;
  const staled = isAsItIs || !side ? inputs : staledByEdits(inputs);
  const exchanged = isAsItIs ? { notebook: inputs, keeps: [] } : exchangeResults(staled, side?.notebook, store);
  const notebook = withMetadataAsTyped(exchanged.notebook, staled, sides);
  const change = { forgets, keeps: exchanged.keeps, isBare: isBare(notebook) };
  const isNews = forgets || change.keeps.length > 0 || (store.kept.length > 0 && change.isBare !== store.wasBare);
  return { synced: notebook, results: isNews ? change : undefined };
}

/** git leaves a notebook bare too, where it is committed without outputs. */
function* isClearedByUser(side: Side, store: KeptResults, { record }: Facts): Deciding<boolean> {
  return !!record && looksCleared(side.notebook, store) && !(yield* looksCheckedOut(side, record));
}

/** Only hidden metadata returns with a cell. A tag that the text could show, and does not, has been taken off. */
function withMetadataAsTyped(returned: Notebook, inputs: Notebook, sides: Sides): Notebook {
  if (sameInputs(returned, inputs)) return returned;
  const texts = sides.flatMap(({ kind, text }) => (text && kind === "text" ? [text] : []));
  return texts.reduce(
    (notebook, text) => applyText(notebook, parseText(updateText(text, inputs), text.dialect)),
    returned,
  );
}

/** Stripping means it: nothing returns by itself. A strip that was told to keep the outputs forgets none. */
export function resultsAfter(draft: Draft, { synced, results }: WithOutputs): ResultsChange | undefined {
  if (!draft.strips) return results && { ...results, isBare: isBare(draft.notebook) };
  const meansIt = hasLostOutputs(synced, draft.notebook) || !draft.notebook.cells.some(hasOutputs);
  return meansIt ? { forgets: true, keeps: [], isBare: true } : results;
}
