import { markdown } from "../../../support/notebooks.ts";
import { page, prose, wordsOf } from "../../../support/rendering.ts";

const formulae = (main) => [...main.matchAll(/<annotation[^>]*>(.*?)<\/annotation>/gs)].map(([, tex]) => wordsOf(tex));

describe("maths", () => {
  test.each([
    ["$a_1 * b_2 * c$", ["a_1 * b_2 * c"]],
    ["$ x $ and $y$", ["x", "y"]],
    ["$$\na\n- b\n=\n$$", ["a - b ="]],
    ["so $$a$$ here", ["a"]],
    ["\\begin{equation}a\\end{equation}", ["a"]],
    ["\\\\(a\\\\)", ["a"]],
    ["```math\na\n```", ["a"]],
    ["{math}`a`", ["a"]],
    ["| a |\n|---|\n| $x$ |", ["x"]],
    ["| a | b |\n|---|---|\n| $P(A|B)$ | $|x|$ |", ["P(A|B)", "|x|"]],
    ["| a | b |\n|---|---|\n| 5$ | 6$ |", []],
    ['<div class="alert">\nif $a<b$ then \\(c\\)\n</div>', ["a<b", "c"]],
    ["<table><tr><td>$x_1$</td></tr></table>", ["x_1"]],
    ['<pre>$a$</pre>\n\n<p title="$b$" class="tex2jax_ignore">$c$</p>', []],
    ["from $5 to $10", []],
    ["$HOME or $PATH", []],
    ["`$a$` and \\$b\\$", []],
  ])("%j holds %j", async (source, expected) => {
    const { main, findings } = await prose(source);
    expect([formulae(main), findings]).toEqual([expected, []]);
  });

  test("a macro holds in later cells, but not in the next notebook", async () => {
    expect((await page([markdown("$\\newcommand{\\tide}{h}$"), markdown("$\\tide$")])).findings).toEqual([]);
    expect(await prose("$\\tide$")).toMatchObject({
      words: expect.stringContaining("\\tide"),
      findings: [{ cell: 1, severity: "warning" }],
    });
  });

  test("only a page with maths carries fonts", async () => {
    expect((await prose("$x$")).html).toContain("data:font/woff2");
    expect((await prose("x")).html).not.toContain("@font-face");
  });
});
