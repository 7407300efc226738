// The run for an editor's tab. Where it writes the tab's file, the sync of the pair comes afterwards.
import fs from "node:fs";
import path from "node:path";
import { notebookOf } from "../../decide/side.ts";
import type { ForTab, TabEvent } from "../../decide/tab-terms.ts";
import { jsonEqual } from "../../notebook/json.ts";
import type { Notebook } from "../../notebook/model.ts";
import { Problem } from "../../notebook/problem.ts";
import { writeIpynb } from "../../notebook/write-ipynb.ts";
import { takeTurn } from "../../stores/turns.ts";
import { statsOf } from "../../system/files.ts";
import { shownPath } from "../../system/shown-path.ts";
import { applyPlan } from "../apply/apply.ts";
import { writeFiles } from "../apply/write-files.ts";
import type { Context } from "../context.ts";
import { areAsRead, fileIn, lockOf } from "../pair/pair.ts";
import type { Plan } from "../plan/plan.ts";
import { signaturesOf } from "../stores.ts";
import { fingerprint } from "./fingerprint.ts";
import { newFileOf, pairOfTab, planForTab } from "./plan.ts";

export interface TabReport extends Omit<ForTab, "loaded"> {
  readonly isPostponed: boolean;
  /** For the sync: by path, the versions that the written files descend from. */
  readonly loaded: ReadonlyMap<string, Uint8Array>;
}

export async function runForTab(file: string, event: TabEvent, context: Context): Promise<TabReport> {
  const found = await pairOfTab(file, event, context);
  if (event.kind === "tab loads" || event.kind === "tab looks")
    return reportOf(await planForTab(found, event, context));

  const endTurn = await takeTurn(lockOf(found, context), file);
  try {
    const pair = areAsRead(found.files) ? found : await pairOfTab(file, event, context);
    const plan = await planForTab(pair, event, context);
    const taken = takenIn(plan, context);
    if (taken) throw taken;
    const { isToCreate, written } = plan.decision.tab ?? {};
    if (isToCreate) await create(file, event.notebook, context);
    await applyPlan(plan, context);
    const former = plan.facts.files.find(({ kind }) => kind === "ipynb")?.content;
    for (const signed of [event.notebook, ...(former ? [notebookOf(former)] : [])]) {
      if (written && plan.writes.length > 0) passTrustOn(signed, written, context);
    }
    return reportOf(plan);
  } finally {
    endTurn();
  }
}

/** Why a new notebook cannot have this name: it would replace another one's twin. */
export async function objectionTo(file: string, notebook: Notebook, context: Context): Promise<Problem | undefined> {
  const event = { kind: "tab saves", notebook, base: undefined } as const;
  return takenIn(await planForTab(await pairOfTab(file, event, context), event, context), context);
}

/** Keeps a tab's work beside its file, paired with nothing by its metadata. Returns the copy's path. */
export async function writeCopy(file: string, notebook: Notebook, context: Context): Promise<string> {
  const { dir, name } = path.parse(file);
  let copy = path.join(dir, `${name}-unsaved.ipynb`);
  for (let number = 2; statsOf(copy); number++) copy = path.join(dir, `${name}-unsaved-${number}.ipynb`);
  const metadata = { ...notebook.metadata };
  delete metadata.jupytext;
  await create(copy, { ...notebook, metadata }, context);
  return copy;
}

async function create(file: string, notebook: Notebook, context: Context): Promise<void> {
  // git removes a folder with its last file.
  fs.mkdirSync(path.dirname(file), { recursive: true });
  await writeFiles([{ file, bytes: await newFileOf(file, notebook, context), replaces: undefined }], context);
}

function takenIn(plan: Plan, { cwd }: Context): Problem | undefined {
  const { stop } = plan.decision;
  if (stop?.kind !== "taken") return undefined;
  const twin = shownPath(stop.path, cwd);
  return new Problem(`would replace ${twin}, which holds another notebook`, {
    file: plan.pair.file,
    advice: `Choose another name, or first rename or delete ${twin}.`,
  });
}

function reportOf({ pair, decision: { tab, wait } }: Plan): TabReport {
  const files = (tab?.loaded ?? []).map((role) => fileIn(pair, role));
  const loaded = new Map(files.flatMap(({ path: each, reading }) => (reading ? [[each, reading.bytes]] : [])));
  return { ...tab, isPostponed: !!wait, loaded };
}

/** Jupyter may have signed the tab's version or the file's. Neither covers what the merge has brought from the other. */
function passTrustOn(signed: Notebook, written: Notebook, context: Context): void {
  const signatures = signaturesOf(context);
  const seen = new Set(["", ...signed.cells.map(({ outputs }) => fingerprint(outputs))]);
  const isCovered =
    written.cells.every(({ outputs }) => seen.has(fingerprint(outputs))) &&
    jsonEqual(written.metadata.widgets, signed.metadata.widgets);
  if (isCovered && signatures.exist()) signatures.passOn(writeIpynb(signed), () => writeIpynb(written));
}
