// Editors respell outputs as they load them, and that must not pass for a run.
import type { Carried } from "../../notebook/carried.ts";
import { field, isArray, isNumber, isObject, type Json, objectField, stringField } from "../../notebook/json.ts";
import { digestOf } from "../../system/digest.ts";

const known = new WeakMap<Carried, string>();

export function fingerprint(outputs: Carried | undefined): string {
  if (!outputs || outputs.isEmpty) return "";
  const print = known.get(outputs) ?? digestOf(JSON.stringify(gistOf(outputs.decode())));
  known.set(outputs, print);
  return print;
}

function gistOf(outputs: Json): unknown[] {
  const gist: { stream?: string; text: string }[] = [];
  for (const output of isArray(outputs) ? outputs : []) {
    const stream = stringField(output, "name");
    const last = gist.at(-1);
    if (stream === undefined) gist.push({ text: gistOfDisplay(output) });
    else if (last?.stream === stream) last.text += joined(field(output, "text"));
    else gist.push({ stream, text: joined(field(output, "text")) });
  }
  return gist.map(({ stream, text }) => (stream === undefined ? text : [stream, asOnScreen(text)]));
}

function gistOfDisplay(output: Json): string {
  const data = objectField(output, "data");
  const shown = Object.keys(data)
    .sort()
    .map((type) => {
      const text = type.endsWith("json") ? gistOfJson(data[type]) : joined(data[type]);
      return [type, type.startsWith("image/") ? text.replace(/\s/g, "") : text];
    });
  return JSON.stringify([shown, stringField(output, "ename"), stringField(output, "evalue")]);
}

/** With its keys in order, and its numbers as a browser holds them. */
function gistOfJson(value: Json | undefined): string {
  if (isNumber(value)) return String(Number(value));
  if (isArray(value)) return `[${value.map(gistOfJson).join()}]`;
  if (!isObject(value)) return JSON.stringify(value ?? null);
  const keys = Object.keys(value).sort();
  return `{${keys.map((key) => `${JSON.stringify(key)}:${gistOfJson(value[key])}`).join()}}`;
}

function joined(text: Json | undefined): string {
  return [text]
    .flat()
    .filter((part) => typeof part === "string")
    .join("");
}

/** A progress bar writes over its line, and JupyterLab keeps only what is left of that. */
function asOnScreen(text: string): string {
  const overwritten = (line: string): string => {
    const shown: string[] = [];
    let column = 0;
    for (const character of line) {
      if (character === "\r") column = 0;
      else if (character !== "\b") shown[column++] = character;
      else if (column > 0) shown.splice(--column, 1);
    }
    return shown.join("");
  };
  return text
    .split("\n")
    .map((line) => (/[\r\b]/.test(line) ? overwritten(line) : line))
    .join("\n");
}
