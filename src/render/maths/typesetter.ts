import type Katex from "katex";
import type { KatexOptions } from "katex";
import { installed } from "../../system/packages.ts";
import type { Maths, Target } from "../nodes.ts";
import { MATHJAX_MACROS } from "./mathjax-macros.ts";
import { type Formula, MathJaxDialect } from "./mathjax.ts";
import type { Parsed } from "./parsed.ts";

type Library = typeof Katex & { __parse(tex: string, options: KatexOptions): Parsed[] };

function katex(): Library {
  // It adds \ce to the library.
  installed("katex/contrib/mhchem");
  return installed("katex") as Library;
}

const LONGEST = 50_000;
const OPTIONS = { globalGroup: true, strict: false, maxSize: 100, maxExpand: 5000 };

/** With both, a command was not known, and is shown by its name. */
export interface Attempt {
  readonly result?: Maths["typeset"];
  readonly error?: string;
}

/** Typesets the formulae of one notebook. A macro that one of them defines holds for those that follow. */
export class Typesetter {
  readonly #target: Target;
  readonly #macros: Record<string, string>;
  readonly #dialect = new MathJaxDialect((tex) => this.#parses(tex));

  constructor(target: Target, macros: Readonly<Record<string, string>> = {}) {
    this.#target = target;
    this.#macros = { ...MATHJAX_MACROS, ...macros };
  }

  /** One that has the macros as they are now, whatever is defined later. */
  copy(): Typesetter {
    return new Typesetter(this.#target, this.#macros);
  }

  respelled(...formula: Parameters<MathJaxDialect["respelled"]>): Formula {
    return formula[0].length > LONGEST ? { tex: formula[0] } : this.#dialect.respelled(...formula);
  }

  /** Whether a formula, as its author wrote it, would be typeset whole. */
  accepts(source: string): boolean {
    const { tex } = this.respelled(source, "display", () => "1");
    return tex.length <= LONGEST && this.#parses(tex.replace(REFERENCE, ""));
  }

  /** `tex` has been respelled. */
  typeset(tex: string, layout: Maths["layout"]): Attempt {
    if (tex.length > LONGEST) return { error: "it is too long" };
    const whole = this.#attempt(tex, { displayMode: layout === "display" });
    if (!whole.error?.startsWith("Undefined control sequence")) return whole;
    return { ...this.#attempt(tex, { displayMode: layout === "display", throwOnError: false }), error: whole.error };
  }

  #attempt(tex: string, more: KatexOptions): Attempt {
    const options = { ...OPTIONS, ...more, macros: this.#macros };
    try {
      if (this.#target === "latex") return { result: { tree: quietly(() => katex().__parse(tex, options)) } };
      const html = quietly(() => katex().renderToString(tex, options));
      return html.startsWith('<span class="katex-error"') ? {} : { result: { html } };
    } catch (error) {
      return { error: error instanceof katex().ParseError ? error.rawMessage : "it is nested too deeply" };
    }
  }

  #parses(tex: string): boolean {
    try {
      quietly(() => katex().__parse(tex, { ...OPTIONS, displayMode: true, macros: { ...this.#macros } }));
      return true;
    } catch {
      return false;
    }
  }
}

/** `\ref` and `\eqref` in a respelled formula. They must be replaced before it is typeset. */
export const REFERENCE = /\\(eq)?ref\{([^{}#]*)\}/g;

/** KaTeX prints to the console for a character that its fonts lack, and for `\message` and `\show`. */
function quietly<T>(action: () => T): T {
  const { log, warn, error } = console;
  console.log = console.warn = console.error = () => undefined;
  try {
    return action();
  } finally {
    Object.assign(console, { log, warn, error });
  }
}
