import fc from "fast-check";
import MarkdownIt from "markdown-it";
import { clipped } from "../../../../src/render/text/clip.ts";
import { codeBlock, codeSpan } from "../../../../src/render/text/markdown.ts";
import { textOutputs } from "../../../../src/render/text/outputs.ts";
import { display, glued, html, notebookOf, ran, stream } from "../../../support/outputs.ts";

const STYLED = `<style>#T_1 {color: red}</style><table><tr><th>&nbsp;</th>\n<th>rate</th></tr>
<tr><th>a</th><td><b>0.6</b><br>m &amp; s</table><p>2 rows</p><script>sort()</script>`;

test.each([
  ["a progress bar", [stream("stderr", "10%\r"), stream("stderr", "100%\n")], [{ type: "stderr", text: "100%" }]],
  ["a data frame", [display({ "text/html": "<table/>", "text/plain": "   a\n0  1" })], [{ text: "   a\n0  1" }]],
  ["a styled table", [html(STYLED)], [{ text: " | rate\na | 0.6 m & s\n2 rows" }]],
  ["spanned cells", [html("<tr><th rowspan=2>x<td>1<td>2<tr><td colspan=2>3")], [{ text: "x | 1 | 2\n | 3 | " }]],
  ["Markdown", [display({ "text/markdown": "**42**", "text/plain": "<Markdown object>" })], [{ text: "**42**" }]],
  ["JSON", [display({ "application/json": { a: 1 }, "text/plain": "<JSON object>" })], [{ text: '{"a":1}' }]],
  ["an object", [display({ "text/plain": "<Tide height=3>" })], [{ text: "<Tide height=3>", notShown: undefined }]],
  ["a chart", [display({ "application/vnd.plotly.v1+json": {} })], [{ text: "", notShown: "Plotly chart" }]],
  ["a script", [html("<script>draw()</script>")], [{ text: "<HTML>", notShown: "text/html" }]],
  ["SVG", [display({ "image/svg+xml": "<svg xmlns='x'/>" })], [{ picture: { mime: "image/svg+xml" } }]],
  ["a value that is only glued", [glued("peak", { "text/plain": "7" })], []],
])("%s as text", (_, outputs, expected) => {
  expect(textOutputs(notebookOf([ran("", outputs)]).cells[0])).toMatchObject(expected);
});

test("clipped text is short, and starts and ends as the whole does", () => {
  const line = fc.nat(3000).map((length) => `<${"x".repeat(length)}>`);
  const holds = (lines) => {
    const short = clipped(`first${lines.join("\n")}last`);
    expect(short.length).toBeLessThan(5200);
    expect(short).toMatch(/^first[^]*last$/);
  };
  fc.assert(fc.property(fc.array(line, { maxLength: 80, size: "max" }), holds), { seed: 1 });
});

test("no text gets out of its fence or its span", () => {
  const parts = fc.constantFrom("`", "```", "~~~", "\n", "\r", " ", "<b>", "# ", "@me", "![](x)", "\\", "\x1b[2J");
  const holds = (text) => {
    const tokens = new MarkdownIt({ html: true }).parse(`## ${codeSpan(text)}\n\n${codeBlock(text, text)}\n\nend`, {});
    const leaves = tokens.filter(({ nesting }) => nesting === 0).flatMap((token) => token.children ?? token);
    expect(leaves.map(({ type }) => type)).toEqual(["code_inline", "fence", "text"]);
  };
  fc.assert(fc.property(fc.string({ unit: parts, minLength: 1 }), holds), { seed: 1, numRuns: 500 });
});
