// The book in examples/, in Chromium with the network off, and through pdflatex.
/* global document */
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { useBrowser } from "../support/browser.ts";
import { typeset } from "../support/pdflatex.ts";
import { PROJECT, Sandbox } from "../support/sandbox.ts";

const TITLES = ["Welcome", "Why there are tides", "A fortnight in a harbour", "Sources"];
const browser = useBrowser();

function rendered(output) {
  const box = new Sandbox();
  fs.cpSync(path.join(PROJECT, "examples", "book"), box.path("book"), { recursive: true });
  expect(box.nbpair("render", "book", "-o", output)).toMatchObject({ status: 0, stderr: "" });
  return box;
}

async function opened(name, options = {}) {
  const page = await browser.newPage({ offline: true, javaScriptEnabled: false, ...options });
  await page.goto(pathToFileURL(rendered("site").path(`site/${name}.html`)).href);
  return page;
}

test("a reader turns from the first page to the last, and nothing is fetched", async () => {
  const page = await opened("index");
  const fetched = [];
  page.on("request", (request) => /^(file|data):/.test(request.url()) || fetched.push(request.url()));
  for (const title of TITLES) {
    expect(await page.locator("h1, [aria-current]").allInnerTexts()).toEqual([title, title]);
    if (title !== TITLES.at(-1)) await page.locator("[rel=next]").click();
  }
  expect([await page.locator("[rel=next]").count(), fetched]).toEqual([0, []]);
});

test.each([
  ["index", "Figure 1", "harbour", "From one spring tide to the next"],
  ["harbour", "A sum of waves", "theory", "A sum of waves"],
  ["theory", "Doodson (1921)", "sources", "The harmonic development"],
])("on %s, the link %j leads to its place on %s", async (from, link, to, words) => {
  const page = await opened(from);
  await page.locator("main").getByText(link, { exact: true }).click();
  await page.waitForURL(`**/${to}.html#*`);
  expect(await page.locator(":target").innerText()).toContain(words);
});

test("the plot, the glued value and the download are in the pages", async () => {
  const page = await opened("index", { javaScriptEnabled: true });
  expect(await page.locator("main").innerText()).toContain("peaks at 2.30 m");
  await page.locator(".nb-book").getByText(TITLES[2]).click();
  expect(await page.getByAltText("A wave that").evaluate((image) => image.naturalWidth)).toBeGreaterThan(400);
  await page.locator("[rel=next]").click();
  const [download] = await Promise.all([page.waitForEvent("download"), page.getByText("harbour.ipynb").click()]);
  expect(fs.readFileSync(await download.path())).toEqual(
    fs.readFileSync(path.join(PROJECT, "examples/book/harbour.ipynb")),
  );
});

test("on a phone, a page fits and leads to the contents", async () => {
  const page = await opened("theory", { viewport: { width: 360, height: 700 }, javaScriptEnabled: true });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  await page.getByText("Contents", { exact: true }).click();
  expect((await page.locator("[aria-current]").boundingBox()).y).toBeLessThan(700);
});

test("as LaTeX it compiles, with its contents, its plot and a place for every link", () => {
  const box = rendered("book.tex");
  typeset(box, "book");
  const { log, ...second } = typeset(box, "book");
  expect(second).toEqual({ errors: [], isPdf: true, images: 1 });
  expect(log).not.toMatch(/warning|Overfull/i);
  const pages = box.must("pdftotext", "book.pdf", "-").split("\f").filter(Boolean);
  const [welcome, theory, harbour, sources] = TITLES;
  const headings = ["A Small Book of Tides", "Contents", welcome, "The tide", theory, harbour, "Back matter", sources];
  expect(pages.map((page) => page.split("\n")[0])).toEqual(headings);
  for (const title of TITLES) expect(pages[1]).toContain(title);
});

test("titles and addresses with TeX's special characters compile, also from the table of contents", () => {
  const box = new Sandbox();
  const title = "50% of a_b & #1 [c] ~ é α 潮";
  const entries = `- caption: "${title}"\n  chapters:\n  - file: b\n  - url: https://example.org/a_b#c%20d\n`;
  box.write("book/_toc.yml", `root: a\nparts:\n${entries}`);
  box.write("book/_config.yml", `title: "${title}"\nauthor: "${title}"\n`);
  box.write("book/a.md", `# ${title} $x^2$ \`c\`\n\n[](b.md)\n\n\`\`\`{tableofcontents}\n\`\`\`\n`);
  box.write("book/b.md", "No heading\n");
  box.nbpair("render", "book", "-o", "book.tex");
  typeset(box, "book");
  expect(typeset(box, "book")).toMatchObject({ errors: [], isPdf: true });
});
