import { field, isObject, stringField } from "../../notebook/json.ts";
import { Problem } from "../../notebook/problem.ts";
import { terminalText } from "../ansi.ts";
import { RENDER_MESSAGES as SAY } from "../messages.ts";
import { type Maths, type Node, text } from "../nodes.ts";
import { type Bundle, bundleOf, joined, listed } from "../stored.ts";
import type { Scope } from "../view/notebook-view.ts";
import { bundleNodes, unquoted } from "./bundles.ts";
import { formulaNode, soleFormula } from "./formula.ts";
import { pythonFormat } from "./number-format.ts";

/** How a glued or evaluated value is placed: as the best of its types, or as one of them. */
export type Paste =
  | { readonly as: "any" | "md"; readonly layout: Maths["layout"] }
  | { readonly as: "math"; readonly layout: Maths["layout"]; readonly label?: string | undefined }
  | { readonly as: "text"; readonly spec?: string | undefined };

/** `reference` is `path::key`, or a key of this notebook or else of another in its book. */
export async function gluedNodes(reference: string, paste: Paste, scope: Scope): Promise<Node[]> {
  const [, other, key = reference] = /^(.*)::(.*)$/s.exec(reference) ?? [];
  try {
    const { view } = scope;
    const notebooks =
      other === undefined
        ? [view, ...(view.options.book?.pages ?? [])].map(({ notebook }) => notebook)
        : [await view.notebookAt(view.pathOf(other, scope.folder), other)];
    const holder = notebooks.find((notebook) => view.glued(notebook).has(key));
    const bundle = holder && view.glued(holder).get(key);
    return bundle
      ? await pasted(bundle, reference, paste, scope)
      : scope.missing(SAY.missingGlue(reference), reference);
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    return scope.missing(error.message, reference);
  }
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
  if (paste.as === "math") return [formulaNode(soleFormula(source) ?? source, paste.layout, scope, paste.label)];
  if (paste.as !== "text") return paste.layout === "inline" ? scope.inline(source) : scope.blocks(source);
  const value = unquoted(terminalText(source));
  const formatted = paste.spec ? pythonFormat(value, paste.spec) : value;
  return formatted === undefined ? scope.missing(SAY.badFormat(value, paste.spec ?? ""), value) : [text(formatted)];
}
