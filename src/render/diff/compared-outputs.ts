// Outputs without what differs from one run of the same code to the next.
import { type Json, jsonKey, type JsonObject, objectField } from "../../notebook/json.ts";
import type { Cell } from "../../notebook/model.ts";
import { terminalText } from "../ansi.ts";
import { joined, storedOutputs, WIDGET_VIEW, widgetState, withStreamsJoined } from "../stored.ts";

export interface ComparedOutput {
  /** `stdout`, `stderr`, `error`, `result` or `display`. */
  readonly label: string;
  /** By MIME type. What was printed or raised is plain text. */
  readonly data: JsonObject;
}

/** Each is written so that a mere number or word of the user's does not match it. */
const OF_ONE_RUN: readonly RegExp[] = [
  // An object's place in memory, in Python and in R.
  /(?<= at 0x)[\da-f]{6,16}\b(?=[>;,])|(?<=<(?:environment|bytecode|pointer): 0x)[\da-f]+/gi,
  // The file that IPython makes up for a cell, which a warning names.
  /(?<=[\\/]ipykernel_)\d+[\\/]\d+(?=\.py)|(?<=<ipython-input-)\d+-[\da-f]+/g,
  // The time at which Matplotlib wrote an SVG.
  /(?<=<dc:date>)[^<]{0,40}/g,
];

export function comparedOutputs(cell: Cell): ComparedOutput[] {
  return withStreamsUntangled(storedOutputs(cell)).map((output) => {
    const type = output.output_type;
    if (type === "stream") return printed(textOf(output.name), textOf(output.text));
    // A traceback holds run counts, and paths of the machine that it was made on.
    if (type === "error") return printed("error", `${textOf(output.ename)}: ${textOf(output.evalue)}`);
    const forms = Object.entries(objectField(output, "data")).map(([mime, value]) => [mime, comparedForm(mime, value)]);
    return { label: type === "execute_result" ? "result" : "display", data: Object.fromEntries(forms) as JsonObject };
  });
}

/** Where a kernel cuts its streams, and how the two interleave between other outputs, is a matter of timing. */
function withStreamsUntangled(outputs: readonly JsonObject[]): JsonObject[] {
  const untangled: JsonObject[][] = [];
  let streams: JsonObject[] = [];
  const endStreams = (): void => {
    untangled.push(streams.toSorted((a, b) => Number(a.name === "stderr") - Number(b.name === "stderr")));
    streams = [];
  };
  for (const output of outputs) {
    if (output.output_type === "stream") streams.push(output);
    else {
      endStreams();
      untangled.push([output]);
    }
  }
  endStreams();
  return withStreamsJoined(untangled.flat(), "neighbours");
}

const printed = (label: string, text: string): ComparedOutput => ({
  label,
  data: { "text/plain": comparedForm("text/plain", text) },
});

const textOf = (value: Json = ""): string => joined(value) ?? jsonKey(value);

function comparedForm(mime: string, value: Json): Json {
  if (mime === WIDGET_VIEW) return {};
  if (mime === "text/plain") return withoutTracesOfRun(terminalText(textOf(value)));
  if (mime === "text/html" || mime === "image/svg+xml") return withIdsNumbered(withoutTracesOfRun(textOf(value)));
  return /[/+]json$/.test(mime) ? value : textOf(value);
}

const withoutTracesOfRun = (text: string): string =>
  OF_ONE_RUN.reduce((rest, pattern) => rest.replace(pattern, "..."), text);

/**
 * Libraries draw the ids in their markup at random, as pandas' Styler, Altair and Matplotlib do. Each becomes its place
 * among the ids, where it is given and where a selector, a link or a script names it.
 */
function withIdsNumbered(markup: string): string {
  const places = new Map<string, number>();
  for (const [, id = ""] of markup.matchAll(/\sid=["']([\w-]{5,200})["']/g)) {
    if (/[\d_]/.test(id) && !places.has(id)) places.set(id, places.size);
  }
  return markup.replace(/(?<=[#"'])[\w-]+/g, (word) => (places.has(word) ? `id-${places.get(word)}` : word));
}

/** The saved state of a notebook's widgets, without the ids that each run gives them. */
export function comparedWidgets(metadata: JsonObject): Json | undefined {
  const saved = widgetState(metadata);
  if (!saved) return metadata.widgets;
  const models = Object.values(objectField(saved, "state")).map((model) =>
    jsonKey(model).replace(/(?<=IPY_MODEL_)[\da-f]+/g, "..."),
  );
  return models.sort().map((model) => JSON.parse(model) as Json);
}
