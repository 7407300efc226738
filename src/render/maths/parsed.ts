// The parts of KaTeX's parse tree that nbpair reads. KaTeX does not promise its shape, so its version is pinned, and a
// test compiles every command that it has.

export interface Length {
  readonly number: number;
  readonly unit: string;
}

export type Parsed = { readonly mode: "math" | "text" } & Readonly<
  | { type: "mathord" | "textord" | "spacing" | "accent-token" | "op-token"; text: string }
  | { type: "atom"; text: string; family: string }
  | { type: "ordgroup" | "hbox" | "phantom" | "pmb" | "href" | "html"; body: Parsed[] }
  | { type: "overline" | "underline" | "vphantom" | "vcenter" | "raisebox"; body: Parsed }
  | { type: "smash"; body: Parsed; smashHeight: boolean; smashDepth: boolean }
  | { type: "lap"; body: Parsed; alignment: string }
  | { type: "font"; body: Parsed; font: string }
  | { type: "text"; body: Parsed[]; font?: string }
  | { type: "color"; body: Parsed[]; color: string }
  | { type: "styling"; body: Parsed[]; style: string }
  | { type: "sizing"; body: Parsed[]; size: number }
  | { type: "mclass"; body: Parsed[]; mclass: string }
  | { type: "supsub"; base: Parsed | null; sub?: Parsed; sup?: Parsed }
  | { type: "op"; name?: string; body?: Parsed[]; limits: boolean; alwaysHandleSupSub?: boolean }
  | { type: "operatorname"; body: Parsed[]; limits: boolean; alwaysHandleSupSub: boolean }
  | { type: "accent" | "accentUnder" | "horizBrace"; label: string; base: Parsed }
  | { type: "enclose"; label: string; body: Parsed; backgroundColor?: string }
  | { type: "xArrow"; label: string; body: Parsed; below: Parsed | null }
  | { type: "sqrt"; body: Parsed; index: Parsed | null }
  | { type: "genfrac"; numer: Parsed; denom: Parsed; hasBarLine: boolean; leftDelim?: string; rightDelim?: string }
  | { type: "leftright"; body: Parsed[]; left: string; right: string }
  | { type: "middle"; delim: string }
  | { type: "delimsizing"; delim: string; size: number; mclass: string }
  | { type: "kern"; dimension: Length }
  | { type: "rule"; width: Length; height: Length }
  | { type: "verb"; body: string }
  | { type: "cr" | "internal" }
  | { type: "tag"; body: Parsed[]; tag: Parsed[] }
  | { type: "htmlmathml"; mathml: Parsed[] }
  | { type: "mathchoice"; text: Parsed[] }
  | {
      type: "array";
      body: Parsed[][];
      cols?: { align?: string; separator?: string }[];
      colSeparationType?: string;
      hskipBeforeAndAfter?: boolean;
      hLinesBeforeRow: boolean[][];
      tags?: (boolean | Parsed[])[];
    }
>;

export type ParsedAs<Type extends Parsed["type"]> = Extract<Parsed, { type: Type }>;
