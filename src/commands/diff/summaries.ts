// Outputs, attachments and metadata as short lines, which differ whenever the things themselves do.
import { createHash } from "node:crypto";
import { sizeInWords } from "../../config/size.ts";
import { isObject, type Json, jsonKey, type JsonObject } from "../../notebook/json.ts";
import type { Cell } from "../../notebook/model.ts";
import { comparedOutputs } from "../../render/diff/compared-outputs.ts";
import { joined } from "../../render/stored.ts";
import { wordsIn } from "../../render/text/outputs.ts";

const WIDEST = 160;
const IS_BASE64 = /^(image\/(?!svg)|audio\/|video\/|application\/pdf)/;

export function outputLines(cell: Cell): string[] {
  return comparedOutputs(cell).flatMap(({ label, data }) => bundleLines(label, data));
}

export function attachmentLines({ attachments }: Cell): string[] {
  const decoded = attachments?.decode();
  return sorted(isObject(decoded) ? decoded : {}).flatMap(([name, files]) =>
    bundleLines(name, isObject(files) ? files : {}),
  );
}

/** One line for each value, behind the path to it. */
export function metadataLines(metadata: JsonObject, prefix = ""): string[] {
  return sorted(metadata).flatMap(([key, value]) => {
    const path = prefix + (/^[\w-]+$/.test(key) ? key : JSON.stringify(key));
    if (path === "widgets") return `${path}: ${digestOf(jsonKey(value))}`;
    const isNested = isObject(value) && Object.keys(value).length > 0;
    return isNested ? metadataLines(value, `${path}.`) : shortened(`${path}: ${jsonKey(value)}`);
  });
}

function bundleLines(label: string, bundle: JsonObject): string[] {
  const forms = sorted(bundle).flatMap(([mime, value]) => {
    const text = textOf(value);
    if (mime === "text/plain") return labelled(label, text);
    const digest = digestOf(IS_BASE64.test(mime) ? Buffer.from(text, "base64") : text);
    return shortened(`${label}: ${mime} ${digest}`);
  });
  // Of a styled table or of Markdown, the plain text says nothing.
  const words = wordsIn(bundle);
  return words === undefined || words === bundle["text/plain"] ? forms : [...forms, ...labelled(label, words)];
}

function labelled(label: string, printed: string): string[] {
  return printed.split("\n").map((line) => shortened(line === "" ? `${label}:` : `${label}: ${line}`));
}

const textOf = (value: Json = ""): string => joined(value) ?? jsonKey(value);

function shortened(line: string): string {
  return line.length <= WIDEST ? line : `${line.slice(0, WIDEST).replace(/\p{Surrogate}$/u, "")}... ${digestOf(line)}`;
}

function digestOf(content: string | Uint8Array): string {
  return `[${sizeInWords(Buffer.byteLength(content))}, ${createHash("sha256").update(content).digest("hex").slice(0, 8)}]`;
}

function sorted(object: JsonObject): [string, Json][] {
  return Object.entries(object).sort(([a], [b]) => (a < b ? -1 : 1));
}
