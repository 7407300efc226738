import type { Maths } from "../nodes.ts";
import { commonTex } from "../typesetter.ts";
import { foreignWord } from "./vocabulary.ts";

const DEFINITION =
  /\\(?:(?:(?:re)?new|provide)command\*?|(DeclareMathOperator\*?)|g?def)\s*(?:\{\s*)?\\([a-zA-Z]+)\s*(?:\}\s*)?(?:\[(\d)\]\s*|((?:#\d)+))?\{/g;
const WHOLE_LINES = /^\\begin\{(equation|align|alignat|gather)\*\}/;

/** Spells the formulae of one notebook for LaTeX, which is stricter than the typesetters of the web. */
export class Formulae {
  /** The notebook's macros get names of their own, so that none can stand for one of LaTeX's. */
  readonly #macros = new Set<string>();
  readonly #trust: boolean;

  constructor(trust: boolean) {
    this.#trust = trust;
  }

  /** `room` is `line` where LaTeX allows no display, as in a table. Gives the word at fault if the formula is refused. */
  spell({ tex, layout, number }: Maths, room: "line" | "page"): { latex: string } | { foreign: string } {
    const plain = commonTex(tex)
      .replace(/\\.|%.*/g, (match) => (match.startsWith("%") ? "" : match))
      .replace(/\\require\{\w*\}/g, "")
      .replace(/\s+/g, " ");
    const { definitions, rest } = definitionsIn(plain);
    const macros = new Set([...this.#macros, ...definitions.map(({ name }) => name)]);
    const foreign = this.#trust
      ? undefined
      : foreignWord([rest, ...definitions.map(({ body }) => body)].join(" "), macros);
    if (foreign !== undefined) return { foreign };
    for (const { name } of definitions) this.#macros.add(name);
    // In a notebook a definition holds for all later formulae; in LaTeX it would end with its own.
    const global = definitions.map(
      ({ name, parameters, body }) => `\\gdef\\nbmacro${name}${parameters}{${this.#own(body)}}`,
    );
    const body = this.#own(rest).trim();
    const formula = body === "" ? "" : layout === "inline" || room === "line" ? inline(body) : display(body, number);
    return { latex: global.join("") + formula };
  }

  #own(tex: string): string {
    return tex
      .replace(/\\([a-zA-Z]+|.)/g, (whole, name: string) => (this.#macros.has(name) ? `\\nbmacro${name}` : whole))
      .replace(/\\(text)?color\s?\{#?([\da-f]{6})\}/gi, "\\$1color[HTML]{$2}")
      .replace(/[^\0-\x7f]+/g, "{\\text{$&}}");
  }
}

function inline(tex: string): string {
  const inner = tex
    .replace(/\\(begin|end)\{(align|alignat|gather)\*\}/g, (_, end: string, name: string) => {
      return `\\${end}{${name === "alignat" ? "alignedat" : `${name}ed`}}`;
    })
    .replace(/\\(begin|end)\{equation\*\}|\\tag\*?\{[^{}]*\}/g, "");
  // A line may end only inside an environment.
  const whole = inner.includes("\\\\") ? `\\begin{gathered}{}${inner}\\end{gathered}` : inner;
  return `$${whole.replaceAll("{split}", "{aligned}")} $`;
}

function display(tex: string, number: number | undefined): string {
  const tag = number === undefined || tex.includes("\\tag") ? "" : `\\tag{${number}}`;
  const last = tex.lastIndexOf("\\end{");
  if (WHOLE_LINES.test(tex) && tex.endsWith("*}")) return `\n${tex.slice(0, last)}${tag}${tex.slice(last)}\n`;
  const name = tex.includes("\\\\") && !tex.includes("\\begin") ? "gather*" : "equation*";
  const inner = /\\begin\{(equation|align|alignat|gather)\*/.test(tex) ? inline(tex).slice(1, -1) : tex;
  return `\n\\begin{${name}}${inner} ${tag}\\end{${name}}\n`;
}

interface Definition {
  readonly name: string;
  readonly parameters: string;
  readonly body: string;
}

function definitionsIn(tex: string): { definitions: Definition[]; rest: string } {
  const definitions: Definition[] = [];
  let [rest, at] = ["", 0];
  for (const match of tex.matchAll(DEFINITION)) {
    if (match.index < at) continue;
    const [opening, operator, name = "", count = "0", listed] = match;
    const start = match.index + opening.length;
    let end = start;
    for (let depth = 1; end < tex.length; end += tex[end] === "\\" ? 2 : 1) {
      if ((depth += tex[end] === "{" ? 1 : tex[end] === "}" ? -1 : 0) === 0) break;
    }
    const body = tex.slice(start, end);
    definitions.push({
      name,
      parameters: listed ?? "#1#2#3#4#5#6#7#8#9".slice(0, 2 * Number(count)),
      body: operator ? `\\operatorname${operator.endsWith("*") ? "*" : ""}{${body}}` : body,
    });
    // The space keeps the words on either side from joining into another.
    rest += `${tex.slice(at, match.index)} `;
    at = end + 1;
  }
  return { definitions, rest: rest + tex.slice(at) };
}
