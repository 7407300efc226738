// The settings that MyST-NB lets a notebook and its cells hold.
import { RUN_MODES, type RunMode, type RunSettings } from "../config/run-settings.ts";
import { field, isNumber, type JsonObject } from "../notebook/json.ts";
import type { Place } from "../notebook/problem.ts";
import { badSetting } from "./messages.ts";

/** `place` names the cell, if this is a cell's metadata. */
export function settingsIn(metadata: JsonObject, place: Place = {}): RunSettings {
  const flag = (key: string): boolean | undefined => {
    const value = field(metadata, "mystnb", key);
    if (value === undefined || typeof value === "boolean") return value;
    throw badSetting(`mystnb.${key}`, "true or false", place);
  };
  return layered({
    mode: modeIn(metadata, place),
    timeout: timeoutIn(metadata, place),
    allow_errors: flag("execution_allow_errors"),
    in_temp: flag("execution_in_temp"),
  });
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

function timeoutIn(metadata: JsonObject, place: Place): number | undefined {
  const value = field(metadata, "mystnb", "execution_timeout");
  if (value === undefined) return undefined;
  // MyST-NB lifts the limit with null or -1.
  if (value === null || (isNumber(value) && !Number.isNaN(Number(value)))) return Math.max(0, Number(value));
  throw badSetting("mystnb.execution_timeout", "a number of seconds", place);
}
