// What a run needs to know of a Markdown cell, found without drawing it.
import type { Token } from "markdown-it";
import { directiveOf } from "./directive-parts.ts";
import { blockTokens, inlineTokens } from "./syntax.ts";

const DEEPEST = 24;
const VERBATIM = /^(code|code-block|sourcecode|code-cell|math|raw|mermaid|eval-rst)$/;
const DEFINITIONS = { dialect: "jupyter" } as const;

interface Use {
  readonly name: string;
  /** A role's content, or a directive's argument. */
  readonly argument: string;
  /** Of a directive, from 0. */
  readonly line?: number;
}

/** The expressions that the cell gives to `{eval}`, in order. */
export function expressionsIn(source: string): string[] {
  if (!source.includes("{eval")) return [];
  const evaluated = usesIn(source).filter(({ name }) => name === "eval" || name === "eval:figure");
  return [...new Set(evaluated.map(({ argument }) => argument))];
}

/** The lines, from 0, at which a `{code-cell}` stands in the cell's prose. */
export function nestedCodeCells(source: string): number[] {
  return usesIn(source).flatMap(({ name, line }) => (name === "code-cell" ? (line ?? []) : []));
}

/** The roles and directives in Markdown, less those in examples of code. */
function usesIn(source: string, firstLine = 0, depth = 0): Use[] {
  const inside = ({ type, info, content, children, map }: Token): Use[] => {
    if (type === "role") return [{ name: info, argument: content.trim() }];
    if (type === "inline") return (children ?? []).flatMap(inside);
    const line = firstLine + (map?.[0] ?? 0);
    if (type === "div") return usesIn(content, line + 1, depth + 1);
    const directive = type === "fence" ? directiveOf(info, content) : undefined;
    if (!directive) return [];
    const { name, argument, body } = directive;
    if (VERBATIM.test(name)) return [{ name, argument, line }];
    const linesAboveBody = 1 + content.split("\n").length - body.split("\n").length;
    const inArgument = inlineTokens(argument, DEFINITIONS).flatMap(inside);
    return [{ name, argument, line }, ...inArgument, ...usesIn(body, line + linesAboveBody, depth + 1)];
  };
  return depth > DEEPEST ? [] : blockTokens(source, DEFINITIONS).flatMap(inside);
}
