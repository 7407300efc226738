// The facts about a pair, from a row of a table. No disk and no git.
import { decide } from "../../src/decide/decide.ts";
import { agreedState, holds } from "../../src/decide/side.ts";
import { findFormat } from "../../src/formats/registry.ts";
import { readIpynb } from "../../src/notebook/read-ipynb.ts";
import { parseText } from "../../src/twin/text-form.ts";
import { code, ipynb } from "./notebooks.ts";

const ROLES = ["ipynb", "text"];
const dialect = { format: findFormat(".py", "percent"), context: { extension: ".py", options: {} } };
const byRole = (roles, valueOf) => Object.fromEntries(roles.map((role) => [role, valueOf(role)]));

/** "a: x; y | z => 1 | w ~> 2" is a cell of two lines with the id `a`, a cell that has printed 1, and a stale one. */
export function notebookOf(cells) {
  const cellOf = (cell) => {
    const [, id, lines, arrow, printed] = /^(?:([a-z]): )?(.*?)(?: ([=~])> (.*))?$/.exec(cell);
    return { ...code(lines.replaceAll("; ", "\n"), printed), execution_count: arrow === "=" ? 1 : null, id };
  };
  const read = readIpynb(Buffer.from(ipynb(cells === "" ? [] : cells.split(" | ").map(cellOf), { minor: 4 })));
  return { ...read, metadata: {} };
}

export function spelled({ cells }) {
  const resultOf = ({ outputs, executionCount }) =>
    outputs?.isEmpty === false ? ` ${executionCount ? "=" : "~"}> ${outputs.decode()[0].text.join("")}` : "";
  return cells.map((cell) => cell.source.replaceAll("\n", "; ") + resultOf(cell)).join(" | ");
}

function contentOf(role, cells) {
  const notebook = notebookOf(cells);
  if (role === "ipynb") return notebook;
  return parseText(notebook.cells.map(({ source }) => `# %%\n${source}\n`).join("\n"), dialect);
}

const snapshotOf = (blobs) =>
  new Map(ROLES.filter((role) => blobs[role] !== undefined).map((role) => [role, contentOf(role, blobs[role])]));

/** A record holds inputs alone. */
const stateOf = (cells) => ({
  cells: notebookOf(cells).cells.map(({ type, source, metadata, id }) => ({ type, source, metadata, id })),
  metadata: {},
});

/**
 * A row has these keys. A blob's id, and a file's stamp and digest, are its content.
 *
 * - `text`, `ipynb`: the files now. `newer` names the one with the later time.
 * - `base`: the state of the last sync. `written` has a file's versions before each of nbpair's writes to it, which its
 *   editor has loaded if `isSeen`. Instead, `after` gives an earlier row whose decision left the record, and with
 *   `isCutOff` it was killed between its writes.
 * - `index`, `head`, `history`, `recent`, `elsewhere`: git's states, for both files or by role. `recorded` is what the
 *   index and HEAD held at the last sync. `stages` are those of an unmerged notebook.
 * - `git`: the files that git has written since. By default those whose blob has changed. With `isPopped`, it has wiped
 *   their cached times. `stashed` is what lay in a stash at the last sync, and `stashes` are those that are there now.
 * - `seenLater`: the file that git was at some time after the other. `replaced`: one that is a new file since git was.
 */
function factsOf(row) {
  const tracked = row.ignored ? ["text"] : ROLES;
  const blobsOf = (state) => (typeof state === "string" ? byRole(tracked, () => state) : (state ?? {}));
  const [index, head] = [blobsOf(row.index), blobsOf(row.head ?? row.index)];
  const then = row.recorded === undefined ? { index, head } : byRole(["index", "head"], () => blobsOf(row.recorded));
  const byGit = row.git ?? tracked.filter((role) => then.head[role] !== head[role]);
  const isSeenByGit = (role) => byGit.includes(role) || then.index[role] !== index[role];

  const fileOf = (role) => {
    const cells = row[role];
    const isGits = byGit.includes(role);
    const stamp = isGits ? `${cells}, from git` : cells;
    const times = row.isPopped ? "zeroed" : isSeenByGit(role) && cells === index[role] ? "current" : "earlier";
    const sighting = { changed: row.seenLater === role ? 1000 : 0, isSameFile: row.replaced !== role };
    const cached = { stamp: isSeenByGit(role) ? "new" : "old", blob: index[role], times, ...sighting };
    const stages = role === "ipynb" ? row.stages : undefined;
    return {
      role,
      path: role === "text" ? "nb.py" : "nb.ipynb",
      kind: role,
      onDisk:
        cells === undefined
          ? undefined
          : { stamp, digest: cells, birth: isGits ? "new" : "old", modified: Number(row.newer === role) },
      content: cells === undefined ? undefined : contentOf(role, cells),
      inGit: stages
        ? { stages, head: head[role] }
        : { index: index[role], head: head[role], cached: index[role] && cached },
    };
  };
  const { strategy = "auto", prefer, withoutBase = "ask", stashes = [] } = row;
  const facts = {
    policy: { strategy, prefer, withoutBase, missingTwins: "create", datesTexts: true },
    files: ROLES.map(fileOf),
    isNamed: false,
    isPairedByText: false,
    record: row.after ? recordLeftBy(row.after) : row.base && recordOf(row, then),
    isRenamed: false,
    stashes,
  };

  const agreedInGit = (sides) =>
    [index, head, ...(row.history ?? []).map(blobsOf)]
      .filter((blobs) => Object.keys(blobs).length > 0)
      .map((blobs) => ({
        blobs,
        agreed: agreedState(sides.map(({ role, content }) => snapshotOf(blobs).get(role) ?? content)),
      }))
      .find(({ agreed }) => agreed);
  const dear = {
    draft,
    printed: () => new Uint8Array(),
    keptResults: () => row.store ?? { kept: [], wasBare: false, digestOf: (text) => text },
    snapshot: snapshotOf,
    head: () => snapshotOf(head),
    agreedInGit,
    recentCommits: () => (row.recent ?? []).map(blobsOf),
    stash: (id) => ({ stashed: blobsOf(id), parent: then.head }),
    lastCommitted: () => blobsOf(row.elsewhere),
    isBlob: (role, blob) => row[role] === blob,
    hasUnstagedChanges: (role) => row[role] !== index[role],
    isIgnored: (role) => !tracked.includes(role),
    isShallow: () => false,
    isMerging: () => !!row.stages || !!row.isMerging,
    writerOf: () => (row.isBeingWritten ? { what: "an editor" } : undefined),
    unfinishedSeries: () => (row.isRebasing ? { what: "a rebase" } : undefined),
    gitAtWork: () => undefined,
    hasNewConfig: () => false,
    undoneAt: () => undefined,
    orphanedRecords: () => [],
  };
  return { facts, dear };
}

function draft({ notebook, files, sides }) {
  const isCurrent = (side) =>
    side && (side.text ? holds(side, notebook) : spelled(side.notebook) === spelled(notebook));
  const due = files.filter(({ role }) => !isCurrent(sides.find((side) => side.role === role)));
  const bytes = new Map(due.map(({ role }) => [role, new Uint8Array()]));
  return { notebook, bytes, did: [], findings: [], strips: false, dialects: new Map() };
}

function recordOf({ base, written = {}, isSeen, stashed }, then) {
  const log = [];
  const add = (cells, replaced) => log.push({ number: log.length + 1, state: stateOf(cells), replaced });
  for (const [role, versions] of Object.entries(written)) {
    versions.forEach((before, i) => add(versions[i + 1] ?? base, { [role]: stateOf(before) }));
  }
  add(base, {});
  const noteOf = (role) => ({
    given: log.length,
    loaded: isSeen || !written[role] ? log.length : 0,
    left: { stamp: base, digest: base, birth: "old" },
    index: then.index[role],
    head: then.head[role],
    cached: then.index[role] && "old",
    options: role === "text" ? {} : undefined,
  });
  return { log, files: byRole(ROLES, noteOf), stashes: stashed ? [stashed] : [] };
}

function recordLeftBy(row) {
  const { record, recordMeanwhile, writes, synced } = decision(row);
  if (row.isCutOff) return recordMeanwhile;
  const left = (role) => {
    const cells = role === "text" ? spelled(stateOf(spelled(synced))) : spelled(synced);
    return { stamp: cells, digest: cells, birth: "old" };
  };
  const written = writes.map(({ file: { role } }) => [role, { ...record.files[role], left: left(role) }]);
  return { ...record, files: { ...record.files, ...Object.fromEntries(written) } };
}

function occasionOf({ on = "sync", loaded, saved = [], hidden = [], dropsWrites = false, taken }) {
  if (on === "commit") return { kind: on, hidden, overlooked: [], dropsWrites };
  if (on === "move")
    return { kind: on, places: byRole(ROLES, (role) => ({ path: `new ${role}`, role, isTaken: role === taken })) };
  return { kind: on, saved, loaded: loaded && new Map([["ipynb", notebookOf(loaded)]]) };
}

/** `needed` gets the names of the dear facts that the rules asked for. */
export function decision(row, needed = []) {
  const { facts, dear } = factsOf(row);
  const rules = decide(facts, occasionOf(row));
  let step = rules.next();
  while (!step.done) {
    needed.push(step.value.fact);
    step = rules.next(dear[step.value.fact](...step.value.about));
  }
  return step.value;
}

/** The decision in a row's own terms. */
export function decided(row, needed = []) {
  const { stop, wait, synced, writes, remarks, verdict, moves, dating } = decision(row, needed);
  const places = stop?.places?.map(({ ours, theirs }) => `${ours ?? "nothing"} or ${theirs ?? "nothing"}`);
  return {
    stop: stop?.kind,
    file: stop?.side?.role,
    places,
    wait: wait?.what,
    cells: synced && spelled(synced),
    remarks: remarks.map(({ kind }) => kind),
    writes: writes.map(({ file }) => file.role),
    faults: verdict?.faults.map(({ kind, file }) => `${kind} ${file.role}`),
    toAdd: verdict?.toAdd.map(({ role }) => role),
    moves: moves?.map(({ to }) => to),
    dating,
  };
}

export const rules = (title, rows) =>
  describe(title, () => test.each(rows)("$when", (row) => expect(decided(row)).toMatchObject(row.then)));
