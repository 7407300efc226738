// What an unquoted scalar means to PyYAML, whose YAML 1.1 differs in details from any other library's.
import { type Json, numberSpelled } from "../../notebook/json.ts";
import { parseNumber } from "../options/literal.ts";

const TRUE = /^(?:true|True|TRUE|yes|Yes|YES|on|On|ON)$/;
const FALSE = /^(?:false|False|FALSE|no|No|NO|off|Off|OFF)$/;
const NULL = /^(?:~|null|Null|NULL|)$/;
const INTEGER = /^[-+]?(?:0b[01_]+|0[0-7_]*|[1-9][\d_]*|0x[\da-fA-F_]+)$/;
const FLOAT = /^(?:[-+]?\d[\d_]*\.[\d_]*|\.\d[\d_]*)(?:[eE][-+]\d+)?$/;
const BASE_60 = /^[-+]?(?:[1-9][\d_]*(?::[0-5]?\d){1,20}|\d[\d_]*(?::[0-5]?\d){1,20}\.[\d_]*)$/;
const DATE =
  /^\d{4}-(?:\d\d-\d\d|\d\d?-\d\d?(?:[Tt]|[ \t]+)\d\d?:\d\d:\d\d(?:\.\d*)?(?:[ \t]*(?:Z|[-+]\d\d?(?::\d\d)?))?)$/;

/** A date stays a string, since JSON has none. */
export function plainValue(text: string): Json {
  if (NULL.test(text)) return null;
  if (TRUE.test(text) || FALSE.test(text)) return TRUE.test(text);
  if (!/^[-+.\d]/.test(text)) return text;
  if (/^\.(?:nan|NaN|NAN)$/.test(text)) return numberSpelled("NaN");
  if (/^[-+]?\.(?:inf|Inf|INF)$/.test(text)) return numberSpelled(text.startsWith("-") ? "-Infinity" : "Infinity");
  const digits = text.replaceAll("_", "");
  if (INTEGER.test(text)) return parseNumber(digits.replace(/^([-+]?0)(?=\d)/, "$1o")) ?? text;
  if (FLOAT.test(text)) return parseNumber(digits) ?? text;
  if (!BASE_60.test(text)) return text;
  const size = digits.split(":").reduce((sum, part) => sum * 60 + Math.abs(Number(part)), 0);
  return text.startsWith("-") ? -size : size;
}

/** Whether a string would be read as something else if it had no quotes. */
export function looksTyped(text: string): boolean {
  return plainValue(text) !== text || DATE.test(text) || text === "<<" || text === "=";
}
