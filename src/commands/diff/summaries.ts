// Outputs, attachments and metadata as short lines, which differ whenever the things themselves do.
import { createHash } from "node:crypto";
import {
  field,
  isArray,
  isObject,
  type Json,
  jsonKey,
  type JsonObject,
  objectField,
  stringField,
} from "../../notebook/json.ts";
import type { Cell } from "../../notebook/model.ts";
import { terminalText } from "../../render/ansi.ts";
import { sizeInWords } from "../../config/size.ts";

const WIDEST = 160;
const IS_BASE64 = /^(image\/(?!svg)|audio\/|video\/|application\/pdf)/;

export function outputLines({ outputs }: Cell): string[] {
  const decoded = outputs?.decode();
  return withStreamsJoined(isArray(decoded) ? decoded : []).flatMap((output) => {
    const type = field(output, "output_type");
    if (type === "stream") return labelled(textOf(field(output, "name")), textOf(field(output, "text")));
    // A traceback holds the execution count, and paths of the machine that it was made on.
    if (type === "error")
      return labelled("error", `${textOf(field(output, "ename"))}: ${textOf(field(output, "evalue"))}`);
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

/** How a kernel cuts a stream into outputs depends on timing. */
function withStreamsJoined(outputs: readonly Json[]): Json[] {
  const joined: Json[] = [];
  const streamOf = (output: Json | undefined): string | undefined =>
    field(output, "output_type") === "stream" ? stringField(output, "name") : undefined;
  for (const output of outputs) {
    const name = streamOf(output);
    if (name === undefined || name !== streamOf(joined.at(-1))) joined.push(output);
    else {
      const text = textOf(field(joined.pop(), "text")) + textOf(field(output, "text"));
      joined.push({ output_type: "stream", name, text });
    }
  }
  return joined;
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

function textOf(value: Json = ""): string {
  if (typeof value === "string") return value;
  return isArray(value) && value.every((line) => typeof line === "string") ? value.join("") : jsonKey(value);
}

function shortened(line: string): string {
  return line.length <= WIDEST ? line : `${line.slice(0, WIDEST).replace(/\p{Surrogate}$/u, "")}... ${digestOf(line)}`;
}

function digestOf(content: string | Uint8Array): string {
  return `[${sizeInWords(Buffer.byteLength(content))}, ${createHash("sha256").update(content).digest("hex").slice(0, 8)}]`;
}

function sorted(object: JsonObject): [string, Json][] {
  return Object.entries(object).sort(([a], [b]) => (a < b ? -1 : 1));
}
