// What can happen to a pair. Each step also says what the user then expects.
import fs from "node:fs";
import { otherThan, SIDES } from "./world.ts";

/** One edit of a list of cells. Returns the lines that it typed and removed. */
function editCells(world, cells) {
  const at = world.below(cells.length);
  const { lines } = cells[at];
  const place = 1 + world.below(lines.length);
  const kind = world.pick([
    "add line",
    "add line",
    "change line",
    "change line",
    "remove line",
    "add cell",
    "remove cell",
    "move cell",
  ]);
  world.log.push(`  ${kind} in cell ${at}`);
  if (kind === "add cell") {
    const cell = world.newCell();
    cells.splice(world.below(cells.length + 1), 0, cell);
    return { typed: cell.lines, removed: [] };
  }
  if (kind === "remove cell" && cells.length > 2) return { typed: [], removed: cells.splice(at, 1)[0].lines };
  if (kind === "move cell") {
    cells.splice(world.below(cells.length), 0, ...cells.splice(at, 1));
    return { typed: [], removed: [] };
  }
  const typed = kind === "remove line" ? [] : [world.newLine()];
  return { typed, removed: lines.splice(place, kind === "add line" ? 0 : 1, ...typed) };
}

function edit(world, user, side, cells = world.cells(side)) {
  const { typed, removed } = editCells(world, cells);
  world.write(side, cells);
  user.wish(typed, true, side);
  user.wish(removed, false, side);
  if (side === "ipynb") user.tab = undefined;
  if (world.isInStep()) user.agreedBeforeTyping ??= user.agreed;
}

/** The user gives up what they did in this file alone, so either outcome is right for it. */
function giveUp(user, side) {
  for (const [line, wish] of user.wishes) if (wish.side === side) user.wishes.delete(line);
}

async function commitAll(world, user) {
  await user.sync();
  world.git("add", "--all");
  await user.commit("git");
}

/** git has put other content in the tracked files. An open tab knows nothing of it. */
function checkedOut(world, user) {
  user.wishes.clear();
  user.wish(world.lines("ipynb"), false);
  user.settleOn(world.lines("py"));
}

export const STEPS = {
  "edit the text": [5, (world, user) => edit(world, user, "py")],
  "edit the notebook": [5, (world, user) => edit(world, user, "ipynb")],
  sync: [5, (world, user) => user.sync()],
  touch: [1, (world) => world.touch(world.pick(SIDES))],

  "run the notebook": [
    2,
    (world, user) => {
      world.write(
        "ipynb",
        world.cells("ipynb").map((cell) => ({ ...cell, printed: cell.lines[0] })),
      );
      user.tab = undefined;
    },
  ],

  "open a tab": [2, (world, user) => (user.tab = world.cells("ipynb"))],

  "save a stale tab": [
    3,
    (world, user) => {
      if (!user.tab) return;
      user.wasRolledBack = true;
      if (world.chance(0.5)) edit(world, user, "ipynb", user.tab);
      else world.write("ipynb", user.tab);
    },
  ],

  "stage a file": [1, (world) => world.git("add", world.file(world.pick(world.tracked)))],

  commit: [
    3,
    async (world, user) => {
      const [runner, staged] = [
        world.pick(["git", "pre-commit"]),
        world.pick([[], ["py"], world.tracked, world.tracked]),
      ];
      world.log.push(`  add ${staged.join()}, under ${runner}`);
      if (staged.length > 0) world.git("add", ...staged.map(world.file));
      await user.commit(runner);
    },
  ],

  "commit past the hook": [
    1,
    (world) => world.git("commit", "--quiet", "--all", "--allow-empty", "--message", "unchecked"),
  ],

  rename: [
    1,
    (world) => {
      const [from, to] = [world.name, `${world.name}x`];
      for (const side of SIDES) {
        if (world.tracked.includes(side)) world.git("mv", `${from}.${side}`, `${to}.${side}`);
        else fs.renameSync(`${world.root}/${from}.${side}`, `${world.root}/${to}.${side}`);
      }
      world.name = to;
    },
  ],

  "restore a file": [
    1,
    (world, user) => {
      const side = world.pick(world.tracked);
      world.log.push(`  ${side}`);
      const before = world.lines(side);
      world.git("restore", world.file(side));
      const [now, other] = [world.lines(side), world.lines(otherThan(side))];
      giveUp(user, side);
      // Of what git had brought, only the other file's own edits are still the user's concern.
      for (const [line, wish] of user.wishes) {
        const isUndone = before.has(line) !== now.has(line);
        if (isUndone && (wish.side === undefined || other.has(line) !== wish.isWanted)) user.wishes.delete(line);
      }
      user.wasRolledBack = true;
      user.tab = undefined;
    },
  ],

  "stash, look around, and pop": [
    1,
    async (world, user) => {
      if (world.isIgnored || world.chance(0.5)) await user.sync();
      const renamed = world.git("diff", "HEAD", "--name-only", "--diff-filter=AR") !== "";
      if (renamed || world.git("stash", "push").startsWith("No local")) return;
      const { wishes, agreed } = user;
      if (world.chance(0.6) && (world.isIgnored || world.isInStep())) {
        user.wishes = new Map();
        user.look();
        user.wasRolledBack = false;
        await user.sync();
        user.agreedInStash = user.agreed;
        world.git("checkout", "--", ".");
      }
      world.git("stash", "pop", "--quiet");
      // With the notebook ignored, what came back from the stash is now the text's alone.
      if (world.isIgnored) for (const [line, { isWanted }] of wishes) wishes.set(line, { isWanted });
      Object.assign(user, { wishes, tab: undefined, agreed: world.isIgnored ? user.agreed : agreed });
    },
  ],

  "switch branch": [
    1,
    async (world, user) => {
      await commitAll(world, user);
      const other = world.git("branch", "--show-current").trim() === "main" ? "topic" : "main";
      if (!world.tryGit(["switch", "--quiet", other])) world.git("switch", "--quiet", "--create", other);
      const [text] = world.git("ls-files", "*.py").split("\n");
      const former = world.path("ipynb");
      world.name = text.slice(0, -".py".length);
      if (world.isIgnored) fs.renameSync(former, world.path("ipynb"));
      checkedOut(world, user);
    },
  ],

  pull: [
    1,
    async (world, user) => {
      await commitAll(world, user);
      const sides = world.chance(0.5) ? world.tracked : ["py"];
      const cells = world.cells("ipynb");
      editCells(world, cells);
      world.git("switch", "--quiet", "--detach");
      for (const side of sides) world.write(side, cells);
      world.git("commit", "--quiet", "--all", "--allow-empty", "--message", "theirs");
      const theirs = world.git("rev-parse", "HEAD").trim();
      world.git("switch", "--quiet", "-");
      world.git("merge", "--quiet", "--ff-only", theirs);
      checkedOut(world, user);
    },
  ],
};
