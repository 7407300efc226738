// What a cell holds, as Jupyter stores it. Any of it may be damaged.
import { field, isArray, isObject, type Json, type JsonObject, objectField, stringField } from "../notebook/json.ts";
import type { Cell, Notebook } from "../notebook/model.ts";

export interface Bundle {
  /** One value, by MIME type. */
  readonly data: JsonObject;
  readonly metadata: JsonObject;
}

export const WIDGET_VIEW = "application/vnd.jupyter.widget-view+json";
export const WIDGET_STATE = "application/vnd.jupyter.widget-state+json";

export const listed = (value: Json | undefined): readonly Json[] => (isArray(value) ? value : []);

/** Text is stored as a string or as a list of lines. */
export function joined(value: Json | undefined): string | undefined {
  if (typeof value === "string") return value;
  return isArray(value) && value.every((line) => typeof line === "string") ? value.join("") : undefined;
}

export const storedOutputs = (cell: Cell): JsonObject[] => listed(cell.outputs?.decode()).filter(isObject);

export function bundleOf(output: JsonObject): Bundle {
  return { data: objectField(output, "data"), metadata: objectField(output, "metadata") };
}

/** A kernel cuts a stream at any point, inside a colour code too, so neighbouring pieces are always one. */
export function withStreamsJoined(outputs: readonly JsonObject[], which: "neighbours" | "all"): JsonObject[] {
  const result: JsonObject[] = [];
  const latest = new Map<string, { output_type: "stream"; name: string; text: string }>();
  for (const output of outputs) {
    if (output.output_type !== "stream") {
      result.push(output);
      continue;
    }
    const name = stringField(output, "name") ?? "stdout";
    let stream = latest.get(name);
    if (!stream || (which === "neighbours" && stream !== result.at(-1))) {
      stream = { output_type: "stream", name, text: "" };
      latest.set(name, stream);
      result.push(stream);
    }
    stream.text += joined(output.text) ?? "";
  }
  return result;
}

/** The name by which prose can embed a cell or link to it: `name` or `label` in its metadata, or a `#| label:` line. */
export function cellName({ type, metadata, source }: Cell): string | undefined {
  const comment = type === "code" ? /^(?:#|\/\/) ?\| *label: *(\S+)/m.exec(source.slice(0, 1000)) : undefined;
  return stringField(metadata, "name") ?? stringField(metadata, "label") ?? comment?.[1];
}

/** The values that `myst_nb.glue` left in a notebook's outputs. */
export function gluedIn({ cells }: Notebook): { key: string; bundle: Bundle; cell: number }[] {
  return cells.flatMap((cell, i) =>
    storedOutputs(cell)
      .map(bundleOf)
      .flatMap(({ data, metadata }) => {
        const key = stringField(metadata, "scrapbook", "name");
        if (key === undefined) return [];
        // A value that is glued without being displayed has a prefix on its MIME types.
        const prefix = stringField(metadata, "scrapbook", "mime_prefix") ?? "";
        const entries = Object.entries(data).map(([mime, value]) => [mime.replace(prefix, ""), value] as const);
        return { key, bundle: { data: Object.fromEntries(entries), metadata }, cell: i + 1 };
      }),
  );
}

/** The saved state of a notebook's widgets, with its models in `state`. Google Colab saves the models alone. */
export function widgetState(metadata: JsonObject): JsonObject | undefined {
  const saved = field(metadata, "widgets", WIDGET_STATE);
  if (!isObject(saved)) return undefined;
  return isObject(saved.state) ? saved : { version_major: 2, version_minor: 0, state: saved };
}

/** Whether the plain text only says what kind of thing there is, as `<Figure size 640x480>` and `Chart(...)` do. */
export const isPlaceholder = (data: JsonObject): boolean =>
  /^(<.*>|[\w.]+\(\.\.\.\))$/.test(joined(data["text/plain"])?.trim() ?? "");

/** Whether it is a value that was glued without being displayed. */
export const isUndisplayed = (output: JsonObject): boolean =>
  Boolean(stringField(output, "metadata", "scrapbook", "mime_prefix"));

export function tracebackOf(error: JsonObject): string {
  const lines = listed(field(error, "traceback")).filter((line) => typeof line === "string");
  return lines.join("\n") || [stringField(error, "ename"), stringField(error, "evalue")].filter(Boolean).join(": ");
}
