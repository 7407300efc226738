import { markdown } from "../../../support/notebooks.ts";
import { display, error, html, picture, ran, stream } from "../../../support/outputs.ts";
import { page, shown } from "../../../support/rendering.ts";

describe("settings", () => {
  test("rank cell, command line, notebook, config", async () => {
    const layers = ["config", "notebook", "command", "cell"].map((alt) => ({ image: { alt } }));
    for (const count of [1, 2, 3, 4]) {
      const [settings, notebook = {}, overrides, cell = {}] = layers.slice(0, count);
      const options = { settings, overrides, metadata: { mystnb: notebook } };
      const { main } = await shown([display(picture(2, 2))], options, { render: cell });
      expect(main).toContain(`alt="${layers[count - 1].image.alt}"`);
    }
  });

  test.each([
    [{ width: 200 }, 'style="width:200px"'],
    [{ height: "3cm" }, 'style="height:3cm"'],
    [{ scale: "50%" }, 'style="width:20px"'],
    [{ width: "80%", scale: 50 }, 'style="width:40%"'],
    [{ align: "center", classes: "shadow bg" }, 'class="nb-center shadow bg"'],
    [{ width: "1px;position:fixed" }, 'alt="Output">'],
  ])("the image settings %j", async (image, expected) => {
    expect((await shown([display(picture(40, 10))], {}, { mystnb: { image } })).main).toContain(expected);
  });

  test("a retina image has the size that its output gives", async () => {
    const { main } = await shown([display(picture(40, 20), { "image/png": { width: 20, height: 10 } })]);
    expect(main).toContain("width:20px;aspect-ratio:20/10");
  });

  test("a figure has a caption in Markdown and a name to link to", async () => {
    const figure = { name: "fig", caption: "A *plot*" };
    const { main } = await page([markdown("{numref}`fig` [](#fig)"), ran("", [html("x")], { mystnb: { figure } })]);
    expect(main).toContain('<a href="#fig">Figure 1</a> <a href="#fig">A plot</a>');
    expect(main).toMatch(/<figure id="fig".*<figcaption><b>Figure 1.<\/b> A <em>plot<\/em>/s);
  });
});

test("a setting of MyST-NB's that has no effect is named, with its cell", async () => {
  const metadata = { mystnb: { render_plugin: "mine", merge_streams: true, execution_timeout: 9 } };
  const { findings } = await shown([], { metadata }, { mystnb: { number_source_lines: "yes" } });
  expect(findings).toMatchObject([
    { cell: undefined, message: expect.stringContaining("mystnb.render_plugin") },
    { cell: 1, message: expect.stringContaining("mystnb.number_source_lines") },
  ]);
});

test.each([
  [{}, 2],
  [{ render_text_lexer: "none" }, 1],
  [{ render_text_lexer: "none", render_error_lexer: "none" }, 0],
])("with %j, %i of a stream and a traceback are coloured", async (mystnb, count) => {
  const { main, words } = await shown([stream("stdout", "\x1b[31ma"), error("\x1b[31mb")], { metadata: { mystnb } });
  expect([words, main.split("--nb-ansi-1").length - 1]).toEqual(["a b", count]);
});
