import type { FormatSpec } from "../formats/spec.ts";
import type { Report } from "../notebook/finding.ts";
import type { Context } from "../pipeline/context.ts";
import { eachPair } from "../pipeline/each-pair.ts";
import type { Edits } from "../pipeline/transform/transform.ts";
import type { Pair } from "../pipeline/pair/pair.ts";
import { selectFiles } from "../pipeline/select.ts";
import { syncPair } from "./sync/sync.ts";

export interface Rewrite extends Required<Pick<Edits, "edit" | "done">> {
  /** `check` writes nothing, and fails if something would change. */
  readonly mode: "write" | "check";
  /** The command that `check` advises. */
  readonly command?: string;
  readonly formats?: readonly FormatSpec[] | undefined;
}

/** Edits notebooks, paired or not. A pair is synced first, and each of its files is written once. */
export async function rewrite(paths: readonly string[], context: Context, options: Rewrite): Promise<Report> {
  const pair = async (found: Pair): Promise<Report> =>
    options.mode === "write"
      ? syncPair(found, options, context)
      : (await import("./check/check.ts")).checkPair(found, options, context, options.command);
  const visitor = { formats: options.formats, unpaired: "always", trustsNames: true, pair } as const;
  return eachPair(await selectFiles(paths, context), visitor, context);
}
