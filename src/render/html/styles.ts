import type { ChildNode, Container, Declaration, Root, Rule } from "postcss";
import type parse from "postcss/lib/parse";
import { installed } from "../../system/packages.ts";

const LONGEST = 500_000;

/** Whether CSS could name something to fetch. An escape could spell anything, so it counts. */
export function mayFetch(css: string): boolean {
  return /url\((?!["']?(#|data:image\/))|(image|image-set|src|expression)\(|\\|@import/i.test(css);
}

export function harmlessDeclarations(style: string): string {
  if (!mayFetch(style)) return style;
  return style
    .split(";")
    .filter((declaration) => !mayFetch(declaration))
    .join(";");
}

/** A notebook's style sheet, made to fetch nothing and to reach only what is inside the element that `scope` selects. */
export function confinedSheet(css: string, scope: string, idPrefix: string): string {
  const rules = ({ nodes = [] }: Container): string =>
    nodes.map((node) => (node.type === "rule" ? rule(node) : mediaRules(node))).join("");
  const mediaRules = (node: ChildNode): string => {
    const isMedia = node.type === "atrule" && node.name === "media" && /^[\w\s(),:.-]*$/.test(node.params);
    return isMedia ? `@media ${node.params}{${rules(node)}}` : "";
  };
  const rule = ({ selector, selectors, nodes }: Rule): string => {
    if (!staysInParentheses(selector)) return "";
    const kept = nodes.filter((node) => node.type === "decl").filter(isHarmless);
    const block = (some: Declaration[]): string =>
      `{${some.map(({ prop, value, important }) => `${prop}:${value}${important ? "!important" : ""}`).join(";")}}`;
    // Of what is meant for the whole page, only variables are taken.
    const isForPage = selectors.some((each) => /^(:root|html|body)$/.test(each));
    const variables = isForPage ? scope + block(kept.filter(({ prop }) => prop.startsWith("--"))) : "";
    return `${variables}${scope} :is(${selector.replaceAll("#", `#${idPrefix}`)})${block(kept)}`;
  };
  if (css.length > LONGEST) return "";
  try {
    // Without `prev: false`, PostCSS would read the file that a source map comment names.
    const sheet = (installed("postcss/lib/parse") as typeof parse)(css, { map: { prev: false } });
    return rules(sheet as Root).replaceAll("<", "\\3c ");
  } catch {
    return "";
  }
}

function isHarmless({ prop, value }: Declaration): boolean {
  const unescaped = prop === "content" && /^(["'])[^"'()]*\1$/.test(value) ? value.replace(/\\[\da-f]/gi, "") : value;
  return /^[\w-]+$/.test(prop) && !mayFetch(unescaped) && !/[{}]/.test(value);
}

function staysInParentheses(selector: string): boolean {
  const bare = selector.replace(/"[\w -]*"|'[\w -]*'/g, "");
  let depth = 0;
  for (const [bracket] of bare.matchAll(/[()]/g)) {
    depth += bracket === "(" ? 1 : -1;
    if (depth < 0) return false;
  }
  return depth === 0 && !/[\\{}"';/&]|\[[^[\]]*[()]/.test(bare);
}
