// Saves one edited line through a Jupyter server for each extension, taking turns, and prints the median times.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { startJupyter } from "../test/support/jupyter-server.js";
import { medianOf } from "./scratch.js";

/** Between two saves, for a server to have finished whatever it does after its answer. */
const REST_MS = 50;

const { programs, places, file, runs } = JSON.parse(fs.readFileSync(0, "utf8"));
const contestants = [];

async function timeSave({ place, server, tab }, round) {
  const line = `# round ${round}.`;
  const cell = tab.cells.at(-1);
  cell.source = `${cell.source.replace(/\n# round .*/, "")}\n${line}`;
  await pause(REST_MS);
  const start = performance.now();
  // JupyterLab asks for the file's hash before and after it saves.
  const askForHash = () => server.request("GET", `api/contents/${file}?content=0&hash=1`);
  await askForHash();
  await server.save(file, tab);
  await askForHash();
  const time = performance.now() - start;
  for (const each of ["n0.ipynb", "n0.py"])
    assert.ok(fs.readFileSync(path.join(place.root, each), "utf8").includes(line));
  return time;
}

try {
  for (const [extension, place] of Object.entries(places)) {
    const server = await startJupyter(place, { programs, extensions: [extension] });
    contestants.push({ place, server, times: [] });
    contestants.at(-1).tab = await server.open(file);
  }
  for (let round = 0; round < runs; round++) {
    for (const contestant of contestants) contestant.times.push(await timeSave(contestant, round));
  }
  console.log(JSON.stringify(contestants.map(({ times }) => medianOf(runs, (round) => times[round]))));
} finally {
  for (const { server } of contestants) await server.stop();
}
