const fs = require("node:fs");

const TRIES = 10;
const PAUSE_MS = 50;

/**
 * Gives a new bundle its name. Windows cannot replace the old one while a run has it open, but can move it aside. If a
 * virus scanner allows neither, the next run bundles again.
 * @type {(draft: string, file: string) => void}
 */
module.exports = (draft, file) => {
  const aside = `${draft}.old`;
  for (let tries = 0; tries < TRIES && !succeeds(() => fs.renameSync(draft, file)); tries++) {
    const isMoved = succeeds(() => fs.renameSync(file, aside));
    if (!isMoved) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PAUSE_MS);
  }
  for (const left of [draft, aside]) succeeds(() => fs.unlinkSync(left));
};

/** @type {(act: () => void) => boolean} */
function succeeds(act) {
  try {
    act();
    return true;
  } catch {
    return false;
  }
}
