import { field } from "../../notebook/json.ts";
import type { Notebook } from "../../notebook/model.ts";
import { WIDGET_STATE } from "../bundles.ts";
import { scriptSafe, tag } from "./escape.ts";

const WIDGET_SCRIPTS = [
  "https://cdnjs.cloudflare.com/ajax/libs/require.js/2.3.7/require.min.js",
  "https://cdn.jsdelivr.net/npm/@jupyter-widgets/html-manager@1/dist/embed-amd.js",
];

/** The saved state of the notebooks' widgets, and the scripts that draw them. */
export function widgetHead(notebooks: readonly Notebook[], scripts: readonly string[] = WIDGET_SCRIPTS): string[] {
  const states = notebooks.flatMap(({ metadata }) => field(metadata, "widgets", WIDGET_STATE) ?? []);
  return [
    ...states.map((state) => tag("script", { type: WIDGET_STATE }, scriptSafe(JSON.stringify(state)))),
    ...scripts.map((src) => tag("script", { src }, "")),
  ];
}
