import { markdown } from "../../../support/notebooks.ts";
import { display, html, png, ran } from "../../../support/outputs.ts";
import { page, shown } from "../../../support/rendering.ts";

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
  ])("%s falls to plain text, and is named as left out", async (_, data, options) => {
    expect(await shown([display({ ...data, "text/plain": "next" })], options)).toMatchObject({
      words: expect.stringMatching(/^Output not shown: \S+ next$/),
      warnings: [expect.stringContaining("cannot be shown")],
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

describe("charts", () => {
  const PLOTLY = { "application/vnd.plotly.v1+json": { data: [] } };

  test.each([
    ["Plotly chart", PLOTLY],
    ["Plotly chart", { ...PLOTLY, "text/html": '<div></div><script>Plotly.newPlot("a")</script>' }],
    ["Vega-Lite chart", { "application/vnd.vegalite.v5+json": {} }],
    ["Vega-Lite chart", { "text/html": "<div></div><script>vegaEmbed(a, b)</script>" }],
    ["Mermaid diagram", { "text/vnd.mermaid": "" }],
  ])("without trust, a %s is named as left out", async (name, data) => {
    expect(await shown([display(data)])).toMatchObject({
      words: `Output not shown: ${name}`,
      findings: [{ message: expect.stringContaining(name), advice: expect.stringContaining("--trust") }],
    });
  });

  test("one that comes with a picture shows that", async () => {
    const { main, findings } = await shown([display({ ...PLOTLY, "image/png": png(1, 1).toString("base64") })]);
    expect([main, findings]).toEqual([expect.stringContaining("data:image/png"), []]);
  });
});

test.each([
  ["a script", "<p>kept</p><script>draw()</script>"],
  ["a control", "<p>kept</p><canvas></canvas>"],
  ["an embedded page", '<p>kept</p><iframe src="map.html"></iframe>'],
  ["a recording", '<p>kept</p><video src="tide.mp4"></video>'],
])("HTML that has %s keeps its words, and warns", async (what, markup) => {
  expect(await shown([html(markup)])).toMatchObject({
    words: expect.stringMatching(/.kept|kept./),
    warnings: [`has ${what}, which is left out`],
  });
});
