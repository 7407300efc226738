// Real JupyterLab with a live kernel, in a headless Chromium: the one that CHROMIUM names, or else Debian's.
import path from "node:path";
import { chromium } from "playwright-core";
import { serve, tides } from "./jupyter.ts";
import { PROJECT, Sandbox } from "./sandbox.ts";

let browser;
beforeAll(async () => {
  browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });
});
afterAll(() => browser?.close());

/** A browser window, and what a user does in it. */
export class Window {
  static async on(server, route, { workspace = "one" } = {}) {
    const page = await browser.newPage({ viewport: { width: 1100, height: 620 } });
    const name = `${expect.getState().currentTestName.replace(/\W+/g, "-")}-${workspace}`;
    server.box.residents.unshift({ stop: () => new Window(page).shoot(name).then(() => page.close()) });
    page.setDefaultTimeout(60_000);
    await page.goto(`${server.url}${route.replace("lab/", `lab/workspaces/${workspace}/`)}?token=${server.token}`);
    return new Window(page);
  }

  static async withNotebook(server, file = "nb.ipynb", options = {}) {
    const opened = await Window.on(server, `lab/tree/${file}`, options);
    await opened.kernelIsIdle();
    return opened;
  }

  constructor(page) {
    this.page = page;
    this.cells = page.locator(".jp-Notebook .jp-Cell");
    this.dialog = page.locator(".jp-Dialog");
    this.toasts = page.locator(".Toastify__toast");
    this.unsaved = page.locator(".lm-TabBar-tab.jp-mod-dirty");
  }

  kernelIsIdle = () => this.page.locator("#jp-main-statusbar").getByText("| Idle").waitFor();
  cell = (text) => this.cells.filter({ has: this.page.locator(".cm-content", { hasText: text }) });
  shows = (text) => this.cell(text).waitFor();
  prints = (text, output) => this.cell(text).locator(".jp-OutputArea-output", { hasText: output }).waitFor();
  prompt = (text) => this.cell(text).locator(".jp-InputPrompt").innerText();
  outputs = () => this.cells.locator(".jp-OutputArea-output").allInnerTexts();
  press = (keys) => this.page.keyboard.press(keys);
  choose = (label) => this.dialog.getByRole("button", { name: label }).click();
  /** Screenshots are kept in .cache/screenshots, to be looked at. Each test also leaves one of its end. */
  shoot = (name) => this.page.screenshot({ path: path.join(PROJECT, ".cache", "screenshots", `${name}.png`) });
  /** The plugin asks the server once a second. */
  async looks(count) {
    for (let i = 0; i < count; i++) await this.page.waitForResponse(/nbpair\/look/);
  }

  async retype(line, text) {
    await this.page.locator(".jp-Notebook .cm-line", { hasText: line }).click();
    await this.press("End");
    await this.press("Shift+Home");
    await this.page.keyboard.insertText(text);
  }

  async run(text) {
    await this.cell(text).locator(".cm-content").click();
    await this.press("Control+Enter");
  }

  async save() {
    const isSave = (response) => response.request().method() === "PUT" && response.url().includes("api/contents/");
    const [response] = await Promise.all([this.page.waitForResponse(isSave), this.press("Control+s")]);
    expect(response.ok()).toBe(true);
    await this.unsaved.waitFor({ state: "detached" });
  }

  async command(label) {
    await this.page.getByRole("menuitem", { name: "View" }).click();
    await this.page.getByText("Activate Command Palette").click();
    await this.page.locator(".lm-CommandPalette-input").fill(label);
    await this.page.locator(".lm-CommandPalette-item", { hasText: label }).click();
  }

  async inMenuOf(file, ...labels) {
    await this.page.locator(".jp-DirListing-itemText", { hasText: file }).click({ button: "right" });
    for (const label of labels) await this.page.locator(".lm-Menu-itemLabel").getByText(label, { exact: true }).click();
  }
}

export async function pairInLab(content = tides(), options = {}) {
  const box = new Sandbox().commitPair(content);
  const server = await serve(box, options);
  return { box, server, tab: await Window.withNotebook(server) };
}
