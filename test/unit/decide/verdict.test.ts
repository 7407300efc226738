// What the hook does with a pair that does not pass as it is staged. A file is written as the words that hold of it.
import { needsRestoring, verdictOn } from "../../../src/decide/verdict.ts";

const standing = (words) => ({
  tracking: /ignored|untracked/.exec(words)?.[0] ?? "tracked",
  exists: !words.includes("gone"),
  isStaged: words.includes("staged"),
  isHidden: words.includes("hidden"),
  isBehind: words.includes("behind"),
});

// prettier-ignore
test.each([
  { when: "nothing is hidden", files: ["staged", "behind"], then: "mend" },
  { when: "the staged part of a hidden file can go to its twin", files: ["staged hidden", "behind"], then: "mend" },
  { when: "a hidden file would be written", files: ["staged", "hidden behind"], then: "sync-first" },
  { when: "the hidden part would be taken for a removal", files: ["staged hidden", "behind"], hidesSyncedEdit: true, then: "sync-first" },
  { when: "the hidden part may be what stops the sync", files: ["staged", "hidden"], isStopped: true, then: "sync-first" },
  { when: "all of the pair's changes are left out of the commit", files: ["hidden behind", "ignored"], then: "pass" },
  { when: "only an ignored twin differs from the staged part", files: ["staged hidden", "ignored behind"], hidesSyncedEdit: true, then: "mend" },
  { when: "lint-staged would take the write back", files: ["staged", "behind"], dropsWrites: true, then: "sync-first" },
  { when: "lint-staged leaves an ignored twin alone", files: ["staged", "ignored behind"], dropsWrites: true, then: "mend" },
])("$when", ({ files, then, ...facts }) => {
  expect(verdictOn({ ...facts, files: files.map(standing) })).toBe(then);
});

test.each([
  ["staged gone", true],
  ["gone", false],
  ["staged", false],
])("a file that is %s needs restoring: %s", (words, expected) => {
  expect(needsRestoring(standing(words))).toBe(expected);
});
