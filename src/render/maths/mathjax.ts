// Jupyter typesets with MathJax, which forgives much that KaTeX refuses. This respells a formula for KaTeX.
import type { Maths } from "../nodes.ts";
import { byName, words } from "../words.ts";
import { abutted, columnsIn, Cursor, enclosed, type Group, readTex, spelled, split, type Tex } from "./tex.ts";

/** Gives the number of a line that has labels. `tag` is the number that its author chose. */
export type Numbering = (labels: readonly string[], tag: string | undefined) => string;

export interface Formula {
  readonly tex: string;
  /** Of the formula as a whole, unless `tex` shows it. */
  readonly number?: string | undefined;
}

/** Environments whose lines can have numbers, each with its form for inside a formula. */
const OF_LINES = byName({
  "align flalign eqnarray": { whole: "align*", part: "aligned" },
  "alignat xalignat xxalignat": { whole: "alignat*", part: "alignedat" },
  "gather multline": { whole: "gather*", part: "gathered" },
});
const RENAMED = byName({
  split: "aligned",
  "multlined lgathered rgathered": "gathered",
  tabular: "array",
  "cases numcases subnumcases": "cases",
  dcases: "dcases",
  rcases: "rcases",
  ...Object.fromEntries([..."pbBvV"].map((bracket) => [`${bracket}smallmatrix`, `${bracket}matrix`])),
});
const ONE_LINE = /^(equation|displaymath|math)$/;

const TAKES_WORDS = byName({
  "text mbox": "text",
  "fbox framebox": "fbox",
  ...Object.fromEntries(words("hbox emph textrm textbf textit textsf texttt textup textnormal").map((it) => [it, it])),
});
const TAKES_DELIMITER = /^(left|right|middle|[bB]igg?[lrm]?)$/;
const TAKES_COLOUR = /^(color|textcolor|colorbox)$/;

/** For the formulae of one notebook, in their order. */
export class MathJaxDialect {
  readonly #parses: (tex: string) => boolean;
  readonly #colours = new Map<string, string>();
  /** Those that the notebook has defined. */
  readonly #environments = new Set<string>();
  #numbering: Numbering = () => "";
  /** What the line that is being read has. */
  #line = { labels: [] as string[], tags: [] as string[] };

  /** `parses` says whether KaTeX takes a formula, with the macros defined so far. */
  constructor(parses: (tex: string) => boolean) {
    this.#parses = parses;
  }

  /** `label` is one that stands outside the formula. */
  respelled(source: string, layout: Maths["layout"], numbering: Numbering, label?: string): Formula {
    this.#numbering = numbering;
    const { tex, tag, number } = this.#numbered(() => this.#maths(readTex(source), layout), label);
    if (layout === "display") return tag === undefined ? { tex, number } : { tex: `${tex}\\tag{${tag}}` };
    return { tex: (tag ?? number) ? `${tex}\\qquad\\text{(${tag ?? number})}` : tex };
  }

  #numbered(write: () => string, label?: string): Formula & { tag: string | undefined } {
    const outer = this.#line;
    const { labels, tags } = (this.#line = { labels: label ? [label] : [], tags: [] as string[] });
    const tex = write();
    this.#line = outer;
    const tag = tags.length > 0 ? tags.join(", ") : undefined;
    return { tex, tag, number: labels.length > 0 ? this.#numbering(labels, tag) : undefined };
  }

  /** Only the outermost level of a display is `display`. */
  #maths(items: readonly Tex[], layout: Maths["layout"] = "inline"): string {
    const rest = new Cursor(withoutComments(items));
    const pieces: string[] = [];
    for (let item = rest.next(); item !== undefined; item = rest.next()) {
      if (typeof item !== "string") pieces.push(this.#group(item, layout));
      else if (item === "_" || item === "^") pieces.push(this.#scripted(item, rest));
      else if (item === "\\limits" && /^\\(und|ov)erbrace$/.test(pieces.at(-2) ?? "")) continue;
      else pieces.push(item.startsWith("\\") ? this.#command(item.slice(1), rest) : item);
    }
    return abutted(pieces);
  }

  #group({ environment, items }: Group, layout: Maths["layout"]): string {
    if (environment === undefined) return `{${this.#maths(items)}}`;
    const name = environment.replace("*", "");
    if (this.#environments.has(name)) return abutted([`\\${name}@begin`, this.#maths(items), `\\${name}@end`]);
    if (ONE_LINE.test(name)) return this.#maths(items, layout);
    const forms = OF_LINES.get(name);
    const part = forms?.part ?? RENAMED.get(name) ?? environment;
    const rest = new Cursor(items);
    if (/^\s*\[[tcb]\]/.test(spelled(items.slice(0, 4)))) rest.optional();
    let head = "";
    if (part === "array") head = `{${columnsIn(rest.argument()) || "c"}}`;
    else if (part === "alignedat") head = `{${spelled(rest.argument())}}`;
    if (!forms) return enclosed(part, head + this.#maths(rest.until()));

    const lines = split(withoutComments(rest.until()), "\\\\").map((line) => {
      // The middle column of an eqnarray holds only the sign.
      const second = name === "eqnarray" ? line.indexOf("&", line.indexOf("&") + 1) : -1;
      const write = (): string => this.#maths(line.filter((_, i) => i !== second));
      if (layout === "inline") return write();
      const { tex, tag, number } = this.#numbered(write);
      return (tag ?? number) ? `${tex}\\tag{${tag ?? number}}` : tex;
    });
    return enclosed(layout === "inline" ? part : forms.whole, head + lines.join("\\\\"));
  }

  /** MathJax takes `\sum_\limits{i}` for `\sum\limits_{i}`, and the slip is common. */
  #scripted(sign: string, rest: Cursor): string {
    const limits = rest.takes("\\limits") ? "\\limits" : "";
    return limits + sign + this.#braced("x_", rest);
  }

  /** Braces for a subscript such as `\max` or `\hat{x}`, if KaTeX takes it only in them after `before`. */
  #braced(before: string, rest: Cursor): string {
    const next = rest.peek();
    if (typeof next !== "string" || !/^\\([a-z]+|[,:;!])$/i.test(next)) return "";
    if (this.#parses(`${before}${next}{a}{a}`) && !TAKES_WORDS.has(next.slice(1))) return "";
    rest.argument();
    return `{${this.#maths(this.#withArguments(next, rest))}}`;
  }

  #withArguments(command: string, rest: Cursor): Tex[] {
    if (command === "\\left") return [command, ...rest.until("\\right"), "\\right", ...rest.argument()];
    const star = rest.takes("*") ? ["*"] : [];
    const count = [0, 1, 2, 3].find((n) => this.#parses(`{${command}${"{a}".repeat(n)}}`));
    const length = TAKES_WORDS.has(command.slice(1)) ? 1 : (count ?? 0);
    const option = length > 0 ? rest.optional() : undefined;
    const args = Array.from({ length }, () => ({ items: rest.argument() }));
    return [command, ...star, ...(option ? ["[", ...option, "]"] : []), ...args];
  }

  #command(name: string, rest: Cursor): string {
    const plain = (): string => spelled(rest.argument()).trim();
    if (TAKES_WORDS.has(name)) return `\\${TAKES_WORDS.get(name)}{${this.#words(rest.argument())}}`;
    if (TAKES_DELIMITER.test(name)) return abutted([`\\${name}`, plain()]);
    if (TAKES_COLOUR.test(name)) return `\\${name}{${this.#colour(spelled(rest.optional() ?? []), plain())}}`;
    switch (name) {
      case "label":
        this.#line.labels.push(plain());
        return "";
      case "tag":
        rest.takes("*");
        this.#line.tags.push(this.#words(rest.argument()));
        return "";
      case "newcommand":
      case "renewcommand":
        rest.takes("*");
        return this.#definition(plain(), rest);
      case "newenvironment":
      case "renewenvironment": {
        const environment = plain();
        const begin = this.#definition(`\\${environment}@begin`, rest);
        const end = `\\gdef\\${environment}@end{${this.#maths(rest.argument())}}`;
        this.#environments.add(environment);
        return begin + end;
      }
      case "DeclareMathOperator": {
        const star = rest.takes("*") ? "*" : "";
        return `\\gdef${plain()}{\\operatorname${star}{${plain()}}}`;
      }
      case "DeclarePairedDelimiter":
        return `\\gdef${plain()}#1{\\left${plain()} #1\\right${plain()} }`;
      case "definecolor":
        this.#colours.set(plain(), this.#colour(plain(), plain()));
        return "";
      case "def":
      case "gdef":
      case "let":
        return `\\${name}${plain()}`;
      case "ce":
      case "pu":
      case "ref":
      case "eqref":
        return `\\${name}{${plain()}}`;
      case "sqrt": {
        const index = rest.optional();
        const root = index ? `\\sqrt[{${this.#maths(index)}}]` : "\\sqrt";
        return root + this.#braced(root, rest);
      }
      case "cfrac":
      case "cellcolor":
      case "rowcolor":
        rest.optional();
        return `\\${name}`;
      case "hspace":
        rest.takes("*");
        return `\\hspace{${lengthIn(rest)}}`;
      case "raise":
      case "lower": {
        const length = lengthIn(rest);
        const height = name === "raise" ? length : `-${length}`.replace("--", "");
        return `\\raisebox{${height}}{$${this.#maths(rest.argument())}$}`;
      }
      case "root":
        return `\\sqrt[{${this.#maths(rest.until("\\of"))}}]`;
      case "buildrel":
        return `\\stackrel{${this.#maths(rest.until("\\over"))}}`;
      case "bbox":
        return spelled(rest.optional() ?? []).includes("border") ? "\\boxed" : "";
      case "enclose": {
        const notation = plain();
        rest.optional();
        return notation.includes("strike") ? "\\cancel" : "\\boxed";
      }
      case "unicode":
        rest.optional();
        return `\\text{\\char${plain().replace(/^0?x(.*)/, (_, hex: string) => `"${hex.toUpperCase()}`)}\\relax}`;
      default:
        return `\\${name}`;
    }
  }

  /** In MathJax it replaces any command of that name, holds for the rest of the page, and may have a default. */
  #definition(name: string, rest: Cursor): string {
    const count = Number(spelled(rest.optional() ?? []));
    const fallback = rest.optional();
    const parameters = "#1#2#3#4#5#6#7#8#9".slice(0, 2 * count);
    const body = this.#maths(rest.argument());
    if (!fallback) return `\\gdef${name}${parameters}{${body}}`;
    const chooser = `\\gdef${name}{\\@ifnextchar[{${name}@given}{${name}@given[${spelled(fallback)}]}}`;
    return `${chooser}\\gdef${name}@given[#1]${parameters.slice(2)}{${body}}`;
  }

  /** The argument of `\text`, in which MathJax shows `_` and its like as they are. */
  #words(items: readonly Tex[]): string {
    const rest = new Cursor(items);
    const pieces: string[] = [];
    for (let item = rest.next(); item !== undefined; item = rest.next()) {
      if (typeof item !== "string") pieces.push(enclosed(item.environment, this.#words(item.items)));
      else if (item === "$" || item === "\\(") pieces.push(`$${this.#maths(rest.until(item === "$" ? "$" : "\\)"))}$`);
      else if (item === "^") pieces.push("\\textasciicircum{}");
      else if (item === "#" && /^\d$/.test(spelled([rest.peek() ?? ""]))) pieces.push(item);
      else if ("_&%#".includes(item)) pieces.push(`\\${item}`);
      else if (this.#isOnlyForMaths(item)) pieces.push(`$${this.#maths(this.#withArguments(item, rest))}$`);
      else pieces.push(item.startsWith("\\") ? this.#command(item.slice(1), rest) : item);
    }
    return abutted(pieces);
  }

  #isOnlyForMaths(word: string): boolean {
    return /^\\[a-z]+$/i.test(word) && !this.#parses(`\\text{${word}{a}{a}}`) && this.#parses(`${word}{a}{a}`);
  }

  /** A name or `#rrggbb`, from a colour in one of LaTeX's models or in CSS. */
  #colour(model: string, value: string): string {
    if (model === "HTML") return `#${value}`;
    const isCss = value.startsWith("rgb(");
    if (!isCss && !/^(rgb|RGB|gray)$/.test(model)) return this.#colours.get(value) ?? value.replace(/!.*|\s/gs, "");
    const scale = isCss || model === "RGB" ? 1 : 255;
    const [red = 0, green = red, blue = red] = (value.match(/[\d.]+/g) ?? []).map((part) => Number(part) * scale);
    return `#${Buffer.from([red, green, blue].map(Math.round)).toString("hex")}`;
  }
}

/** A length such as `2cm`, in braces or bare. */
function lengthIn(rest: Cursor): string {
  const isBraced = typeof rest.peek() !== "string";
  let length = spelled(rest.argument());
  while (!isBraced && /^[-+\d.]+[a-z]?$/.test(length) && rest.peek() !== undefined) length += spelled(rest.argument());
  return length;
}

export function withoutComments(items: readonly Tex[]): Tex[] {
  let isComment = false;
  return items.filter((item) => {
    if (item === "%") isComment = true;
    else if (typeof item === "string" && item.includes("\n")) isComment = false;
    return !isComment;
  });
}
