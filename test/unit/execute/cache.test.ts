import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { readCache, writeCache } from "../../../src/execute/cache.ts";

const ENTRY = { steps: [], metadata: { padding: "x".repeat(1000) } };
const LIMITS = { bytes: 3500, days: 30 };
const former = process.env.XDG_CACHE_HOME;
let home;

beforeEach(() => (process.env.XDG_CACHE_HOME = home = fs.mkdtempSync(path.join(os.tmpdir(), "nbpair-cache-"))));
afterEach(() => fs.rmSync(home, { recursive: true }));
afterAll(() => (former === undefined ? delete process.env.XDG_CACHE_HOME : (process.env.XDG_CACHE_HOME = former)));

const folder = () => path.join(home, "nbpair", "run");
const keys = () =>
  fs
    .readdirSync(folder())
    .map((name) => path.parse(name).name)
    .sort();

function writtenDaysAgo(key, days) {
  writeCache(key, ENTRY, LIMITS);
  const time = new Date(Date.now() - days * 86_400_000);
  fs.utimesSync(path.join(folder(), `${key}.json`), time, time);
}

test("a full cache drops the entry that was used longest ago", () => {
  ["a", "b", "c"].forEach((key, i) => writtenDaysAgo(key, 3 - i));
  expect(readCache("a", [])).toEqual(ENTRY);
  writeCache("d", ENTRY, LIMITS);
  expect(keys()).toEqual(["a", "c", "d"]);
});

test("an entry that was not used within the days goes", () => {
  writtenDaysAgo("a", 29);
  writtenDaysAgo("b", 31);
  writeCache("c", ENTRY, LIMITS);
  expect(keys()).toEqual(["a", "c"]);
});

test("results that are too large are not kept, and neither are the older ones of their key", () => {
  ["a", "b"].forEach((key) => writtenDaysAgo(key, 1));
  writeCache("a", { ...ENTRY, more: "x".repeat(LIMITS.bytes) }, LIMITS);
  expect(keys()).toEqual(["b"]);
});
