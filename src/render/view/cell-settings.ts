import { STDERR_MODES, type StderrMode } from "../../config/render-settings.ts";
import { isHonouredByRun } from "../../config/run-settings.ts";
import { field, isArray, isNumber, isObject, type Json, type JsonObject, objectField } from "../../notebook/json.ts";
import { listed } from "../stored.ts";
import { byName } from "../words.ts";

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

  /** The MIME types to try, best first. The defaults have the ranks 10, 20, 30 and so on; `added` have their own. */
  priority(target: string, defaults: readonly string[], added: ReadonlyMap<string, number>): string[] {
    const ranks = new Map(defaults.map((mime, i) => [mime, 10 * (i + 1)]));
    for (const [mime, rank] of added) ranks.set(mime, rank);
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

const isText = (value: Json): boolean => typeof value === "string";

/** MyST-NB's settings for rendering, each with the values that are honoured. */
const HONOURED = byName<(value: Json) => boolean>({
  "merge_streams remove_code_source remove_code_outputs number_source_lines scroll_outputs": (value) =>
    typeof value === "boolean",
  "code_prompt_show code_prompt_hide text_lexer error_lexer render_text_lexer render_error_lexer": isText,
  "image figure render_image_options render_figure_options": isObject,
  "mime_priority mime_priority_overrides": isArray,
  output_stderr: (value) => STDERR_MODES.some((mode) => mode === value),
  // MyST holds the other two.
  "markdown_format render_markdown_format": (value) => value === "myst" || value === "gfm" || value === "commonmark",
});

export const isHonouredByRender = (key: string, value: Json): boolean => HONOURED.get(key)?.(value) ?? false;

/** The keys among a notebook's or a cell's settings that have no effect, on a page or in a run. */
export function unhonouredKeys(metadata: JsonObject): string[] {
  return ["mystnb", "render"].flatMap((table) =>
    Object.entries(objectField(metadata, table))
      .filter(([key, value]) => !isHonouredByRender(key, value) && !isHonouredByRun(key, value))
      .map(([key]) => `${table}.${key}`),
  );
}
