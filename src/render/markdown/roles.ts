import path from "node:path";
import { Problem } from "../../notebook/problem.ts";
import { writeIpynb } from "../../notebook/write-ipynb.ts";
import { isAbsoluteUrl } from "../addresses.ts";
import { type CitationForm, citationNodes } from "../cells/citations.ts";
import { formulaNode } from "../cells/formula.ts";
import { evaluatedNodes, gluedNodes } from "../cells/glue.ts";
import { RENDER_MESSAGES as SAY } from "../messages.ts";
import { element, type Node, type Tag, text } from "../nodes.ts";
import { dataUrl } from "../pictures.ts";
import type { Scope } from "../view/notebook-view.ts";
import { linkNode, pageLink, referenceNode, termLink } from "../view/links.ts";
import { referredBytes } from "../view/repository-files.ts";
import { byName } from "../words.ts";
import { titleAndTarget } from "./directive-parts.ts";

const STYLES = byName<Tag>({
  "sub subscript": "sub",
  "sup superscript": "sup",
  "kbd keyboard": "kbd",
  "emphasis dfn title-reference": "em",
  "strong guilabel menuselection command program": "strong",
  "u underline": "u",
  "del delete strike": "s",
});

const CITATION_FORMS = byName<CitationForm>({
  "t ts ct cts": "textual",
  "author authors cauthor cauthors": "author",
  year: "year",
});

const LITERALS = /^(code|literal|file|samp|envvar|option|regexp|mimetype)$/;
const API_NAMES = /^((py|c|cpp|js):\w+|func|class|meth|mod|attr|obj|exc|data|const|any)$/;

export async function roleNodes(name: string, content: string, scope: Scope): Promise<Node[]> {
  const tag = STYLES.get(name);
  const { title, target } = titleAndTarget(content);
  if (tag) return [element(tag, [text(content)])];
  if (LITERALS.test(name)) return [{ kind: "literal", text: content }];
  if (API_NAMES.test(name)) {
    const short = target.startsWith("~") ? target.slice(target.lastIndexOf(".") + 1) : target;
    return [{ kind: "literal", text: title ?? short.replace(/^[~!]/, "") }];
  }
  if (/^(foot)?cite(:\w+)?$/.test(name)) return citeNodes(name, content, scope);
  switch (name) {
    case "math":
      return [formulaNode(content, "inline", scope)];
    case "abbr": {
      const cut = content.endsWith(")") ? content.indexOf("(") : -1;
      if (cut < 0) return [element("abbr", [text(content)])];
      return [element("abbr", [text(content.slice(0, cut).trim())], { title: content.slice(cut + 1, -1) })];
    }
    case "ref":
    case "prf:ref":
      return [referenceNode(target, title, "title", scope)];
    case "numref":
    case "eq":
    case "math:numref":
      return [referenceNode(target, title, "number", scope)];
    case "term":
      return [termLink(target, [element("em", [text(title ?? target)])], scope)];
    case "doc":
      return [pageLink(target, title === undefined ? undefined : [text(title)], scope)];
    case "download":
    case "nb-download":
      return downloadNodes(target, title, name === "download" ? "file" : "notebook", scope);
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

/** `key:spec`, where the key may be `path::key`. */
function keyAndSpec(content: string): { key: string; spec?: string } {
  const cut = content.indexOf(":", content.includes("::") ? content.indexOf("::") + 2 : 0);
  return cut < 0 ? { key: content.trim() } : { key: content.slice(0, cut).trim(), spec: content.slice(cut + 1) };
}

/** sphinxcontrib-bibtex's `{cite:t}` and its kin, whose keys may have notes: `{see}key{p. 3}`. */
function citeNodes(name: string, content: string, scope: Scope): Node[] {
  const citations = [...content.matchAll(/(?:\{([^{}]*)\})?([^\s,{}]+)(?:\{([^{}]*)\})?/g)].map(
    ([, before, key = "", after]) => ({ key, before, after }),
  );
  const form = CITATION_FORMS.get(name.split(":")[1] ?? "") ?? "parenthetical";
  return citationNodes(citations, form, scope);
}

/** The file is put in the link, so that the page still needs no other. A notebook has the outputs of its page. */
async function downloadNodes(
  target: string,
  words: string | undefined,
  kind: "file" | "notebook",
  scope: Scope,
): Promise<Node[]> {
  const children = [text(words ?? target)];
  if (isAbsoluteUrl(target)) return [linkNode(target, children, scope)];
  const { view } = scope;
  const file = view.pathOf(target, scope.folder);
  try {
    const bytes =
      kind === "file"
        ? await referredBytes(file, target, view.root, view.options.read)
        : Buffer.from(writeIpynb(await view.notebookAt(file, target)));
    const download = kind === "file" ? path.basename(file) : `${path.parse(file).name}.ipynb`;
    const href = scope.mayInsert() ? dataUrl({ mime: "application/octet-stream", bytes }) : undefined;
    return [{ kind: "link", href, children, download }];
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    return scope.missing(error.message, words ?? target);
  }
}
