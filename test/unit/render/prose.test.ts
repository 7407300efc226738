import { expressionsIn } from "../../../src/render/markdown/outline.ts";
import { pythonFormat } from "../../../src/render/cells/number-format.ts";
import { markdown } from "../../support/notebooks.ts";
import { glued, html, picture, png, ran } from "../../support/outputs.ts";
import { page, prose, wordsOf } from "../../support/rendering.ts";

const formulae = (main) => [...main.matchAll(/<annotation[^>]*>(.*?)<\/annotation>/gs)].map(([, tex]) => wordsOf(tex));

describe("maths", () => {
  test.each([
    ["$a_1 * b_2 * c$", ["a_1 * b_2 * c"]],
    ["$ x $ and $y$", ["x", "y"]],
    ["$$\na\n- b\n=\n$$", ["a - b ="]],
    ["so $$a$$ here", ["a"]],
    ["\\begin{equation}a\\end{equation}", ["\\begin{equation*}a\\end{equation*}"]],
    ["\\\\(a\\\\)", ["a"]],
    ["```math\na\n```", ["a"]],
    ["{math}`a`", ["a"]],
    ["| a |\n|---|\n| $x$ |", ["x"]],
    ["from $5 to $10", []],
    ["$HOME or $PATH", []],
    ["`$a$` and \\$b\\$", []],
  ])("%j holds %j", async (source, expected) => {
    const { main, findings } = await prose(source);
    expect([formulae(main), findings]).toEqual([expected, []]);
  });

  test("a macro holds in later cells, but not in the next notebook", async () => {
    expect((await page([markdown("$\\newcommand{\\tide}{h}$"), markdown("$\\tide$")])).findings).toEqual([]);
    expect(await prose("$\\tide$")).toMatchObject({ words: "\\tide", findings: [{ cell: 1, severity: "warning" }] });
  });

  test("only a page with maths carries fonts", async () => {
    expect((await prose("$x$")).html).toContain("data:font/woff2");
    expect((await prose("x")).html).not.toContain("@font-face");
  });
});

describe("Markdown and MyST", () => {
  test.each([
    ["| a |\n|--:|\n| 1 |", '<td style="text-align:right">1</td>'],
    ["~~gone~~", "<s>gone</s>"],
    ["see model.py", "<p>see model.py</p>"],
    ["- [x] done", "☑ done"],
    ["> [!WARNING]\n> wet", 'nb-warning"><header>Warning</header>'],
    ["H{sub}`2`O {kbd}`Ctrl`", "H<sub>2</sub>O <kbd>Ctrl</kbd>"],
    ["{abbr}`RMS (root mean square)`", '<abbr title="root mean square">RMS</abbr>'],
    ["{py:func}`~numpy.sum`", "<code>sum</code>"],
    ["```{note}\n*wet*\n```", "<header>Note</header><p><em>wet</em></p>"],
    [":::{admonition} Mind\n:class: tip dropdown\nwet\n:::", '<details class="nb-box nb-tip"><summary>Mind'],
    ["::::{note}\n:::{tip}\nwet\n:::\n::::", '</header><aside class="nb-box nb-tip">'],
    ["```{code-block} python\n:lineno-start: 7\nx\n```", 'data-line="7"'],
    ["```{list-table}\n:header-rows: 1\n* - a\n* - b\n```", "<th>a</th>"],
    ['```{csv-table}\n:header: x, y\n1, "2,5"\n```', "<td>2,5</td>"],
    ["{ref}`there`\n\n(there)=\n## The sea", '<a href="#the-sea">The sea</a>'],
    ["[up](#The-Sea)\n## The Sea", '<a href="#the-sea">up</a>'],
    ["{eq}`e`\n\n$$a$$ (e)", '<a href="#e">(1)</a>'],
    ["# A\n# A", 'id="a-1"'],
  ])("%j", async (source, expected) => {
    expect(await prose(source)).toMatchObject({ main: expect.stringContaining(expected), findings: [] });
  });

  test.each([
    ["{nosuch}`kept`", "role {nosuch}"],
    ["```{nosuch}\nkept\n```", "directive {nosuch}"],
    ["{ref}`kept`", "nothing has that name"],
    ["{glue}`kept`", "nothing is glued"],
    ["{eval}`kept`", "--execute"],
    ["![kept](attachment:none.png)", "no image attached"],
  ])("%j keeps its text and warns", async (source, warning) => {
    expect(await prose(source)).toMatchObject({
      words: expect.stringContaining("kept"),
      warnings: [expect.stringContaining(warning)],
    });
  });

  test("a line that starts with % is a comment only in MyST", async () => {
    expect((await prose("% aside")).words).toBe("% aside");
    expect((await prose("% aside", { dialect: "myst" })).words).toBe("");
  });

  test("a link or a footnote may be defined in another cell", async () => {
    const { main } = await page([markdown("[a][b] c[^n]"), markdown("[b]: other.html\n\n[^n]: note")]);
    expect(main).toMatch(/href="other.html".*href="#footnote-1".*id="footnote-1"/s);
  });

  test("an attachment is embedded, from Markdown and from HTML", async () => {
    const data = png(1, 1).toString("base64");
    const cell = markdown('![](attachment:a%20b.png) <img src="attachment:a b.png">');
    const { main } = await page([{ ...cell, attachments: { "a b.png": { "image/png": data } } }]);
    expect(main.split(`src="data:image/png;base64,${data}"`)).toHaveLength(3);
  });
});

describe("glue, embed and eval", () => {
  const values = ran(
    "",
    [glued("n", { "text/plain": "3.14159" }), glued("s", { "text/plain": "'sea'" }), glued("fig", picture(4, 4))],
    { tags: ["remove-cell"] },
  );
  const named = ran("source", [html("result")], { name: "fit", tags: ["remove-cell"] });

  test.each([
    ["{glue}`n` {glue:text}`n:.2f` {glue:text}`s`", "3.14159 3.14 sea"],
    ["```{note}\n| {glue:text}`n:.0f` |\n|-|\n```", "Note 3"],
    ["```{glue:figure} fig\n:name: f\nAt {glue:}`s`\n```", "Figure 1. At sea"],
    ["```{embed} #fit\n```", "source result"],
    ["```{embed} fit\n:remove-output: true\n```", "source"],
    [":::{tip}\n![](#fit)\n:::", "Tip result"],
  ])("%j, before the cell that makes the value", async (source, words) => {
    expect(await page([markdown(source), values, named])).toMatchObject({ words, findings: [] });
  });

  test("a value that is glued without display is shown only where it is pasted", async () => {
    expect((await page([ran("", [glued("n", { "text/plain": "1" })])])).words).toBe("");
  });

  test("a cell that embeds itself ends with a warning", async () => {
    const { warnings } = await page([markdown("```{embed} me\n```\n```{embed} me\n```", { name: "me" })]);
    expect(warnings).toEqual([expect.stringContaining("too often")]);
  });

  test("{eval} shows the stored value, or the error", async () => {
    const user_expressions = [
      { expression: "a", result: { status: "ok", data: { "text/plain": "7" } } },
      { expression: "b", result: { status: "error", ename: "NameError", evalue: "no b" } },
    ];
    expect(await page([markdown("{eval}`a` {eval}`b`", { user_expressions })])).toMatchObject({
      words: "7 b",
      warnings: ['cannot evaluate "b": NameError: no b'],
    });
  });

  test("expressions are found in directives, but not in examples of code", () => {
    const source = "{eval}`a`\n\n:::{note} {eval}`b`\n```{eval} c\n```\n:::\n\n```md\n{eval}`d`\n```\n`` {eval}`e` ``";
    expect(expressionsIn(source)).toEqual(["a", "b", "c"]);
  });

  test.each([
    ["2.5", ".0f", "2"],
    ["1234567", ",d", "1,234,567"],
    ["0.256", ".1%", "25.6%"],
    ["12345.678", ".2e", "1.23e+04"],
    ["0.00001234", ".3g", "1.23e-05"],
    ["-3.1", "07.2f", "-003.10"],
    ["np.float64(1.5)", "+.2f", "+1.50"],
    ["ab", "*^6", "**ab**"],
    ["ab", ".2f", undefined],
  ])("%s formatted as %s is %s, as in Python", (value, spec, expected) => {
    expect(pythonFormat(value, spec)).toBe(expected);
  });
});
