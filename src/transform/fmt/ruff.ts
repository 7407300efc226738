import type * as Wasm from "@astral-sh/ruff-wasm-nodejs";
import manifest from "@astral-sh/ruff-wasm-nodejs/package.json" with { type: "json" };
import { jsonKey } from "../../notebook/json.ts";
import type { Subject } from "../../twin/subject.ts";
import type { Formatter } from "./answers.ts";
import { badRuffSettings, Unparsable } from "./messages.ts";
import { loadRuff } from "./ruff-module.ts";
import { type RuffCall, type RuffSettings, ruffSettings } from "./ruff-settings.ts";

/** Formats a Python module. */
export type Ruff = (code: string) => string;

/** Ruff would compile its usual patterns for file names, and it is given no file. */
const NO_FILES = { include: [], exclude: [] };

let wasm: typeof Wasm | undefined;
const workspaces = new Map<string, Wasm.Workspace>();

export function ruffFor(subject: Subject, call: RuffCall, lineLength: number | undefined): Formatter<Ruff> {
  const project = ruffSettings(subject, call);
  const options = lineLength === undefined ? project.options : { ...project.options, "line-length": lineLength };
  return { key: ["ruff", manifest.version, options], format: (code) => format(code, { ...project, options }) };
}

function format(code: string, settings: RuffSettings): string {
  const workspace = workspaceFor(settings);
  try {
    return workspace.format(code);
  } catch (error) {
    const { name, message } = error as Error;
    if (name !== "RangeError" && name !== "RuntimeError") throw syntaxError(message, code);
    discardInstance();
    throw new Unparsable("it is too large or too deeply nested for Ruff");
  }
}

function workspaceFor({ options, file }: RuffSettings): Wasm.Workspace {
  const key = jsonKey(options);
  wasm ??= loadRuff();
  try {
    const workspace =
      workspaces.get(key) ?? new wasm.Workspace({ ...options, ...NO_FILES }, wasm.PositionEncoding.Utf8);
    workspaces.set(key, workspace);
    return workspace;
  } catch (error) {
    throw badRuffSettings((error as Error).message.replace(/^(?:Error: )+/, ""), file);
  }
}

/** A trap leaves the instance's memory in an unknown state, so the next cell gets a new one. */
function discardInstance(): void {
  for (const workspace of workspaces.values()) {
    try {
      workspace.free();
    } catch {
      // It traps again. Left to the garbage collector, it would do so where nothing can catch it.
    }
  }
  workspaces.clear();
  wasm = undefined;
}

function syntaxError(message: string, code: string): Unparsable {
  const range = / at byte range (\d+)\.\.\d+$/.exec(message);
  if (!range) return new Unparsable(message);
  const above = Buffer.from(code).toString("latin1", 0, Number(range[1]));
  return new Unparsable(message.slice(0, range.index), above.split("\n").length - 1);
}
