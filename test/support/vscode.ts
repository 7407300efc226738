// Real VS Code in Chromium, with the extension installed, on a sandbox's repository.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { chromium } from "playwright-core";
import { PROJECT } from "./sandbox.ts";

/** Only ends a hang. */
const GIVE_UP_MS = 60_000;
const SCREENSHOTS = path.join(PROJECT, ".cache", "screenshots");

const SETTINGS = {
  "files.autoSave": "off",
  "chat.disableAIFeatures": true,
  "editor.autoClosingBrackets": "never",
  "editor.minimap.enabled": false,
  "editor.quickSuggestions": { other: "off" },
  "extensions.autoCheckUpdates": false,
  "extensions.ignoreRecommendations": true,
  "git.enabled": false,
  "telemetry.telemetryLevel": "off",
  "workbench.colorTheme": "Default Light Modern",
  "workbench.editor.enablePreview": false,
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.startupEditor": "none",
};

/** Tries until the expectations in `check` hold. */
export async function eventually(check) {
  for (const start = Date.now(); ; await pause(25)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() - start > GIVE_UP_MS) throw error;
    }
  }
}

/** The window is closed after the test. */
export async function openWindow(box, { settings = {}, asksForTrust = false } = {}) {
  const data = path.join(box.home, "vscode");
  fs.mkdirSync(path.join(data, "User"), { recursive: true });
  fs.writeFileSync(path.join(data, "User", "settings.json"), JSON.stringify({ ...SETTINGS, ...settings }));
  const [node, ...program] = JSON.parse(process.env.CODE_SERVER);
  const args = [
    ...["--config", path.join(data, "config.yaml"), "--user-data-dir", data, "--bind-addr", "127.0.0.1:0"],
    ...["--auth", "none", "--disable-telemetry", "--disable-update-check"],
    ...(asksForTrust ? [] : ["--disable-workspace-trust"]),
  ];
  const env = { ...box.env, EXTENSIONS_GALLERY: "{}" };
  const server = spawn(node, [...program, ...args], { env, detached: true, stdio: ["ignore", "pipe", "ignore"] });
  const ended = once(server, "exit");
  let said = "";
  server.stdout.on("data", (chunk) => (said += chunk));
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });
  const page = await browser.newPage({ viewport: { width: 1200, height: 720 } });
  page.setDefaultTimeout(GIVE_UP_MS);
  const window = new Window(box, page);
  const name = expect.getState().currentTestName.replace(/\W+/g, "-").slice(0, 120);
  box.residents.push({
    async stop() {
      await window.screenshot(`after-${name}`).finally(() => browser.close());
      process.kill(-server.pid, "SIGKILL");
      await ended;
    },
  });
  const address = await eventually(() => /listening on (http\S+)/.exec(said)[1]);
  await page.goto(`${address}?folder=${encodeURIComponent(box.root)}`);
  await window.isReady();
  return window;
}

/** Runs in the page. */
function wouldLoseWork() {
  return !globalThis.dispatchEvent(new Event("beforeunload", { cancelable: true }));
}

class Window {
  constructor(box, page) {
    this.box = box;
    this.page = page;
  }

  #state = () => JSON.parse(fs.readFileSync(path.join(this.box.home, "window.json"), "utf8"));
  tab = (name) => this.#state().tabs[name];
  cursor = () => this.#state().cursor;
  isReady = () => eventually(this.#state);
  holds = (name, expected) => eventually(() => expect(this.tab(name)).toMatchObject(expected));
  status = (text) => this.page.locator(".statusbar-item", { hasText: text }).waitFor();
  notifications = () => this.page.locator(".notification-list-item-message").allInnerTexts();
  inExplorer = (name) => this.page.locator(".explorer-folders-view").getByText(name, { exact: true });
  screenshot = (name) => this.page.screenshot({ path: path.join(SCREENSHOTS, `vscode-${name}.png`) });

  /** Closes the window once VS Code has kept its unsaved edits, and opens it again. */
  async restart(meanwhile) {
    const [url, state] = [this.page.url(), path.join(this.box.home, "window.json")];
    await eventually(async () => expect(await this.page.evaluate(wouldLoseWork)).toBe(false));
    await this.page.goto("about:blank");
    meanwhile();
    fs.rmSync(state);
    await this.page.goto(url);
  }

  async open(name) {
    // A row may move from under the click, when the explorer shows a new file.
    await eventually(async () => {
      await this.inExplorer(name).click();
      await this.page.locator(".tab.active", { hasText: name }).waitFor({ timeout: 10_000 });
    });
    await this.holds(name, {});
  }

  /** A notebook draws a cell's editor only after the cell, and may draw it anew. */
  goToEndOf(line) {
    return eventually(async () => {
      await this.page.locator(".view-line:visible", { hasText: line }).first().click({ timeout: 3000 });
      await this.page.keyboard.press("End");
      await pause(100);
      expect(this.cursor().line).toContain(line);
    });
  }

  type = (text, options) => this.page.keyboard.type(text, options);
  press = (key) => this.page.keyboard.press(key);

  async typeAfter(line, text) {
    await this.goToEndOf(line);
    await this.type(text);
    await eventually(() => expect(this.cursor().line).toContain(text));
  }

  async save(name) {
    await this.press("Control+s");
    await this.holds(name, { isDirty: false });
  }

  async command(title) {
    // The palette closes if anything else takes the focus, and lists only the commands that there were when it opened.
    await eventually(async () => {
      await this.press("F1");
      await this.page.locator(".quick-input-box input").fill(`>${title}`, { timeout: 10_000 });
      await this.#row(title).waitFor({ timeout: 10_000 });
    });
    await this.pick(title);
  }

  #row = (label) => this.page.locator(".quick-input-list .monaco-list-row", { hasText: label }).first();
  pick = (label) => this.#row(label).click();

  /** The page of the panel that shows this text, if there is one now. */
  async asks(text) {
    for (const frame of this.page.frames().slice(1)) {
      if (await frame.locator("h2", { hasText: text }).count()) return frame;
    }
    return undefined;
  }

  question(text) {
    return eventually(async () => {
      const page = await this.asks(text);
      if (!page) throw new Error(`No question says "${text}"`);
      return page;
    });
  }

  async choose(question, choice) {
    await (await this.question(question)).getByRole("button", { name: choice }).click();
    await this.page.locator(".tab", { hasText: "nbpair" }).waitFor({ state: "detached" });
  }
}
