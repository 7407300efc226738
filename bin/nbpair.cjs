#!/usr/bin/env node
// This file keeps to syntax that an old Node can read, so that it can say what is wrong.
const OLDEST_NODE = 20;

/** @type {(cause: string) => void} */
function cannotStart(cause) {
  console.error(`nbpair cannot start: ${cause}`);
  process.exitCode = 2;
}

if (parseInt(process.versions.node, 10) < OLDEST_NODE) {
  cannotStart(
    `it needs Node ${OLDEST_NODE} or later, and ${process.execPath} is ${process.version}.\n` +
      'Install a newer Node or, with pip or uv, install nbpair as "nbpair[node]", which brings one.',
  );
} else {
  try {
    void require("./load.cjs").runCommand(process.argv.slice(2));
  } catch (error) {
    cannotStart(error instanceof Error ? error.message : String(error));
  }
}
