import { bytesIn } from "../config/size.ts";
import type { StripSettings } from "../config/transform-settings.ts";
import { linksTo } from "../merge/attachments.ts";
import { Carried, membersOf, NO_OUTPUTS } from "../notebook/carried.ts";
import {
  field,
  isEmpty,
  isObject,
  type JsonObject,
  jsonEqual,
  patched,
  stringField,
  without,
} from "../notebook/json.ts";
import type { Cell, Notebook } from "../notebook/model.ts";
import { hasTag, withCells } from "./cells.ts";
import { contradictoryKeepOutput, notAMetadataKey } from "./messages.ts";
import { type Output, outputList, outputsIn } from "./outputs.ts";

const NOTEBOOK_KEY = "metadata.";
const CELL_KEY = "cell.metadata.";
const ATTACHMENTS = "cell.attachments";
const NOISY_KEYS = [
  ...["orig_nbformat", "orig_nbformat_minor", "signature", "widgets"].map((key) => NOTEBOOK_KEY + key),
  ...["ExecuteTime", "collapsed", "execution", "heading_collapsed", "hidden", "scrolled", "trusted"].map(
    (key) => CELL_KEY + key,
  ),
  // Colab notes there who ran the cell.
  `${CELL_KEY}executionInfo`,
];
/** Outputs that stand in metadata: the values of a Markdown cell's expressions, and the data behind a table or a page. */
const OUTPUT_KEYS = [`${CELL_KEY}user_expressions`, `${CELL_KEY}colab.resources`, `${NOTEBOOK_KEY}synapse_widget`];
const VERSION_KEYS = ["metadata.language_info.version", "metadata.vscode.interpreter", "metadata.interpreter"];
const DEFAULT_PYTHON_KERNEL = { display_name: "Python 3", name: "python3" };

/** Removes outputs, execution counts and noisy metadata. Outputs that go are never decoded. */
export function strip(notebook: Notebook, settings: StripSettings = {}): Notebook {
  const keptByDefault = settings.keep_output === true || Boolean(field(notebook.metadata, "keep_output"));
  const keys = keysToRemove(settings, keptByDefault ? [] : OUTPUT_KEYS);
  const below = (prefix: string): string[] =>
    keys.filter((key) => key.startsWith(prefix)).map((key) => key.slice(prefix.length));
  const cellKeys = below(CELL_KEY);
  const attachments = keys.includes(ATTACHMENTS) ? "all" : below(`${ATTACHMENTS}.`);
  const keepsUnshown = keptByDefault || !!settings.keep_metadata_keys?.includes(ATTACHMENTS);
  const cells: Cell[] = [];
  for (const [index, cell] of notebook.cells.entries()) {
    if (isDropped(cell, settings)) continue;
    let stripped = withoutAttachments(withoutMetadata(cell, cellKeys), attachments);
    if (!keepsUnshown && stripped.attachments) stripped = withoutUnshown(stripped);
    if (hasResults(cell)) {
      const isKept = asksToKeep(cell, index, settings) ?? keptByDefault;
      stripped = withoutResults(stripped, isKept ? "kept" : "not-kept", settings);
    }
    cells.push(stripped);
  }
  const quiet = below(NOTEBOOK_KEY).reduce(withoutPath, notebook.metadata);
  const metadata = settings.normalize_kernel ? withDefaultKernel(quiet) : quiet;
  return withCells(jsonEqual(metadata, notebook.metadata) ? notebook : { ...notebook, metadata }, cells);
}

/** The settings under which only what a text shows is stripped: cells, and the metadata that the user has named. */
export function sparingOutputs(settings: StripSettings = {}): StripSettings {
  const attachmentKeys = settings.extra_keys?.filter(namesAttachments) ?? [];
  return {
    ...settings,
    keep_output: true,
    keep_count: true,
    keep_output_type: [],
    drop_output_type: [],
    strip_init_cells: false,
    keep_metadata_keys: [...NOISY_KEYS, ...attachmentKeys, ...(settings.keep_metadata_keys ?? [])],
  };
}

function isDropped(cell: Cell, { drop_empty_cells, drop_tagged_cells = [] }: StripSettings): boolean {
  return (drop_empty_cells === true && cell.source.trim() === "") || hasTag(cell, ...drop_tagged_cells);
}

function keysToRemove(settings: StripSettings, outputKeys: readonly string[]): string[] {
  const { extra_keys = [], keep_metadata_keys = [], normalize_kernel } = settings;
  const odd = [...extra_keys, ...keep_metadata_keys].find(
    (key) => !key.startsWith(NOTEBOOK_KEY) && !key.startsWith(CELL_KEY) && !namesAttachments(key),
  );
  if (odd !== undefined) throw notAMetadataKey(odd);
  return [...NOISY_KEYS, ...outputKeys, ...(normalize_kernel ? VERSION_KEYS : []), ...extra_keys].filter(
    (key) => !keep_metadata_keys.includes(key),
  );
}

const namesAttachments = (key: string): boolean => key === ATTACHMENTS || key.startsWith(`${ATTACHMENTS}.`);

/** Some editors leave them on a code cell that is turned into prose. */
const hasResults = ({ type, outputs, executionCount }: Cell): boolean =>
  type === "code" || typeof executionCount === "number" || outputs?.isEmpty === false;

function withoutMetadata(cell: Cell, keys: readonly string[]): Cell {
  if (isEmpty(cell.metadata)) return cell;
  const metadata = keys.reduce(withoutPath, cell.metadata);
  return metadata === cell.metadata ? cell : { ...cell, metadata };
}

function withoutAttachments(cell: Cell, names: readonly string[] | "all"): Cell {
  if (!cell.attachments || names.length === 0) return cell;
  if (names === "all") return withoutKeys(cell, { attachments: undefined });
  const all = cell.attachments.decode();
  const rest = isObject(all) ? names.reduce(withoutPath, all) : all;
  return rest === all ? cell : { ...cell, attachments: Carried.of(rest) };
}

/** A pasted image stays in its cell when the line that showed it is deleted, and nobody sees that it is there. */
function withoutUnshown(cell: Cell): Cell {
  const names = [...membersOf(cell.attachments).keys()];
  const unshown = names.filter((name) => linksTo(cell, name) === 0);
  return withoutAttachments(cell, unshown.length > 0 && unshown.length === names.length ? "all" : unshown);
}

function withoutResults(cell: Cell, rule: "kept" | "not-kept", settings: StripSettings): Cell {
  if (cell.type !== "code") {
    return rule === "kept" ? cell : withoutKeys(cell, { outputs: undefined, executionCount: undefined });
  }
  const outputs = keptOutputs(cell, rule, settings);
  const executionCount = settings.keep_count ? cell.executionCount : null;
  const isSame = outputs === cell.outputs && (executionCount ?? null) === (cell.executionCount ?? null);
  return isSame ? cell : { ...cell, outputs, executionCount };
}

/**
 * Removes keys from the file even where their values are empty. The writer takes those for absent ones and would leave
 * them, but it does remove all that does not belong to a cell whose type has changed.
 */
function withoutKeys(cell: Cell, cleared: Pick<Cell, "attachments" | "outputs" | "executionCount">): Cell {
  const { origin } = cell;
  const otherType = cell.type === "code" ? "raw" : "code";
  return { ...cell, ...cleared, origin: origin && { ...origin, value: { ...origin.value, type: otherType } } };
}

/** What the cell itself says about its outputs, if anything. */
function asksToKeep(cell: Cell, index: number, { strip_init_cells }: StripSettings): boolean | undefined {
  const initialises = field(cell.metadata, "init_cell");
  if (initialises !== undefined) return Boolean(initialises) && !strip_init_cells;
  const marked = field(cell.metadata, "keep_output");
  if (!hasTag(cell, "keep_output")) return marked === undefined ? undefined : Boolean(marked);
  if (marked !== undefined && !marked) throw contradictoryKeepOutput(index + 1);
  return true;
}

function keptOutputs({ outputs }: Cell, rule: "kept" | "not-kept", settings: StripSettings): Carried | undefined {
  const { max_size = 0, keep_output_type = [], drop_output_type = [], keep_count } = settings;
  const limit = bytesIn(max_size);
  if (!outputs || outputs.isEmpty) return outputs;
  if (rule === "not-kept" && limit === 0 && keep_output_type.length === 0) return NO_OUTPUTS;

  const stays = (output: Output): boolean => {
    if (drop_output_type.some((type) => output.is(type))) return false;
    if (keep_output_type.length > 0) return keep_output_type.some((type) => output.is(type));
    return rule === "kept" || output.fits(limit);
  };
  const all = outputsIn(outputs);
  const kept = all.filter(stays);
  const uncounted = new Set(
    keep_count ? [] : kept.filter((output) => (output.field("execution_count") ?? null) !== null),
  );
  return kept.length === all.length && uncounted.size === 0 ? outputs : outputList(all, kept, uncounted);
}

/** A key may hold dots itself, as `application/vnd.databricks.v1+cell` does, so the whole path is tried first. */
function withoutPath(object: JsonObject, path: string): JsonObject {
  if (Object.hasOwn(object, path)) return without(object, path);
  for (let dot = path.indexOf("."); dot >= 0; dot = path.indexOf(".", dot + 1)) {
    const key = path.slice(0, dot);
    const inner = field(object, key);
    if (!isObject(inner)) continue;
    const rest = withoutPath(inner, path.slice(dot + 1));
    if (rest !== inner) return { ...object, [key]: rest };
  }
  return object;
}

/** Other languages have no kernel name that every installation knows. */
function withDefaultKernel(metadata: JsonObject): JsonObject {
  const language = stringField(metadata, "kernelspec", "language") ?? stringField(metadata, "language_info", "name");
  const isPython = isObject(field(metadata, "kernelspec")) && language?.toLowerCase() === "python";
  return isPython ? patched(metadata, { kernelspec: DEFAULT_PYTHON_KERNEL }) : metadata;
}
