import { Carried } from "../../notebook/carried.ts";
import { MINOR_WITH_IDS } from "../../notebook/cell-ids.ts";
import {
  field,
  isArray,
  isEmpty,
  isObject,
  type Json,
  type JsonObject,
  objectField,
  stringField,
  without,
} from "../../notebook/json.ts";
import { INLINE_LAYOUT } from "../../notebook/json-printer.ts";
import { checkLimit } from "../../notebook/limits.ts";
import { type Cell, CELL_TYPES, type CellType, type Notebook } from "../../notebook/model.ts";
import { listed } from "../catalogue.ts";
import type { CellSpan, TextFormat, TextNotebook, WrittenText } from "../format.ts";
import { readAttachments, readOutputs, writeAttachments, writeOutput } from "./outputs.ts";
import {
  bare,
  jsonSection,
  metadataSection,
  numberOf,
  objectOf,
  problemIn,
  type Section,
  Sections,
  textOf,
  textSection,
} from "./sections.ts";
import { restored, withStandIns } from "./stand-ins.ts";

const CELL_METADATA = " cell_metadata";
const NOTEBOOK_METADATA = "notebook_metadata";
// The format is older than cell ids. What it has no heading for stands in the cell's metadata, where any reader takes it.
const ID = "nbpair.id";
const ATTACHMENTS = "nbpair.attachments";
const OUTPUTS = "nbpair.outputs";
const COUNT = "nbpair.execution_count";
const CRLF = "nbpair.crlf";
const STAND_INS = "nbpair.characters";
const EXTRA_KEYS = [ID, ATTACHMENTS, OUTPUTS, COUNT, CRLF, STAND_INS];

/** Matthias Geier's `.jupyter` format, the one text format that keeps outputs. */
export const jupyterFormat: TextFormat = {
  ...listed("jupyter"),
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
  const count = head.argument === "" ? null : numberOf(head);
  const readBody = (from: Section): { text: string; outputs?: Json[]; listed?: JsonObject } =>
    type === "code"
      ? { text: textOf(from), outputs: readOutputs(sections, count) }
      : { text: textOf(from), listed: readAttachments(sections) };
  const body = readBody(head);
  const metadata = objectOf(sections.take(CELL_METADATA));
  const standIns = field(metadata, STAND_INS);
  const { text, outputs, listed } = isObject(standIns)
    ? sections.reread(head, (line) => restored(line, standIns), readBody)
    : body;
  for (const [index, output] of Object.entries(objectField(metadata, OUTPUTS)))
    outputs?.splice(Number(index), 0, output);
  const attachments = listed ?? field(metadata, ATTACHMENTS);
  const extraCount = field(metadata, COUNT);
  return {
    type,
    source: field(metadata, CRLF) === true ? text.replaceAll("\n", "\r\n") : text,
    metadata: without(metadata, ...EXTRA_KEYS),
    id: stringField(metadata, ID),
    executionCount: count ?? (typeof extraCount === "number" ? extraCount : null),
    outputs: outputs && Carried.of(outputs),
    attachments: attachments === undefined ? undefined : Carried.of(attachments),
  };
}

function write({ cells, metadata, minor = MINOR_WITH_IDS }: Notebook): WrittenText {
  const parts = ["nbformat 4", `nbformat_minor ${minor}`];
  let end = parts.length;
  const spans = cells.map((cell) => {
    const lines = writeCell(cell);
    const start = end;
    end += lines.length;
    parts.push(lines.join("\n"));
    return { start, sourceStart: start + 1, end };
  });
  return { text: parts.concat(metadataSection(NOTEBOOK_METADATA, metadata), "").join("\n"), spans };
}

function writeCell(cell: Cell): string[] {
  const own = cell.type === "code" && Number.isSafeInteger(cell.executionCount) ? (cell.executionCount ?? null) : null;
  const count = /^\d{1,15}$/.test(String(own)) ? own : null;
  const isCrlf = cell.source.includes("\n") && !/(?<!\r)\n/.test(cell.source);
  const text = isCrlf ? cell.source.replaceAll("\r\n", "\n") : cell.source;
  const source = textSection(count === null ? cell.type : `${cell.type} ${count}`, text);
  const { shown, unshown } = writeOutputs(cell.type === "code" ? cell.outputs?.decode() : undefined, count);
  const attachments = cell.attachments?.decode();
  const listed = cell.type === "code" ? undefined : writeAttachments(attachments ?? null);
  const { lines, standIns } = withStandIns(source.concat(shown, listed ?? []));
  const extra = {
    ...(cell.id !== undefined && { [ID]: cell.id }),
    ...(attachments !== undefined && !listed && { [ATTACHMENTS]: attachments }),
    ...(unshown.length > 0 && { [OUTPUTS]: Object.fromEntries(unshown) }),
    ...(own !== count && { [COUNT]: own }),
    ...(isCrlf && { [CRLF]: true }),
    ...(standIns && { [STAND_INS]: standIns }),
  };
  const isShort = isEmpty(cell.metadata) && !isEmpty(extra) && unshown.length === 0;
  return lines.concat(
    isShort
      ? jsonSection(CELL_METADATA, extra, INLINE_LAYOUT)
      : metadataSection(CELL_METADATA, { ...cell.metadata, ...extra }),
  );
}

/** The lines of the outputs that have headings, and the others with their indexes. */
function writeOutputs(outputs: Json | undefined, count: number | null): { shown: string[]; unshown: [number, Json][] } {
  const unshown: [number, Json][] = [];
  const shown = (isArray(outputs) ? outputs : []).flatMap((output, index) => {
    const lines = writeOutput(output, count);
    if (!lines) unshown.push([index, output]);
    return lines ?? [];
  });
  return { shown, unshown };
}
