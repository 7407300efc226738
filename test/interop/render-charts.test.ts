// Trusted pages in Chromium, with the real Plotly, Vega and Mermaid. The network is off: each script that a page names
// is served from the npm package that the CDN would serve it from.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { CHART_SCRIPTS } from "../../src/render/charts.ts";
import { renderHtml } from "../../src/render/render-html.ts";
import { useBrowser } from "../support/browser.ts";
import { markdown } from "../support/notebooks.ts";
import { display, notebookOf, ran } from "../support/outputs.ts";
import { PROJECT } from "../support/sandbox.ts";

const browser = useBrowser();

function localCopy(url) {
  const [, release, file] = /\/npm\/([^/]+)\/(.*)/.exec(url);
  const folder = path.join(PROJECT, ".cache", "charts", release);
  const copy = path.join(folder, "package", file);
  if (fs.existsSync(copy)) return copy;
  fs.mkdirSync(folder, { recursive: true });
  const tarball = execFileSync("npm", ["pack", "--silent", release], { cwd: folder, encoding: "utf8" }).trim();
  execFileSync("tar", ["-xzf", tarball, `package/${file}`], { cwd: folder });
  return copy;
}

const values = [1, 2, 3].map((hour) => ({ hour, height: hour * 2 }));
const CHARTS = notebookOf([
  ran("", [display({ "application/vnd.plotly.v1+json": { data: [{ type: "bar", y: [1, 4, 2] }] } })]),
  ran("", [
    display({
      "application/vnd.vegalite.v5+json": {
        data: { values },
        mark: "bar",
        encoding: { x: { field: "hour" }, y: { field: "height", type: "quantitative" } },
      },
    }),
  ]),
  markdown("```mermaid\ngraph LR; Ebb --> Flood\n```"),
]);

async function opened(scripts) {
  const page = await browser.newPage({ offline: true });
  for (const url of scripts) {
    const copy = localCopy(url);
    await page.route(url, (route) => route.fulfill({ path: copy, contentType: "text/javascript; charset=utf-8" }));
  }
  await page.setContent((await renderHtml(CHARTS, { trust: true })).html);
  return page;
}

test("a Plotly chart, a Vega-Lite chart and a Mermaid diagram are drawn", async () => {
  const page = await opened(Object.values(CHART_SCRIPTS).flat());
  await page.locator(".nb-absent").first().waitFor({ state: "detached" });
  expect(await page.locator(".barlayer .point").count()).toBe(3);
  expect(await page.locator(".mark-rect path").count()).toBe(3);
  expect(await page.locator(".nodeLabel").allInnerTexts()).toEqual(["Ebb", "Flood"]);
});

test("without their scripts, each says that it is not drawn", async () => {
  const page = await opened([]);
  expect(await page.locator(".nb-chart").allInnerTexts()).toEqual(
    Array(3).fill(expect.stringMatching(/^Chart not drawn: /)),
  );
});
