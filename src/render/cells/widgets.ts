import { field, isArray, isObject, type Json, type JsonObject, objectField, stringField } from "../../notebook/json.ts";
import { listed, WIDGET_VIEW, widgetState } from "../stored.ts";

export interface SavedWidget {
  /** What its Output widgets hold, and its labels, in the order in which they stand. */
  readonly outputs: readonly JsonObject[];
  /** Whether it also has parts that only a script can draw, such as a slider. */
  readonly hasControls: boolean;
}

const DEEPEST = 50;

/** What the notebook's saved state holds of the widget that `view` shows. Nothing, if its state was not saved. */
export function savedWidget(view: Json | undefined, metadata: JsonObject): SavedWidget | undefined {
  const modelOf = (id: string): Json | undefined => field(widgetState(metadata), "state", id);
  const outputs: JsonObject[] = [];
  const seen = new Set<string>();
  let hasControls = false;
  const visit = (id: string, depth: number): void => {
    if (seen.has(id) || depth > DEEPEST) return;
    seen.add(id);
    const name = stringField(modelOf(id), "model_name");
    const state = objectField(modelOf(id), "state");
    const mime = name === "LabelModel" ? "text/plain" : "text/html";
    if (name === "OutputModel") {
      for (const output of listed(state.outputs).filter(isObject)) {
        const inner = stringField(output, "data", WIDGET_VIEW, "model_id");
        if (inner === undefined) outputs.push(output);
        else visit(inner, depth + 1);
      }
    } else if (name === "HTMLModel" || name === "HTMLMathModel" || name === "LabelModel") {
      if (state.value) outputs.push({ output_type: "display_data", data: { [mime]: state.value } });
    } else if (isArray(state.children)) {
      for (const child of state.children)
        if (typeof child === "string") visit(child.replace("IPY_MODEL_", ""), depth + 1);
    } else hasControls = true;
  };
  const id = stringField(view, "model_id") ?? "";
  if (modelOf(id) === undefined) return undefined;
  visit(id, 0);
  return { outputs, hasControls };
}
