// The cells of an .ipynb file, in the form that VS Code's own reader gives them. Its writer relies on that form.
import * as vscode from "vscode";

type Lines = string | readonly string[];
export type Metadata = Readonly<Record<string, unknown>>;

export interface Ipynb {
  readonly cells: readonly IpynbCell[];
  readonly metadata: Metadata;
}

export interface IpynbCell {
  readonly id: string;
  readonly cell_type: "code" | "markdown" | "raw";
  readonly source: Lines;
  readonly metadata: Metadata & { readonly vscode?: { readonly languageId?: string } };
  readonly attachments?: Metadata;
  readonly execution_count?: number | null;
  readonly outputs?: readonly Output[];
}

type Output =
  | { readonly output_type: "stream"; readonly name: string; readonly text: Lines }
  | { readonly output_type: "error"; readonly ename: string; readonly evalue: string; readonly traceback: string[] }
  | {
      readonly output_type: "display_data" | "execute_result";
      readonly data: Metadata;
      readonly metadata: Metadata;
      readonly execution_count?: number | null;
    };

const { Code, Markup } = vscode.NotebookCellKind;
const Item = vscode.NotebookCellOutputItem;

export const joined = (lines: Lines): string => [lines].flat().join("");

/** All that VS Code keeps beside a cell's source and outputs, but for its id. */
export function metadataOf({ cell_type, metadata, attachments, execution_count = null }: IpynbCell): Metadata {
  return { metadata, ...(attachments && { attachments }), ...(cell_type === "code" && { execution_count }) };
}

/** `language` is the notebook's. */
export function cellData(cell: IpynbCell, language: string): vscode.NotebookCellData {
  const { cell_type: type, source, metadata, outputs = [], execution_count: count } = cell;
  const own = type === "code" ? (metadata.vscode?.languageId ?? language) : type;
  const data = new vscode.NotebookCellData(type === "markdown" ? Markup : Code, joined(source), own);
  data.metadata = metadataOf(cell);
  data.outputs = outputs.map(outputOf);
  if (count) data.executionSummary = { executionOrder: count };
  return data;
}

function outputOf(output: Output): vscode.NotebookCellOutput {
  const outputType = output.output_type;
  switch (output.output_type) {
    case "stream": {
      const text = joined(output.text);
      const item = output.name === "stderr" ? Item.stderr(text) : Item.stdout(text);
      return new vscode.NotebookCellOutput([item], { outputType });
    }
    case "error": {
      const item = Item.error({ name: output.ename, message: output.evalue, stack: output.traceback.join("\n") });
      return new vscode.NotebookCellOutput([item], { outputType, originalError: output });
    }
    default: {
      const items = Object.entries(output.data).map(([mime, value]) => itemOf(mime, value));
      const { execution_count: executionCount, metadata } = output;
      return new vscode.NotebookCellOutput(items, { outputType, executionCount, metadata });
    }
  }
}

function itemOf(mime: string, value: unknown): vscode.NotebookCellOutputItem {
  const isText = typeof value === "string" || Array.isArray(value);
  if (mime.endsWith("json") || !isText) return Item.text(JSON.stringify(value), mime);
  const text = joined(value as Lines);
  const isBinary = mime.startsWith("image/") && mime !== "image/svg+xml";
  return isBinary ? new Item(Buffer.from(text, "base64"), mime) : Item.text(text, mime);
}
