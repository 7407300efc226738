// The rules of a sync, one row each. A notebook is written as its cells: "a; b | c" has two lines, then a second cell.
import { decided, rules } from "../../support/facts.ts";

const follow = (cells, ...remarks) => ({ stop: undefined, cells, remarks });
const stop = (kind, file?) => ({ stop: kind, writes: [], ...(file && { file }) });
const ask = (kind, file, ...places) => ({ ...stop(kind, file), places });
const BOTH = ["ipynb", "text"];
const MARKED = "<<<<<<< HEAD; n = 7; =======; n = 9; >>>>>>> topic";

// prettier-ignore
rules("a save is an edit", [
  { when: "the files agree", base: "n = 7", text: "n = 9", ipynb: "n = 9", then: follow("n = 9") },
  { when: "the text is edited", base: "n = 7", text: "n = 14", ipynb: "n = 7", then: follow("n = 14") },
  { when: "the notebook is edited, and the text is newer", base: "n = 7", text: "n = 7", ipynb: "n = 14", newer: "text", then: follow("n = 14") },
  { when: "neighbouring lines are edited in both", base: "n = 7; m = 1", text: "n = 8; m = 1", ipynb: "n = 7; m = 2", then: follow("n = 8; m = 2") },
  { when: "cells are added in both", base: "load()", text: "load() | plot()", ipynb: "load() | save()", then: follow("load() | save() | plot()") },
  { when: "one line is edited in both", base: "n = 7", text: "n = 8", ipynb: "n = 9", then: stop("conflict") },
  { when: "a deleted cell is edited", base: "load() | n = 7", text: "load()", ipynb: "load() | n = 9", then: stop("conflict") },
  { when: "--prefer settles just the conflict", base: "n = 7 | m = 1", text: "n = 8 | m = 1", ipynb: "n = 9 | m = 2", prefer: "text", then: follow("n = 8 | m = 2") },
  { when: "a file takes its own edit back", base: "n = 14", written: { ipynb: ["n = 7"] }, index: "n = 7", text: "n = 7", ipynb: "n = 14", then: follow("n = 7") },
]);

// prettier-ignore
rules("the first save since a write is asked about, if it lacks all of it", [
  { when: "the place reads as before", base: "n = 14", written: { ipynb: ["n = 7"] }, text: "n = 14", ipynb: "n = 7", then: stop("rolled-back", "ipynb") },
  { when: "the text has been worked on since", base: "n = 14 | m = 1", written: { ipynb: ["n = 7 | m = 1"] }, text: "n = 14 | m = 2", ipynb: "n = 7 | m = 1", newer: "text", then: stop("rolled-back", "ipynb") },
  { when: "the stale editor is the text's", base: "load(); plot()", written: { text: ["load()"] }, text: "load() | save()", ipynb: "load(); plot()", then: stop("rolled-back", "text") },
  { when: "the place is gone", base: "load(); scale = 100", written: { ipynb: ["load(); unit = 'm'"] }, text: "load(); scale = 100", ipynb: "load()", then: stop("rolled-back", "ipynb") },
  { when: "the written line is typed in another cell", base: "hist(a); show() | hist(b)", written: { ipynb: ["hist(a) | hist(b)"] }, text: "hist(a); show() | hist(b)", ipynb: "hist(a) | hist(b); show()", then: stop("rolled-back", "ipynb") },
  { when: "another cell is added where the write added one", base: "a: load() | b: plot(tide)", written: { ipynb: ["a: load()"] }, text: "load() | plot(tide)", ipynb: "a: load() | c: import os", then: stop("rolled-back", "ipynb") },
  { when: "the tab is older than several writes", base: "n = 21", written: { ipynb: ["n = 7", "n = 14"] }, text: "n = 21", ipynb: "n = 7", then: stop("rolled-back", "ipynb") },
  { when: "the last of those writes took another back", base: "load(); fit()", written: { ipynb: ["load()", "load(); fit()", "load(); fit(); debug()"] }, text: "load(); fit()", ipynb: "load()", then: stop("rolled-back", "ipynb") },
  { when: "a removed cell is back edited, known by its id", base: "a: load()", written: { ipynb: ["a: load() | b: g = 1; plot(g); save(g)"] }, text: "load()", ipynb: "a: load() | b: g = 1; report(); done()", then: stop("rolled-back", "ipynb") },
  { when: "a removed cell is back edited, known by its lines", base: "load()", written: { ipynb: ["load() | g = 1; plot(g)"] }, text: "load()", ipynb: "load() | g = 1; report()", then: stop("rolled-back", "ipynb") },
  { when: "a move is taken back", base: "plot() | load()", written: { ipynb: ["load() | plot()"] }, text: "plot() | load()", ipynb: "load() | plot()", then: stop("rolled-back", "ipynb") },
  { when: "a split is taken back", base: "load() | plot()", written: { ipynb: ["load(); plot()"] }, text: "load() | plot()", ipynb: "load(); plot()", then: stop("rolled-back", "ipynb") },
  { when: "the edit is only staged", base: "n = 14", written: { ipynb: ["n = 7"] }, head: "n = 7", index: "n = 14", text: "n = 14", ipynb: "n = 7", then: stop("rolled-back", "ipynb") },
  { when: "HEAD holds the edit", base: "n = 14", written: { ipynb: ["n = 7"] }, index: "n = 14", text: "n = 14", ipynb: "n = 7", then: stop("rolled-back", "ipynb") },
  { when: "the write was a pull", base: "n = 7", recorded: "n = 7", index: "n = 14", text: "n = 14", ipynb: "n = 7", then: ask("rolled-back", "ipynb", "n = 7 or n = 14") },
  { when: "one written line is retyped, and a written cell is missing", base: "n = 14 | fit()", written: { ipynb: ["n = 7"] }, text: "n = 14 | fit()", ipynb: "n = 9", then: stop("rolled-back", "ipynb") },
  { when: "the question shows the places in doubt, and no other edit", base: "n = 14 | m = 1", written: { ipynb: ["n = 7 | m = 1"] }, text: "n = 14 | m = 1", ipynb: "n = 7 | m = 2", then: ask("rolled-back", "ipynb", "n = 7 or n = 14") },
  { when: "the answer is the twin", base: "n = 21 | m = 1", written: { ipynb: ["n = 7 | m = 1", "n = 14 | m = 1"] }, text: "n = 21 | m = 1", ipynb: "n = 7 | m = 2", prefer: "text", then: follow("n = 21 | m = 2") },
  { when: "the answer is the file", base: "n = 14", written: { ipynb: ["n = 7"] }, text: "n = 14", ipynb: "n = 7", prefer: "ipynb", then: follow("n = 7") },
  { when: "each file lacks the other's edit, and the answer loses none of its own", base: "n = 14 | m = 2", written: { ipynb: ["n = 7 | m = 2"], text: ["n = 14 | m = 1"] }, text: "n = 14 | m = 1", ipynb: "n = 7 | m = 2", prefer: "ipynb", then: follow("n = 7 | m = 2") },
]);

// prettier-ignore
rules("and is followed otherwise", [
  { when: "it was saved with the write before", base: "n = 14", written: { ipynb: ["n = 7"] }, isSeen: true, text: "n = 14", ipynb: "n = 7", then: follow("n = 7") },
  { when: "it keeps one place of two", base: "n = 14 | m = 2", written: { ipynb: ["n = 7 | m = 1"] }, text: "n = 14 | m = 2", ipynb: "n = 7 | m = 2", then: follow("n = 7 | m = 2") },
  { when: "it edits the written value", base: "n = 14", written: { ipynb: ["n = 7"] }, text: "n = 14", ipynb: "n = 15", then: follow("n = 15") },
  { when: "it edits the added line", base: "load(); plot(level)", written: { ipynb: ["load()"] }, text: "load(); plot(level)", ipynb: "load(); plot(level, unit)", then: follow("load(); plot(level, unit)") },
  { when: "it retypes the added cell", base: "a: load() | b: pass", written: { ipynb: ["a: load()"] }, text: "load() | pass", ipynb: "a: load() | b: import matplotlib", then: follow("load() | import matplotlib") },
  { when: "it moves the added cell", base: "load() | fit() | plot()", written: { text: ["load() | fit()"] }, text: "plot() | load() | fit()", ipynb: "load() | fit() | plot()", then: follow("plot() | load() | fit()") },
  { when: "it splits the added line off", base: "seed(1); load(); fit()", written: { text: ["load(); fit()"] }, text: "seed(1) | load(); fit()", ipynb: "seed(1); load(); fit()", then: follow("seed(1) | load(); fit()") },
  { when: "it types the removed line in another cell", base: "hist(a) | hist(b)", written: { ipynb: ["hist(a); show() | hist(b)"] }, text: "hist(a) | hist(b)", ipynb: "hist(a) | hist(b); show()", then: follow("hist(a) | hist(b); show()") },
  { when: "its new cell shares a line with the removed one", base: "a: load()", written: { ipynb: ["a: load() | b: plot(g); show()"] }, text: "load()", ipynb: "a: load() | c: chart(tide); show()", then: follow("load() | chart(tide); show()") },
  { when: "a formatter takes the write back", base: "f(a,'b')", written: { text: ['f(a, "b")'] }, text: 'f(a, "b")', ipynb: "f(a,'b')", then: follow('f(a, "b")') },
  { when: "the twin has dropped the edit too", base: "n = 14 | m = 1", written: { ipynb: ["n = 7 | m = 1"] }, text: "n = 7 | m = 2", ipynb: "n = 7 | m = 1", then: follow("n = 7 | m = 2") },
  { when: "a switch has written it, and the branch that was left holds the edit", base: "n = 14", written: { text: ["n = 7"] }, ignored: true, recorded: "n = 14", index: "n = 7", recent: ["n = 7", "n = 14"], text: "n = 7", ipynb: "n = 14", then: follow("n = 7") },
  { when: "a merge has staged it", base: "n = 14", written: { text: ["n = 7"] }, ignored: true, isMerging: true, recorded: "n = 14", head: "n = 14", index: "n = 7", git: ["text"], text: "n = 7", ipynb: "n = 14", then: follow("n = 7") },
  { when: "its editor says that it loaded the write", base: "n = 14", written: { ipynb: ["n = 7"] }, on: "save", loaded: "n = 14", text: "n = 14", ipynb: "n = 7", then: follow("n = 7") },
  { when: "its editor says that it loaded an older version", base: "n = 14 | m = 1", written: { ipynb: ["n = 7 | m = 1"] }, on: "save", loaded: "n = 7 | m = 1", text: "n = 14 | m = 1", ipynb: "n = 7 | m = 2", then: follow("n = 14 | m = 2") },
]);

// prettier-ignore
rules("a file that is exactly the index's again is asked about", [
  { when: "it had been saved with the twin's edit", base: "n = 14", written: { text: ["n = 7"] }, isSeen: true, index: "n = 7", git: ["text"], text: "n = 7", ipynb: "n = 14", then: stop("rolled-back", "text") },
  { when: "the twin had edited a line that was never staged", base: "f(x, 2)", written: { text: ["f(x, 1)"] }, index: "f(x)", text: "f(x)", ipynb: "f(x, 2)", then: stop("rolled-back", "text") },
  { when: "the answer is the twin, which loses nothing", base: "n = 14 | m = 2", written: { text: ["n = 7 | m = 2"] }, index: "n = 7 | m = 1", text: "n = 7 | m = 1", ipynb: "n = 14 | m = 2", prefer: "ipynb", then: follow("n = 14 | m = 2") },
  { when: "but not if the user has just staged it", base: "n = 14 | m = 2", written: { text: ["n = 7 | m = 2"] }, isSeen: true, recorded: "n = 7 | m = 1", head: "n = 7 | m = 1", index: { text: "n = 7 | m = 2", ipynb: "n = 7 | m = 1" }, text: "n = 7 | m = 2", ipynb: "n = 14 | m = 2", then: follow("n = 7 | m = 2") },
]);

// prettier-ignore
rules("the base is the latest state in which the files agreed", [
  { when: "there is no record, and the index agrees", index: "n = 7", text: "n = 7", ipynb: "n = 9", newer: "text", then: follow("n = 9") },
  { when: "only an earlier commit agrees", index: { text: "n = 7", ipynb: "n = 9" }, history: ["n = 7"], text: "n = 7", ipynb: "n = 9", then: follow("n = 9") },
  { when: "a pull has moved the files", base: "n = 7", recorded: "n = 7", index: "n = 14", text: "n = 21", ipynb: "n = 14", then: follow("n = 21") },
  { when: "all files were restored", base: "n = 14", index: "n = 7", git: BOTH, text: "n = 21", ipynb: "n = 7", then: follow("n = 21") },
  { when: "all files were restored, and the edit is typed again", base: "n = 14", written: { ipynb: ["n = 7"] }, index: "n = 7", git: BOTH, text: "n = 14", ipynb: "n = 7", then: follow("n = 14") },
  { when: "all files were restored, and it is typed again in the other file", base: "n = 14", written: { ipynb: ["n = 7"] }, index: "n = 7", git: BOTH, text: "n = 7", ipynb: "n = 14", then: follow("n = 14") },
  { when: "all files were restored, and an editor that makes a new file types it again", base: "n = 14", written: { ipynb: ["n = 7"] }, index: "n = 7", git: BOTH, replaced: "text", text: "n = 14", ipynb: "n = 7", then: follow("n = 14") },
  { when: "they were restored one by one, and it is typed again in place", base: "n = 14", written: { ipynb: ["n = 7"] }, index: "n = 7", git: BOTH, seenLater: "text", text: "n = 14", ipynb: "n = 7", then: follow("n = 14") },
  { when: "the text took its edit back, and a runner may have hidden the notebook's", base: "n = 14", written: { ipynb: ["n = 7"] }, index: "n = 7", git: BOTH, seenLater: "ipynb", replaced: "ipynb", text: "n = 7", ipynb: "n = 14", then: { ...stop(expect.stringMatching(/two-bases|rolled-back/)), places: ["n = 14 or n = 7"] } },
  { when: "git has been at one file only, so its state is no base", base: "n = 14 | m = 1", index: "n = 7 | m = 1", git: ["text"], text: "n = 7 | m = 1", ipynb: "n = 14 | m = 2", then: follow("n = 7 | m = 2") },
  { when: "git has been at both, both were saved since, and the bases give the same", base: "n = 14 | m = 1 | k = 1", index: "n = 7 | m = 1 | k = 1", git: BOTH, text: "n = 7 | m = 2 | k = 1", ipynb: "n = 7 | m = 1 | k = 2", then: follow("n = 7 | m = 2 | k = 2") },
  { when: "one of two bases gives a conflict, and is dropped", base: "n = 14 | m = 1", index: "n = 7 | m = 1", git: BOTH, text: "n = 21 | m = 1", ipynb: "n = 7 | m = 2", then: follow("n = 21 | m = 2") },
  { when: "two bases give different results", base: "n = 14 | m = 1 | k = 1", index: "n = 7 | m = 1 | k = 1", git: BOTH, text: "n = 14 | m = 2 | k = 1", ipynb: "n = 7 | m = 1 | k = 2", then: ask("two-bases", "ipynb", "n = 7 or n = 14") },
  { when: "the answer to that is the text", base: "n = 14 | m = 1 | k = 1", index: "n = 7 | m = 1 | k = 1", git: BOTH, text: "n = 14 | m = 2 | k = 1", ipynb: "n = 7 | m = 1 | k = 2", prefer: "text", then: follow("n = 14 | m = 2 | k = 2") },
  { when: "the answer to that is the notebook", base: "n = 14 | m = 1 | k = 1", index: "n = 7 | m = 1 | k = 1", git: BOTH, text: "n = 14 | m = 2 | k = 1", ipynb: "n = 7 | m = 1 | k = 2", prefer: "ipynb", then: follow("n = 7 | m = 2 | k = 2") },
  { when: "one base makes two cells of one that was edited, and the answer is the edit", base: "load() | note() | m = 1", index: "load() | m = 1", git: BOTH, text: "load() | note(); more() | m = 1", ipynb: "load() | note() | m = 2", prefer: "text", then: follow("load() | note(); more() | m = 2") },
  { when: "both files edit a synced line, in a cell whose id is newer than git's", base: "b: n = 14", written: { ipynb: ["b: n = 9"] }, index: "a: n = 7", text: "n = 15", ipynb: "b: n = 16", then: stop("conflict") },
  { when: "all files were restored, and the text repeats a cell in another place", base: "show() | fit() | save() | show()", index: "show() | fit() | save()", git: BOTH, text: "show() | show() | fit() | save()", ipynb: "show() | fit() | save()", then: follow("show() | show() | fit() | save()") },
  { when: "git reset has moved only the index", base: "n = 14", recorded: "n = 14", index: "n = 7", git: [], text: "n = 21", ipynb: "n = 14", then: follow("n = 21") },
  { when: "an edit of the branch just left is typed again", base: "n = 14", recorded: "n = 14", index: "n = 7", recent: ["n = 7", "n = 14"], text: "n = 7", ipynb: "n = 14", then: stop("rolled-back", "ipynb") },
  { when: "a line went back to an older commit's form, and returns to HEAD's", base: "n = 7", index: "n = 14", recent: ["n = 14", "n = 7"], text: "n = 14", ipynb: "n = 7", then: follow("n = 14") },
  { when: "it returns while the other file is edited", base: "n = 7 | m = 1", index: "n = 14 | m = 1", recent: ["n = 14 | m = 1", "n = 7 | m = 1"], text: "n = 7 | m = 2", ipynb: "n = 14 | m = 1", then: follow("n = 14 | m = 2") },
  { when: "a pull has stashed an edit and brought it back", base: "n = 14 | m = 1", recorded: "n = 7 | m = 1", index: "n = 7 | m = 2", isPopped: true, text: "n = 21 | m = 2", ipynb: "n = 14 | m = 2", then: follow("n = 21 | m = 2") },
  { when: "a popped edit is taken back", base: "n = 7", stashed: "n = 14", index: "n = 7", git: BOTH, isPopped: true, text: "n = 7", ipynb: "n = 14", then: follow("n = 7") },
  { when: "a popped edit is taken back, and the other file is edited", base: "n = 7 | m = 1", stashed: "n = 14 | m = 1", index: "n = 7 | m = 1", git: BOTH, isPopped: true, text: "n = 7 | m = 1", ipynb: "n = 14 | m = 2", then: follow("n = 7 | m = 2") },
  { when: "a stashed move was dropped, and its cell is joined to another", base: "a: x = 1 | b: y = 2 | c: z = 3 | d: end() | e: load()", stashed: "a: x = 1 | c: z = 3 | b: y = 2 | d: end() | e: load()", index: "a: x = 1 | b: y = 2 | c: z = 3 | d: end() | e: load()", text: "x = 1 | y = 7 | z = 3 | end() | load()", ipynb: "a: x = 1 | b: y = 2 | e: load(); z = 3 | d: end()", then: follow("x = 1 | y = 7 | load(); z = 3 | end()") },
  { when: "a cell's stashed removal was dropped, and one of its lines is deleted", base: "x = 1 | load(); y = 2; z = 3 | end()", stashed: "x = 1 | end()", index: "x = 1 | load(); y = 2; z = 3 | end()", text: "x = 1 | load(); z = 3 | end()", ipynb: "x = 7 | load(); y = 2; z = 3 | end()", then: follow("x = 7 | load(); z = 3 | end()") },
  { when: "a cell was split since the commit, and both files change its first piece", base: "x = 1 | y = 2; z = 3", index: "x = 1; y = 2; z = 3", text: "x = 7 | y = 2; z = 3", ipynb: "x = 8 | y = 2; z = 3", then: stop("conflict") },
  { when: "an edit that is still stashed is typed again", base: "n = 7", stashed: "n = 14", stashes: ["n = 14"], index: "n = 7", text: "n = 7", ipynb: "n = 14", then: follow("n = 14") },
  { when: "HEAD's text proves an ignored notebook unedited", ignored: true, index: "n = 7", text: "n = 9", ipynb: "n = 7", then: follow("n = 9") },
  { when: "but never the text", ignored: true, index: "n = 7", text: "n = 7", ipynb: "n = 9", then: stop("no-base") },
  { when: "there is none", text: "n = 7", ipynb: "n = 9", newer: "ipynb", then: stop("no-base") },
  { when: "there is none, and Jupytext's --sync takes the newer file", text: "n = 7", ipynb: "n = 9", newer: "ipynb", withoutBase: "newest", then: follow("n = 9", "newest-taken") },
  { when: "but not one that git has checked out", index: { text: "n = 7", ipynb: "n = 9" }, text: "n = 7", ipynb: "n = 9", newer: "ipynb", withoutBase: "newest", then: stop("no-base") },
  { when: "there is none, and the user chooses", text: "n = 7", ipynb: "n = 9", newer: "ipynb", prefer: "text", then: follow("n = 7") },
]);

// prettier-ignore
rules("the other strategies", [
  { when: "timestamp takes the newer file whole", strategy: "timestamp", base: "n = 7 | m = 1", text: "n = 8 | m = 1", ipynb: "n = 7 | m = 2", newer: "ipynb", then: follow("n = 7 | m = 2") },
  { when: "text takes the text", strategy: "text", base: "n = 7", text: "n = 8", ipynb: "n = 7", newer: "ipynb", then: follow("n = 8") },
  { when: "text overwrites a stale tab", strategy: "text", base: "n = 14", written: { ipynb: ["n = 7"] }, text: "n = 14", ipynb: "n = 7", then: follow("n = 14") },
  { when: "text refuses an edit of the notebook", strategy: "text", base: "n = 7", text: "n = 7", ipynb: "n = 8", then: stop("unsynced-edit", "ipynb") },
  { when: "ipynb refuses a newer text with no base", strategy: "ipynb", text: "n = 7", ipynb: "n = 8", newer: "text", then: stop("unsynced-edit", "text") },
  { when: "--prefer overrules the refusal", strategy: "text", prefer: "text", base: "n = 7", text: "n = 7", ipynb: "n = 8", then: follow("n = 7") },
]);

// prettier-ignore
rules("what is never synced", [
  { when: "an emptied file", base: "n = 7", text: "", ipynb: "n = 7", then: stop("emptied", "text") },
  { when: "git's conflict markers", base: "n = 7", text: MARKED, ipynb: "n = 7", then: stop("markers", "text") },
  { when: "unless the base holds them too", base: `${MARKED} | m = 1`, text: `${MARKED} | m = 2`, ipynb: `${MARKED} | m = 1`, then: follow(`${MARKED} | m = 2`) },
]);

// prettier-ignore
rules("a missing twin is created, unless git shows that it was taken away", [
  { when: "it is new", ipynb: "load()", then: follow("load()") },
  { when: "it was deleted from the work tree alone", index: "load()", ipynb: "load()", then: follow("load()") },
  { when: "its removal is staged", head: "load()", index: { ipynb: "load()" }, ipynb: "load()", then: follow("load()", "left-over") },
  { when: "it is on another branch, and the notebook is ignored", ignored: true, elsewhere: "load() | fit()", ipynb: "load() | fit() | plot()", then: follow("load() | fit() | plot()", "left-over") },
  { when: "another notebook once had that name", ignored: true, elsewhere: "import os", ipynb: "load()", then: follow("load()") },
  { when: "the user asks for it", ignored: true, elsewhere: "load()", ipynb: "load()", prefer: "ipynb", then: follow("load()") },
]);

const STALE_TAB_IN_CONFLICT = {
  on: "save",
  base: "n = 14 | m = 1",
  loaded: "n = 7 | m = 1",
  text: "n = 14 | m = 1",
  ipynb: "n = 9 | m = 1",
};

// prettier-ignore
rules("a conflict with an editor that said what it loaded stays open", [
  { when: "it is found", ...STALE_TAB_IN_CONFLICT, then: stop("conflict") },
  { when: "a later sync knows of no editor", after: STALE_TAB_IN_CONFLICT, text: "n = 14 | m = 1", ipynb: "n = 9 | m = 1", then: stop("conflict") },
  { when: "the text is worked on meanwhile", after: STALE_TAB_IN_CONFLICT, text: "n = 14 | m = 2", ipynb: "n = 9 | m = 1", then: stop("conflict") },
  { when: "the answer keeps that work", after: STALE_TAB_IN_CONFLICT, text: "n = 14 | m = 2", ipynb: "n = 9 | m = 1", prefer: "ipynb", then: follow("n = 9 | m = 2") },
  { when: "it is settled by hand", after: STALE_TAB_IN_CONFLICT, text: "n = 9 | m = 2", ipynb: "n = 9 | m = 1", then: follow("n = 9 | m = 2") },
]);

const CUT_OFF = { base: "n = 7 | m = 1", text: "n = 8 | m = 1", ipynb: "n = 7 | m = 2", isCutOff: true };

// prettier-ignore
rules("a run that was cut off between its writes is finished", [
  { when: "it had made none", after: CUT_OFF, text: "n = 8 | m = 1", ipynb: "n = 7 | m = 2", then: { ...follow("n = 8 | m = 2"), writes: BOTH } },
  { when: "it had made one", after: CUT_OFF, text: "n = 8 | m = 1", ipynb: "n = 8 | m = 2", then: { ...follow("n = 8 | m = 2"), writes: ["text"] } },
  { when: "the file that it had not written is edited in the same line again", after: CUT_OFF, text: "n = 9 | m = 1", ipynb: "n = 8 | m = 2", then: follow("n = 9 | m = 2") },
  { when: "that file takes its edit back", after: CUT_OFF, text: "n = 7 | m = 1", ipynb: "n = 8 | m = 2", then: follow("n = 7 | m = 2") },
]);

const STAGES = [undefined, "load() => 0 | fit()", "load() => 0 | fit() => 1", "load() => 0 | fit() | plot() => 2"];
const UNMERGED = {
  base: "load() | fit()",
  head: STAGES[2],
  index: { text: "load() | fit() | plot()" },
  stages: STAGES,
};

// prettier-ignore
rules("a notebook that is unmerged in the index", [
  { when: "git has left ours", ...UNMERGED, text: "load() | fit() | plot()", ipynb: STAGES[2], then: follow("load() => 0 | fit() => 1 | plot() => 2") },
  { when: "the resolved text has other code above a result", ...UNMERGED, text: "load() | fit(9) | plot()", ipynb: STAGES[2], then: follow("load() => 0 | fit(9) ~> 1 | plot() ~> 2") },
  { when: "it has git's markers", ...UNMERGED, text: "load() | fit() | plot()", ipynb: MARKED, then: follow("load() => 0 | fit() => 1 | plot() => 2") },
  { when: "the text has them still", ...UNMERGED, text: MARKED, ipynb: STAGES[2], then: stop("markers", "text") },
  { when: "someone has typed into it", ...UNMERGED, text: "load() | fit() | plot()", ipynb: "load(path) | fit()", then: follow("load(path) | fit() | plot()") },
]);

// prettier-ignore
rules("the notebook is never left the newer file", [
  { when: "it is written", base: "n = 7", text: "n = 8", ipynb: "n = 7", then: { dating: "texts" } },
  { when: "only the text is written", base: "n = 7", text: "n = 7", ipynb: "n = 8", then: { dating: undefined } },
  { when: "a merge has staged the text, and may be aborted", isMerging: true, ignored: true, base: "n = 7", recorded: "n = 7", head: "n = 7", index: "n = 8", git: ["text"], text: "n = 8", ipynb: "n = 7", then: { dating: "notebook" } },
]);

test("an edit beside a file that is untouched since the record needs no word from git", () => {
  const needed = [];
  expect(decided({ base: "n = 7", index: "n = 7", text: "n = 14", ipynb: "n = 7" }, needed).cells).toBe("n = 14");
  expect(needed).toEqual(["keptResults", "draft"]);
});
