// A user who knows which lines should be there, runs nbpair, does what it says, and checks the invariants.
import assert from "node:assert/strict";
import { Context } from "../../../src/pipeline/context.ts";
import { hook } from "../../../src/commands/hook/hook.ts";
import { sync } from "../../../src/commands/sync/sync.ts";
import { exitStatus } from "../../../src/notebook/finding.ts";
import { otherThan, SIDES } from "./world.ts";

const QUESTIONS = ["conflict", "rolled-back", "two-bases", "no-base"];

export class User {
  /** For each line that the user cares about: whether it should be there, and in which file they decided so. */
  wishes = new Map();
  /** The notebook as an open Jupyter tab holds it. */
  tab;
  /** The cells when the files were last seen in step. */
  agreed;
  /** Those that nbpair saw in step during a stash. The files may descend from them as well as from `agreed`. */
  agreedInStash;
  /** Those from before the same edit was typed into both files, which nbpair has not seen in step since. */
  agreedBeforeTyping;
  /** Whether the last write to a file was taken back behind the user's back. */
  wasRolledBack = false;
  counts = { runs: 0, commits: 0, conflicts: 0, questions: 0, carriedAgain: 0 };

  constructor(world) {
    this.world = world;
  }

  wish(lines, isWanted, side) {
    for (const line of lines) this.wishes.set(line, { isWanted, side });
  }

  /** These lines, and no others, should be there. */
  settleOn(lines) {
    for (const line of new Set([...this.wishes.keys(), ...lines])) {
      const isWanted = lines.has(line);
      if (this.wishes.get(line)?.isWanted !== isWanted) this.wishes.set(line, { isWanted });
    }
  }

  async nbpair(operation, files, options = {}, env = {}) {
    const { world } = this;
    const context = new Context({ cwd: world.root, env: { ...world.env, ...env } });
    const index = world.index();
    const report = await operation(files, options, context).finally(() => context.close());
    assert.equal(world.index(), index, "nbpair changed the index");
    const said = report.findings.map(({ kind, file = "" }) => `${kind} ${file.split(".").pop()}`);
    world.log.push(`  nbpair ${operation.name} ${options.prefer ?? ""}: ${said.join(", ")} (${world.sketch()})`);
    this.counts.runs++;
    assert.notEqual(exitStatus(report), 2, JSON.stringify(report.findings));
    const kinds = report.findings.map(({ kind }) => kind);
    assert.ok(!kinds.includes("newest-taken"), "the base was forgotten");
    if (kinds.includes("carried-again") && !options.prefer) this.#noteCarriedAgain();
    for (const { lines, printed } of world.cells("ipynb")) {
      assert.ok(printed === undefined || printed === lines[0], `the output of ${printed} is on ${lines[0]}`);
    }
    return report;
  }

  /** nbpair says when it carries an edit again, so a line that comes back then does not come back in silence. */
  #noteCarriedAgain() {
    this.counts.carriedAgain++;
    this.isTold = true;
  }

  async sync() {
    const { world } = this;
    const file = world.file(world.pick(SIDES));
    const report = await this.nbpair(sync, [file]);
    if (exitStatus(report) !== 0) await this.#answer(report);
    assert.ok(world.isInStep(), "sync left the files apart");
    this.verify();
    if (world.chance(0.2))
      assert.deepEqual((await this.nbpair(sync, [file])).findings, [], "a second run changed something");
  }

  async #answer({ findings }) {
    const { world } = this;
    const [{ kind, file }] = findings.filter(({ severity }) => severity === "attention");
    assert.ok(QUESTIONS.includes(kind), `no way forward from ${kind}`);
    this.counts[kind === "conflict" ? "conflicts" : "questions"]++;
    if (kind === "conflict")
      assert.ok(
        [this.agreed, this.agreedInStash, this.agreedBeforeTyping].some(
          (base) => base && this.#bothEditedOneCell(base),
        ),
        "edits of different cells conflict",
      );
    const asked = file.split(".").pop();
    const side = kind !== "rolled-back" ? world.pick(SIDES) : this.wasRolledBack ? otherThan(asked) : asked;
    const own = [...world.lines(side)].filter(
      (line) => this.wishes.get(line)?.isWanted && this.wishes.get(line).side === side,
    );
    const report = await this.nbpair(sync, [world.file(side)], { prefer: side === "py" ? "text" : "ipynb" });
    assert.equal(exitStatus(report), 0, "--prefer did not settle it");
    const now = world.lines("py");
    if (kind === "conflict")
      for (const line of own) assert.ok(now.has(line) || this.#wasRemovedElsewhere(line), `--prefer lost ${line}`);
    this.settleOn(now);
  }

  #wasRemovedElsewhere(line) {
    return this.agreed.some((lines) => lines.includes(line));
  }

  #bothEditedOneCell(base) {
    const [py, notebook] = SIDES.map(
      (side) => new Map(this.world.cells(side).map(({ lines }) => [lines[0], lines.join()])),
    );
    const agreed = new Map(base.map((lines) => [lines[0], lines.join()]));
    return [...new Set([...py.keys(), ...notebook.keys(), ...agreed.keys()])].some(
      (name) => py.get(name) !== agreed.get(name) && notebook.get(name) !== agreed.get(name),
    );
  }

  /** Once the files are in step, every wish holds. Before that, a typed line is in at least one of them. */
  verify() {
    const { world } = this;
    const [py, notebook] = SIDES.map((side) => world.lines(side));
    const isInStep = world.isInStep();
    for (const [line, { isWanted, side }] of this.wishes) {
      const isThere = py.has(line) || notebook.has(line);
      if (isWanted === isThere || (!isWanted && !isInStep)) continue;
      // The user undid what had been carried to a file, and was told that it is carried again.
      assert.ok(this.isTold && (!isWanted || side === undefined), `${line} ${isWanted ? "is lost" : "came back"}`);
      this.wishes.set(line, { isWanted: isThere });
    }
    if (!isInStep) return;
    this.isTold = this.wasRolledBack = false;
    this.agreedInStash = this.agreedBeforeTyping = undefined;
    this.settleOn(py);
    this.look();
  }

  look() {
    if (this.world.isInStep()) this.agreed = this.world.cells("py").map(({ lines }) => lines);
  }

  /** Commits what is staged through the hook, doing what its messages say. */
  async commit(runner) {
    const { world } = this;
    for (let tries = 0; tries < 6; tries++) {
      const report = await (runner === "pre-commit" ? this.#underPreCommit() : this.nbpair(hook, []));
      if (exitStatus(report) === 0) return this.#finishCommit();
      if (report.toAdd.length > 0) world.git("add", ...report.toAdd);
      else {
        await this.sync();
        world.git("add", "--all");
      }
      this.look();
    }
    assert.fail("doing what the hook says leads to no commit");
  }

  #finishCommit() {
    const { world } = this;
    const changed = world.git("diff", "--cached", "--name-only");
    world.git("commit", "--quiet", "--allow-empty", "--message", "work");
    this.counts.commits++;
    const committed = world.tracked.map((side) => world.shape(side, world.git("show", `HEAD:${world.file(side)}`)));
    assert.ok(changed === "" || committed.every((shape) => shape === committed[0]), "the commit is out of step");
    this.verify();
  }

  /** As pre-commit runs a hook: unstaged changes are put aside, and the hook's writes are dropped if they clash. */
  async #underPreCommit() {
    const { world } = this;
    const patch = world.git("diff", "--binary");
    const staged = world.git("diff", "--cached", "--name-only", "--diff-filter=ACMR").split("\n").filter(Boolean);
    if (patch !== "") world.git("checkout", "--", ".");
    const report = await this.nbpair(hook, staged, {}, { PRE_COMMIT: "1" });
    if (patch !== "" && !world.tryGit(["apply", "--whitespace=nowarn"], patch)) {
      world.log.push("  pre-commit rolls back");
      this.wasRolledBack = true;
      world.git("checkout", "--", ".");
      assert.ok(world.tryGit(["apply", "--whitespace=nowarn"], patch));
    }
    return report;
  }
}
