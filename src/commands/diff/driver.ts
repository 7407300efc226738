import fs from "node:fs";
import path from "node:path";
import type { DiffSettings } from "../../config/diff-settings.ts";
import { isBlob } from "../../git/blob-id.ts";
import { linesOf } from "../../merge/line-edits.ts";
import { diffLines } from "../../merge/unified-diff.ts";
import type { Outcome } from "../../notebook/finding.ts";
import { Problem } from "../../notebook/problem.ts";
import type { Context } from "../../pipeline/context.ts";
import { contentOf } from "./comparison.ts";
import { diffMessages, diffText, fileHeading } from "./messages.ts";
import { notebookDiff } from "./notebook-diff.ts";
import { ignoredIn, readVersion, type Version } from "./read.ts";

/** The mode that git gives for a version in which the file does not exist. */
const ABSENT = ".";

/**
 * What `git diff` shows for one file. Git passes `PATH OLD OLD_HASH OLD_MODE NEW NEW_HASH NEW_MODE [NEW_PATH NOTES]`, or
 * only the path of an unmerged file. It gives up on all further files if a driver fails, so a bad notebook or config is none.
 */
export async function diffForGit(args: readonly string[], overrides: DiffSettings, context: Context): Promise<Outcome> {
  const [oldName = "", oldCopy, oldId = "", oldMode, newCopy, newId = "", newMode, newName = oldName] = args;
  if (oldCopy === undefined || newCopy === undefined) return { findings: [], text: diffMessages.unmerged(oldName) };
  const at = (file: string): string => path.resolve(context.cwd, file);
  const oldBytes = oldMode === ABSENT ? undefined : await versionIn(oldCopy, oldName, oldId, context);
  const newBytes = newMode === ABSENT ? undefined : await versionIn(newCopy, newName, newId, context);
  const names = { before: oldBytes ? oldName : null, after: newBytes ? newName : null };
  const modes = oldBytes && newBytes && oldMode !== newMode ? [`old mode ${oldMode}`, `new mode ${newMode}`] : [];
  const shown = (lines: readonly string[]): string => [...modes, ...fileHeading(names), ...lines].join("\n");
  if (oldBytes && newBytes?.equals(oldBytes)) return { findings: [], text: shown([]) };

  const read = async (name: string, bytes: Uint8Array | undefined): Promise<Version | Problem | undefined> =>
    bytes && readVersion(at(name), bytes, context);
  const asText = (side: "old" | "new", problem: Problem): Outcome => {
    const lines = (bytes: Buffer | undefined): string[] => linesOf(bytes?.toString().replace(/\n$/, "") ?? "");
    return {
      findings: [diffMessages.shownAsText(at(newName), side, problem)],
      text: shown(diffLines(lines(oldBytes), lines(newBytes))),
    };
  };
  const before = await read(oldName, oldBytes);
  const after = await read(newName, newBytes);
  if (before instanceof Problem) return asText("old", before);
  if (after instanceof Problem) return asText("new", after);
  const ignored = await ignoredIn(at(newName), overrides, context).catch((error: unknown) => {
    if (error instanceof Problem) return overrides;
    throw error;
  });
  const lines = diffText(notebookDiff(before?.notebook, after?.notebook, ignored));
  return {
    findings: [],
    text: shown(lines.length === 0 && before && after ? [diffMessages.onlyNoise(ignored)] : lines),
  };
}

/**
 * In place of a blob, git passes the work tree's file if that has not changed since it was staged. After a clean filter
 * the two differ: the file has outputs that the blob lacks.
 */
async function versionIn(copy: string, name: string, id: string, context: Context): Promise<Buffer> {
  const bytes = fs.readFileSync(path.resolve(context.cwd, copy));
  const isStandIn = copy === name && /[^0]/.test(id) && !isBlob(bytes, id);
  const repository = isStandIn ? await context.repository() : undefined;
  const blob = repository && (await contentOf(id, name, repository));
  return blob ? Buffer.from(blob) : bytes;
}
