// Loading Ruff's WebAssembly build.
import fs from "node:fs";
import path from "node:path";
import type * as V8 from "node:v8";
import vm from "node:vm";
import type * as Wasm from "@astral-sh/ruff-wasm-nodejs";
import { installed } from "../../system/packages.ts";
import { noAddressSpace } from "./messages.ts";

const RUFF_PACKAGE = "@astral-sh/ruff-wasm-nodejs";

/** The newest V8 on which the flags were tried. One that does not know them would print a complaint. */
const LAST_TRIED = 13;

/**
 * A new instance on each call. `require` would share it with any other user of the package, and would keep one that
 * has crashed in memory.
 */
export function loadRuff(): typeof Wasm {
  const file = installed.resolve(RUFF_PACKAGE);
  const run = vm.compileFunction(fs.readFileSync(file, "utf8"), ["exports", "require", "__dirname"], {
    filename: file,
  }) as (exports: object, require: NodeJS.Require, folder: string) => void;
  const exports = {};
  try {
    withQuickStart(() => run(exports, installed, path.dirname(file)));
  } catch (error) {
    const { name, message } = error as Error;
    throw name === "RangeError" && /memory/i.test(message) ? noAddressSpace() : error;
  }
  return exports as typeof Wasm;
}

/**
 * By default V8 validates all ten megabytes, and optimises after the first cell, which Node then waits for at exit:
 * five times the cost of a whole run. The flags are the process's, so those of a library's user are left alone.
 */
function withQuickStart(instantiate: () => void): void {
  const isCommand = path.basename(installed.main?.filename ?? "") === "nbpair.cjs";
  const version = parseInt(process.versions.v8, 10);
  if (!isCommand || version > LAST_TRIED) return instantiate();
  const { setFlagsFromString } = installed("node:v8") as typeof V8;
  setFlagsFromString("--wasm-lazy-validation --wasm-tiering-budget=2000000000");
  try {
    instantiate();
  } finally {
    // The instance keeps its budget. V8 takes the code that was compiled ahead only under the flags of that time.
    setFlagsFromString(`--no-wasm-lazy-validation --wasm-tiering-budget=${version < 12 ? 1_800_000 : 13_000_000}`);
  }
}
