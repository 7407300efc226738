// `strip -` and `strip --textconv`, which print the stripped notebook and change no file.
import path from "node:path";
import { settingsFor } from "../../config/settings.ts";
import type { StripSettings } from "../../config/transform-settings.ts";
import type { Finding, Outcome } from "../../notebook/finding.ts";
import type { Context } from "../../pipeline/context.ts";
import { findingOfFailure } from "../../system/failure.ts";
import { LARGEST_FILE, missingFile, readFile, tooLarge } from "../../system/files.ts";
import { strip } from "../../transform/strip.ts";
import { strippedBytes, strippedForGit } from "./bytes.ts";

/** A path is a file, whatever its extension, or `-`. With `check`, only says which of them are not stripped. */
export async function stripToOutput(
  paths: readonly string[],
  given: StripSettings | undefined,
  mode: "print" | "check",
  context: Context,
): Promise<Outcome> {
  const findings: Finding[] = [];
  const results: Uint8Array[] = [];
  for (const name of paths) {
    const file = path.resolve(context.cwd, name);
    try {
      const bytes = name === "-" ? await standardInput(file) : readFile(file)?.bytes;
      if (!bytes) throw missingFile(file);
      const settings = await settingsOf(file, given, context);
      const stripped = name === "-" || mode === "check" ? strippedBytes : strippedForGit;
      const result = await stripped(bytes, (notebook) => strip(notebook, settings));
      if (mode === "print") results.push(result);
      else if (result !== bytes) findings.push(wouldBeStripped(file));
    } catch (error) {
      findings.push(findingOfFailure(error, file));
    }
  }
  return { findings, output: results.length > 0 ? Buffer.concat(results) : undefined };
}

/** For a committed version, git names a copy outside the work tree, which gets the settings of the current folder. */
async function settingsOf(file: string, given: StripSettings | undefined, context: Context): Promise<StripSettings> {
  const isBelow = file.startsWith(path.join(context.cwd, path.sep));
  const place = isBelow ? file : path.join(context.cwd, path.basename(file));
  return { ...settingsFor(await context.configs.for(path.dirname(place)), place).strip_options, ...given };
}

async function standardInput(file: string): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > LARGEST_FILE) throw tooLarge(file);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

const wouldBeStripped = (file: string): Finding => ({
  kind: "out-of-step",
  severity: "attention",
  file,
  message: "would be stripped",
});
