import { languageOfExtension, notebookLanguage, scriptExtension } from "../../formats/languages.ts";
import { findFormat } from "../../formats/registry.ts";
import { parseFormatSpec, resolveAuto } from "../../formats/spec.ts";
import type { Notebook } from "../../notebook/model.ts";
import { runProgram } from "../../system/run-program.ts";
import type { Subject } from "../../twin/subject.ts";
import { ipynbParcel, textParcel } from "./document-parcel.ts";
import type { Parcel } from "./parcel.ts";
import { scriptParcel } from "./script-parcel.ts";

/** The notebook in the format that `--pipe-fmt` names. */
export function pack(notebook: Notebook, format: string, { formatOptions }: Subject): Parcel {
  const { metadata } = notebook;
  const spec = parseFormatSpec(format);
  const isUnstated = (scriptExtension(metadata) ?? notebookLanguage(metadata)) === undefined;
  const { extension, name } =
    isUnstated && spec.extension === ".auto" ? { ...spec, extension: ".py" } : resolveAuto(spec, metadata);
  if (extension.toLowerCase() === ".ipynb") return ipynbParcel(notebook);
  const language = name === "marimo" ? undefined : languageOfExtension(extension);
  if (language) return scriptParcel(notebook, { language, extension, marker: name === "light" ? "+" : "%%" });
  const context = { extension, options: formatOptions, runProgram };
  return textParcel(notebook, { format: findFormat(extension, name), context });
}
