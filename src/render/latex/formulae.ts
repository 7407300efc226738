// A formula is written anew from KaTeX's parse tree, never copied. So it has no macro, colour or column that the
// document lacks, every brace has its partner, and no command of the notebook's reaches the compiler.
import type { Parsed, ParsedAs } from "../maths/parsed.ts";
import { abutted, enclosed } from "../maths/tex.ts";
import type { Maths } from "../nodes.ts";
import { byName, words } from "../words.ts";
import { colour, delimiter, mathsSymbol, textSymbol } from "./formula-symbols.ts";
import { ems, widthOf } from "./formula-width.ts";
import { escapedForTex, typed } from "./text.ts";

/** A formula that KaTeX takes and TeX would not. The message is the reason. */
export class BeyondTex extends Error {}

// TeX has no length over 1,500 em and no more than 255 open groups, and sets each \text inside a formula four times.
const WIDEST = 700;
const MOST_LINES = 300;
const DEEPEST = 40;
const DEEPEST_COPIED = 4;
/** In symbols. A wider display is shrunk if it has to be. */
const FITS_A_LINE = 40;

/** amsmath's own way of putting one accent on another fails on all but the simplest cases, so TeX's is used. */
const ACCENT_CODES = new Map(
  words(String.raw`\grave:7012 \acute:7013 \check:7014 \breve:7015 \bar:7016 \mathring:7017 \hat:705E \dot:705F \tilde:707E
  \ddot:707F \vec:017E`).map((entry) => [entry.slice(0, -5), entry.slice(-4)]),
);

const SPACES = byName({ "3mu": "\\,", "4mu": "\\:", "5mu": "\\;", "-3mu": "\\!", "1em": "\\quad", "2em": "\\qquad" });
const SIZES = words("tiny tiny scriptsize footnotesize small normalsize large Large LARGE huge Huge");

/** `room` is `line` where LaTeX allows no display, as in a table. */
export function formulaLatex(tree: readonly Parsed[], { layout, number }: Maths, room: "line" | "page"): string {
  const [first] = tree;
  const isTagged = first?.type === "tag";
  const nodes = (isTagged ? first.body : tree).filter(({ type }) => type !== "internal");
  const width = widthOf(tree);
  if (width > WIDEST) throw new BeyondTex("it is too wide for TeX");
  if (nodes.length === 0) return "";
  const writer = new FormulaWriter();
  const tag = isTagged ? writer.text(first.tag) : number && `(${escapedForTex(number)})`;
  if (layout === "inline" || room === "line") return `$${writer.lines(nodes) || " "}$${tag ? ` ${tag}` : ""}`;

  const [only] = nodes;
  const hasNumberedLines = nodes.length === 1 && only?.type === "array" && only.tags?.some(Array.isArray);
  if (hasNumberedLines && !tag) return `\n${writer.array(only, "whole")}\n`;
  const body = writer.lines(nodes);
  const fitted = width > FITS_A_LINE ? `\\nbfit{$\\displaystyle ${body}$}` : body;
  return `\n${enclosed("equation*", `{}${fitted}${tag ? `\\tag*{${tag}}` : ""}`)}\n`;
}

/** LaTeX is in one of two modes, and each of the two methods writes any node for its own. */
class FormulaWriter {
  #depth = 0;
  #copied = 0;
  #lines = 0;

  /** A whole formula, in which `\\` starts a new line. */
  lines(nodes: readonly Parsed[]): string {
    const lines: Parsed[][] = [[]];
    for (const node of nodes) {
      if (node.type === "cr") lines.push([]);
      else lines.at(-1)?.push(node);
    }
    const written = lines.filter((line) => line.length > 0).map((line) => this.maths(line));
    return written.length > 1 ? enclosed("gathered", this.#rows(written)) : written.join("");
  }

  maths(part: Parsed | readonly Parsed[]): string {
    return this.#each(part, (node) => this.#inMaths(node));
  }

  text(part: Parsed | readonly Parsed[]): string {
    return this.#each(part, (node) => this.#inText(node));
  }

  #each(part: Parsed | readonly Parsed[], write: (node: Parsed) => string): string {
    if (++this.#depth > DEEPEST) throw new BeyondTex("it is nested too deeply for TeX");
    const latex = abutted([part].flat().map(write));
    this.#depth--;
    return latex;
  }

  /** The argument of a command that TeX sets several times. */
  #copies(write: () => string): string {
    if (++this.#copied > DEEPEST_COPIED) throw new BeyondTex("it is nested too deeply for TeX");
    const latex = write();
    this.#copied--;
    return `{${latex}}`;
  }

  #argument(node: Parsed): string {
    return `{${this.maths(node.type === "ordgroup" ? node.body : node)}}`;
  }

  /** TeX would strip a lone pair of braces, and with it what hides a `]` or a `&`. */
  #option(node: Parsed): string {
    return `[${this.#copies(() => this.maths(node))}{}]`;
  }

  #inText(node: Parsed): string {
    if (node.mode !== "text") return `$${this.#inMaths(node) || " "}$`;
    switch (node.type) {
      case "spacing":
        return /break/.test(node.text) && !/space/.test(node.text) ? "" : "\\ ";
      case "mathord":
      case "textord":
      case "atom":
        return textSymbol(node.text);
      case "accent": {
        // LaTeX's accents for text take one letter.
        const base = this.text(node.base);
        const letter = /^\{?([a-z]|\\[ij](?=\{))(?:\{\})?\}?$/i.exec(base)?.[1];
        return letter ? `${node.label}{${letter}}` : base;
      }
      case "ordgroup":
      case "hbox":
        return `{${this.text(node.body)}}`;
      case "text":
        return `${node.font === "\\text" ? "" : (node.font ?? "")}{${this.text(node.body)}}`;
      case "color":
        return `{${colour("\\color", node.color)}${this.text(node.body)}}`;
      case "sizing":
        return `{\\${SIZES[node.size - 1]} ${this.text(node.body)}}`;
      case "styling":
        return node.body.every(({ mode }) => mode === "text") ? this.text(node.body) : `$${this.maths(node.body)} $`;
      case "htmlmathml": {
        const name = this.text(node.mathml);
        return name === "LaTeX" || name === "TeX" ? `\\${name}{}` : name;
      }
      case "font":
        return this.text(node.body);
      default:
        return `$${this.#inMaths(node) || " "}$`;
    }
  }

  #inMaths(node: Parsed): string {
    switch (node.type) {
      case "mathord":
      case "textord":
      case "atom":
      case "accent-token":
      case "op-token":
        return node.mode === "text" ? `\\text{${textSymbol(node.text)}}` : mathsSymbol(node.text);
      case "spacing":
        return /break/.test(node.text) && !/space/.test(node.text) ? "" : "\\ ";
      case "kern": {
        const { number, unit } = node.dimension;
        return SPACES.get(`${number}${unit}`) ?? `\\mkern${(18 * ems(node.dimension)).toFixed(1)}mu `;
      }
      case "cr":
        return "\\quad";
      case "internal":
        return "";
      case "ordgroup":
      case "href":
      case "html":
        return `{${this.maths(node.body)}}`;
      case "vcenter":
      case "raisebox":
        return this.#argument(node.body);
      case "htmlmathml":
        return this.maths(node.mathml);
      case "mathchoice":
        return this.maths(node.text);
      case "text":
      case "hbox":
        return `\\text${this.#copies(() => this.#inText({ ...node, mode: "text" }))}`;
      case "verb":
        return `\\text{\\texttt{${typed(node.body)}}}`;
      case "sizing":
        return `\\text${this.#copies(() => `\\${SIZES[node.size - 1]}$${this.maths(node.body)} $`)}`;
      case "styling":
        return `{\\${node.style}style ${this.maths(node.body)}}`;
      case "color":
        return `{${colour("\\color", node.color)}${this.maths(node.body)}}`;
      case "font":
        return this.#font(node);
      case "pmb":
        return `\\boldsymbol${this.#copies(() => this.maths(node.body))}`;
      case "mclass":
        return `\\math${node.mclass.slice(1)}{${this.maths(node.body)}}`;
      case "supsub":
        return this.#scripts(node);
      case "op": {
        const name = node.body ? `\\mathop{${this.maths(node.body)}{}}` : mathsSymbol(node.name ?? "");
        const limits = node.limits ? "\\limits" : "\\nolimits";
        return node.alwaysHandleSupSub ? `\\mathop{${name}}${limits}` : name;
      }
      case "operatorname":
        return `\\operatorname${node.alwaysHandleSupSub ? "*" : ""}{${this.maths(node.body)}}`;
      case "accent":
      case "accentUnder":
      case "horizBrace":
        return this.#accent(node);
      case "overline":
      case "underline":
        return `\\${node.type}${this.#argument(node.body)}`;
      case "phantom":
      case "vphantom":
        return `{\\${node.type}${this.#copies(() => this.maths(node.body))}}`;
      case "smash": {
        const side = node.smashHeight === node.smashDepth ? "" : `[${node.smashHeight ? "t" : "b"}]`;
        return `{\\smash${side}${this.#copies(() => this.maths(node.body))}}`;
      }
      case "lap":
        return `{\\math${node.alignment}${this.#copies(() => this.maths(node.body))}}`;
      case "enclose": {
        const content = this.#copies(() => `$${this.maths(node.body)} $`);
        if (/cancel|sout/.test(node.label)) return `\\text{\\nbstruck${content}}`;
        return `\\text{${colour("\\colorbox", node.backgroundColor ?? "") || "\\fbox"}${content}}`;
      }
      case "xArrow": {
        const below = node.below ? this.#option(node.below) : "";
        if (!/^\\x/.test(node.label)) throw new BeyondTex("LaTeX has no diagrams here");
        return mathsSymbol(node.label) + below + this.#copies(() => this.maths(node.body));
      }
      case "sqrt":
        return node.index
          ? `\\sqrt${this.#option(node.index)}${this.#copies(() => this.maths(node.body))}`
          : `\\sqrt${this.#argument(node.body)}`;
      case "genfrac": {
        const parts = this.#argument(node.numer) + this.#argument(node.denom);
        const { hasBarLine, leftDelim, rightDelim } = node;
        if (hasBarLine && !leftDelim && !rightDelim) return `\\frac${parts}`;
        return `\\genfrac{${delimiter(leftDelim)}}{${delimiter(rightDelim)}}{${hasBarLine ? "" : "0pt"}}{}${parts}`;
      }
      case "leftright": {
        const inner = this.#each(node.body, (each) =>
          each.type === "middle" ? `\\middle${delimiter(each.delim)}` : this.#inMaths(each),
        );
        return abutted([`\\left${delimiter(node.left)}`, inner, `\\right${delimiter(node.right)}`]);
      }
      case "middle":
        return `\\big${delimiter(node.delim)}`;
      case "delimsizing":
        return `\\math${node.mclass.slice(1)}{\\${words("big Big bigg Bigg")[node.size - 1]}${delimiter(node.delim)}}`;
      case "rule":
        return `\\text{\\rule{${ems(node.width).toFixed(2)}em}{${ems(node.height).toFixed(2)}em}}`;
      case "array":
        return this.array(node, "part");
      default:
        throw new BeyondTex("LaTeX has nothing like it");
    }
  }

  #accent(node: Parsed & { label: string; base: Parsed }): string {
    const isForText = !/^\\[a-z]{2}/i.test(node.label) || node.label === "\\textcircled";
    if (isForText) return `\\text${this.#copies(() => this.#inText({ ...node, mode: "text" }))}`;
    const command = mathsSymbol(node.label);
    const argument = this.#copies(() => this.#argument(node.base).slice(1, -1));
    const isStacked = [...ACCENT_CODES.keys()].some((accent) => argument.includes(`${accent}{`));
    const code = isStacked ? ACCENT_CODES.get(command) : undefined;
    return (code ? `\\mathaccent"${code} ` : command) + argument;
  }

  #font({ font, body }: ParsedAs<"font">): string {
    if (font === "boldsymbol") return `\\boldsymbol${this.#copies(() => this.#argument(body).slice(1, -1))}`;
    const argument = this.#argument(body);
    // These fonts have only capitals, and other signs in the place of the rest.
    const lacksSome = /^math(bb|cal|scr)$/.test(font) && /[a-z\d]/.test(argument.replace(/\\[a-z]+|[_^].*/gi, ""));
    if (lacksSome) return (font === "mathbb" ? "\\mathbf" : "\\mathit") + argument;
    return mathsSymbol(`\\${font}`) + argument;
  }

  #scripts({ base, sub, sup }: ParsedAs<"supsub">): string {
    const latex = base ? this.maths(base) : "";
    const isOperator = base && /^(op|operatorname|horizBrace|leftright|delimsizing)$/.test(base.type);
    // TeX sees through the braces around an accented letter, and would find its scripts doubled.
    const nucleus =
      isOperator || /^(\\[a-z]+|[^\\])$/i.test(latex) ? latex : `{${latex}${/[_^]/.test(latex) ? "{}" : ""}}`;
    return nucleus + (sub ? `_${this.#argument(sub)}` : "") + (sup ? `^${this.#argument(sup)}` : "");
  }

  /** Only an array that is the `whole` display can have its lines numbered at the margin. */
  array(node: ParsedAs<"array">, place: "whole" | "part"): string {
    const { body, colSeparationType: kind, hLinesBeforeRow, tags = [] } = node;
    const isOfLines = kind === "align" || kind === "alignat" || kind === "gather";
    const rows = body.map((cells, i) => {
      const written = cells.map((cell) => this.#cell(cell, isOfLines ? "display" : "text"));
      const tag = tags[i];
      const number = Array.isArray(tag) ? `${place === "whole" ? "\\tag*" : "\\qquad\\text"}{${this.text(tag)}}` : "";
      return written.join(kind === "gather" ? " " : " & ") + number;
    });
    if (kind === "gather") return enclosed(place === "whole" ? "gather*" : "gathered", this.#rows(rows));
    if (isOfLines) return enclosed(place === "whole" ? "align*" : "aligned", this.#rows(rows));
    if (kind === "small") return enclosed("smallmatrix", this.#rows(rows));

    const given = (node.cols ?? []).map(({ align, separator }) => align ?? (separator ? "|" : "")).join("");
    const lacking = Math.max(1, ...body.map((cells) => cells.length)) - given.replaceAll("|", "").length;
    const edge = node.hskipBeforeAndAfter ? "" : "@{}";
    const columns = edge + given + "c".repeat(Math.max(lacking, 0)) + edge;
    const rule = (i: number): string => (hLinesBeforeRow[i]?.length ? "\\hline" : "");
    const ruled = this.#rows(rows, rule) + (rule(rows.length) && "\\\\\\hline");
    return enclosed("array", `{${columns}}${ruled}`);
  }

  /** Without the style and the braces that KaTeX gives every cell, and the environment gives it anyway. */
  #cell(cell: Parsed, usual: string): string {
    const [content] = cell.type === "styling" && cell.style === usual ? cell.body : [];
    return this.maths(content?.type === "ordgroup" ? content.body : cell);
  }

  #rows(rows: readonly string[], before: (row: number) => string = () => ""): string {
    this.#lines += rows.length;
    if (this.#lines > MOST_LINES) throw new BeyondTex("it has too many lines for TeX");
    // The braces keep a bracket or a star at the start of a line from being taken as an option.
    return rows.map((row, i) => `${before(i)}{}${row}`).join(" \\\\\n");
  }
}
