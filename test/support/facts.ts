// The facts about a pair, from a row of a table. No disk and no git.
import { decide } from "../../src/decide/decide.ts";
import { agreedState, sidesOf } from "../../src/decide/side.ts";
import { findFormat } from "../../src/formats/registry.ts";
import { parseText } from "../../src/twin/text-form.ts";

const ROLES = ["ipynb", "text"];
const dialect = { format: findFormat(".py", "percent"), context: { extension: ".py", options: {} } };

/** "a: x; y | z" is a cell of two lines with the id `a`, and a second cell. */
function notebookOf(cells) {
  const cellOf = (cell) => {
    const [, id, lines] = /^(?:([a-z]): )?(.*)$/.exec(cell);
    return { type: "code", source: lines.replaceAll("; ", "\n"), metadata: {}, id };
  };
  return { cells: cells === "" ? [] : cells.split(" | ").map(cellOf), metadata: {} };
}

function contentOf(role, cells) {
  const notebook = notebookOf(cells);
  return role === "ipynb"
    ? notebook
    : parseText(notebook.cells.map(({ source }) => `# %%\n${source}\n`).join("\n"), dialect);
}

/**
 * `text` and `ipynb` are the files now, and `base` is the record's state. `written` has a file's versions before each
 * of nbpair's writes to it. `index`, `head`, `history` and `recent` are git's states, and `recorded` is what both the
 * index and HEAD held when the record was made. A blob's id is its content.
 */
export function decided(row, needed = []) {
  const roles = ROLES.filter((role) => row[role] !== undefined);
  const tracked = row.ignored ? ["text"] : ROLES;
  const blobsOf = (state) =>
    typeof state === "string" ? Object.fromEntries(tracked.map((role) => [role, state])) : (state ?? {});
  const snapshotOf = (blobs) =>
    new Map(ROLES.filter((role) => role in blobs).map((role) => [role, contentOf(role, blobs[role])]));
  const [index, head] = [blobsOf(row.index), blobsOf(row.head ?? row.index)];
  const recorded =
    row.recorded === undefined ? { index, head } : { index: blobsOf(row.recorded), head: blobsOf(row.recorded) };
  const versionOf = (role) => ({
    role,
    path: role === "text" ? "nb.py" : "nb.ipynb",
    modified: Number(row.newer === role),
    stamp: row.untouched === role ? "as left" : "touched",
    digest: row[role],
    content: contentOf(role, row[role]),
  });
  const sides = sidesOf(roles.map(versionOf));

  const writesTo = ([to, versions]) =>
    versions.map((before, i) => ({
      to,
      before: notebookOf(before),
      after: notebookOf(versions[i + 1] ?? row.base),
      isSeen: !!row.isSeen,
    }));
  const record = row.base && {
    ...recorded,
    agreed: notebookOf(row.base),
    stamps: { ipynb: "as left", text: "as left" },
    digests: { ipynb: row.base, text: row.base },
    writes: Object.entries(row.written ?? {}).flatMap(writesTo),
    stashed: row.stashed && { id: "stash", before: notebookOf(row.base), after: notebookOf(row.stashed) },
  };

  const states = [["index", index], ["HEAD", head], ...(row.history ?? []).map((state) => ["history", blobsOf(state)])]
    .filter(([, blobs]) => Object.keys(blobs).length > 0)
    .map(([from, blobs]) => ({
      from,
      blobs,
      agreed: agreedState(sides.map(({ role, content }) => snapshotOf(blobs).get(role) ?? content)),
    }));
  const dear = {
    states: states.slice(0, states.findIndex(({ agreed }) => agreed) + 1 || undefined),
    index: snapshotOf(index),
    head: snapshotOf(head),
    headOfRecord: snapshotOf(recorded.head),
    recentCommits: (row.recent ?? []).map(blobsOf).map((blobs) => ({ blobs, files: snapshotOf(blobs) })),
    lastCommitted: snapshotOf(blobsOf(row.elsewhere)),
  };

  const { strategy = "auto", prefer, withoutBase = "ask", stashes = [] } = row;
  const loaded = row.loaded && new Map([["ipynb", notebookOf(row.loaded)]]);
  const missing = ROLES.filter((role) => !roles.includes(role));
  const facts = {
    policy: { strategy, prefer, withoutBase, loaded },
    sides,
    missing,
    isPaired: true,
    record,
    index,
    head,
    stashes,
    notebooksInIndex: [],
  };
  for (;;) {
    const decision = decide({ ...facts, lookedUp: Object.fromEntries(needed.map((name) => [name, dear[name]])) });
    if (decision.kind !== "needs") return shown(decision);
    needed.push(decision.fact);
  }
}

function shown({ kind, side, notebook, remarks, removed }) {
  if (kind !== "agreed") return { stop: kind, ...(side && { file: side.role }) };
  return {
    cells: notebook.cells.map(({ source }) => source.replaceAll("\n", "; ")).join(" | "),
    remarks: [...remarks.map((remark) => remark.kind), ...removed.map(() => "left-over")],
  };
}
