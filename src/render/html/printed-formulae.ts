// A formula that is too wide for paper and cannot wrap is printed smaller. Only a browser could measure it, so its width
// is estimated from its TeX.

/** In ems, on A4 or Letter. */
const ROOM = 38;

/** KaTeX wraps a formula between its terms, but not inside an environment or a pair of growing brackets. */
const CANNOT_WRAP = /\\begin\b|\\left\b/;
const TAKES_NO_ROOM = /\\(begin|end|label|color)\s*\{[^{}]*\}|\\(left|right|[dt]?frac|text\w*|math\w+)\b|[\s{}^_]/g;

/** Nothing, for a formula that fits. */
export function scaleOnPaper(tex: string): number | undefined {
  if (!CANNOT_WRAP.test(tex)) return undefined;
  const widest = tex.split("\\\\").reduce((most, row) => Math.max(most, widthOf(row)), 0);
  return widest > ROOM ? Number((ROOM / widest).toPrecision(2)) : undefined;
}

function widthOf(row: string): number {
  const signs = row.replace(TAKES_NO_ROOM, "").match(/\\[a-z]+|./gi) ?? [];
  return signs.reduce((width, sign) => width + (/[-+=&]/.test(sign) ? 1.2 : 0.5), 0);
}
