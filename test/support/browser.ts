import { chromium } from "playwright-core";

/** A real headless Chromium for the tests of one file: the one that CHROMIUM names, or else Debian's. */
export function useBrowser() {
  let browser;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });
  });
  afterEach(() => Promise.all(browser.contexts().map((context) => context.close())));
  afterAll(() => browser?.close());
  return { newPage: (options) => browser.newPage({ viewport: { width: 1100, height: 800 }, ...options }) };
}
