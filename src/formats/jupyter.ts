import { Carried } from "../notebook/carried.ts";
import { field, isArray, stringField, without } from "../notebook/json.ts";
import { INLINE_LAYOUT, printJson } from "../notebook/json-printer.ts";
import { checkLimit } from "../notebook/limits.ts";
import type { Cell, CellType, Notebook } from "../notebook/model.ts";
import type { CellSpan, TextFormat, TextNotebook, WrittenText } from "./format.ts";
import { readAttachments, readOutputs, writeAttachments, writeOutput } from "./jupyter/outputs.ts";
import {
  bare,
  INDENT,
  metadataSection,
  numberOf,
  objectOf,
  problemIn,
  type Section,
  Sections,
  textOf,
  textSection,
} from "./jupyter/sections.ts";

const CELL_TYPES: readonly CellType[] = ["code", "markdown", "raw"];
const CELL_METADATA = " cell_metadata";
const NOTEBOOK_METADATA = "notebook_metadata";
const CURRENT_MINOR = 5;
// The format is older than cell ids. What it has no heading for rides in the cell's metadata, where any reader takes it.
const ID = "nbpair.id";
const ATTACHMENTS = "nbpair.attachments";

/** Matthias Geier's `.jupyter` format, the one text format that keeps outputs. */
export const jupyterFormat: TextFormat = {
  name: "jupyter",
  extensions: [".jupyter"],
  keepsOutputs: true,
  read,
  write,
  recognises: (text) => /^nbformat \d/.test(text.trimStart()),
};

function read(text: string): TextNotebook {
  const sections = new Sections(text);
  const minor = readVersion(sections);
  const cells: Cell[] = [];
  const spans: CellSpan[] = [];
  for (let head = sections.take(...CELL_TYPES); head; head = sections.take(...CELL_TYPES)) {
    checkLimit("cells", cells.push(readCell(head, sections)));
    spans.push({ start: head.start, sourceStart: head.blockStart, end: sections.at });
  }
  const last = sections.take(NOTEBOOK_METADATA);
  const late = last && sections.take(...CELL_TYPES);
  if (late)
    throw problemIn(late, `stands below "${NOTEBOOK_METADATA}", which ends the file`, "Move the cell above it.");
  sections.finish();
  return { notebook: { cells, metadata: objectOf(last), minor }, spans, warnings: [] };
}

function readVersion(sections: Sections): number {
  const major = sections.take("nbformat");
  if (!major) throw sections.unexpected('"nbformat 4"');
  if (numberOf(bare(major)) !== 4) throw problemIn(major, "is not 4", "Convert the notebook to nbformat 4.");
  const minor = sections.take("nbformat_minor");
  if (!minor) throw sections.unexpected('"nbformat_minor" and its number');
  return numberOf(bare(minor));
}

function readCell(head: Section, sections: Sections): Cell {
  const type = head.keyword as CellType;
  if (type !== "code" && head.argument !== "") {
    throw problemIn(head, "has more text on its line", "Put the cell's text below it, indented by four spaces.");
  }
  const executionCount = head.argument === "" ? null : numberOf(head);
  const outputs = type === "code" ? Carried.of(readOutputs(sections, executionCount)) : undefined;
  const listed = type === "code" ? undefined : readAttachments(sections);
  const metadata = objectOf(sections.take(CELL_METADATA));
  const attachments = listed ?? field(metadata, ATTACHMENTS);
  return {
    type,
    source: textOf(head),
    metadata: without(metadata, ID, ATTACHMENTS),
    id: stringField(metadata, ID),
    executionCount,
    outputs,
    attachments: attachments === undefined ? undefined : Carried.of(attachments),
  };
}

function write({ cells, metadata, minor = CURRENT_MINOR }: Notebook): WrittenText {
  const parts = ["nbformat 4", `nbformat_minor ${minor}`];
  let end = parts.length;
  const spans = cells.map((cell) => {
    const { lines, headLength } = writeCell(cell);
    const start = end;
    end += lines.length;
    parts.push(lines.join("\n"));
    return { start, sourceStart: start + headLength, end };
  });
  return { text: parts.concat(metadataSection(NOTEBOOK_METADATA, metadata), "").join("\n"), spans };
}

function writeCell(cell: Cell): { lines: string[]; headLength: number } {
  const count =
    cell.type === "code" && Number.isSafeInteger(cell.executionCount) ? (cell.executionCount ?? null) : null;
  const source = textSection(count === null ? cell.type : `${cell.type} ${count}`, cell.source);
  const outputs = cell.type === "code" ? cell.outputs?.decode() : undefined;
  const attachments = cell.attachments?.decode();
  const listed = cell.type === "code" ? undefined : writeAttachments(attachments ?? null);
  const riding = {
    ...(cell.id !== undefined && { [ID]: cell.id }),
    ...(attachments !== undefined && !listed && { [ATTACHMENTS]: attachments }),
  };
  const metadata =
    Object.keys(cell.metadata).length === 0 && Object.keys(riding).length > 0
      ? textSection(CELL_METADATA, printJson(riding, INLINE_LAYOUT))
      : metadataSection(CELL_METADATA, { ...cell.metadata, ...riding });
  const shown = isArray(outputs) ? outputs.flatMap((output) => writeOutput(output, count)) : [];
  return {
    lines: source.concat(shown, listed ?? [], metadata),
    headLength: source[1]?.startsWith(INDENT) === false ? 2 : 1,
  };
}
