import path from "node:path";
import { type FormatSpec, printFormatSpecs } from "../../formats/spec.ts";
import { field, patched } from "../../notebook/json.ts";
import { configuredTwins } from "../../pairing/twins.ts";
import type { Report } from "../../notebook/finding.ts";
import type { Context } from "../../pipeline/context.ts";
import { eachPair } from "../../pipeline/each-pair.ts";
import type { Pair } from "../../pipeline/pair/pair.ts";
import { selectFiles } from "../../pipeline/select.ts";
import { sync, type SyncOptions, syncPair } from "../sync/sync.ts";

const UNPAIRED = { jupytext: { formats: null } };

/** The options with this pairing, also written into each notebook's metadata. */
export function withPairing<Options extends SyncOptions>(options: Options, formats: readonly FormatSpec[]): Options {
  const pairing = { jupytext: { formats: printFormatSpecs(formats) } };
  const given = options.metadata ?? {};
  const jupytext = { ...(field(given, "jupytext") as object | undefined), ...pairing.jupytext };
  return { ...options, formats, metadata: { ...given, jupytext } };
}

/** Sets the pairing in each notebook's metadata, and writes its twins. */
export function pair(
  files: readonly string[],
  formats: readonly FormatSpec[],
  options: SyncOptions,
  context: Context,
): Promise<Report> {
  return sync(files, withPairing(options, formats), context);
}

/** Syncs each pair a last time, and removes the pairing from all its files. It deletes none of them. */
export async function unpair(files: readonly string[], context: Context): Promise<Report> {
  const visit = async (found: Pair): Promise<Report> => {
    const config = await context.configs.for(path.dirname(found.file));
    const [first, ...others] = found.files.filter(({ state }) => state);
    const existing: Pair = first ? { ...found, files: [first, ...others] } : found;
    const edit: SyncOptions["edit"] = (notebook) => ({ notebook, findings: [] });
    const { findings } = await syncPair(existing, { metadata: UNPAIRED, edit }, context);
    const metadata = first?.reading?.isIpynb ? patched(first.reading.notebook.metadata, { jupytext: null }) : undefined;
    if (configuredTwins(config, found.file, metadata).length === 0) return { findings };
    const message = `is still paired, by ${path.basename(config.files[0] ?? "the config file")}`;
    const advice = "Add it to `exclude` in nbpair.toml, or narrow `formats`.";
    return {
      findings: [...findings, { kind: "still-paired", severity: "warning", file: found.file, message, advice }],
    };
  };
  return eachPair(
    await selectFiles(files, context),
    { unpaired: "always", trustsNames: true, metadata: UNPAIRED, pair: visit },
    context,
  );
}
