// The symbols, delimiters and colours of a formula, as LaTeX has them.
import colourNames from "color-name";
import { byName, words } from "../words.ts";
import { symbolFor } from "./characters.ts";
import { escapedForTex } from "./text.ts";

/** KaTeX's commands that LaTeX and its usual packages lack. */
const RESPELLED = byName({
  "\\lt": "<",
  "\\gt": ">",
  "\\omicron": "o",
  "\\degree": "{}^\\circ",
  "\\varvdots": "\\vdots",
  "\\@cdots": "\\cdots",
  "\\@not \u0338": "\\not",
  "\\origof \\imageof": "\\multimap",
  "\\oiint \\oiiint": "\\oint",
  "\\widecheck": "\\check",
  "\\Overrightarrow \\overrightharpoon": "\\overrightarrow",
  "\\overleftharpoon": "\\overleftarrow",
  "\\overgroup \\overlinesegment": "\\overline",
  "\\undergroup \\underlinesegment \\utilde": "\\underline",
  "\\xtwoheadrightarrow": "\\xrightarrow",
  "\\xtwoheadleftarrow": "\\xleftarrow",
  "\\xlongequal": "\\xLeftrightarrow",
  "\\xtofrom \\xrightleftarrows \\xrightequilibrium \\xleftequilibrium": "\\xrightleftharpoons",
  "\\mathscr": "\\mathcal",
  "\\mathsfit": "\\mathsf",
  ...Object.fromEntries(
    words("arctg arcctg ch cosec cotg ctg cth sh tg th").map((name) => [`\\${name}`, `\\operatorname{${name}}`]),
  ),
});

const DELIMITERS = new Set(
  words(String.raw`( ) [ ] | / < > . \{ \} \| \lbrace \rbrace \lbrack \rbrack \langle \rangle \lfloor \rfloor \lceil
  \rceil \vert \Vert \lvert \rvert \lVert \rVert \backslash \uparrow \downarrow \updownarrow \Uparrow \Downarrow
  \Updownarrow \lgroup \rgroup \lmoustache \rmoustache`),
);
const SAME_DELIMITER = byName({ "\\lparen": "(", "\\rparen": ")", "⟨ \\lt": "<", "⟩ \\gt": ">", "∣": "|", "∥": "\\|" });

export function mathsSymbol(text: string): string {
  const symbol = RESPELLED.get(text) ?? symbolFor(text);
  if (symbol !== undefined) return symbol;
  return /^(\\[a-z]+|\\[{}|#$%&_]|[a-z\d!"()*+,./:;<=>?@[\]|-])$/i.test(text) ? text : `\\text{${textSymbol(text)}}`;
}

export function textSymbol(text: string): string {
  if (text === "\\degree") return "°";
  if (text === "\\varvdots") return "⋮";
  if (/^\\[a-z]+$/i.test(text)) return `${text}{}`;
  return escapedForTex(text.replace(/^\\(?=.)/s, ""));
}

export function delimiter(given = "."): string {
  const name = SAME_DELIMITER.get(given) ?? symbolFor(given) ?? given;
  return DELIMITERS.has(name) ? name : ".";
}

/** A command with a colour of the web as its argument. Nothing if that is no colour, which a browser passes over too. */
export function colour(command: string, name: string): string {
  const lower = name.toLowerCase();
  const channels = Object.hasOwn(colourNames, lower) ? colourNames[lower as keyof typeof colourNames] : undefined;
  const digits = channels ? Buffer.from(channels).toString("hex") : /^#([\da-f]{3,8})$/.exec(lower)?.[1];
  if (digits === undefined) return "";
  const hex = digits.length < 6 ? digits.replace(/./g, "$&$&") : digits;
  return `${command}[HTML]{${hex.slice(0, 6).toUpperCase()}}`;
}
