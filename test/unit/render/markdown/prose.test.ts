import { markdown } from "../../../support/notebooks.ts";
import { png } from "../../../support/outputs.ts";
import { page, prose } from "../../../support/rendering.ts";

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
    ["\\eqref{e}\n\n\\begin{equation}a\\label{e}\\end{equation}", '<a href="#e">(1)</a>'],
    ["$\\ref{b}$\n\n\\begin{align}a\\label{a}\\\\b\\label{b}\\end{align}", '<a href="#b">2</a>'],
    ["[](#sea)\n\n(sea)=\n# The sea", '<a href="#the-sea">The sea</a>'],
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
    ["```mermaid\nkept --> b\n```", "Mermaid diagram"],
    ["````{note}\n```{code-cell}\nkept\n```\n````", "without outputs"],
    ["{cite}`kept`", "no .bib file"],
    ["$\\frac{kept}$", "cannot be typeset"],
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
