import type { Report } from "../../notebook/finding.ts";
import { maybePutAside } from "./messages.ts";
import { undoesAny } from "../../decide/rollback.ts";
import { isText, type Side } from "../../decide/side.ts";
import { applyText } from "../../twin/text-form.ts";
import { saveRecord } from "../../pipeline/apply/apply.ts";
import type { Context } from "../../pipeline/context.ts";
import { byRole, headIds, versionInGit } from "../../pipeline/gather/in-git.ts";
import type { Settled } from "../../pipeline/gather/settle.ts";

/**
 * While its hooks run, pre-commit puts unstaged changes aside. A file whose synced edit is unstaged then looks as if
 * the edit had been taken back, and syncing would remove it from the twin, outputs and all. So the hook first asks for
 * the whole pair to be staged. A file that has the same stamp at the next try was not put aside.
 */
export async function deferral(
  { pair, sides, reconciled, record }: Settled,
  context: Context,
): Promise<Report | undefined> {
  if (!record) return undefined;
  const isUnsure = ({ role, stamp }: Side): boolean =>
    stamp !== record.stamps[role] && stamp !== record.deferred?.[role];
  const head = await headIds(pair);
  const lacksSyncedEdit = async (side: Side): Promise<boolean> => {
    if (reconciled.kind === "rolled-back") return reconciled.side === side;
    const isFromRecord =
      reconciled.kind === "merged" ? reconciled.base?.from === "record" : reconciled.kind === "conflict";
    if (!isFromRecord || (reconciled.kind === "merged" && reconciled.carriedAgain?.includes(side))) return false;
    const file = pair.files.find(({ role }) => role === side.role);
    // HEAD does not know a file that is new or renamed.
    const id = head[side.role] ?? record.head[side.role] ?? record.index[side.role];
    const { content } = (file && (await versionInGit(pair, file, id))) ?? {};
    const committed = content && isText(content) ? applyText(record.agreed, content) : content;
    return undoesAny(committed ?? { cells: [], metadata: record.agreed.metadata }, record.agreed, side.notebook);
  };
  for (const side of sides.filter(isUnsure)) {
    if (!(await lacksSyncedEdit(side))) continue;
    await saveRecord(pair, { ...record, deferred: byRole(pair.files, ({ state }) => state?.stamp) }, context);
    return { findings: [maybePutAside(side.path, context.cwd)], toAdd: pair.files.map(({ real }) => real) };
  }
  return undefined;
}
