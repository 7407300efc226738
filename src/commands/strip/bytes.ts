// Stripping a notebook that is only passing through, and that no file is written for.
import type { StripSettings } from "../../config/transform-settings.ts";
import { hasLostOutputs } from "../../decide/results.ts";
import type { Notebook } from "../../notebook/model.ts";
import { attempt, Problem } from "../../notebook/problem.ts";
import { readIpynb } from "../../notebook/read-ipynb.ts";
import { writeIpynb } from "../../notebook/write-ipynb.ts";
import { decodeNotebook } from "../../system/encoding.ts";
import { strip } from "../../transform/strip.ts";

export type Strip = (notebook: Notebook) => Notebook | Promise<Notebook>;

/** In the file's own encoding; the very same bytes if there is nothing to strip. */
export async function strippedBytes(bytes: Uint8Array, strip: Strip): Promise<Uint8Array> {
  const { utf8, encode } = decodeNotebook(bytes);
  const notebook = readIpynb(utf8);
  const stripped = await strip(notebook);
  return stripped === notebook ? bytes : encode(writeIpynb(stripped));
}

/** A refusal stops `git diff` and `git stash`, so it is kept for a file that could bring new outputs in. */
export async function strippedForGit(bytes: Uint8Array, strip: Strip): Promise<Uint8Array> {
  try {
    return await strippedBytes(bytes, strip);
  } catch (error) {
    const content = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    if (error instanceof Problem && !mayHoldNewOutputs(content)) return bytes;
    throw error;
  }
}

export function losesOutputs(bytes: Uint8Array, settings: StripSettings | undefined): boolean {
  const notebook = attempt(() => readIpynb(decodeNotebook(bytes).utf8));
  if (notebook instanceof Problem) return mayHoldNewOutputs(Buffer.from(bytes));
  return hasLostOutputs(notebook, strip(notebook, settings));
}

function mayHoldNewOutputs(content: Buffer): boolean {
  const isWrittenByGit = content.includes("\n<<<<<<< ") && content.includes("\n>>>>>>> ");
  const hasOutputs = content.includes("output_type") || content.includes("output_type", 0, "utf16le");
  return hasOutputs && !isWrittenByGit;
}
