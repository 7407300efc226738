// A cell's outputs, for someone who reads text.
import { jsonKey, type JsonObject, stringField } from "../../notebook/json.ts";
import type { Cell } from "../../notebook/model.ts";
import { terminalText } from "../ansi.ts";
import { chartOf } from "../charts.ts";
import type { Picture } from "../nodes.ts";
import { storedPicture } from "../pictures.ts";
import {
  bundleOf,
  isPlaceholder,
  isUndisplayed,
  joined,
  storedOutputs,
  tracebackOf,
  WIDGET_VIEW,
  withStreamsJoined,
} from "../stored.ts";
import { textOfHtml } from "./html-text.ts";

export interface TextOutput {
  readonly type: "stdout" | "stderr" | "result" | "display" | "error";
  /** Without colour codes. Empty if it has no words. */
  readonly text: string;
  readonly picture?: Picture | undefined;
  /** What it holds that is neither text nor an image, such as a widget. */
  readonly notShown?: string | undefined;
}

const PLAIN = "text/plain";
/** Those that most programs can open come first. */
const PICTURE_TYPES = ["image/png", "image/jpeg", "image/gif", "image/webp", "image/svg+xml", "application/pdf"];

export function textOutputs(cell: Cell): TextOutput[] {
  const outputs = withStreamsJoined(storedOutputs(cell), "neighbours").filter((output) => !isUndisplayed(output));
  return outputs.map(textOutput).filter(({ text, picture, notShown }) => text.trim() !== "" || picture || notShown);
}

function textOutput(output: JsonObject): TextOutput {
  if (output.output_type === "error") return { type: "error", text: terminalText(tracebackOf(output)) };
  if (output.output_type === "stream") {
    const type = output.name === "stderr" ? "stderr" : "stdout";
    return { type, text: terminalText(stringField(output, "text") ?? "") };
  }
  const type = output.output_type === "execute_result" ? "result" : "display";
  const { data } = bundleOf(output);
  const picture = PICTURE_TYPES.map((mime) => pictureIn(data, mime)).find(Boolean);
  const words = wordsIn(data);
  if (picture) return { type, text: words ?? "", picture };
  return { type, text: words ?? plainIn(data), notShown: notShownIn(data, words) };
}

/** One that nbpair cannot make out is taken at its word, and left to the viewer. */
function pictureIn(data: JsonObject, mime: string): Picture | undefined {
  const stored = joined(data[mime]);
  return stored ? (storedPicture(stored) ?? { mime, bytes: Buffer.from(stored, "base64") }) : undefined;
}

const plainIn = (data: JsonObject): string => terminalText(joined(data[PLAIN]) ?? "");

/** What a display says: its plain text, unless that only names its kind, as for a styled table or for Markdown. */
export function wordsIn(data: JsonObject): string | undefined {
  if (plainIn(data) !== "" && !isPlaceholder(data)) return plainIn(data);
  const written = joined(data["text/markdown"]) ?? joined(data["text/latex"]) ?? joined(data["text/csv"]);
  if (written !== undefined) return terminalText(written);
  if (data["application/json"] !== undefined) return jsonKey(data["application/json"]);
  return terminalText(textOfHtml(joined(data["text/html"]) ?? "")) || undefined;
}

function notShownIn(data: JsonObject, words: string | undefined): string | undefined {
  const types = Object.keys(data).filter((mime) => mime !== PLAIN);
  if (types.includes(WIDGET_VIEW)) return "widget";
  const chart = types.map(chartOf).find(Boolean);
  if (chart) return chart.name;
  return words === undefined && types.length > 0 ? types.join(", ") : undefined;
}
