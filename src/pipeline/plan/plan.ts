import type { Dialect } from "../../formats/format.ts";
import { field, jsonEqual } from "../../notebook/json.ts";
import type { Notebook } from "../../notebook/model.ts";
import { inFile } from "../../notebook/problem.ts";
import type { Finding } from "../../notebook/finding.ts";
import { stopFindings } from "../report/stops.ts";
import { remarksOn, whatWasWritten } from "../report/writes.ts";
import { statedMetadata } from "../../twin/parsed-text.ts";
import type { Merged } from "../../decide/reconcile.ts";
import type { Side } from "../../decide/side.ts";
import { type Content, sameBytes } from "../../system/files.ts";
import { editNotebook, type Edits, subjectOf } from "../transform/transform.ts";
import type { PairFile } from "../pair/pair.ts";
import { dialectFor, ipynbContent, textBytes } from "./print-file.ts";
import { isIpynb } from "../pair/reading.ts";
import type { Settled } from "../gather/settle.ts";
import { behindInIndex, leftOut } from "../gather/sparse.ts";

export interface PlannedWrite {
  readonly file: PairFile;
  readonly side: Side | undefined;
  readonly bytes: Content;
  /** What to say once it is written. */
  readonly finding: Finding;
}

/** What a run would do to one pair. */
export interface Plan extends Settled {
  readonly writes: readonly PlannedWrite[];
  readonly findings: readonly Finding[];
  /** Undefined if the pair cannot be synced. */
  readonly result?: { readonly reconciled: Omit<Merged, "kind">; readonly written: Notebook } | undefined;
  /** Files that stay as they are, though they may be out of step. */
  readonly heldBack: readonly PairFile[];
  readonly isPairedAnew?: boolean;
}

export async function planPair(
  settled: Settled,
  edits: Edits,
  cwd: string,
  spared: readonly PairFile[] = [],
): Promise<Plan> {
  const { pair, sides, reconciled } = settled;
  const absent = await leftOut(pair);
  const heldBack = [...spared, ...absent];
  const stop = (findings: readonly Finding[]): Plan => ({ ...settled, heldBack, writes: [], findings });
  if (!("notebook" in reconciled)) return stop(stopFindings(reconciled, sides, cwd, pair.givenFormats));
  const behind = absent.length > 0 ? await behindInIndex(pair, absent, cwd) : [];
  if (behind.length > 0) return stop(behind);
  const sideOf = (file: PairFile): Side | undefined => sides.find(({ path }) => path === file.path);
  const dialects = new Map<PairFile, Dialect>();
  for (const file of pair.files.filter(({ path }) => !isIpynb(path))) {
    dialects.set(file, await dialectFor(file.spec, sideOf(file)?.text, reconciled.notebook, pair.formatOptions));
  }
  const subject = subjectOf(pair.file, pair.formatOptions, reconciled.notebook, sides, [...dialects.values()]);
  const ran = sides[0].text ? undefined : sides[0].notebook;
  const isHeaderless = !!sides[0].text && !statedMetadata(sides[0].text);
  const byRole = new Map([...dialects].map(([{ role }, dialect]) => [role, dialect]));
  const metadata = edits.metadata && (await import("../transform/metadata.ts")).withFormatNames(edits.metadata, byRole);
  const occasion = { subject, settings: pair.settings, ran, isHeaderless };
  const edited = await editNotebook(reconciled.notebook, { ...edits, metadata }, occasion);

  const writes = pair.files.flatMap((file): PlannedWrite[] => {
    const [side, dialect] = [sideOf(file), dialects.get(file)];
    const isInStep = side?.notebook === edited.notebook;
    if (heldBack.includes(file) || (isInStep && !dialect)) return [];
    const bytes = inFile(file.path, () =>
      dialect
        ? textBytes(edited, { dialect, existing: file.reading, parsed: side?.text, isInStep })
        : ipynbContent(edited.notebook, file.reading),
    );
    if (sameBytes(bytes, file.state?.bytes)) return [];
    const write = {
      file: file.path,
      exists: !!file.state,
      side,
      sides,
      notebook: reconciled.notebook,
      did: edited.did,
    };
    return [{ file, side, bytes, finding: whatWasWritten(write, cwd) }];
  });
  const formatsOf = ({ metadata }: Notebook): ReturnType<typeof field> => field(metadata, "jupytext", "formats");
  return {
    ...settled,
    writes,
    heldBack,
    findings: [...(writes.length > 0 ? remarksOn(reconciled, sides, cwd) : []), ...edited.findings],
    result: { reconciled, written: edited.notebook },
    isPairedAnew: !edits.metadata && !jsonEqual(formatsOf(sides[0].notebook), formatsOf(edited.notebook)),
  };
}
