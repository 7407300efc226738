import { createHash } from "node:crypto";
import { treatmentsOf } from "../config/treatments.ts";
import { type Finding, findingOf } from "../notebook/finding.ts";
import { isArray, isObject, type Json, jsonKey, type JsonObject, stringField, without } from "../notebook/json.ts";
import type { Cell, Notebook } from "../notebook/model.ts";
import { codeOf } from "./cell-code.ts";
import { cellNeverRun, staleCell } from "./messages.ts";

// A stamp is "version:code:outputs". It stands in the cell's `execution` metadata, which text twins leave out and
// JupyterLab drops when it runs the cell. Other editors keep it, so it counts only while the outputs are the same.
const KEY = "nbpair";
const VERSION = "1";

type Results = Pick<Cell, "outputs" | "executionCount">;

/** Says that the cell's outputs came from `code`. */
export const stampFor = (cell: Results, code: string): string =>
  [VERSION, codeDigest(code), outputsDigest(cell)].join(":");

export const stampOf = ({ metadata }: Cell): string | undefined => stringField(metadata, "execution", KEY);

/** The timings of an earlier run go. */
export const withStamp = (metadata: JsonObject, stamp: string | undefined): JsonObject =>
  stamp === undefined ? without(metadata, "execution") : { ...metadata, execution: { [KEY]: stamp } };

/** The cells whose code changed since `run` made their outputs, and those added since. `:load:` starts from `file`. */
export function staleCells(notebook: Notebook, file: string): Finding[] {
  const ran = notebook.cells.map(codeThatRan);
  if (ran.every((digest) => digest === undefined)) return [];
  const treatments = treatmentsOf(notebook);
  return notebook.cells.flatMap((cell, i) => {
    const isNew = !cell.executionCount && (cell.outputs?.isEmpty ?? true);
    if (treatments[i]?.isSkipped || (ran[i] === undefined && !isNew)) return [];
    try {
      const code = codeOf(cell, i + 1, file);
      if (ran[i] === undefined) return code.trim() === "" ? [] : cellNeverRun(file, i + 1);
      return ran[i] === codeDigest(code) ? [] : staleCell(file, i + 1);
    } catch (error) {
      return findingOf(error, file);
    }
  });
}

function codeThatRan(cell: Cell): string | undefined {
  const [version, code, outputs] = stampOf(cell)?.split(":") ?? [];
  return version === VERSION && outputs === outputsDigest(cell) ? code : undefined;
}

const digest = (text: string): string => createHash("sha256").update(text).digest("hex").slice(0, 12);

/** Without what a text format may lose: outer blank lines, and the kind of line end. */
export const comparableCode = (code: string): string => code.replaceAll("\r\n", "\n").trim();

const codeDigest = (code: string): string => digest(comparableCode(code));

const outputsDigest = ({ outputs, executionCount }: Results): string =>
  digest(jsonKey([executionCount ?? null, joined(outputs?.decode() ?? [])]));

/** Editors cut text into lines in their own ways. */
function joined(value: Json): Json {
  if (isArray(value)) return value.every((line) => typeof line === "string") ? value.join("") : value.map(joined);
  return isObject(value) ? Object.fromEntries(Object.entries(value).map(([key, item]) => [key, joined(item)])) : value;
}
