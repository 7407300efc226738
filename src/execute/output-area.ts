import { field, isNumber, type Json, type JsonObject, objectField, stringField } from "../notebook/json.ts";
import { splitLines } from "../notebook/source-lines.ts";
import { listField, type Message } from "./protocol.ts";

interface Slot {
  output: JsonObject;
  readonly displayId: string | undefined;
}

/** The outputs of one cell or one Output widget, as Jupyter builds them from a kernel's messages. */
export class OutputArea {
  #slots: Slot[] = [];
  #clearOnNext = false;

  get outputs(): JsonObject[] {
    return this.#slots.map(({ output }) => output);
  }

  set outputs(outputs: readonly JsonObject[]) {
    this.#slots = outputs.map((output) => ({ output, displayId: undefined }));
  }

  /** Returns whether the message was one about outputs. */
  take(message: Message): boolean {
    if (message.type === "clear_output") {
      this.#clearOnNext = field(message.content, "wait") === true;
      if (!this.#clearOnNext) this.#slots = [];
      return true;
    }
    const output = outputOf(message);
    if (!output) return false;
    if (this.#clearOnNext) this.#slots = [];
    this.#clearOnNext = false;
    // Where a stream is cut into messages depends on timing, and must not show in the file.
    const last = this.#slots.at(-1);
    if (output.output_type === "stream" && last?.output.output_type === "stream" && last.output.name === output.name) {
      last.output = { ...output, text: textOf(last.output) + textOf(output) };
    } else this.#slots.push({ output, displayId: displayIdOf(message) });
    return true;
  }

  updateDisplay(id: string, content: JsonObject): void {
    for (const slot of this.#slots) if (slot.displayId === id) slot.output = { ...slot.output, ...bundleOf(content) };
  }
}

export const displayIdOf = ({ content }: Message): string | undefined =>
  stringField(content, "transient", "display_id");

/** An output as an .ipynb file holds it: text is a list of lines. */
export function asSaved(output: JsonObject): JsonObject {
  if (output.output_type === "stream") return { ...output, text: splitLines(textOf(output)) };
  if (output.data === undefined) return output;
  const data = Object.entries(objectField(output, "data")).map(([type, value]): [string, Json] => {
    const isText = type.startsWith("text/") || type === "application/javascript" || type === "image/svg+xml";
    return [type, isText && typeof value === "string" ? splitLines(value) : value];
  });
  return { ...output, data: Object.fromEntries(data) };
}

export function errorOf(content: JsonObject): { ename: string; evalue: string; traceback: string[] } {
  return {
    ename: stringField(content, "ename") ?? "",
    evalue: stringField(content, "evalue") ?? "",
    traceback: listField(content, "traceback").filter((line) => typeof line === "string"),
  };
}

const textOf = (stream: JsonObject): string => stringField(stream, "text") ?? "";

const bundleOf = (content: JsonObject): JsonObject => ({
  data: objectField(content, "data"),
  metadata: objectField(content, "metadata"),
});

function outputOf({ type: output_type, content }: Message): JsonObject | undefined {
  switch (output_type) {
    case "stream":
      return { output_type, name: stringField(content, "name") ?? "stdout", text: textOf(content) };
    case "display_data":
      return { output_type, ...bundleOf(content) };
    case "execute_result": {
      const count = field(content, "execution_count");
      return { output_type, ...bundleOf(content), execution_count: isNumber(count) ? count : null };
    }
    case "error":
      return { output_type, ...errorOf(content) };
    default:
      return undefined;
  }
}
