import fs from "node:fs";
import { field, isObject, stringField } from "../notebook/json.ts";
import type { Notebook } from "../notebook/model.ts";
import { Problem } from "../notebook/problem.ts";
import { readIpynb } from "../notebook/read-ipynb.ts";
import { RENDER_MESSAGES as SAY } from "./messages.ts";
import { terminalText } from "./ansi.ts";
import { type Bundle, bundleNodes, soleFormula, unquoted } from "./bundles.ts";
import { joined, listed } from "./cell-settings.ts";
import { type Maths, type Node, text } from "./nodes.ts";
import type { NotebookView, Scope } from "./notebook-view.ts";
import { pythonFormat } from "./number-format.ts";
import { bundleOf, storedOutputs } from "./outputs.ts";
import { referredFile } from "./repository-files.ts";

/** The values that `myst_nb.glue` left in the outputs of a notebook, and of those that it pastes from. */
export class GluedValues {
  readonly #view: NotebookView;
  readonly #byFile = new Map<string | undefined, Map<string, Bundle>>();

  constructor(view: NotebookView) {
    this.#view = view;
  }

  /** `reference` is a key, or `path::key`. Gives the reason if there is no such value. */
  async find(reference: string, { folder }: Scope): Promise<Bundle | string> {
    const cut = reference.lastIndexOf("::");
    const other = cut < 0 ? undefined : reference.slice(0, cut);
    let values: Map<string, Bundle>;
    let file: string | undefined;
    try {
      file = other === undefined ? undefined : referredFile(other, folder, this.#view.root);
      values = this.#byFile.get(file) ?? (await this.#read(file));
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      return file === undefined ? error.message : SAY.unreadableNotebook(other ?? "", error.message);
    }
    this.#byFile.set(file, values);
    return values.get(cut < 0 ? reference : reference.slice(cut + 2)) ?? SAY.missingGlue(reference);
  }

  async #read(file: string | undefined): Promise<Map<string, Bundle>> {
    const { open = (ipynb: string): Notebook => readIpynb(fs.readFileSync(ipynb)) } = this.#view.options;
    const notebook = file === undefined ? this.#view.notebook : await open(file);
    const values = new Map<string, Bundle>();
    notebook.cells.forEach((cell, i) => {
      for (const { data, metadata } of storedOutputs(cell).map(bundleOf)) {
        const key = stringField(metadata, "scrapbook", "name");
        if (key === undefined) continue;
        if (values.has(key) && file === undefined) {
          this.#view.report({ kind: "render", severity: "warning", cell: i + 1, message: SAY.gluedTwice(key) });
        }
        // A value that is glued without being displayed has a prefix on its MIME types.
        const prefix = stringField(metadata, "scrapbook", "mime_prefix") ?? "";
        const entries = Object.entries(data).map(([mime, value]) => [mime.replace(prefix, ""), value] as const);
        values.set(key, { data: Object.fromEntries(entries), metadata });
      }
    });
    return values;
  }
}

/** How a glued or evaluated value is placed: as the best of its types, or as one of them. */
export type Paste =
  | { readonly as: "any" | "md"; readonly layout: Maths["layout"] }
  | { readonly as: "math"; readonly layout: Maths["layout"]; readonly label?: string | undefined }
  | { readonly as: "text"; readonly spec?: string | undefined };

export async function gluedNodes(reference: string, paste: Paste, scope: Scope): Promise<Node[]> {
  const found = await scope.view.glued.find(reference, scope);
  return typeof found === "string" ? scope.missing(found, reference) : pasted(found, reference, paste, scope);
}

/** The value that executing the notebook stored for an expression of this cell. */
export async function evaluatedNodes(expression: string, paste: Paste, scope: Scope): Promise<Node[]> {
  const stored = listed(field(scope.cell.metadata, "user_expressions"));
  const entry = stored.find((each) => stringField(each, "expression")?.trim() === expression);
  const result = field(entry, "result");
  if (!isObject(result)) return scope.missing(SAY.notEvaluated(expression), expression);
  if (field(result, "status") !== "error") return pasted(bundleOf(result), expression, paste, scope);
  const error = `${stringField(result, "ename")}: ${stringField(result, "evalue")}`;
  return scope.missing(SAY.evaluationFailed(expression, error), expression);
}

async function pasted(bundle: Bundle, name: string, paste: Paste, scope: Scope): Promise<Node[]> {
  if (!scope.mayInsert()) return [];
  if (paste.as === "any") return bundleNodes(bundle, scope, paste.layout);
  const mime = { md: "text/markdown", math: "text/latex", text: "text/plain" }[paste.as];
  const source = joined(field(bundle.data, mime));
  if (source === undefined) return scope.missing(SAY.notGluedAs(name, mime), name);
  if (paste.as === "math") return [scope.maths(soleFormula(source) ?? source, paste.layout, paste.label)];
  if (paste.as !== "text") return paste.layout === "inline" ? scope.inline(source) : scope.blocks(source);
  const value = unquoted(terminalText(source));
  const formatted = paste.spec ? pythonFormat(value, paste.spec) : value;
  return formatted === undefined ? scope.missing(SAY.badFormat(value, paste.spec ?? ""), value) : [text(formatted)];
}
