import { evaluatedNodes, gluedNodes } from "../cells/glue.ts";
import { RENDER_MESSAGES as SAY } from "../messages.ts";
import { element, type Link, type Node, type Tag, text } from "../nodes.ts";
import type { Scope } from "../view/notebook-view.ts";
import { linkNode } from "../view/references.ts";
import { byName } from "../words.ts";

const STYLES = byName<Tag>({
  "sub subscript": "sub",
  "sup superscript": "sup",
  "kbd keyboard": "kbd",
  "emphasis term dfn title-reference": "em",
  "strong guilabel menuselection command program": "strong",
  "u underline": "u",
  "del delete strike": "s",
});

const LITERALS = /^(code|literal|file|samp|envvar|option|regexp|mimetype)$/;
const API_NAMES = /^((py|c|cpp|js):\w+|func|class|meth|mod|attr|obj|exc|data|const|any)$/;

export async function roleNodes(name: string, content: string, scope: Scope): Promise<Node[]> {
  const tag = STYLES.get(name);
  const { title, target } = titleAndTarget(content);
  if (tag) return [element(tag, [text(name === "term" ? (title ?? target) : content)])];
  if (LITERALS.test(name)) return [{ kind: "literal", text: content }];
  if (API_NAMES.test(name)) {
    const short = target.startsWith("~") ? target.slice(target.lastIndexOf(".") + 1) : target;
    return [{ kind: "literal", text: title ?? short.replace(/^[~!]/, "") }];
  }
  if (/^cite(:\w+)?$/.test(name)) return [text(`[${content}]`)];
  switch (name) {
    case "math":
      return [scope.maths(content, "inline")];
    case "abbr": {
      const cut = content.endsWith(")") ? content.indexOf("(") : -1;
      if (cut < 0) return [element("abbr", [text(content)])];
      return [element("abbr", [text(content.slice(0, cut).trim())], { title: content.slice(cut + 1, -1) })];
    }
    case "ref":
    case "numref":
    case "eq": {
      const link: Link = { kind: "link", href: undefined, children: title ? [text(title)] : [] };
      const style = name === "ref" ? "title" : "number";
      return [scope.view.targets.refer({ link, name: target, style, missing: (message) => scope.warn(message) })];
    }
    case "doc":
    case "download":
      return [linkNode(/^[\w-]+$/.test(target) ? `./${target}` : target, [text(title ?? target)], scope)];
    case "eval":
      return evaluatedNodes(content.trim(), { as: "any", layout: "inline" }, scope);
    case "glue":
    case "glue:":
    case "glue:any":
      return gluedNodes(content.trim(), { as: "any", layout: "inline" }, scope);
    case "glue:math":
      return gluedNodes(content.trim(), { as: "math", layout: "inline" }, scope);
    case "glue:md":
      return gluedNodes(keyAndSpec(content).key, { as: "md", layout: "inline" }, scope);
    case "glue:text": {
      const { key, spec } = keyAndSpec(content);
      return gluedNodes(key, { as: "text", spec }, scope);
    }
    default:
      return scope.missing(SAY.unknownRole(name), content);
  }
}

/** `title <target>`, or a bare target. */
function titleAndTarget(content: string): { title?: string; target: string } {
  const cut = content.endsWith(">") ? content.lastIndexOf("<") : -1;
  if (cut <= 0) return { target: content.trim() };
  return { title: content.slice(0, cut).trim(), target: content.slice(cut + 1, -1) };
}

/** `key:spec`, where the key may be `path::key`. */
function keyAndSpec(content: string): { key: string; spec?: string } {
  const cut = content.indexOf(":", content.includes("::") ? content.indexOf("::") + 2 : 0);
  return cut < 0 ? { key: content.trim() } : { key: content.slice(0, cut).trim(), spec: content.slice(cut + 1) };
}
