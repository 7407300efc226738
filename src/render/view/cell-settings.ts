import { STDERR_MODES, type StderrMode } from "../../config/render-settings.ts";
import { field, isNumber, isObject, type Json, type JsonObject, objectField } from "../../notebook/json.ts";
import { listed } from "../stored.ts";

/** What a notebook or a cell says about rendering. `render` is MyST-NB's older name for `mystnb`. */
export function layersOf(metadata: JsonObject): JsonObject[] {
  return [objectField(metadata, "mystnb"), objectField(metadata, "render")];
}

/** The settings in force for one cell. A value of the wrong type is passed over, so the next layer decides. */
export class CellSettings {
  readonly #layers: readonly JsonObject[];

  /** `layers` are in order of rank, highest first. */
  constructor(layers: readonly JsonObject[]) {
    this.#layers = layers;
  }

  #values(...keys: readonly string[]): (Json | undefined)[] {
    return this.#layers.flatMap((layer) => keys.map((key) => field(layer, key)));
  }

  flag(key: string): boolean {
    return this.#values(key).find((value) => typeof value === "boolean") ?? false;
  }

  text(...keys: readonly string[]): string | undefined {
    return this.#values(...keys).find((value) => typeof value === "string");
  }

  /** The tables of all layers, merged key by key. */
  table(...keys: readonly string[]): JsonObject {
    const tables = this.#values(...keys).filter(isObject);
    return tables.reduce((higher, lower) => ({ ...lower, ...higher }), {});
  }

  get stderr(): StderrMode {
    const modes = this.#values("output_stderr").map((value) => STDERR_MODES.find((mode) => mode === value));
    return modes.find((mode) => mode !== undefined) ?? "show";
  }

  /** The MIME types to try, best first. The defaults have the ranks 10, 20, 30 and so on. */
  priority(target: string, defaults: readonly string[], plugins: ReadonlyMap<string, number>): string[] {
    const ranks = new Map(defaults.map((mime, i) => [mime, 10 * (i + 1)]));
    for (const [mime, rank] of plugins) ranks.set(mime, rank);
    let front = -1e9;
    for (const layer of this.#layers.toReversed()) {
      for (const entry of listed(field(layer, "mime_priority_overrides"))) {
        const [scope, mime, rank] = listed(entry);
        if ((scope !== target && scope !== "*") || typeof mime !== "string") continue;
        if (isNumber(rank)) ranks.set(mime, Number(rank));
        else ranks.delete(mime);
      }
      for (const mime of listed(field(layer, "mime_priority")).toReversed()) {
        if (typeof mime === "string") ranks.set(mime, front--);
      }
    }
    return [...ranks].sort(([, a], [, b]) => a - b).map(([mime]) => mime);
  }
}
