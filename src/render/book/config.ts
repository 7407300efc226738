// What nbpair takes from Jupyter Book's _config.yml.
import path from "node:path";
import picomatch from "picomatch";
import { checkShape } from "../../config/check-shape.ts";
import type { RenderSettings } from "../../config/render-settings.ts";
import { isHonouredByRun, MYSTNB_RUN_KEYS, RUN_SETTINGS, type RunSettings } from "../../config/run-settings.ts";
import type { Finding } from "../../notebook/finding.ts";
import {
  field,
  isObject,
  type Json,
  type JsonObject,
  objectField,
  stringField,
  stringsIn,
} from "../../notebook/json.ts";
import { Problem } from "../../notebook/problem.ts";
import { isHonouredByRender } from "../view/cell-settings.ts";
import { byName, words } from "../words.ts";
import { readYamlFile } from "./contents.ts";
import { BOOK_MESSAGES as SAY } from "./messages.ts";

export interface BookConfig {
  readonly file: string;
  readonly title: string | undefined;
  readonly author: string | undefined;
  /** Nothing, if it names none. */
  readonly bibFiles: readonly string[] | undefined;
  /** MathJax's, by their names with the backslash. */
  readonly macros: Readonly<Record<string, string>>;
  readonly render: RenderSettings;
  readonly run: RunSettings;
  /** Whether notebooks that _toc.yml does not list are left out on purpose. */
  readonly isOnlyListed: boolean;
  /** Globs of further files that are left out on purpose. */
  readonly excluded: readonly string[];
  readonly findings: readonly Finding[];
}

/** MyST-NB's names for the keys of the `execute` table. */
const OF_EXECUTE = byName({
  execute_notebooks: "execution_mode",
  timeout: "execution_timeout",
  allow_errors: "execution_allow_errors",
  run_in_temp: "execution_in_temp",
  exclude_patterns: "execution_excludepatterns",
  stderr_output: "output_stderr",
  show_tb: "execution_show_tb",
  raise_on_error: "execution_raise_on_error",
});

const RUN_KEYS = byName<keyof RunSettings>({
  ...MYSTNB_RUN_KEYS,
  execution_excludepatterns: "exclude",
  kernel_rgx_aliases: "kernel_aliases",
});

/** All that is read below, with dots between the keys. */
const isRead = picomatch(
  words(`title author bibtex_bibfiles only_build_toc_files exclude_patterns execute.* sphinx.config.nb_*
    sphinx.config.bibtex_bibfiles sphinx.config.mathjax_config.TeX.Macros sphinx.config.mathjax3_config.tex.macros`),
);
/** The tables that hold those, and `parse`, whose keys are worth naming one by one. */
const LOOKED_INTO = /^(execute|parse|sphinx(\.config(\.mathjax3?_config(\.tex)?)?)?)$/i;

function unreadKeys(table: JsonObject, above = ""): string[] {
  return Object.entries(table).flatMap(([key, value]) => {
    const name = above + key;
    if (value === null || value === "" || isRead(name)) return [];
    return LOOKED_INTO.test(name) && isObject(value) ? unreadKeys(value, `${name}.`) : name;
  });
}

export function readBookConfig(folder: string): BookConfig {
  const file = path.join(folder, "_config.yml");
  const table = readYamlFile(file);
  const sphinx = objectField(table, "sphinx", "config");
  const settings = [
    ...Object.entries(objectField(table, "execute")).map(([key, value]) => ({
      written: `execute.${key}`,
      name: OF_EXECUTE.get(key) ?? key,
      value,
    })),
    ...Object.entries(sphinx).flatMap(([key, value]) =>
      key.startsWith("nb_") ? { written: key, name: key.slice("nb_".length), value } : [],
    ),
  ];
  const render = new Map<string, Json>();
  const run = new Map<string, Json>();
  const findings: Finding[] = [];
  for (const { written, name, value } of settings) {
    const runKey = RUN_KEYS.get(name);
    const checked = runKey && runValue(runKey, value);
    if (runKey && checked !== undefined) run.set(runKey, checked);
    else if (isHonouredByRender(name, value)) render.set(name, value);
    else if (value !== "" && (runKey ?? !isHonouredByRun(name, value))) findings.push(SAY.notHonoured(file, written));
  }
  const unread = unreadKeys(objectField(table));
  if (unread.length > 0) findings.push(SAY.notHonoured(file, unread.join(", ")));
  const bibFiles = [field(table, "bibtex_bibfiles") ?? sphinx.bibtex_bibfiles]
    .flat()
    .filter((it) => typeof it === "string");
  return {
    file,
    title: stringField(table, "title"),
    author: stringField(table, "author"),
    bibFiles: bibFiles.length > 0 ? bibFiles.map((name) => path.join(folder, name)) : undefined,
    macros: macrosIn({
      ...objectField(sphinx, "mathjax_config", "TeX", "Macros"),
      ...objectField(sphinx, "mathjax3_config", "tex", "macros"),
    }),
    render: Object.fromEntries(render),
    run: Object.fromEntries(run),
    isOnlyListed: field(table, "only_build_toc_files") === true,
    excluded: stringsIn(field(table, "exclude_patterns")),
    findings,
  };
}

/** The value as nbpair's own setting has it, or nothing if it is not valid. */
function runValue(key: keyof RunSettings, value: Json): Json | undefined {
  // YAML 1.1 reads a bare `off` as false.
  if (key === "mode" && (value === false || value === "inline")) return value ? "force" : "off";
  if (key === "timeout" && (value === null || value === -1)) return 0;
  try {
    return checkShape(value, RUN_SETTINGS[key], [key], (_, cause) => {
      throw new Problem(cause);
    });
  } catch (error) {
    if (error instanceof Problem) return undefined;
    throw error;
  }
}

/** A macro is its meaning, or a list of that and the number of its arguments. */
function macrosIn(table: JsonObject): Record<string, string> {
  const macros = Object.entries(table).flatMap(([name, macro]) => {
    const [meaning] = [macro].flat();
    return typeof meaning === "string" ? [[`\\${name}`, meaning] as const] : [];
  });
  return Object.fromEntries(macros);
}
