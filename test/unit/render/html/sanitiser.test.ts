import fc from "fast-check";
import { renderDiff } from "../../../../src/render/diff-page.ts";
import { renderLatex } from "../../../../src/render/render-latex.ts";
import { markdown } from "../../../support/notebooks.ts";
import { display, html, notebookOf, ran, stream } from "../../../support/outputs.ts";
import { page, prose, shown } from "../../../support/rendering.ts";

const ACTIVE =
  /<(script|iframe|object|embed|form|meta|link|base|style)\b|<[^<>]*\s(on\w+=|(href|src)="\s*javascript:|src="(?!data:))/i;
/** Text in a title or an alt is harmless, whatever it spells. */
const withoutWords = (main) => main.replace(/ (title|alt|class|id)="[^"]*"/g, "");

describe("without trust", () => {
  test.each([
    "<script>run()</script>",
    '<b onclick="run()">a</b>',
    '<img src="a.png" onerror="run()">',
    '<a href="java&#9;script:run()">a</a>',
    '<svg><a xlink:href="javascript:run()"><text>a</text></a><script>run()</script></svg>',
    '<iframe srcdoc="<script>run()</script>"></iframe>',
    '<form action="a"><input type="submit"></form>',
    '<meta http-equiv="refresh" content="0;url=a"><base href="a"><link rel="stylesheet" href="a">',
    "[a](javascript:run())",
  ])("%s is made inert, in prose and in an output", async (source) => {
    const { main, html: whole } = await page([markdown(source), ran("", [html(source)])]);
    expect(withoutWords(main)).not.toMatch(ACTIVE);
    expect(whole).toContain(`http-equiv="Content-Security-Policy" content="default-src 'none'`);
  });

  test("an SVG image loses its scripts", async () => {
    const svg = '<svg onload="run()"><script>run()</script><circle r="1"/></svg>';
    const [, data] = /base64,([^"]*)/.exec((await shown([display({ "image/svg+xml": svg })])).main);
    expect(atob(data)).toMatch(/^<svg xmlns="[^"]*" *> *<circle r="1"\/><\/svg>$/);
  });

  test("an output's style sheet reaches only that output, and fetches nothing", async () => {
    const { html: whole } = await shown([html("<style>@import 'a';p{color:red;background:url(a)}</style><p>a</p>")]);
    expect(whole).toContain('<style>[data-scope="1"] :is(p){color:red}</style>');
  });

  test("an output closes what it opens, and nothing else", async () => {
    expect((await shown([html("</section></main><div><b>a")])).main).toContain(
      '"nb-html"><div><b>a</b></div></section>',
    );
  });

  test("no mix of markup gives active content, or stops a writer", async () => {
    const pieces =
      String.raw`<script> </script> <img src=a onerror=b > < " ' <svg> </svg> <style> </style> <!-- --> <math>
      <a href=javascript:a> <table> <td> </div> <textarea> [ ]( ) ![ javascript: $ $$ \ { } {note} ::: ~~~ {raw} html
      {glue} {embed} | - # * &lt; [^a] : \begin{align} \end{align} \href`.split(/\s+/);
    const texts = fc.array(fc.constantFrom(...pieces, " ", "\n", "\n\n", "`", "\x1b[31m"), { size: "medium" });
    const property = fc.asyncProperty(texts, async (parts) => {
      const text = parts.join("");
      const cells = [markdown(text), ran(text, [html(text), stream("stdout", text), display({ "text/latex": text })])];
      expect(withoutWords((await page(cells)).main)).not.toMatch(ACTIVE);
      const after = notebookOf(cells);
      const diff = await renderDiff([{ file: "a", name: text, before: undefined, after }], { root: "." });
      expect(withoutWords(diff.html.slice(diff.html.indexOf("<body>")))).not.toMatch(ACTIVE);
      expect((await renderLatex(after)).latex).toMatch(/\\end\{document\}\n$/);
    });
    await fc.assert(property, { seed: 8, numRuns: 150 });
  });

  test("a notebook cannot name a plugin", async () => {
    expect((await prose("a", { metadata: { mystnb: { plugins: ["./missing.mjs"] } } })).warnings).toEqual([
      "sets mystnb.plugins, which nbpair does not honour",
    ]);
  });
});

test("with trust, scripts are kept and there is no policy", async () => {
  const { html: whole } = await shown([html("<script>run()</script>")], { trust: true });
  expect(whole).toContain("<script>run()</script>");
  expect(whole).not.toContain("Content-Security-Policy");
});
