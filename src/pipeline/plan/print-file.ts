// A notebook as the bytes of one file, changing no more of what is there than it must.
import { type Dialect, presentOf } from "../../formats/format.ts";
import { findFormat, formatsOf } from "../../formats/registry.ts";
import type { FormatSpec } from "../../formats/spec.ts";
import { stringField } from "../../notebook/json.ts";
import type { Notebook } from "../../notebook/model.ts";
import { ipynbRuns, writeIpynb } from "../../notebook/write-ipynb.ts";
import { withHeader } from "../../twin/add-header.ts";
import { type Keeper, reprintText } from "../../twin/reprint-text.ts";
import { type ParsedText, parseText, restyleText, updateText } from "../../twin/text-form.ts";
import { encodeNewText } from "../../system/encoding.ts";
import type { Content } from "../../system/files.ts";
import type { Edited } from "../transform/edits.ts";
import { dialectOf, type FormatSetup, type Reading } from "../pair/reading.ts";

/** The spec's format; else that of the existing text, else the one that the notebook came from, else the default. */
export async function dialectFor(
  spec: FormatSpec,
  existing: ParsedText | undefined,
  { metadata }: Notebook,
  setup: FormatSetup,
): Promise<Dialect> {
  if (existing && (spec.name ?? existing.dialect.format.name) === existing.dialect.format.name)
    return presentOf(existing.dialect);
  const stated = (key: string): string | undefined => stringField(metadata, "jupytext", "text_representation", key);
  const former = formatsOf(spec.extension).find(
    ({ name }) => name === stated("format_name") && stated("extension") === spec.extension,
  );
  return dialectOf(findFormat(spec.extension, spec.name ?? former?.name), spec.extension, setup);
}

export function ipynbBytes(notebook: Notebook, existing: Reading | undefined): Uint8Array {
  const utf8 = writeIpynb(notebook);
  return existing ? existing.utf8.encode(utf8) : utf8;
}

/** For a notebook in plain UTF-8, runs that are mostly views of the existing file. */
export function ipynbContent(notebook: Notebook, existing: Reading | undefined): Content {
  return existing && existing.utf8.utf8 === existing.bytes ? ipynbRuns(notebook) : ipynbBytes(notebook, existing);
}

export interface TextTarget {
  readonly dialect: Dialect;
  readonly existing: Reading | undefined;
  readonly parsed: ParsedText | undefined;
  /** Whether the existing text is known to hold the notebook already. */
  readonly isInStep?: boolean;
  /** Where the metadata stays that a filter takes out of the text. By default nowhere, so that none is taken out. */
  readonly keeper?: Keeper;
}

type Printed = Pick<Edited, "notebook" | "finishText" | "needsHeader" | "newOptions">;

export function textBytes(printed: Printed, target: TextTarget): Uint8Array {
  const { existing, parsed } = target;
  const dialect = presentOf(target.dialect);
  const text =
    parsed && presentOf(parsed.dialect) === dialect
      ? editedText(parsed, printed, target)
      : dialect.format.write(printed.notebook, dialect.context).text;
  return (existing?.text.encode ?? encodeNewText)(printed.finishText?.(text, dialect) ?? text);
}

function editedText(parsed: ParsedText, { notebook, needsHeader, newOptions }: Printed, target: TextTarget): string {
  const { isInStep = false, keeper = "nowhere" } = target;
  const update = (): string =>
    reprintText(parsed, notebook, keeper) ?? (isInStep ? parsed.text : updateText(parsed, notebook));
  const isRestyled = newOptions && !parsed.dialect.context.forcedOptions;
  const text = isRestyled ? restyleText(parsed, notebook, newOptions) : update();
  return needsHeader ? withHeader(parseText(text, presentOf(parsed.dialect)), notebook) : text;
}
