// Most files of a commit are ordinary modules and pages, so there is a quick way to that answer.
import fs from "node:fs";
import path from "node:path";
import { detectFormat } from "../../formats/detect.ts";
import type { FormatContext } from "../../formats/format.ts";
import { findFormat, formatsOf } from "../../formats/registry.ts";
import type { FormatSpec } from "../../formats/spec.ts";
import type { Config } from "../../config/config.ts";
import { statsOf } from "../../system/files.ts";
import { normaliseLineEnds } from "../../system/line-ends.ts";
import type { Context } from "../context.ts";
import type { Selected } from "../select.ts";
import { isIpynb } from "./reading.ts";

const LARGEST = 2 ** 20;
/** A header that may name a pairing or a format, or an encoding that needs a closer look. */
const UNCLEAR = /jupytext|nbrmd|format_name|[\0\ufeff\ufffd]/;

export interface Question {
  readonly config: Config;
  readonly formats: readonly FormatSpec[] | undefined;
  /** Whether a text notebook that nothing pairs is of interest too. */
  readonly wantsUnpaired: boolean;
}

/** Whether the file has no marker, and nothing beside it that could be its twin. False means only "look closer". */
export function isOrdinary({ file, stats }: Selected, question: Question, { namesakes }: Context): boolean {
  const { config, formats = config.pairings.flat(), wantsUnpaired } = question;
  if (isIpynb(file) || formats.some(hasTwinElsewhere) || !namesakes.isAlone(file)) return false;
  const found = stats ?? statsOf(file);
  if (!found?.isFile() || found.size > LARGEST) return false;
  try {
    const { text } = normaliseLineEnds(fs.readFileSync(file, "utf8"));
    const context = { extension: path.extname(file), options: config.formatOptions };
    const fits = ({ extension, name }: FormatSpec): boolean =>
      extension.toLowerCase() === context.extension.toLowerCase() &&
      (name === undefined || (findFormat(context.extension, name).recognises?.(text, context) ?? true));
    return !UNCLEAR.test(text) && !formats.some(fits) && !(wantsUnpaired && looksLikeNotebook(text, context));
  } catch {
    // The closer look says what is wrong with the file.
    return false;
  }
}

/** Whether a text that nothing pairs is a notebook all the same. */
export function looksLikeNotebook(text: string, context: FormatContext): boolean {
  const format = detectFormat(text, context.extension);
  if (format.recognises) return format.recognises(text, context);
  return /^\W*(jupytext|kernelspec):/m.test(text.slice(0, 4096)) || formatsOf(context.extension).length === 1;
}

function hasTwinElsewhere({ prefix, prefixRoot, suffix, extension }: FormatSpec): boolean {
  return !!(prefix ?? prefixRoot ?? suffix) || extension === ".auto";
}
