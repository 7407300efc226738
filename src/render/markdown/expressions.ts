import type { Token } from "markdown-it";
import { directiveOf } from "./directive-parts.ts";
import { blockTokens, inlineTokens } from "./syntax.ts";

const DEEPEST = 24;
const VERBATIM = /^(code|code-block|sourcecode|code-cell|math|raw|mermaid|eval-rst)$/;

/** The expressions that a Markdown cell gives to `{eval}`, in order. Those in examples of code are not among them. */
export function expressionsIn(source: string): string[] {
  if (!source.includes("{eval")) return [];
  const env = { dialect: "jupyter" } as const;
  const among = (tokens: readonly Token[], depth: number): string[] =>
    tokens.flatMap(({ type, info, content, children }) => {
      if (type === "role") return info === "eval" ? [content.trim()] : [];
      if (type === "inline") return among(children ?? [], depth);
      const directive = type === "fence" && depth < DEEPEST ? directiveOf(info, content) : undefined;
      if (!directive || VERBATIM.test(directive.name)) return [];
      const { name, argument, body } = directive;
      const first = /^eval(:figure)?$/.test(name) ? [argument] : among(inlineTokens(argument, env), depth);
      return [...first, ...among(blockTokens(body, env), depth + 1)];
    });
  return [...new Set(among(blockTokens(source, env), 0))];
}
