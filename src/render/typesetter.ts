import type Katex from "katex";
import { installed } from "../system/packages.ts";
import type { Maths } from "./nodes.ts";

export function katex(): typeof Katex {
  return installed("katex/dist/katex.min.js") as typeof Katex;
}

const LONGEST = 20_000;

/** What MathJax, and so Jupyter, accepts and KaTeX spells otherwise. */
const MATHJAX_MACROS = { "\\mbox": "\\text{#1}", "\\require": "\\@firstoftwo{}{#1}" };
const ENVIRONMENTS = /\\(begin|end)\{(eqnarray|multline|flalign|displaymath|equation|align|alignat|gather)\*?\}/g;
const NEAREST: Readonly<Record<string, string>> = {
  eqnarray: "align",
  flalign: "align",
  multline: "gather",
  displaymath: "equation",
};

/** Gives environments names that both KaTeX and LaTeX know, and leaves numbering to labels, as Jupyter does. */
export function commonTex(tex: string): string {
  return tex
    .replace(ENVIRONMENTS, (_, end: string, name: string) => `\\${end}{${NEAREST[name] ?? name}*}`)
    .replace(/\\label\{[^{}]*\}/g, "");
}

/** Typesets the formulae of one notebook. A macro that one of them defines holds for those that follow. */
export class Typesetter {
  readonly #macros = { ...MATHJAX_MACROS };

  typeset(tex: string, layout: Maths["layout"]): { html: string } | { error: string } {
    if (tex.length > LONGEST) return { error: "it is too long" };
    // MathJax lets \newcommand redefine a command, and notebooks rely on it for names such as \R.
    const lenient = commonTex(tex)
      .replace(/\\(?:re)?newcommand\*?\s*(\{\s*\\[a-zA-Z]+\s*\}|\\[a-zA-Z]+)/g, "\\providecommand$1{}\\renewcommand$1")
      .replace(/\\DeclareMathOperator(\*?)\s*\{(\\[a-zA-Z]+)\}\s*(\{[^{}]*\})/g, "\\gdef$2{\\operatorname$1$3}");
    const options = { macros: this.#macros, globalGroup: true, strict: false, maxSize: 100 };
    try {
      return {
        html: quietly(() => katex().renderToString(lenient, { ...options, displayMode: layout === "display" })),
      };
    } catch (error) {
      return { error: error instanceof katex().ParseError ? error.rawMessage : "it is nested too deeply" };
    }
  }
}

/** KaTeX prints to the console for a character that its fonts lack, and for `\message` and `\show`. */
export function quietly<T>(action: () => T): T {
  const { log, warn, error } = console;
  console.log = console.warn = console.error = () => undefined;
  try {
    return action();
  } finally {
    Object.assign(console, { log, warn, error });
  }
}
