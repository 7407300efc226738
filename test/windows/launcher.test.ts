import { execFile } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { promisify } from "node:util";
import { PROJECT } from "../support/sandbox.ts";

// A copy inside the project finds its dependencies without a link, which wine cannot make.
const COPY = path.join(PROJECT, ".cache", "launcher");
const DIST = path.join(COPY, "dist");
const env = { ...process.env, XDG_CACHE_HOME: path.join(COPY, "cache") };
const start = async () =>
  (await promisify(execFile)(process.execPath, [`${COPY}/bin/nbpair.cjs`, "--version"], { env })).stdout;

function setVersion(version) {
  const manifest = JSON.parse(fs.readFileSync(path.join(PROJECT, "package.json"), "utf8"));
  fs.writeFileSync(path.join(COPY, "package.json"), JSON.stringify({ ...manifest, version }));
}

afterAll(() => fs.promises.rm(COPY, { recursive: true, force: true, maxRetries: 5 }));

test("first runs at once all start, and one starts while the old bundle is held open", async () => {
  for (const name of ["bin", "src"]) fs.cpSync(path.join(PROJECT, name), path.join(COPY, name), { recursive: true });
  setVersion("1.0.0");
  expect(await Promise.all([start(), start(), start()])).toEqual(["1.0.0\n", "1.0.0\n", "1.0.0\n"]);
  const names = fs.readdirSync(DIST);
  expect(names).toEqual(["bundle", expect.stringMatching(/^version-node-/)]);

  const bundle = path.join(DIST, "bundle");
  const [held, old] = [fs.openSync(bundle, "r"), fs.readFileSync(bundle)];
  setVersion("2.0.0");
  expect(await start().finally(() => fs.closeSync(held))).toBe("2.0.0\n");
  expect(fs.readdirSync(DIST)).toEqual(names);
  setVersion("3.0.0");
  expect(await start()).toBe("3.0.0\n");
  expect(fs.readFileSync(bundle).equals(old)).toBe(false);
});
