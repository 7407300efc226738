// The settings that MyST-NB lets a notebook and its cells hold.
import { isHonouredByRun, RUN_MODES, type RunMode, type RunSettings } from "../config/run-settings.ts";
import type { Finding } from "../notebook/finding.ts";
import { field, isNumber, type JsonObject, objectField, without } from "../notebook/json.ts";
import type { Notebook } from "../notebook/model.ts";
import type { Place } from "../notebook/problem.ts";
import { badSetting, notHonoured } from "./messages.ts";

/** A notebook's own settings. The `execution` table is MyST-NB's older form, which Jupyter Book still documents. */
export function notebookSettings(metadata: JsonObject): RunSettings {
  const older = {
    timeout: timeoutAt(metadata, ["execution", "timeout"], {}),
    allow_errors: flagAt(metadata, ["execution", "allow_errors"], {}),
  };
  return layered(older, settingsIn(metadata));
}

/** `place` names the cell, if this is a cell's metadata. */
export function settingsIn(metadata: JsonObject, place: Place = {}): RunSettings {
  return layered({
    mode: modeIn(metadata, place),
    timeout: timeoutAt(metadata, ["mystnb", "execution_timeout"], place),
    allow_errors: flagAt(metadata, ["mystnb", "execution_allow_errors"], place),
    in_temp: flagAt(metadata, ["mystnb", "execution_in_temp"], place),
  });
}

/** A warning for each setting about execution that has no effect. */
export function unhonouredSettings({ metadata, cells }: Notebook, file: string): Finding[] {
  const among = (own: JsonObject, cell?: number): Finding[] =>
    Object.entries(objectField(own, "mystnb"))
      .filter(([key, value]) => /^(execution|kernel)_/.test(key) && !isHonouredByRun(key, value))
      .map(([key]) => notHonoured(file, cell, `mystnb.${key}`));
  const older = Object.keys(without(objectField(metadata, "execution"), "timeout", "allow_errors"));
  return [
    ...older.map((key) => notHonoured(file, undefined, `execution.${key}`)),
    ...among(metadata),
    ...cells.flatMap((cell, i) => among(cell.metadata, i + 1)),
  ];
}

/** Later layers outrank earlier ones. `in_temp` and `run_path` answer one question, so the last to give either wins. */
export function layered(...layers: readonly RunSettings[]): RunSettings {
  return layers.reduce<RunSettings>((below, layer) => {
    const given: RunSettings = Object.fromEntries(Object.entries(layer).filter(([, value]) => value !== undefined));
    // The first alias that fits is taken, so this layer's come first.
    const { kernel_aliases: own } = given;
    const aliases = own && { kernel_aliases: { ...own, ...below.kernel_aliases, ...own } };
    return { ...below, ...(given.run_path !== undefined && { in_temp: false }), ...given, ...aliases };
  }, {});
}

function modeIn(metadata: JsonObject, place: Place): RunMode | undefined {
  const value = field(metadata, "mystnb", "execution_mode");
  if (value === "inline") return "force";
  // YAML 1.1 reads a bare `off` as false.
  if (value === false) return "off";
  const mode = RUN_MODES.find((each) => each === value);
  if (mode || value === undefined) return mode;
  throw badSetting("mystnb.execution_mode", `one of ${RUN_MODES.join(", ")}`, place);
}

function flagAt(metadata: JsonObject, keys: readonly string[], place: Place): boolean | undefined {
  const value = field(metadata, ...keys);
  if (value === undefined || typeof value === "boolean") return value;
  throw badSetting(keys.join("."), "true or false", place);
}

function timeoutAt(metadata: JsonObject, keys: readonly string[], place: Place): number | undefined {
  const value = field(metadata, ...keys);
  if (value === undefined) return undefined;
  // MyST-NB lifts the limit with null or -1.
  if (value === null || (isNumber(value) && !Number.isNaN(Number(value)))) return Math.max(0, Number(value));
  throw badSetting(keys.join("."), "a number of seconds", place);
}
