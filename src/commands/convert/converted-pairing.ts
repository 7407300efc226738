import { withSettings } from "../../formats/header.ts";
import { type FormatSpec, parseFormatSpec, printFormatSpec } from "../../formats/spec.ts";
import { objectField, stringField, without } from "../../notebook/json.ts";
import type { Notebook } from "../../notebook/model.ts";
import { unlessProblem } from "../../notebook/problem.ts";
import { fitsSpec, formatsInMetadata, twinsOf } from "../../pairing/twins.ts";
import { withOnlySettings } from "../../twin/parsed-text.ts";

interface Conversion {
  readonly source: string;
  /** Undefined for standard output. */
  readonly target: string | undefined;
  readonly spec: FormatSpec;
}

/** A text that is one of the notebook's twins names its new format in the pairing. Any other text is left unpaired. */
export function withPairingOfText(notebook: Notebook, conversion: Conversion): Notebook {
  const { metadata } = notebook;
  const formats = stringField(metadata, "jupytext", "formats");
  if (formats === undefined) return notebook;
  const twin = twinWritten(notebook, conversion);
  if (!twin) return unpaired(notebook);
  const { name } = conversion.spec;
  if (name === undefined) return notebook;
  const renamed = formats.split(",").map((entry) => {
    const spec = entry.trim() === "" ? undefined : parseFormatSpec(entry);
    return spec && printFormatSpec(spec) === printFormatSpec(twin) ? printFormatSpec({ ...spec, name }) : entry;
  });
  return { ...notebook, metadata: withSettings(metadata, { formats: renamed.join(",") }) };
}

/** Jupytext refuses an .ipynb file whose own pairing leaves it out. `target` is undefined for standard output. */
export function withPairingOfIpynb(notebook: Notebook, target: string | undefined): Notebook {
  const { metadata } = notebook;
  const specs = unlessProblem(() => formatsInMetadata(metadata));
  if (!specs) return notebook;
  const isIpynb = ({ extension }: FormatSpec): boolean => extension.toLowerCase() === ".ipynb";
  const isIncluded = specs.some((spec) => isIpynb(spec) && (target === undefined || fitsSpec(target, spec)));
  return isIncluded ? notebook : unpaired(notebook);
}

function unpaired(notebook: Notebook): Notebook {
  const settings = without(objectField(notebook.metadata, "jupytext"), "formats");
  return { ...notebook, metadata: withOnlySettings(notebook.metadata, settings) };
}

function twinWritten({ metadata }: Notebook, { source, target }: Conversion): FormatSpec | undefined {
  // A pairing that makes no sense is no reason to refuse a conversion.
  const twins = unlessProblem(() => twinsOf(source, formatsInMetadata(metadata) ?? [], metadata));
  return twins?.find(({ path }) => path === target)?.spec;
}
