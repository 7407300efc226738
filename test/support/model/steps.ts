// What can happen to a pair. Each step also says what the user then expects.
import assert from "node:assert/strict";
import { sync } from "../../../src/commands/sync/sync.ts";
import { beyond, CELL_EDITS, LINE_EDITS, shapeOf, sourceOf } from "./content.ts";
import { otherThan, SIDES } from "./world.ts";

const withCell = (cells, cell) => cells.map((each) => (each.id === cell.id ? cell : each));
const withoutSpaces = (cells) => shapeOf(cells).replaceAll(" ", "");

/** One of `cells` with its lines edited, if that makes a difference. */
function editedCell({ random, world }, cells, side) {
  const cell = random.pick(cells);
  const kind = random.pick([...Object.keys(LINE_EDITS), "add a line", "take the cell's last edit back"]);
  const lines = cell && LINE_EDITS[kind](random, cell, side);
  if (!lines || sourceOf({ lines }) === sourceOf(cell)) return undefined;
  world.log.push(`  ${kind}: ${JSON.stringify(sourceOf(cell))} to ${JSON.stringify(sourceOf({ lines }))}`);
  return { ...cell, lines, before: cell.lines };
}

function edited(user, cells, side) {
  const { random, world } = user;
  if (random.chance(0.65)) {
    const recent = cells.filter(({ before }) => before);
    const cell = editedCell(user, recent.length > 0 && random.chance(0.5) ? recent : cells, side);
    return cell ? withCell(cells, cell) : cells;
  }
  const [kind, at] = [random.pick(Object.keys(CELL_EDITS)), random.below(cells.length)];
  world.log.push(`  ${kind}: ${at}`);
  return CELL_EDITS[kind](random, cells, at, side) || cells;
}

/** While the other file holds an edit too, only cells that it has left alone are edited, so the merge has one answer. */
function edit(user, side) {
  const own = user.holds[side];
  if (shapeOf(user.holds[otherThan(side)]) === shapeOf(user.agreed)) {
    const cells = edited(user, own, side);
    user.want(cells);
    return user.save(side, cells);
  }
  const busy = user.busyCells(side, own);
  const cell = editedCell(
    user,
    own.filter((each) => !busy.includes(each)),
    side,
  );
  if (!cell || [...own, ...user.wanted, ...user.agreed].some((each) => sourceOf(each) === sourceOf(cell))) return;
  user.want(withCell(user.wanted, cell));
  user.save(side, withCell(own, cell));
}

async function commitAll(user) {
  await user.sync();
  user.stageAll();
  if (user.random.chance(0.7)) await user.commit("git");
  else user.world.tryGit("commit", "--quiet", "--message", "past the hook");
}

/** A file has gone back to `old`, perhaps with `own` edits. It takes nothing in `atStake` from its twin in silence. */
async function goneBack(user, side, atStake, { meant, notMeant }) {
  user.states.push(meant, notMeant);
  user.wanted = meant;
  const report = await user.nbpair(sync, [user.world.file("py")]);
  const question = report.findings.find(({ kind }) => kind === "rolled-back");
  if (!question) {
    assert.ok(!atStake, `an edit is lost in silence: ${atStake}`);
    user.want(meant);
    return user.expectInStep(report);
  }
  assert.ok(user.hasReceived[side], "a needless question");
  user.want(user.random.chance(0.3) ? meant : notMeant);
  await user.answerAsWanted(question);
}

export const STEPS = {
  "edit the text": [6, (user) => edit(user, "py")],
  "edit the notebook": [6, (user) => edit(user, "ipynb")],
  sync: [7, (user) => user.sync()],
  touch: [1, ({ world, random }) => world.touch(random.pick(SIDES), random)],
  "open a tab": [2, (user) => (user.tab = { cells: user.holds.ipynb, stored: user.stored() })],
  "stage a file": [1, (user) => user.stage(user.random.pick(user.world.tracked))],
  "commit past the hook": [
    1,
    (user) => {
      user.stage(...user.world.tracked);
      user.world.tryGit("commit", "--quiet", "--message", "unchecked");
      user.committedUnseen();
    },
  ],

  "run the notebook": [
    2,
    (user) => {
      const stored = [...user.stored()].map(([id, cell]) => [
        id,
        { ...cell, printed: user.random.id(), count: ++user.runCount },
      ]);
      user.save("ipynb", user.holds.ipynb, new Map(stored));
    },
  ],

  "edit one line in both files": [
    1,
    async (user) => {
      await user.sync();
      const cell = user.random.pick(user.wanted.filter((each) => !user.busyCells("py", user.wanted).includes(each)));
      if (!cell) return;
      const versions = {};
      for (const side of SIDES) {
        const line = { text: `${cell.lines[0].text}  # ${side} ${user.random.id()}`, by: side };
        versions[side] = withCell(user.wanted, { ...cell, lines: cell.lines.with(0, line) });
        user.save(side, versions[side]);
      }
      const { findings } = await user.nbpair(sync, []);
      assert.deepEqual(
        findings.map(({ kind }) => kind),
        ["conflict"],
      );
      user.counts.conflicts++;
      const winner = user.random.pick(SIDES);
      user.want(versions[winner]);
      await user.answer(winner);
    },
  ],

  "save a stale tab": [
    3,
    async (user) => {
      const { tab } = user;
      await user.sync();
      if (!tab) return;
      const now = user.wanted;
      const isAsThen = (cell) =>
        now.includes(cell) && [now, tab.cells].every((cells) => !user.busyCells("ipynb", cells).includes(cell));
      const cell = user.random.chance(0.5) && editedCell(user, tab.cells.filter(isAsThen), "ipynb");
      const isTelling = cell && ![...now, ...tab.cells].some((each) => sourceOf(each) === sourceOf(cell));
      const [meant, notMeant] = [tab.cells, now].map((cells) => (isTelling ? withCell(cells, cell) : cells));
      user.save("ipynb", meant, tab.stored);
      const atStake = withoutSpaces(tab.cells) !== withoutSpaces(now) && shapeOf(now);
      await goneBack(user, "ipynb", atStake, { meant, notMeant });
    },
  ],

  "restore a file": [
    2,
    async (user) => {
      await user.sync();
      const { world, random, wanted } = user;
      const side = random.pick(world.tracked);
      world.log.push(`  ${side}`);
      const staged = user.inGit("", side);
      world.git("restore", world.file(side));
      user.holds[side] = staged;
      user.seenByGit.add(side);
      user.tab = undefined;
      const squeezed = (text) => text.replaceAll(" ", "");
      const isLost = (line) =>
        beyond(wanted, staged).includes(line.text) && !withoutSpaces(staged).includes(squeezed(line.text));
      const atStake = wanted.flatMap(({ lines }) => lines).find((line) => line.by === otherThan(side) && isLost(line));
      await goneBack(user, side, atStake?.text, { meant: staged, notMeant: wanted });
    },
  ],

  "discard or stash all changes": [
    2,
    async (user) => {
      await user.sync();
      const { world, random, wanted } = user;
      const [text, notebook] = SIDES.map((side) => user.head(side));
      if (world.isIgnored || !text || text !== notebook || text === shapeOf(wanted)) return;
      world.git("stash", "push", "--quiet");
      user.checkedOut(user.stateOf(text).map((cell) => ({ ...cell, before: undefined })));
      user.tab = undefined;
      if (random.chance(0.5)) await user.sync();
      const isDiscarded = random.chance(0.4);
      world.log.push(isDiscarded ? "  drop" : "  pop");
      world.git("stash", isDiscarded ? "drop" : "pop", "--quiet");
      if (!isDiscarded) user.checkedOut(wanted);
    },
  ],

  commit: [
    4,
    async (user) => {
      const { world, random } = user;
      const [runner, staged] = [
        random.pick(["git", "pre-commit"]),
        random.pick([["py"], world.tracked, world.tracked]),
      ];
      world.log.push(`  add ${staged.join()}, under ${runner}`);
      user.stage(...staged);
      if (random.chance(0.3)) edit(user, random.pick(SIDES));
      await user.commit(runner);
    },
  ],

  rename: [
    1,
    async (user) => {
      const { world } = user;
      const from = world.name;
      world.name = `${from}x`;
      for (const side of world.tracked) world.git("mv", `${from}.${side}`, world.file(side));
      if (world.isIgnored) await user.sync();
    },
  ],

  "switch branch": [
    1,
    async (user) => {
      const { world } = user;
      await commitAll(user);
      const [other, name] = [world.git("branch", "--show-current").trim() === "main" ? "topic" : "main", world.name];
      if (!world.tryGit("switch", "--quiet", other)) world.git("switch", "--quiet", "--create", other);
      world.name = world.git("ls-files", "*.py").trim().slice(0, -".py".length);
      user.checkedOut(user.stateOf(world.shape("py")));
      user.tab = undefined;
      if (world.isIgnored && name !== world.name) await user.sync();
    },
  ],

  pull: [
    1,
    async (user) => {
      const { world, random } = user;
      await commitAll(user);
      const sides = random.chance(0.5) ? world.tracked : ["py"];
      const [cells, stored] = [edited(user, user.wanted, undefined), user.stored()];
      world.git("switch", "--quiet", "--detach");
      for (const side of sides) world.write(side, cells, stored);
      world.git("commit", "--quiet", "--all", "--allow-empty", "--message", "theirs");
      world.git("switch", "--quiet", "-");
      const isSquashed = cells.length % 2 === 0;
      world.git("merge", "--quiet", isSquashed ? "--squash" : "--ff-only", "HEAD@{1}");
      user.checkedOut(cells, sides);
      if (isSquashed) await user.commit("git");
    },
  ],
};

function runCells(user, isRun) {
  const run = (cell) => (isRun() ? { ...cell, printed: user.random.id(), count: ++user.runCount } : cell);
  user.save("ipynb", user.holds.ipynb, new Map([...user.stored()].map(([id, cell]) => [id, run(cell)])));
}

async function saveText(user, cells) {
  user.want(cells);
  user.save("py", cells);
  await user.sync();
}

/** Steps that take code away and bring it back. */
export const OUTPUT_STEPS = {
  "run some cells": [3, (user) => runCells(user, () => user.random.chance(0.5))],

  "cut a cell and paste it": [
    3,
    async (user) => {
      await user.sync();
      const { random, wanted } = user;
      const at = random.below(wanted.length);
      await saveText(user, wanted.toSpliced(at, 1));
      await saveText(user, wanted.toSpliced(at, 1).toSpliced(random.below(wanted.length), 0, wanted[at]));
    },
  ],

  "try edits out, and undo them": [
    4,
    async (user) => {
      await user.sync();
      const { random, wanted } = user;
      for (let tries = 1 + random.below(2); tries > 0; tries--) {
        await saveText(user, edited(user, user.wanted, "py"));
        if (random.chance(0.6)) runCells(user, () => random.chance(0.8));
      }
      await saveText(user, wanted);
    },
  ],
};
