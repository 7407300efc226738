import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { FormatCache } from "../../../src/stores/format-cache.ts";
import { Sandbox } from "../../support/sandbox.ts";

let folder;
beforeEach(() => {
  folder = new Sandbox({ git: false }).path("cache");
});

/** As a new process has it. */
const opened = () => new FormatCache(folder);
const files = () => fs.readdirSync(folder).map((name) => path.join(folder, name));
const numbers = (count) => Array.from({ length: count }, (_, i) => i);

test("a later run gets the value of exactly the same question", () => {
  const entries = [
    ["x=1", "x = 1"],
    ["x=1 ", ""],
    ["\ud800", "é \u2028 😀"],
    ["\ud801", "other"],
  ];
  const first = opened();
  for (const [question, value] of entries) first.set(question, value);
  for (const cache of [first, opened()]) {
    expect(entries.map(([question]) => [question, cache.get(question)])).toEqual(entries);
    expect(cache.get("x=2")).toBeUndefined();
  }
});

test("runs that overlap keep each other's entries", () => {
  const runs = [opened(), opened()];
  for (const i of numbers(300)) runs[i % 2].set(`q${i}`, `a${i}`);
  const later = opened();
  expect(numbers(300).map((i) => later.get(`q${i}`))).toEqual(numbers(300).map((i) => `a${i}`));
});

test("a damaged entry is missed, never believed, and can be stored again", () => {
  opened().set("x=1", "x = 1");
  const [file] = files();
  const whole = fs.readFileSync(file);
  const holds = (at, byte, isCut) => {
    const damaged = isCut ? whole.subarray(0, at) : Buffer.from(whole).fill(byte, at, at + 1);
    fs.writeFileSync(file, damaged);
    expect(opened().get("x=1")).toBe(damaged.equals(whole) ? "x = 1" : undefined);
    opened().set("x=1", "x = 1");
    expect(opened().get("x=1")).toBe("x = 1");
  };
  const damage = fc.property(fc.nat(whole.length - 1), fc.nat(255), fc.boolean(), holds);
  fc.assert(damage, { seed: 5, numRuns: 200 });
});

test("it stays within 16 MB, and forgets the oldest first", () => {
  const cache = opened();
  const value = "x".repeat(30_000);
  for (const i of numbers(1000)) cache.set(`q${i}`, value);
  cache.set("huge", value.repeat(100));
  expect(files().reduce((sum, file) => sum + fs.statSync(file).size, 0)).toBeLessThanOrEqual(16 * 2 ** 20);
  expect(["q0", "q999", "huge"].map((question) => opened().get(question))).toEqual([undefined, value, undefined]);
});

test("a folder that cannot be made costs only the memory of it", () => {
  fs.writeFileSync(folder, "in the way");
  opened().set("x=1", "x = 1");
  expect(opened().get("x=1")).toBeUndefined();
});
