// What a commit, a save and a move make of the sync's result. The rows are those of decide.test.ts.
import { rules } from "../../support/facts.ts";

const passes = { stop: undefined, faults: [], toAdd: [], writes: [] };
const mends = (...writes) => ({ stop: undefined, faults: [], writes });
const refuses = (...faults) => ({ faults, writes: [] });
const commit = { on: "commit", base: "n = 7", recorded: "n = 7", head: "n = 7", git: [] };
const TEXT_STAGED = { text: "n = 8", ipynb: "n = 7" };

// prettier-ignore
rules("a commit is judged on what is staged", [
  { when: "both files are staged in step", ...commit, index: "n = 8", text: "n = 8", ipynb: "n = 8", then: passes },
  { when: "the work tree has moved on", ...commit, index: "n = 8", text: "n = 9", ipynb: "n = 10", then: passes },
  { when: "the twin is behind", ...commit, index: TEXT_STAGED, text: "n = 8", ipynb: "n = 7", then: { ...mends("ipynb"), toAdd: ["ipynb"] } },
  { when: "the twin is in step, and not staged", ...commit, base: "n = 8", index: TEXT_STAGED, text: "n = 8", ipynb: "n = 8", then: { ...refuses("unstaged ipynb"), toAdd: ["ipynb"] } },
  { when: "the twin is untracked", on: "commit", index: { text: "n = 7" }, head: {}, text: "n = 7", ipynb: "n = 7", then: refuses("untracked ipynb") },
  { when: "a staged file is gone from the work tree", ...commit, index: TEXT_STAGED, ipynb: "n = 7", then: refuses("gone text") },
  { when: "the files conflict", ...commit, index: TEXT_STAGED, text: "n = 8", ipynb: "n = 9", then: { stop: "conflict", writes: [] } },
]);

// prettier-ignore
rules("a file whose changes a runner has hidden is never written", [
  { when: "its staged part can go to its twin", ...commit, index: TEXT_STAGED, hidden: ["text"], text: "n = 8", ipynb: "n = 7", then: mends("ipynb") },
  { when: "it is behind", ...commit, index: TEXT_STAGED, hidden: ["ipynb"], text: "n = 8", ipynb: "n = 7", then: refuses("hidden ipynb") },
  { when: "the hidden part would be taken for a removal", ...commit, base: "n = 8 | fit()", index: TEXT_STAGED, hidden: ["text"], text: "n = 8", ipynb: "n = 8 | fit()", then: refuses("hidden text") },
  { when: "no patch is found, and git has put the file back", ...commit, base: "n = 8", index: TEXT_STAGED, git: ["ipynb"], text: "n = 8", ipynb: "n = 7", then: refuses("seems-hidden ipynb") },
  { when: "all of the pair's changes are left out of the commit", ...commit, ignored: true, base: "n = 8", index: "n = 7", hidden: ["text"], text: "n = 7", ipynb: "n = 8", then: passes },
  { when: "lint-staged would take the write back", ...commit, index: TEXT_STAGED, dropsWrites: true, text: "n = 8", ipynb: "n = 7", then: refuses("writes-dropped ipynb") },
]);

// prettier-ignore
rules("a git-ignored notebook is never asked for", [
  { when: "it is plainly behind", ...commit, ignored: true, index: "n = 8", text: "n = 8", ipynb: "n = 7", then: { ...mends("ipynb"), toAdd: [] } },
  { when: "lint-staged leaves it alone", ...commit, ignored: true, index: "n = 8", dropsWrites: true, text: "n = 8", ipynb: "n = 7", then: { ...mends("ipynb"), toAdd: [] } },
  { when: "it holds edits that HEAD lacks", ...commit, ignored: true, base: "n = 8", index: "n = 9", text: "n = 9", ipynb: "n = 8", then: passes },
  { when: "it has an edit of its own", ...commit, ignored: true, index: "n = 7", text: "n = 7", ipynb: "n = 8", then: { ...mends("text"), toAdd: ["text"] } },
  { when: "it cannot be told from the text", on: "commit", ignored: true, head: {}, index: "n = 8", text: "n = 8", ipynb: "n = 9", then: { ...passes, remarks: ["passed-over"] } },
]);

const save = { on: "save", saved: ["text"] };
const leaves = (...remarks) => ({ stop: undefined, writes: [], remarks });

// prettier-ignore
rules("a save does less than a sync", [
  { when: "the twin follows", ...save, base: "n = 7", text: "n = 8", ipynb: "n = 7", then: { writes: ["ipynb"] } },
  { when: "the saved file lacks an edit of its twin", ...save, base: "n = 7 | m = 1", text: "n = 8 | m = 1", ipynb: "n = 7 | m = 2", then: { writes: ["ipynb", "text"] } },
  { when: "the text has lost its end, and is still being written", ...save, isBeingWritten: true, base: "load() | fit()", text: "load()", ipynb: "load() | fit()", then: { wait: "an editor", writes: [] } },
  { when: "it has lost its end for good", ...save, base: "load() | fit()", text: "load()", ipynb: "load() | fit()", then: { cells: "load()", writes: ["ipynb"] } },
  { when: "the twin has disappeared", ...save, base: "n = 7", text: "n = 8", then: leaves("vanished") },
  { when: "but opening the file makes it again", on: "open", base: "n = 7", text: "n = 8", then: { writes: ["ipynb"] } },
  { when: "a checkout has brought a pair that was committed apart", ...save, base: "n = 7", recorded: "n = 7", index: TEXT_STAGED, git: ["ipynb", "text"], history: ["n = 7"], text: "n = 8", ipynb: "n = 7", then: leaves("committed-apart") },
  { when: "a checkout has left an ignored notebook behind", ...save, ignored: true, base: "n = 7", recorded: "n = 7", index: "n = 8", text: "n = 8", ipynb: "n = 7", then: { writes: ["ipynb"] } },
  { when: "that checkout is a step of a rebase", ...save, isRebasing: true, ignored: true, base: "n = 7", recorded: "n = 7", index: "n = 8", text: "n = 8", ipynb: "n = 7", then: { wait: "a rebase", writes: [] } },
]);

// prettier-ignore
rules("reading gives the synced notebook, and writes nothing", [
  { when: "the text is ahead", on: "read", base: "n = 7", text: "n = 8", ipynb: "n = 7 => 7", then: { cells: "n = 8 ~> 7", writes: [] } },
]);

// prettier-ignore
rules("a move takes all files or none", [
  { when: "the files conflict, which goes along", on: "move", base: "n = 7", text: "n = 8", ipynb: "n = 9", then: { moves: ["new ipynb", "new text"], writes: [] } },
  { when: "a new name is taken", on: "move", taken: "text", text: "n = 7", ipynb: "n = 7", then: { stop: "taken", moves: undefined } },
  { when: "the new name of a missing twin is taken", on: "move", taken: "text", ipynb: "n = 7", then: { stop: "taken", moves: undefined } },
]);
