// The sync with which most requests start or end.
import path from "node:path";
import { Context } from "../../pipeline/context.ts";
import { type SaveOptions, syncOnSave } from "../../pipeline/save/on-save.ts";
import type { Answer } from "./protocol.ts";
import { aboutStop } from "./questions.ts";
import { noticesOf, waiting } from "./wording.ts";

export type Surroundings = Pick<Context, "cwd" | "env" | "trust" | "listings" | "notary">;

/** How long a user who opens or saves is kept waiting for git. A tab that follows its file just asks again. */
const PATIENCE_MS = 2000;

export async function sync(file: string, options: Surroundings & SaveOptions): Promise<Answer> {
  const { findings, pairs, postponed } = await syncOnSave([file], { patience: PATIENCE_MS, ...options });
  const { files = [], stop, isInStep = false } = pairs.at(-1) ?? {};
  const [held] = postponed;
  const question = stop && aboutStop(stop, files, findings, options.cwd);
  const unasked = findings.filter(({ kind }) => !question || kind !== stop.kind);
  const waits = held && options.patience !== 0 ? [waiting(file, held.wait)] : [];
  return {
    files,
    watched: await inContext(options, (context) => branchFilesOf(file, context)),
    question,
    notices: noticesOf([...unasked, ...waits], options.cwd),
    isAgreed: isInStep && !held,
    isPostponed: !!held,
    isBroken: stop?.kind === "emptied" || stop?.kind === "markers" || stop?.kind === "trap",
  };
}

/** They are watched and never read. The second is for a repository that keeps its refs in tables. */
async function branchFilesOf(file: string, context: Context): Promise<string[]> {
  const repository = await context.repositoryOf(file);
  return repository
    ? [path.join(repository.gitDir, "HEAD"), path.join(repository.gitDir, "reftable", "tables.list")]
    : [];
}

export async function inContext<T>(around: Surroundings, work: (context: Context) => Promise<T>): Promise<T> {
  const context = new Context(around);
  try {
    return await work(context);
  } finally {
    await context.close();
  }
}
