// Writes what a tab saves over a file that may have changed since the tab's base. The sync of the pair comes afterwards.
import path from "node:path";
import type { ForTab } from "../../decide/decision.ts";
import type { Notebook } from "../../notebook/model.ts";
import { writeIpynb } from "../../notebook/write-ipynb.ts";
import { takeTurn } from "../../stores/turns.ts";
import { statsOf } from "../../system/files.ts";
import { applyPlan } from "../apply/apply.ts";
import { hasOnlyOutputsOf } from "../apply/trust.ts";
import { writeFiles } from "../apply/write-files.ts";
import type { Context } from "../context.ts";
import { areAsRead, fileIn, lockOf } from "../pair/pair.ts";
import { dialectFor, textBytes } from "../plan/print-file.ts";
import { signaturesOf } from "../stores.ts";
import { pairOf, planForTab } from "./read.ts";

export type Overruled = Extract<ForTab, { kind: "overruled" }>;

export interface Written {
  /** For the sync: by path, the versions that the written files descend from. */
  readonly loaded: ReadonlyMap<string, Uint8Array>;
  readonly overruled?: Overruled | undefined;
}

export async function writeTab(
  file: string,
  notebook: Notebook,
  base: Notebook | undefined,
  context: Context,
): Promise<Written> {
  if (!statsOf(file)) return writeNewText(file, notebook, context);
  const found = await pairOf(file, context);
  const endTurn = await takeTurn(lockOf(found, context), file);
  try {
    const pair = areAsRead(found.files) ? found : await pairOf(file, context);
    const plan = await planForTab(pair, { kind: "tab saves", notebook, base }, context);
    await applyPlan(plan, context);
    const { tab } = plan.decision;
    if (tab && "notebook" in tab) passTrustOn(notebook, tab.notebook, context);
    const loaded = (tab?.kind === "saved" ? tab.loaded : []).map((role) => fileIn(pair, role));
    return {
      loaded: new Map(loaded.flatMap(({ path: each, reading }) => (reading ? [[each, reading.bytes]] : []))),
      overruled: tab?.kind === "overruled" ? tab : undefined,
    };
  } finally {
    endTurn();
  }
}

async function writeNewText(file: string, notebook: Notebook, context: Context): Promise<Written> {
  const { formatOptions } = await context.configs.for(path.dirname(file));
  const spec = { extension: path.extname(file) };
  const dialect = await dialectFor(spec, undefined, notebook, { formatOptions, trust: context.trust });
  const bytes = textBytes({ notebook }, { dialect, existing: undefined, parsed: undefined });
  await writeFiles([{ file, bytes, replaces: undefined }], context);
  return { loaded: new Map() };
}

/** Jupyter signed the notebook as the tab sent it. */
function passTrustOn(signed: Notebook, written: Notebook, context: Context): void {
  const signatures = signaturesOf(context);
  if (signed === written || !signatures.exist() || !hasOnlyOutputsOf(signed, written)) return;
  signatures.passOn(writeIpynb(signed), () => writeIpynb(written));
}
