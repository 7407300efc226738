import fs from "node:fs";
import { jest } from "@jest/globals";
import { Batch } from "../../../src/pipeline/apply/batch.ts";
import { Sandbox } from "../../support/sandbox.ts";

afterEach(() => jest.restoreAllMocks());

/** How many of `count` jobs, each holding `bytes`, wait at once for a slow disk. */
async function mostWaiting(count, bytes) {
  const box = new Sandbox({ git: false });
  box.write("journal", "");
  const batch = new Batch();
  let [waiting, most] = [0, 0];
  // A flush ends only when no further job has started for some turns of the event loop.
  const endWhenIdle = (done, before = waiting, turns = 0) => {
    if (turns === 10) done(null);
    else setImmediate(() => endWhenIdle(done, waiting, waiting === before ? turns + 1 : 0));
  };
  jest.spyOn(fs, "fsync").mockImplementation((_, done) => endWhenIdle(done));
  const items = Array.from({ length: count }, (_, at) => at);
  const results = await batch.map(items, String, async (item) => {
    most = Math.max(most, ++waiting);
    await batch.onDisk([box.path("journal")], bytes);
    waiting--;
    return item;
  });
  expect(results).toEqual(items);
  return most;
}

test("while the disk is busy the run goes on, up to a number of writes and of bytes", async () => {
  expect(await mostWaiting(400, 1)).toBe(128);
  expect(await mostWaiting(20, 4 * 2 ** 20)).toBe(4);
});

test("a file that cannot be flushed fails only the writes that need it", async () => {
  const box = new Sandbox({ git: false });
  for (const name of ["journal", "copy"]) box.write(name, "");
  const batch = new Batch();
  const outcomes = await batch.map(["journal", "gone", "copy"], String, (name) =>
    batch.onDisk([box.path(name)], 1).then(
      () => "flushed",
      (error) => error.code,
    ),
  );
  expect(outcomes).toEqual(["flushed", "ENOENT", "flushed"]);
});
