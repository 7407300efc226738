// Rendered pages in a real browser.
/* global document, getComputedStyle, window */
import { once } from "node:events";
import http from "node:http";
import { pathToFileURL } from "node:url";
import { renderDiff } from "../../src/render/diff-page.ts";
import { renderHtml } from "../../src/render/render-html.ts";
import { useBrowser } from "../support/browser.ts";
import { markdown } from "../support/notebooks.ts";
import { dataFrame, display, html, notebookOf, ran, stream } from "../support/outputs.ts";
import { revisions, sample } from "../support/render-sample.ts";
import { Sandbox } from "../support/sandbox.ts";

const browser = useBrowser();
let server, origin, fetched;

beforeAll(async () => {
  server = http.createServer((request, response) => {
    fetched.push(request.url);
    const drawWidgets = `addEventListener("DOMContentLoaded", () => {
      const [state, view] = document.querySelectorAll("script[type*=widget]");
      view.after(JSON.parse(state.text).state[JSON.parse(view.text).model_id].label);
    });`;
    response.end(request.url === "/widgets.js" ? drawWidgets : "");
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  origin = `http://127.0.0.1:${server.address().port}`;
});
beforeEach(() => void (fetched = []));
afterAll(() => void server?.close());

/** Opens a page from disk, as its reader would. */
async function opened({ html }, options = {}) {
  const box = new Sandbox({ git: false });
  box.write("page.html", html);
  const page = await browser.newPage(options);
  await page.goto(pathToFileURL(box.path("page.html")).href, { waitUntil: "networkidle" });
  return page;
}

const style = (locator, name) => locator.evaluate((element, key) => getComputedStyle(element)[key], name);
const exactly = (page, text) => page.getByText(text, { exact: true });

/** The contrast of an element's text with its ground, as WCAG reckons it. */
function contrast(locator) {
  return locator.evaluate((element) => {
    const pen = document.createElement("canvas").getContext("2d");
    const luminance = (colour) => {
      pen.fillStyle = colour;
      pen.fillRect(0, 0, 1, 1);
      const [r, g, b] = [...pen.getImageData(0, 0, 1, 1).data].map((value) => (value / 255) ** 2.2);
      return 0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05;
    };
    let ground = element;
    while (getComputedStyle(ground).backgroundColor === "rgba(0, 0, 0, 0)") ground = ground.parentElement;
    const ratio = luminance(getComputedStyle(element).color) / luminance(getComputedStyle(ground).backgroundColor);
    return Math.max(ratio, 1 / ratio);
  });
}

describe("the sample, offline", () => {
  const open = async (options?) => opened(await renderHtml(sample()), { offline: true, ...options });

  test("has its images, its tables and its maths", async () => {
    const page = await open();
    expect(await page.getByAltText("A swatch").evaluate((image) => image.naturalWidth)).toBe(120);
    expect(await page.locator(".dataframe td").allInnerTexts()).toEqual(["2.05", "0.75"]);
    expect(await style(exactly(page, "12.42"), "textAlign")).toBe("right");
    expect(await page.locator(".katex").count()).toBe(5);
    const fonts = await page.evaluate(async () =>
      [...(await document.fonts.ready)].filter(({ status }) => status === "loaded").map(({ family }) => family),
    );
    expect(fonts).toEqual(expect.arrayContaining(["KaTeX_Main", "KaTeX_Math", "KaTeX_AMS", "KaTeX_Size2"]));
    const fraction = page.locator(".mfrac").first();
    const [above, below] = await Promise.all(["1", "2"].map((digit) => exactly(fraction, digit).last().boundingBox()));
    expect(above.y).toBeLessThan(below.y - 10);
  });

  test("has its colours", async () => {
    const page = await open();
    expect(await style(exactly(page, "red"), "color")).toBe("rgb(196, 38, 46)");
    const colours = await Promise.all(
      ["orange", "teal", "fit(levels)"].map((word) => style(exactly(page, word), "color")),
    );
    expect(new Set(colours).size).toBe(3);
  });

  test("opens a fold on a click, with no script", async () => {
    const page = await open({ javaScriptEnabled: false });
    const code = page.locator(".nb-fold pre");
    expect(await code.isVisible()).toBe(false);
    expect(await page.getByAltText("The curve").boundingBox()).toMatchObject({ width: 200, height: 30 });
    await page.getByText("Show code cell source").click();
    expect([await code.isVisible(), await code.innerText()]).toEqual([true, "plot(levels)"]);
  });

  test("fits a phone", async () => {
    const page = await open({ viewport: { width: 360, height: 700 } });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  });
});

test.each([
  ["light", "rgb(255, 255, 255)"],
  ["dark", "rgb(18, 22, 28)"],
])("the colours of IPython's tracebacks can be read in the %s theme", async (colorScheme, ground) => {
  const codes = ["31", "32", "34", "38;5;21", "38;5;28", "38;5;124", "38;5;241"];
  const printed = codes.map((code) => `\x1b[${code}m${code}\x1b[0m\n`).join("");
  const page = await opened(await renderHtml(notebookOf([ran("", [stream("stdout", printed)])])), { colorScheme });
  expect(await style(page.locator("body"), "backgroundColor")).toBe(ground);
  for (const code of codes) expect(await contrast(exactly(page, code))).toBeGreaterThan(4.5);
});

test.each([
  '<font color="navy">words</font>',
  '<div style="background:#e7f3fe">words</div>',
  '<style>.hint{color:#222}</style><p class="hint">words</p>',
  "$\\color{navy}{\\text{words}}$",
])("in the dark theme, %s in prose can be read", async (source) => {
  const page = await opened(await renderHtml(notebookOf([markdown(source)])), { colorScheme: "dark" });
  expect(await contrast(exactly(page, "words").last())).toBeGreaterThan(4.5);
});

test.each([false, true])("Jupyter's links to headings arrive, with trust %s", async (trust) => {
  const links = '[a](#Step-1:-Load-(fast)) <a href="#Step-1:-Load-(fast)">b</a> [c](#In-HTML)';
  const cells = [links, "## Step 1: Load (fast)", "<h2>In HTML</h2>"].map((source) => markdown(source));
  const page = await opened(await renderHtml(notebookOf(cells), { trust }));
  const arrivals = [];
  for (const words of ["a", "b", "c"]) {
    await exactly(page, words).click();
    arrivals.push(await page.locator(".nb-prose:has(:target)").innerText());
  }
  expect(arrivals).toEqual(["Step 1: Load (fast)", "Step 1: Load (fast)", "In HTML"]);
});

test("a wide table scrolls, and keeps its rows on one line", async () => {
  const columns = Array.from({ length: 20 }, (_, i) => `column ${i}`);
  const table = dataFrame(columns, [["row", ...columns.map(() => "a few short words")]]);
  const page = await opened(await renderHtml(notebookOf([ran("", [table])])));
  expect((await page.locator("tbody tr:visible").boundingBox()).height).toBeLessThan(40);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(1100);
});

test("an output's styles stay in that output", async () => {
  const cells = [markdown("outside"), ran("", [html("<style>p,body{color:rgb(1,2,3)}</style><p>inside</p>")])];
  const page = await opened(await renderHtml(notebookOf(cells)));
  expect(await style(exactly(page, "inside"), "color")).toBe("rgb(1, 2, 3)");
  expect(await style(exactly(page, "outside"), "color")).toBe("rgb(30, 37, 45)");
});

describe("a notebook with scripts and remote content", () => {
  const note = (name) => `(window.ran ??= []).push('${name}')`;
  const active = () =>
    notebookOf([
      markdown(`![remote](${origin}/markdown.png)\n\n<script>${note("prose")}</script>`),
      ran("", [
        display({ "application/javascript": `${note("javascript")}; element.append("drawn")` }),
        html(`<p>a</p><script>${note("html")}</script><script src="${origin}/script.js"></script>`),
        html(`<img src="data:," onerror="${note("handler")}"><iframe src="${origin}/frame"></iframe>`),
        html(`<link rel="stylesheet" href="${origin}/sheet.css"><p style="background:url(${origin}/ground.png)">a</p>`),
        html(`<svg onload="${note("svg")}"><image href="${origin}/svg.png" width="9" height="9"/></svg>`),
      ]),
    ]);
  const scriptsRun = (page) => page.evaluate(() => (window.ran ?? []).sort().join(" "));

  test("runs and fetches them with trust", async () => {
    const page = await opened(await renderHtml(active(), { trust: true }));
    expect(await scriptsRun(page)).toBe("handler html javascript prose svg");
    expect(await page.locator(".nb-outputs").innerText()).toContain("drawn");
    expect(fetched.sort().join(" ")).toBe("/frame /ground.png /markdown.png /script.js /sheet.css /svg.png");
  });

  test.each([
    ["the page", () => renderHtml(active())],
    ["the diff page", () => renderDiff([{ file: "a", name: "a", before: undefined, after: active() }], { root: "." })],
    [
      "the sanitiser alone",
      async () => ({ html: (await renderHtml(active())).html.replace(/<meta http-equiv="Content-Sec.*/, "") }),
    ],
    [
      "the policy alone",
      async () => {
        const [guarded, trusted] = [await renderHtml(active()), await renderHtml(active(), { trust: true })];
        return { html: guarded.html.split("<body>")[0] + trusted.html.split("</head>")[1] };
      },
    ],
  ])("runs and fetches nothing without trust: %s", async (_, render) => {
    expect([await scriptsRun(await opened(await render())), fetched]).toEqual(["", []]);
  });
});

test("a trusted page hands a widget's view and state to the widget scripts", async () => {
  const view = display({ "application/vnd.jupyter.widget-view+json": { model_id: "m" } });
  const widgets = { "application/vnd.jupyter.widget-state+json": { state: { m: { label: "a </script> slider" } } } };
  const settings = { widget_scripts: [`${origin}/widgets.js`] };
  const page = await opened(await renderHtml(notebookOf([ran("", [view])], { widgets }), { trust: true, settings }));
  expect(await page.locator(".nb-outputs").innerText()).toBe("a </script> slider");
});

test("the diff page sets changes side by side, and folds the rest", async () => {
  const page = await opened(await renderDiff([{ file: "a", name: "tides.ipynb", ...revisions() }], { root: "." }));
  for (const selector of [".nb-removed, .nb-added", ".dataframe", "img"]) {
    const [left, right, ...more] = await Promise.all(
      (await page.locator(selector).all()).map((it) => it.boundingBox()),
    );
    expect([more, left.y]).toEqual([[], right.y]);
    expect(left.x + left.width).toBeLessThanOrEqual(right.x);
  }
  expect(await page.locator("img").evaluateAll((all) => all.map((image) => image.naturalWidth))).toEqual([520, 520]);
  expect(await page.locator(".nb-before [data-changed]").allInnerTexts()).toEqual(["0.54"]);
  const unchanged = page.getByText("import pandas as pd");
  expect(await unchanged.isVisible()).toBe(false);
  await page.getByText("3 unchanged cells").click();
  expect(await unchanged.isVisible()).toBe(true);
});
