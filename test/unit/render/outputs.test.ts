import { registerRenderer } from "../../../src/render/plugins.ts";
import { code, markdown, raw } from "../../support/notebooks.ts";
import { display, error, html, picture, png, ran, stream } from "../../support/outputs.ts";
import { page, shown } from "../../support/rendering.ts";

const WIDGET = "application/vnd.jupyter.widget-view+json";
const WIDGET_STATE = { widgets: { "application/vnd.jupyter.widget-state+json": { state: { m: {} } } } };
const base64 = (bytes) => Buffer.from(bytes, "latin1").toString("base64");

describe("MIME priority", () => {
  const TYPES = [
    [WIDGET, { model_id: "m" }, `<script type="${WIDGET}">`],
    ["application/javascript", "draw()", "draw()"],
    ["text/html", "<i>html</i>", "<i>html</i>"],
    ["image/svg+xml", "<svg></svg>", "data:image/svg+xml"],
    ["image/png", png(1, 1).toString("base64"), "data:image/png"],
    ["image/jpeg", base64("\xff\xd8\xff\xe0"), "data:image/jpeg"],
    ["image/gif", base64("GIF89a"), "data:image/gif"],
    ["text/markdown", "**markdown**", "<strong>markdown</strong>"],
    ["text/latex", "$x^2$", "<msup>"],
    ["application/json", { json: 1 }, "&quot;json&quot;"],
    ["text/csv", 'a,b\n1,"2,5"', "<td>2,5</td>"],
    ["text/plain", "plain", "<samp>plain</samp>"],
  ];

  test.each(TYPES.map(([mime], i) => [mime, i]))("%s is shown before the types below it", async (_, i) => {
    const offered = TYPES.slice(i);
    const bundle = display(Object.fromEntries(offered.toReversed()));
    const { main } = await shown([bundle], { trust: true, metadata: WIDGET_STATE });
    expect(offered.filter(([, , sign]) => main.includes(sign))).toEqual([TYPES[i]]);
  });

  test.each([
    ["a widget without trust", { [WIDGET]: { model_id: "m" } }, { metadata: WIDGET_STATE }],
    ["a widget whose state was not saved", { [WIDGET]: { model_id: "m" } }, { trust: true }],
    ["a script without trust", { "application/javascript": "draw()" }, {}],
    ["HTML that only a script would fill", { "text/html": "<div></div><script>draw()</script>" }, {}],
    ["a damaged image", { "image/png": "AAAA" }, {}],
    ["LaTeX that needs a compiler", { "text/latex": "\\begin{tikzpicture}\\end{tikzpicture}" }, {}],
    ["a value of the wrong type", { "text/html": 7 }, {}],
  ])("%s falls to the next type", async (_, data, options) => {
    expect(await shown([display({ ...data, "text/plain": "next" })], options)).toMatchObject({
      words: "next",
      findings: [],
    });
  });

  test("with no type left, a warning names the cell", async () => {
    const { findings, words } = await page([markdown("a"), ran("", [display({ "application/javascript": "1" })])]);
    expect(findings).toMatchObject([{ cell: 2, severity: "warning", advice: expect.stringContaining("--trust") }]);
    expect(words).toBe("a Output not shown: application/javascript");
  });

  test.each([
    [{ mime_priority: ["text/plain"] }, "<HTML>"],
    [{ mime_priority_overrides: [["html", "text/plain", 1]] }, "<HTML>"],
    [{ mime_priority_overrides: [["*", "text/html", null]] }, "<HTML>"],
    [{ mime_priority_overrides: [["latex", "text/plain", 1]] }, "rich"],
  ])("%j shows %s", async (settings, words) => {
    expect((await shown([html("rich")], { settings })).words).toBe(words);
  });
});

describe("tags", () => {
  const cell = (tags) => ran("source", [stream("stdout", "out"), stream("stderr", "err"), html("rich")], { tags });

  test.each([
    ["remove-cell", ""],
    ["remove_cell", ""],
    ["remove-input", "out err rich"],
    ["remove-output", "source"],
    ["remove-stdout", "source err rich"],
    ["remove-stderr", "source out rich"],
  ])("%s leaves %j", async (tag, words) => {
    expect((await page([cell([tag])])).words).toBe(words);
  });

  test.each([
    ["hide-cell", ["source", "rich"]],
    ["hide-input", ["source"]],
    ["hide-output", ["rich"]],
  ])("%s folds %j", async (tag, folded) => {
    const [fold] = /<\/summary>.*<\/details>/s.exec((await page([cell([tag])])).main);
    expect(["source", "rich"].filter((word) => fold.includes(word))).toEqual(folded);
  });

  test("a removed cell gives the page no title and no entry in its contents", async () => {
    const { html, title } = await page([markdown("# Secret", { tags: ["remove-cell"] }), markdown("# Open")]);
    expect(title).toBe("Open");
    expect(html).not.toMatch(/secret/i);
  });
});

describe("streams", () => {
  test.each([
    ["show", "careful", []],
    ["remove", "", []],
    ["remove-warn", "", ["warning"]],
    ["warn", "careful", ["warning"]],
    ["error", "careful", ["attention"]],
    ["severe", "careful", ["attention"]],
  ])("stderr mode %s", async (output_stderr, words, severities) => {
    const result = await shown([stream("stderr", "careful\n")], { settings: { output_stderr } });
    expect([result.words, result.findings.map(({ severity }) => severity)]).toEqual([words, severities]);
  });

  test("merging gathers each stream in its first place", async () => {
    const outputs = [stream("stdout", "a\n"), stream("stderr", "b\n"), stream("stdout", "c\n")];
    expect((await shown(outputs)).words).toBe("a b c");
    expect((await shown(outputs, { settings: { merge_streams: true } })).words).toBe("a c b");
  });

  test.each([
    [["10%\r", "100%\n"], "100%"],
    [["abcdef\rXY"], "XYcdef"],
    [["abcdef\r\x1b[KXY"], "XY"],
    [["ab\b\bcd"], "cd"],
    [["a\r\nb"], "a b"],
    [["\x1b[3", "1mred\x1b[0m"], "red"],
    [["\x1b]8;;file:///a\x1b\\link\x1b]8;;\x1b\\ \x1b[?25l<b>"], "link <b>"],
  ])("%j reads as a terminal shows it", async (pieces, words) => {
    expect((await shown(pieces.map((text) => stream("stdout", text)))).words).toBe(words);
  });

  test.each([
    ["31", "color:var(--nb-ansi-1)"],
    ["92", "color:var(--nb-ansi-10)"],
    ["38;5;4", "color:var(--nb-ansi-4)"],
    ["38;5;208", "--nb-exact:#ff8700"],
    ["38;5;244", "--nb-exact:#808080"],
    ["38;2;1;2;3", "--nb-exact:#010203"],
    ["48;2;255;255;0", "color:#000;background:#ffff00"],
    ["38;2;1;2;3;48;5;16", "color:#010203;background:#000000"],
    ["1", "font-weight:600"],
  ])("the code %s colours streams and tracebacks", async (sequence, style) => {
    const text = `\x1b[${sequence}mword\x1b[0m`;
    const { main } = await shown([stream("stdout", text), error(text)]);
    expect(main.split(`style="${style}">word<`)).toHaveLength(3);
  });

  test("an error without a traceback shows its name and value", async () => {
    expect((await shown([error()])).words).toBe("ValueError: bad");
  });
});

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

describe("cells", () => {
  test("code is highlighted in the kernel's language, or in a cell magic's", async () => {
    const metadata = { kernelspec: { name: "ir", language: "R", display_name: "R" } };
    expect((await page([code("function(x) 1")], { metadata })).main).toContain('"nb-keyword">function<');
    expect((await page([code("%%sql\nSELECT 1")])).main).toContain('"nb-keyword">SELECT<');
  });

  test("a raw cell is shown only in the kind of document that it is for", async () => {
    const cells = [raw("<b>a</b>", { format: "text/html" }), raw("b", { raw_mimetype: "text/latex" }), raw("<c>")];
    expect((await page(cells)).words).toBe("a <c>");
  });
});

describe("a registered renderer", () => {
  const output = display({ "application/x-point+json": { x: 3 }, "text/plain": "next" });
  async function using(html, more = {}) {
    const remove = registerRenderer({ mime: "application/x-point+json", html, ...more });
    return shown([output]).finally(remove);
  }

  test("draws its type until it is taken out, and its HTML is sanitised", async () => {
    expect((await using(async ({ data }) => `<b onclick="f()">${data.x}</b>`)).main).toContain("<b>3</b>");
    expect((await shown([output])).words).toBe("next");
  });

  test("gives way when it declines, ranks lower or fails", async () => {
    expect((await using(() => undefined)).words).toBe("next");
    expect((await using(() => "mine", { rank: 999 })).words).toBe("next");
    const failed = await using(() => Promise.reject(new Error("no ink")));
    expect(failed).toMatchObject({ words: "next", warnings: [expect.stringContaining("no ink")] });
  });

  test("that declines does not raise its type above better ones", async () => {
    const remove = registerRenderer({ mime: "text/plain", html: () => undefined });
    expect((await shown([html("rich"), output]).finally(remove)).words).toBe("rich next");
  });

  test("needs a type and a function", () => {
    expect(() => registerRenderer({ mime: "a/b" })).toThrow("function");
  });
});
