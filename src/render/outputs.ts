import { field, isObject, type JsonObject, objectField, stringField } from "../notebook/json.ts";
import type { Cell } from "../notebook/model.ts";
import { stderrFinding } from "./messages.ts";
import { terminalText } from "./ansi.ts";
import { type Bundle, bundleNodes } from "./bundles.ts";
import { joined, listed } from "./cell-settings.ts";
import { append, type Node } from "./nodes.ts";
import type { Scope } from "./notebook-view.ts";

export const storedOutputs = (cell: Cell): JsonObject[] => listed(cell.outputs?.decode()).filter(isObject);

export const bundleOf = (output: JsonObject): Bundle => ({
  data: objectField(output, "data"),
  metadata: objectField(output, "metadata"),
});

interface Stream {
  readonly name: "stdout" | "stderr";
  text: string;
}

export async function outputNodes(scope: Scope, tags: ReadonlySet<string> = new Set()): Promise<Node[]> {
  const nodes: Node[] = [];
  for (const item of withStreamsJoined(storedOutputs(scope.cell), scope)) {
    if (!("output" in item)) {
      if (!tags.has(`remove-${item.name}`)) append(nodes, streamNodes(item, scope));
    } else if (field(item.output, "output_type") === "error") {
      nodes.push({ kind: "terminal", text: traceback(item.output), origin: "error" });
    } else if (!stringField(item.output, "metadata", "scrapbook", "mime_prefix")) {
      append(nodes, await bundleNodes(bundleOf(item.output), scope, "display"));
    }
  }
  return nodes;
}

/** A kernel cuts a stream at any point, inside a colour code too, so neighbouring pieces are always one. */
function withStreamsJoined(outputs: readonly JsonObject[], { settings }: Scope): (Stream | { output: JsonObject })[] {
  const items: (Stream | { output: JsonObject })[] = [];
  const latest = new Map<string, Stream>();
  const mergesAll = settings.flag("merge_streams");
  for (const output of outputs) {
    if (field(output, "output_type") !== "stream") {
      items.push({ output });
      continue;
    }
    const name = field(output, "name") === "stderr" ? "stderr" : "stdout";
    let stream = latest.get(name);
    if (!stream || !(mergesAll || stream === items.at(-1))) {
      latest.set(name, (stream = { name, text: "" }));
      items.push(stream);
    }
    stream.text += joined(field(output, "text")) ?? "";
  }
  return items;
}

function streamNodes({ name, text }: Stream, { view, settings, index }: Scope): Node[] {
  if (text.trim() === "") return [];
  const mode = name === "stderr" && view.options.purpose === "reading" ? settings.stderr : "show";
  if (mode !== "show" && mode !== "remove")
    view.report({ ...stderrFinding(mode, terminalText(text)), cell: index + 1 });
  return mode.startsWith("remove") ? [] : [{ kind: "terminal", text, origin: name }];
}

function traceback(error: JsonObject): string {
  const lines = listed(field(error, "traceback")).filter((line) => typeof line === "string");
  return lines.join("\n") || [stringField(error, "ename"), stringField(error, "evalue")].filter(Boolean).join(": ");
}
