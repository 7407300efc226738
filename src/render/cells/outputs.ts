import { field, type JsonObject, stringField } from "../../notebook/json.ts";
import { terminalText } from "../ansi.ts";
import { stderrFinding } from "../messages.ts";
import type { Node } from "../nodes.ts";
import {
  type Bundle,
  bundleOf,
  isUndisplayed,
  storedOutputs,
  tracebackOf,
  WIDGET_VIEW,
  withStreamsJoined,
} from "../stored.ts";
import type { Scope } from "../view/notebook-view.ts";
import { bundleNodes, notShown, prefersWidget, printedNode } from "./bundles.ts";
import { savedWidget } from "./widgets.ts";

export function outputNodes(scope: Scope, tags: ReadonlySet<string> = new Set()): Promise<Node[]> {
  return nodesOf(storedOutputs(scope.cell), scope, tags);
}

async function nodesOf(outputs: readonly JsonObject[], scope: Scope, tags: ReadonlySet<string>): Promise<Node[]> {
  const nodes: Node[][] = [];
  for (const output of withStreamsJoined(outputs, scope.settings.flag("merge_streams") ? "all" : "neighbours")) {
    if (output.output_type === "stream") nodes.push(streamNodes(output, scope, tags));
    else if (output.output_type === "error") nodes.push([printedNode(tracebackOf(output), "error", scope)]);
    else if (!isUndisplayed(output)) {
      nodes.push(await displayNodes(bundleOf(output), scope, tags));
    }
  }
  return nodes.flat();
}

/** A widget that no script will draw shows the outputs in its saved state. */
async function displayNodes(bundle: Bundle, scope: Scope, tags: ReadonlySet<string>): Promise<Node[]> {
  const saved = savedWidget(field(bundle.data, WIDGET_VIEW), scope.view.notebook.metadata);
  const isLeftToBundle = saved?.hasControls && (scope.isLive || saved.outputs.length === 0);
  if (!saved || isLeftToBundle || !prefersWidget(bundle, scope)) return bundleNodes(bundle, scope, "display");
  const controls = saved.hasControls ? [notShown(bundle.data, [WIDGET_VIEW], scope, "display")] : [];
  return [...controls, ...(await nodesOf(saved.outputs, scope, tags))];
}

function streamNodes(stream: JsonObject, scope: Scope, tags: ReadonlySet<string>): Node[] {
  const { view, settings, index } = scope;
  const origin = stream.name === "stderr" ? "stderr" : "stdout";
  const text = stringField(stream, "text") ?? "";
  if (text.trim() === "" || tags.has(`remove-${origin}`)) return [];
  const mode = origin === "stderr" && view.options.purpose === "reading" ? settings.stderr : "show";
  const isReported = mode !== "show" && mode !== "remove";
  if (isReported) view.report({ ...stderrFinding(mode, terminalText(text)), cell: index + 1 });
  return mode.startsWith("remove") ? [] : [printedNode(text, origin, scope)];
}
