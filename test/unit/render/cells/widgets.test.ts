import { display, stream } from "../../../support/outputs.ts";
import { shown } from "../../../support/rendering.ts";

const view = (id) =>
  display({ "application/vnd.jupyter.widget-view+json": { model_id: id }, "text/plain": "Widget()" });
const state = {
  printed: { model_name: "OutputModel", state: { outputs: [stream("stdout", "n is 2")] } },
  label: { model_name: "LabelModel", state: { value: "Depth" } },
  slider: { model_name: "IntSliderModel", state: { value: 2 } },
  panel: { model_name: "VBoxModel", state: { children: ["IPY_MODEL_label", "IPY_MODEL_printed"] } },
  interact: { model_name: "VBoxModel", state: { children: ["IPY_MODEL_slider", "IPY_MODEL_printed"] } },
  circle: { model_name: "OutputModel", state: { outputs: [stream("stdout", "once"), view("circle")] } },
};
const metadata = { widgets: { "application/vnd.jupyter.widget-state+json": { state } } };

test.each([
  ["printed", "n is 2", 0],
  ["panel", "Depth n is 2", 0],
  ["interact", "Output not shown: widget n is 2", 1],
  ["slider", "Output not shown: widget Widget()", 1],
  ["circle", "once", 0],
])("the saved widget %s reads as %j, with %i warnings", async (id, expected, count) => {
  const { words, warnings } = await shown([view(id)], { metadata });
  expect([words, warnings.length]).toEqual([expected, count]);
});
