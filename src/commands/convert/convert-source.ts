import fs from "node:fs";
import type { Notebook } from "../../notebook/model.ts";
import { inFile } from "../../notebook/problem.ts";
import { settingsFor } from "../../config/settings.ts";
import { configuredTwins } from "../../pairing/twins.ts";
import type { Finding } from "../../notebook/finding.ts";
import { converted } from "./messages.ts";
import { olderThan } from "../../pipeline/report/failures.ts";
import { changesOf } from "../../pipeline/report/changes-of.ts";
import { staledByEdits } from "../../decide/stale.ts";
import { withOutputsFrom } from "../../merge/changes.ts";
import { statedMetadata } from "../../twin/parsed-text.ts";
import { newWarnings } from "../../twin/new-warnings.ts";
import { applyText, notebookFromText, type ParsedText } from "../../twin/text-form.ts";
import { trapIn, trapsWritten } from "../../twin/traps.ts";
import { decodeText } from "../../system/encoding.ts";
import { sameBytes, statsOf } from "../../system/files.ts";
import type { Context } from "../../pipeline/context.ts";
import { withPairingOfIpynb, withPairingOfText } from "./converted-pairing.ts";
import { type Destination, destinationOf } from "./destination.ts";
import { editNotebook, subjectOf } from "../../pipeline/transform/transform.ts";
import { withOverrides } from "../../pipeline/pair/lookup.ts";
import { dialectFor, ipynbBytes, textBytes } from "../../pipeline/plan/print-file.ts";
import { isIpynb } from "../../formats/catalogue.ts";
import { ifReadable } from "../../pipeline/pair/reading.ts";
import type { ConvertOptions } from "./options.ts";
import type { Source } from "./source.ts";
import { writeFiles } from "../../pipeline/apply/write-files.ts";

export interface Converted {
  readonly findings: readonly Finding[];
  /** The file that now holds the result, and whether it had to be written. */
  readonly target?: { readonly file: string; readonly isWritten: boolean };
  /** What goes to standard output. */
  readonly output?: Uint8Array;
}

export async function convertSource(source: Source, options: ConvertOptions, context: Context): Promise<Converted> {
  const destination = await destinationOf(source, options, context.cwd);
  const { file, state, old } = destination;
  if (options.requiresNewest && file && state && source.state && state.modified > source.state.modified + 1) {
    throw olderThan(source.file, file, context.cwd);
  }
  const { bytes, did, findings } = await produce(source, destination, options);
  if (!bytes || file === undefined) return { findings, output: bytes };
  if (destination.isStream) {
    fs.writeFileSync(file, bytes);
    return { findings };
  }

  const isWritten = !sameBytes(bytes, state?.bytes);
  if (isWritten) await writeFiles([{ file, bytes, replaces: state }], context);
  if (options.usesSourceTimestamp && source.state) fs.utimesSync(file, new Date(), source.state.modified / 1000);
  else if (isWritten && isIpynb(file)) await touchIfPaired(source, file);
  if (!isWritten) return { findings, target: { file, isWritten } };
  const hasOutputs = (): boolean | undefined => old?.notebook.cells.some(({ outputs }) => outputs?.isEmpty === false);
  const getsNoOutputs = !!source.text && !options.update && !options.execute;
  const dropsOutputs = isIpynb(file) && getsNoOutputs && (await ifReadable(hasOutputs)) === true;
  const detail = options.showsChanges ? changesOf(file, state?.bytes, bytes, context.cwd) : undefined;
  const finding = converted({ source: source.file, file, exists: !!state, did, dropsOutputs }, context.cwd);
  return { findings: [{ ...finding, detail }, ...findings], target: { file, isWritten } };
}

/** No bytes come of a notebook that a command or a kernel refused. */
async function produce(
  source: Source,
  destination: Destination,
  options: ConvertOptions,
): Promise<{ bytes?: Uint8Array; did: readonly string[]; findings: Finding[] }> {
  const { config, text } = source;
  const { spec, file, old, parsed } = destination;
  const isInPlace = file === source.file;
  const toIpynb = isIpynb(spec.extension);
  const kept = toIpynb && options.update ? old?.notebook : undefined;
  const read = kept && !isInPlace ? updated(kept, source) : text && toIpynb ? notebookFromText(text) : source.notebook;
  const given = isInPlace ? read : withFittingPairing(read, source, destination, options);
  const dialect = toIpynb ? undefined : await dialectFor(spec, parsed, given, source.setup);

  // A conversion does what its command line says; the config's transforms are for pairs and the hook.
  const { pipe, check, fmt, strip, guards } = options.settings ?? {};
  const settings = {
    ...withOverrides(settingsFor(config, source.file), options.settings),
    pipe,
    check,
    fmt,
    strip,
    guards,
  };
  const subject = subjectOf(
    source.file,
    config.formatOptions,
    given,
    [{ path: source.file, text }],
    dialect ? [dialect] : [],
  );
  const edited = await editNotebook(given, options, {
    subject,
    settings,
    ran: kept,
    isHeaderless: !kept && !!text && !statedMetadata(text),
  });
  const warnings = text && !isInPlace ? readingFindings(text, kept, source.file) : [];
  const report = { did: edited.did, findings: [...warnings, ...edited.findings] };
  if (!isInPlace && report.findings.some(({ severity }) => severity === "error" || severity === "attention"))
    return report;

  const existing = (await ifReadable(() => (toIpynb ? old?.utf8 : old?.text))) && old;
  // Format options may ask for another style than the existing text has.
  const model = isInPlace || options.metadata?.jupytext === undefined ? parsed : undefined;
  if (!dialect) return { ...report, bytes: inFile(source.file, () => ipynbBytes(edited.notebook, existing)) };

  const isInStep = edited.notebook === model?.notebook;
  const keeper = isInPlace ? "nowhere" : "notebook";
  const bytes = inFile(source.file, () => textBytes(edited, { dialect, existing, parsed: model, isInStep, keeper }));
  const traps = isInPlace ? [] : trapsWritten(edited.notebook, decodeText(bytes).text, dialect);
  return { ...report, findings: [...report.findings, ...traps.map((trap) => ({ ...trap, file: source.file }))], bytes };
}

/** A trap stops an update, which would lose the outputs of the cells that it hides. */
function readingFindings(text: ParsedText, kept: Notebook | undefined, file: string): Finding[] {
  const trap = kept && trapIn(text, kept);
  return trap ? [{ ...trap, file }] : newWarnings(text, kept, file);
}

function withFittingPairing(
  notebook: Notebook,
  source: Source,
  { spec, file }: Destination,
  { to, output }: ConvertOptions,
): Notebook {
  if (isIpynb(spec.extension)) return withPairingOfIpynb(notebook, file);
  const isNamedAfterSource = to !== undefined && (output === undefined || file === undefined);
  return isNamedAfterSource ? withPairingOfText(notebook, { source: source.file, target: file, spec }) : notebook;
}

function updated(kept: Notebook, { text, notebook }: Source): Notebook {
  return text ? staledByEdits(applyText(kept, text)) : withOutputsFrom(notebook, [kept]);
}

/** Jupytext's Jupyter extension refuses a pair whose notebook is newer than its text. */
async function touchIfPaired({ file, config, notebook, state }: Source, written: string): Promise<void> {
  const twins = state && (await ifReadable(() => configuredTwins(config, file, notebook.metadata)));
  const isWanted = settingsFor(config, file).touch_text !== false && statsOf(file)?.mtimeMs === state?.modified;
  if (!isWanted || file === written || !twins?.some(({ path }) => path === written)) return;
  try {
    fs.utimesSync(file, new Date(), ((statsOf(written)?.mtimeMs ?? 0) + 0.002) / 1000);
  } catch {
    // The text belongs to someone else, and the conversion is done all the same.
  }
}
