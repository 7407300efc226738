import path from "node:path";
import { RUN_SETTINGS, type RunSettings } from "./run-settings.ts";
import { isArray, isObject, type Json, type JsonObject, patched } from "../notebook/json.ts";
import { RENDER_SETTINGS, type RenderSettings, renderSettingsOf } from "./render-settings.ts";
import { DIFF_SETTINGS, type DiffSettings } from "./diff-settings.ts";
import { STRATEGIES, type Strategy } from "../decide/strategies.ts";
import { TRANSFORM_SETTINGS, type TransformSettings } from "./transform-settings.ts";
import type { KeyPath } from "./check-shape.ts";
import type { ConfigTable } from "./config-file.ts";
import { JUPYTEXT_KEYS } from "./jupytext-keys.ts";
import type { Shape, Shapes, ShapesOf } from "./shape.ts";

export interface Settings extends TransformSettings {
  readonly strategy?: Strategy;
  /** True unless set: bring the text's timestamp up to a notebook just written. */
  readonly touch_text?: boolean;
  readonly run?: RunSettings;
  readonly render?: RenderSettings;
  readonly diff?: DiffSettings;
}

const SETTINGS: ShapesOf<Settings> = {
  strategy: {
    type: "string",
    enum: STRATEGIES,
    description: "Where a pair's inputs come from.",
  },
  touch_text: {
    type: "boolean",
    description: "After writing a notebook, bring its text's timestamp up to it, as Jupytext's extension expects.",
  },
  ...TRANSFORM_SETTINGS,
  run: { type: "object", properties: RUN_SETTINGS, description: "How notebooks are executed." },
  render: { type: "object", properties: RENDER_SETTINGS, description: "How notebooks are drawn." },
  diff: { type: "object", properties: DIFF_SETTINGS, description: "How notebooks are compared." },
};

const globs = (description: string): Shape => ({ type: "array", items: { type: "string" }, description });

/** Every key of nbpair.toml. */
export const NBPAIR_KEYS: Shapes = {
  include: globs("Work only on the files that match one of these globs."),
  exclude: globs("Leave alone the files that match one of these globs."),
  ...SETTINGS,
  overrides: {
    type: "array",
    description: "Settings for some files only. A later table outranks an earlier one.",
    items: {
      type: "object",
      properties: { files: globs("The files that this table is for."), ...SETTINGS },
      required: ["files"],
    },
  },
  ...JUPYTEXT_KEYS,
};

type Matcher = (relativeFile: string) => boolean;

/** What a config file says in nbpair's own keys. */
export interface OwnKeys {
  readonly folder: string;
  readonly settings: JsonObject;
  readonly include: Matcher | undefined;
  readonly exclude: Matcher | undefined;
  readonly overrides: readonly { readonly files: Matcher; readonly settings: JsonObject }[];
}

interface WithOwnKeys {
  /** A later one outranks an earlier one. */
  readonly own: readonly OwnKeys[];
}

/** The table's values have been checked against `NBPAIR_KEYS`. */
export async function ownKeysOf({ file, values, refuse }: ConfigTable): Promise<OwnKeys> {
  const matcher = async (keys: KeyPath, list: Json | undefined): Promise<Matcher | undefined> => {
    if (!isArray(list)) return undefined;
    const patterns = list as readonly string[];
    if (patterns.some((glob) => glob === "" || glob === "!" || glob.length > 4096)) {
      refuse(keys, `"${keys.at(-1)}" holds a glob that is empty or longer than 4096 characters`, "Remove it.");
    }
    const { compileGlobs } = await import("./globs.ts");
    return compileGlobs(patterns);
  };

  const folder = path.dirname(file);
  const overrides = [];
  for (const [index, table] of (isArray(values.overrides) ? values.overrides : []).filter(isObject).entries()) {
    const files = await matcher(["overrides", index, "files"], table.files);
    if (files) overrides.push({ files, settings: settingsIn(table, folder) });
  }
  return {
    folder,
    settings: settingsIn(values, folder),
    include: await matcher(["include"], values.include),
    exclude: await matcher(["exclude"], values.exclude),
    overrides,
  };
}

/** Paths are made absolute here, since a folder further down inherits them. */
function settingsIn(table: JsonObject, folder: string): JsonObject {
  const settings = Object.fromEntries(Object.entries(table).filter(([key]) => Object.hasOwn(SETTINGS, key)));
  if (settings.render === undefined) return settings;
  return { ...settings, render: renderSettingsOf({ ...settings, folder }) as JsonObject };
}

/** Each config file is laid over those above it, key by key, and its overrides over it. */
export function settingsFor({ own }: WithOwnKeys, file: string): Settings {
  const layers = own.flatMap((keys) => [keys, ...keys.overrides.filter(({ files }) => files(globPath(keys, file)))]);
  return layers.map(({ settings }) => settings).reduce(patched, {});
}

export function isSelected({ own }: WithOwnKeys, file: string): boolean {
  const matches = (key: "include" | "exclude"): boolean | undefined => {
    const nearest = own.findLast((keys) => keys[key] !== undefined);
    return nearest?.[key]?.(globPath(nearest, file));
  };
  return matches("include") !== false && matches("exclude") !== true;
}

function globPath({ folder }: OwnKeys, file: string): string {
  return path.relative(folder, file).replaceAll(path.sep, "/");
}
