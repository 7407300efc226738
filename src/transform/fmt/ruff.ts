import path from "node:path";
import type * as Wasm from "@astral-sh/ruff-wasm-nodejs";
import { jsonKey } from "../../notebook/json.ts";
import { badRuffSettings, Unparsable } from "./messages.ts";
import { installed } from "../../system/packages.ts";
import { type RuffSettings, ruffSettings } from "./ruff-settings.ts";

/** Formats a Python module. */
export type Ruff = (code: string) => string;

const PACKAGE = "@astral-sh/ruff-wasm-nodejs";
const workspaces = new Map<string, Wasm.Workspace>();

export function ruffFor(notebookFile: string, lineLength: number | undefined): Ruff {
  const project = ruffSettings(path.dirname(notebookFile));
  const settings =
    lineLength === undefined ? project : { ...project, options: { ...project.options, "line-length": lineLength } };
  const key = jsonKey(settings.options);
  return (code) => {
    const workspace = workspaces.get(key) ?? newWorkspace(settings);
    workspaces.set(key, workspace);
    try {
      return workspace.format(code);
    } catch (error) {
      throw failure(error as Error, code);
    }
  };
}

function newWorkspace({ options, file }: RuffSettings): Wasm.Workspace {
  const { Workspace, PositionEncoding } = installed(PACKAGE) as typeof Wasm;
  try {
    return new Workspace(options, PositionEncoding.Utf8);
  } catch (error) {
    throw badRuffSettings((error as Error).message.replace(/^(?:Error: )+/, ""), file);
  }
}

function failure({ name, message }: Error, code: string): Unparsable {
  if (name === "RangeError" || name === "RuntimeError") {
    // A trap leaves the module's memory in an unknown state, so the next cell gets a new one.
    delete installed.cache[installed.resolve(PACKAGE)];
    workspaces.clear();
    return new Unparsable("it is too large or too deeply nested for Ruff");
  }
  const range = / at byte range (\d+)\.\.\d+$/.exec(message);
  if (!range) return new Unparsable(message);
  const above = Buffer.from(code).toString("latin1", 0, Number(range[1]));
  return new Unparsable(message.slice(0, range.index), above.split("\n").length - 1);
}
