import { type Colour, type Run, terminalLines } from "../ansi.ts";
import { highlightedLines, type Token } from "../highlight.ts";
import type { Code, Terminal } from "../nodes.ts";
import { escaped, tag } from "./escape.ts";

/** A long row of values with no spaces wraps after its commas, and not in the middle of a number. */
const withBreaks = (text: string): string =>
  text
    .split(/(\S{40,})/)
    .map((part, i) => (i % 2 === 0 ? escaped(part) : escaped(part).replaceAll(",", ",<wbr>")))
    .join("");

export function tokenHtml({ text, kind }: Token): string {
  return kind ? `<span class="nb-${kind}">${escaped(text)}</span>` : escaped(text);
}

export function codeHtml({ text, language, numberedFrom, emphasised }: Code): string {
  const lines = highlightedLines(text, language).map((tokens, i) => {
    const isUnbroken = /\S{40}/.test(tokens.map((token) => token.text).join(""));
    const html = tokens.map((token) => tokenHtml(token) + (isUnbroken && token.text === "," ? "<wbr>" : "")).join("");
    const number = numberedFrom === undefined ? "" : `<span class="nb-line" data-line="${numberedFrom + i}"></span>`;
    return number + (emphasised?.(i + 1) ? `<mark>${html}</mark>` : html);
  });
  return `<pre class="nb-code"><code>${lines.join("\n")}</code></pre>`;
}

export function terminalHtml({ text, origin }: Terminal): string {
  const lines = terminalLines(text).map((runs) => runs.map(runHtml).join(""));
  return `<pre class="nb-terminal nb-${origin}"><samp>${lines.join("\n")}</samp></pre>`;
}

const DECORATIONS: Readonly<Record<string, string>> = {
  bold: "font-weight:600",
  dim: "opacity:.7",
  italic: "font-style:italic",
  underline: "text-decoration:underline",
  strikethrough: "text-decoration:line-through",
};

function runHtml({ text, style: { colour, background, decorations } }: Run): string {
  const shade = (value: Colour): string => (typeof value === "string" ? value : `var(--nb-ansi-${value})`);
  const rules = decorations.flatMap((name) => DECORATIONS[name] ?? []);
  // An exact colour was chosen for some other ground. The style sheet keeps it legible on the theme's.
  const isAdjusted = typeof colour === "string" && typeof background !== "string";
  if (colour !== undefined) rules.push(`${isAdjusted ? "--nb-exact" : "color"}:${shade(colour)}`);
  else if (typeof background === "string") rules.push(`color:${inkOn(background)}`);
  // The theme's 16 shades are made for text. As a ground they are thinned, so that text on them stays legible.
  if (typeof background === "string") rules.push(`background:${background}`);
  else if (background !== undefined) rules.push(`background:color-mix(in srgb,${shade(background)} 30%,transparent)`);
  if (rules.length === 0) return withBreaks(text);
  return tag("span", { class: isAdjusted ? "nb-exact" : undefined, style: rules.join(";") }, withBreaks(text));
}

function inkOn(ground: string): string {
  const [red = 0, green = 0, blue = 0] = Buffer.from(ground.slice(1), "hex");
  return 0.3 * red + 0.59 * green + 0.11 * blue > 128 ? "#000" : "#fff";
}
