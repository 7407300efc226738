import type { Lookup } from "../pipeline/pair/lookup.ts";
// The flags that `sync`, `hook`, `check`, `convert` and Jupytext's front end share.
import path from "node:path";
import { type FormatSpec, parseFormatSpec, parseFormatSpecs, printFormatSpecs } from "../formats/spec.ts";
import { field, isObject, type Json, type JsonObject, objectField } from "../notebook/json.ts";
import { parseJson } from "../notebook/json-reader.ts";
import { Problem } from "../notebook/problem.ts";
import type { ConvertOptions } from "./convert/options.ts";
import type { RunOptions } from "../pipeline/options.ts";
import { FORMAT_OPTIONS } from "../config/jupytext-keys.ts";
import { STRATEGIES } from "../decide/strategies.ts";
import { didYouMean } from "./arguments.ts";
import {
  type Call,
  choice,
  choiceIn,
  flag,
  grouped,
  many,
  one,
  type Options,
  stringIn,
  stringsIn,
  type Values,
} from "./command.ts";
import { transformSettingsFrom } from "./transform-options.ts";

export const PAIRING_OPTIONS: Options = grouped("Pairing and syncing", {
  formats: one("SPEC", "Pair as this, such as ipynb,py:percent, whatever the metadata and the config say"),
  strategy: choice(STRATEGIES, "Where inputs come from (default: auto, the side that changed)"),
});

export const SYNC_OPTIONS: Options = grouped("Pairing and syncing", {
  ...PAIRING_OPTIONS,
  prefer: one("text|ipynb|EXT", "Whose version stands where nbpair cannot tell, as in a conflict"),
});

export const METADATA_OPTIONS: Options = grouped("Metadata", {
  "update-metadata": one("JSON", "Lay this over the notebook's metadata; a null removes its key"),
  opt: many("KEY=VALUE", "Set a format option, such as comment_magics=false, in the notebook's metadata"),
  "format-options": many("KEY=VALUE", "The same as --opt"),
  "set-kernel": { ...one("NAME", "Set the notebook's kernel; - is that of the active environment"), short: "k" },
  "show-changes": flag("Show each change as a diff"),
});

export const CONVERT_OPTIONS: Options = grouped("Converting", {
  to: one("FORMAT", "The format to write, such as ipynb, py:percent, md or auto:light"),
  output: { ...one("FILE", "The file to write; - is standard output"), short: "o" },
  from: one("FORMAT", "The format to read, if neither extension nor content should decide"),
  update: flag("Keep the outputs of the .ipynb that is replaced"),
  "use-source-timestamp": flag("Give the result its source's modification time"),
  "check-source-is-newer": flag("Refuse a source that is older than what it would replace"),
});

export const JUPYTEXT_OPTIONS: Options = grouped("From Jupytext", {
  sync: { ...flag("Bring the files' pairs in step"), short: "s" },
  "pre-commit-mode": flag("Act as `nbpair hook`"),
  "set-formats": one("SPEC", "Write this pairing into the notebook's metadata, and sync"),
  execute: flag("Run the notebook on its kernel; in a hook, only if its code changed or lacks outputs"),
  "run-path": one("FOLDER", "The folder to run in (default: the notebook's)"),
  "show-output": flag("Show what the cells print when they run"),
});

export function syncOptionsFrom({ values, context }: Call): RunOptions {
  const strategy = choiceIn(values, "strategy", STRATEGIES);
  const runPath = stringIn(values, "run-path");
  const execution = { runPath: runPath && path.resolve(context.cwd, runPath), showsOutput: !!values["show-output"] };
  const options: RunOptions = {
    formats: specsIn(values, "formats"),
    settings: { ...transformSettingsFrom(values), ...(strategy && { strategy }) },
    prefer: preferenceIn(values),
    metadata: withJupytextKeys(metadataIn(values), formatOptionsIn(values)),
    kernel: stringIn(values, "set-kernel"),
    // As in Jupytext, a folder to run in asks for a run.
    execute: values.execute || runPath !== undefined ? { when: "always", ...execution } : undefined,
    showsChanges: !!values["show-changes"],
    requiresNewest: !!values["check-source-is-newer"],
  };
  const toSet = specsIn(values, "set-formats");
  return toSet ? withPairing(options, toSet) : options;
}

/** The options with this pairing, also written into each notebook's metadata. No formats remove it there. */
export function withPairing(options: RunOptions, formats: readonly FormatSpec[]): RunOptions {
  if (formats.length === 0) return { ...options, metadata: withJupytextKeys(options.metadata, { formats: null }) };
  const metadata = withJupytextKeys(options.metadata, { formats: printFormatSpecs(formats) });
  return { ...options, formats, metadata, missingTwins: "create all" };
}

function withJupytextKeys(metadata: JsonObject | undefined, keys: JsonObject): JsonObject | undefined {
  if (Object.keys(keys).length === 0) return metadata;
  return { ...metadata, jupytext: { ...objectField(metadata, "jupytext"), ...keys } };
}

export function convertOptionsFrom(call: Call): ConvertOptions {
  const { values } = call;
  return {
    ...syncOptionsFrom(call),
    from: specIn(values, "from"),
    to: specIn(values, "to"),
    output: stringIn(values, "output"),
    update: !!values.update,
    usesSourceTimestamp: !!values["use-source-timestamp"],
  };
}

export function specIn(values: Values, name: string): FormatSpec | undefined {
  const text = stringIn(values, name);
  return text === undefined ? undefined : parseFormatSpec(text);
}

export function specsIn(values: Values, name: string): FormatSpec[] | undefined {
  const text = stringIn(values, name);
  return text === undefined ? undefined : parseFormatSpecs(text);
}

function preferenceIn(values: Values): string | undefined {
  const given = stringIn(values, "prefer");
  try {
    if (given === undefined || given === "text") return given;
    // A suffix, as in `pct.py`, tells two twins of one extension apart.
    const suffix = /^\.?([^./:]+\.)[^./]+$/.exec(given)?.[1] ?? "";
    return suffix + parseFormatSpec(given).extension.slice(1);
  } catch {
    throw new Problem(`"${given}" is no value for --prefer`, {
      advice: "Give text, ipynb, or a twin's extension such as md.",
    });
  }
}

function metadataIn(values: Values): JsonObject | undefined {
  const text = stringIn(values, "update-metadata");
  if (text === undefined) return undefined;
  const advice = `Give a JSON object, as in '{"accelerator": "GPU"}'.`;
  let value: Json;
  try {
    value = parseJson(text);
  } catch (error) {
    throw error instanceof Problem ? new Problem(`--update-metadata ${error.message}`, { advice }) : error;
  }
  if (isObject(value)) return value;
  throw new Problem("--update-metadata is no JSON object", { advice });
}

function formatOptionsIn(values: Values): JsonObject {
  const options: Record<string, Json> = {};
  const known = [...Object.keys(FORMAT_OPTIONS), "use_runtools", "cell_metadata_json", "rst2md"];
  for (const given of [...stringsIn(values, "opt"), ...stringsIn(values, "format-options")]) {
    const [, key = "", value] = /^([^=]*)(?:=(.*))?$/s.exec(given) ?? [];
    if (!known.includes(key)) {
      throw new Problem(`"${key}" is not a format option`, {
        advice: didYouMean(key, known).trim() || `Choose from ${known.join(", ")}.`,
      });
    }
    const isFlag = field(FORMAT_OPTIONS, key, "type") !== "string";
    if (value === undefined || (isFlag && !/^(true|false|yes|no|t|f|y|n|1|0)$/i.test(value))) {
      throw new Problem(`--opt ${given} is not valid`, {
        advice: `Write it as ${key}=${isFlag ? "true or false" : "VALUE"}.`,
      });
    }
    options[key] = isFlag ? /^[ty1]/i.test(value) : value;
  }
  return options;
}

/** Jupytext's `--sync` passes over unpaired notebooks, whatever commands it is given for the others. */
export function pipingPairsOnly<Given extends Lookup>(options: Given): Given {
  const { pipe, check, ...settings } = options.settings ?? {};
  return { ...options, settings, settingsOfPairs: { ...(pipe && { pipe }), ...(check && { check }) } };
}
