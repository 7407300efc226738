import { field, type JsonObject, stringField } from "../../notebook/json.ts";
import { terminalText } from "../ansi.ts";
import { stderrFinding } from "../messages.ts";
import type { Node } from "../nodes.ts";
import { bundleOf, listed, storedOutputs, withStreamsJoined } from "../stored.ts";
import type { Scope } from "../view/notebook-view.ts";
import { bundleNodes } from "./bundles.ts";

export async function outputNodes(scope: Scope, tags: ReadonlySet<string> = new Set()): Promise<Node[]> {
  const merged = scope.settings.flag("merge_streams") ? "all" : "neighbours";
  const nodes: Node[][] = [];
  for (const output of withStreamsJoined(storedOutputs(scope.cell), merged)) {
    if (output.output_type === "stream") nodes.push(streamNodes(output, scope, tags));
    else if (output.output_type === "error")
      nodes.push([{ kind: "terminal", text: traceback(output), origin: "error" }]);
    else if (!stringField(output, "metadata", "scrapbook", "mime_prefix")) {
      nodes.push(await bundleNodes(bundleOf(output), scope, "display"));
    }
  }
  return nodes.flat();
}

function streamNodes(stream: JsonObject, { view, settings, index }: Scope, tags: ReadonlySet<string>): Node[] {
  const origin = stream.name === "stderr" ? "stderr" : "stdout";
  const text = stringField(stream, "text") ?? "";
  if (text.trim() === "" || tags.has(`remove-${origin}`)) return [];
  const mode = origin === "stderr" && view.options.purpose === "reading" ? settings.stderr : "show";
  const isReported = mode !== "show" && mode !== "remove";
  if (isReported) view.report({ ...stderrFinding(mode, terminalText(text)), cell: index + 1 });
  return mode.startsWith("remove") ? [] : [{ kind: "terminal", text, origin }];
}

function traceback(error: JsonObject): string {
  const lines = listed(field(error, "traceback")).filter((line) => typeof line === "string");
  return lines.join("\n") || [stringField(error, "ename"), stringField(error, "evalue")].filter(Boolean).join(": ");
}
