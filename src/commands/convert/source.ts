// The one file that a conversion starts from.
import path from "node:path";
import { isNotebookExtension } from "../../formats/catalogue.ts";
import { formatsOf } from "../../formats/registry.ts";
import { type FormatSpec, printFormatSpec } from "../../formats/spec.ts";
import type { JsonObject } from "../../notebook/json.ts";
import type { Notebook } from "../../notebook/model.ts";
import { Problem } from "../../notebook/problem.ts";
import type { Config } from "../../config/config.ts";
import { isText } from "../../decide/side.ts";
import type { ParsedText } from "../../twin/text-form.ts";
import { decodeText } from "../../system/encoding.ts";
import { type FileState, LARGEST_FILE, missingFile, readFile, tooLarge } from "../../system/files.ts";
import type { Context } from "../../pipeline/context.ts";
import { type FormatSetup, Reading } from "../../pipeline/pair/reading.ts";

export const STANDARD_STREAM = "-";

export interface Source {
  /** Absolute. Standard input stands in the current folder, as `<stdin>`. */
  readonly file: string;
  /** Undefined for standard input. */
  readonly state: FileState | undefined;
  readonly reading: Reading;
  readonly config: Config;
  readonly setup: FormatSetup;
  readonly text: ParsedText | undefined;
  readonly notebook: Notebook;
}

export async function readSource(
  given: string,
  from: FormatSpec | undefined,
  options: JsonObject,
  context: Context,
): Promise<Source> {
  const isPiped = given === STANDARD_STREAM;
  const file = path.resolve(context.cwd, isPiped ? "<stdin>" : given);
  const state = isPiped ? undefined : readFile(file);
  if (!isPiped && !state) throw missingFile(file);
  const bytes = state?.bytes ?? (await standardInput(file));
  const config = await context.configs.for(path.dirname(file));
  const own = isPiped ? "" : path.extname(file);
  const stated = from?.extension === ".auto" ? undefined : from?.extension;
  if (from && stated && isNotebookExtension(own) && own.toLowerCase() !== stated.toLowerCase()) {
    throw new Problem(`is not in the format "${printFormatSpec(from)}" that --from names`, {
      file,
      advice: "Leave --from out, or correct it.",
    });
  }
  const extension = isNotebookExtension(own) ? own : (stated ?? (isPiped ? guessedExtension(bytes) : own));
  const setup: FormatSetup = { formatOptions: config.formatOptions, trust: context.trust, purpose: "conversion" };
  const reading = new Reading(
    file,
    bytes,
    { ...setup, formatOptions: { ...config.formatOptions, ...options } },
    extension,
  );
  const content = await reading.content(from ?? {});
  return {
    file,
    state,
    reading,
    config,
    setup,
    text: isText(content) ? content : undefined,
    notebook: isText(content) ? content.notebook : content,
  };
}

async function standardInput(name: string): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    if ((size += chunk.length) > LARGEST_FILE) throw tooLarge(name);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

function guessedExtension(bytes: Uint8Array): string {
  const { text } = decodeText(bytes);
  if (/^\s*\{\s*"/.test(text.slice(0, 4096))) return ".ipynb";
  if (text.startsWith("nbformat ")) return ".jupyter";
  const named = /^\W{0,40}extension: ['"]?(\.\w+)/m.exec(text.slice(0, 4096))?.[1];
  if (named !== undefined && formatsOf(named).length > 0) return named;
  return /^```/m.test(text) && !/^# ?%%/m.test(text) ? ".md" : ".py";
}
