import { isArray, isNumber, isObject, type Json, type SpelledNumber } from "../../notebook/json.ts";
import { unicodeEscape } from "../../notebook/json-printer.ts";

/** A number as Python prints it once it has read it from JSON. */
export function pythonNumber(number: number | SpelledNumber): string {
  const text = typeof number === "number" ? String(number) : number.text;
  if (/^(?:-?\d+|NaN|-?Infinity)$/.test(text)) return text === "-0" ? "0" : text;
  const value = Number(text);
  if (!Number.isFinite(value)) return String(value);
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e16)) return value.toExponential().replace(/(?<=e[+-])\d$/, "0$&");
  if (Object.is(value, -0)) return "-0.0";
  return Number.isInteger(value) ? `${value}.0` : String(value);
}

/** JSON on one line, as Python writes it: keys in their order, and only ASCII. */
export function pythonJson(value: Json): string {
  if (isNumber(value)) return pythonNumber(value);
  if (isArray(value)) return `[${value.map(pythonJson).join(", ")}]`;
  if (isObject(value)) {
    const members = Object.entries(value).map(([key, item]) => `${pythonJson(key)}: ${pythonJson(item)}`);
    return `{${members.join(", ")}}`;
  }
  return JSON.stringify(value).replace(/[\x7f-\uffff]/g, unicodeEscape);
}
