// Outputs, attachments and metadata as short lines, which differ whenever the things themselves do.
import { createHash } from "node:crypto";
import { sizeInWords } from "../../config/size.ts";
import { isObject, type Json, jsonKey, type JsonObject, objectField } from "../../notebook/json.ts";
import type { Cell } from "../../notebook/model.ts";
import { terminalText } from "../../render/ansi.ts";
import { joined, storedOutputs, withStreamsJoined } from "../../render/stored.ts";

const WIDEST = 160;
const IS_BASE64 = /^(image\/(?!svg)|audio\/|video\/|application\/pdf)/;

export function outputLines(cell: Cell): string[] {
  return withStreamsJoined(storedOutputs(cell), "neighbours").flatMap((output) => {
    const type = output.output_type;
    if (type === "stream") return labelled(textOf(output.name), textOf(output.text));
    // A traceback holds the execution count, and paths of the machine that it was made on.
    if (type === "error") return labelled("error", `${textOf(output.ename)}: ${textOf(output.evalue)}`);
    return bundleLines(type === "execute_result" ? "result" : "display", objectField(output, "data"));
  });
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
  return sorted(bundle).flatMap(([mime, value]) => {
    const text = textOf(value);
    if (mime === "text/plain") return labelled(label, text);
    const digest = digestOf(IS_BASE64.test(mime) ? Buffer.from(text, "base64") : text);
    return shortened(`${label}: ${mime} ${digest}`);
  });
}

function labelled(label: string, printed: string): string[] {
  return terminalText(printed)
    .split("\n")
    .map((line) => shortened(line === "" ? `${label}:` : `${label}: ${line}`));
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
