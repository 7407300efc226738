import type { Numbering } from "../maths/mathjax.ts";
import { REFERENCE } from "../maths/typesetter.ts";
import { RENDER_MESSAGES as SAY } from "../messages.ts";
import type { Maths, Node } from "../nodes.ts";
import type { Scope } from "../view/notebook-view.ts";
import { labelled, referenceNode } from "../view/links.ts";

/** `label` names a formula from outside it. A formula that is only `\eqref{name}` becomes a link. */
export function formulaNode(source: string, layout: Maths["layout"], scope: Scope, label?: string): Node {
  const { view } = scope;
  const [reference] = source.trim().matchAll(REFERENCE);
  if (reference?.[0] === source.trim()) {
    return referenceNode(reference[2] ?? "", reference[1] ? "(%s)" : "%s", "number", scope);
  }
  const ids: string[] = [];
  const numbering: Numbering = (labels, tag) => {
    const numbered = { kind: "Equation", number: tag ?? view.targets.nextNumber("Equation") } as const;
    for (const each of labels) ids.push(view.targets.add(each, { numbered }));
    return numbered.number;
  };
  const { tex, number } = view.typesetter.respelled(source, layout, numbering, label);
  const hasReferences = tex.search(REFERENCE) >= 0;
  const asItIsNow = hasReferences ? view.typesetter.copy() : undefined;
  const { result, error } = view.typesetter.typeset(tex.replace(REFERENCE, "{}"), layout);
  if (error) scope.warn(SAY.badMaths(source, error));
  const node: Maths = { kind: "maths", tex: source, layout, typeset: result, ids, number };
  if (!asItIsNow) return node;
  view.later(() => {
    const numberOf = (_: string, hasBrackets: string | undefined, name: string): string => {
      const found = labelled(name, view)?.numbered?.number;
      if (found === undefined) scope.warn(SAY.missingTarget(name));
      return hasBrackets ? `\\text{(${found ?? "??"})}` : `\\text{${found ?? "??"}}`;
    };
    node.typeset = asItIsNow.typeset(tex.replace(REFERENCE, numberOf), layout).result ?? result;
  });
  return node;
}

/** The formula in a text that is one formula and nothing else, without its delimiters. */
export function soleFormula(source: string): string | undefined {
  const whole = source.trim();
  for (const [open = "", close = open] of [["$$"], ["$"], ["\\[", "\\]"], ["\\(", "\\)"]]) {
    if (!whole.startsWith(open) || !whole.endsWith(close)) continue;
    const inner = whole.slice(open.length, -close.length);
    return inner.replaceAll("\\$", "").includes(close) ? undefined : inner;
  }
  return whole.includes("$") ? undefined : whole;
}
