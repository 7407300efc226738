// A user who knows what the pair should hold, runs nbpair, does what it says, and checks the invariants.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { hook } from "../../../src/commands/hook/hook.ts";
import { sync } from "../../../src/commands/sync/sync.ts";
import { exitStatus } from "../../../src/notebook/finding.ts";
import { Context } from "../../../src/pipeline/context.ts";
import { planFor } from "../../../src/pipeline/run.ts";
import { findPair } from "../../../src/pipeline/pair/pair.ts";
import { beyond, couldPredate, shapeOf, sourceOf } from "./content.ts";
import { Results } from "./results.ts";
import { otherThan, SIDES } from "./world.ts";

export class User {
  /** What both files must hold after the next sync, and every value that this has had. */
  wanted;
  states = [];
  /** What each file holds, and what both held when they last agreed. */
  holds = {};
  agreed;
  /** For each file: its versions before the writes that it has not been saved with, and whether it had any. */
  unseen = { py: [], ipynb: [] };
  hasReceived = { py: false, ipynb: false };
  /** Whether what each file holds comes from its editor, and not from git or nbpair. */
  isSaved = { py: false, ipynb: false };
  /** The notebook as an open Jupyter tab holds it. */
  tab;
  /** The files that git has written or staged since the pair last agreed in a run. */
  seenByGit = new Set();
  results = new Results();
  runCount = 1;
  counts = { runs: 0, commits: 0, conflicts: 0, questions: 0, "of those, two bases": 0, "answered by hand": 0 };

  constructor(world, random) {
    Object.assign(this, { world, random });
  }

  async start() {
    this.look(await this.nbpair(sync, []));
    this.hasReceived.py = false;
    this.stageAll();
    this.world.git("commit", "--quiet", "--message", "start");
  }

  /** The shape that HEAD has of a file; undefined if it has none of that name. */
  head(side) {
    const { world } = this;
    const name = `HEAD:${world.file(side)}`;
    return world.tryGit("cat-file", "-e", name) ? world.shape(side, world.git("show", name)) : undefined;
  }

  want(cells) {
    this.wanted = cells;
    this.states.push(cells);
  }

  /** The latest state that has this shape. */
  stateOf(shape) {
    const state = this.states.findLast((cells) => shapeOf(cells) === shape);
    assert.ok(state, `a file holds what nobody typed:\n${shape}\ninstead of\n${shapeOf(this.wanted)}`);
    return state;
  }

  inGit = (revision, side) =>
    this.stateOf(this.world.shape(side, this.world.git("show", `${revision}:${this.world.file(side)}`)));
  isInStep = () => SIDES.every((side) => shapeOf(this.holds[side]) === shapeOf(this.wanted));

  /** The ids and outputs that the notebook's editor has loaded. */
  stored() {
    const onDisk = this.world.read("ipynb");
    return new Map(this.holds.ipynb.map(({ id }, i) => [id, onDisk[i]]));
  }

  save(side, cells, stored = side === "ipynb" ? this.stored() : undefined) {
    this.world.write(side, cells, stored);
    if (this.random.chance(0.3)) this.world.touch(side, this.random);
    if (this.holds[side] && shapeOf(this.holds[side]) !== shapeOf(cells)) this.isSaved[side] = true;
    this.holds[side] = cells;
    this.states.splice(-1, 0, cells);
    if (side === "ipynb") this.tab = undefined;
  }

  /** git has put this state in these files. An editor may still have what they held before. */
  checkedOut(cells, sides = this.world.tracked) {
    this.want(cells);
    for (const side of sides) {
      if (shapeOf(this.holds[side]) !== shapeOf(cells)) {
        this.unseen[side].push(this.holds[side]);
        this.hasReceived[side] = true;
      }
      this.holds[side] = cells;
      this.isSaved[side] = false;
      this.seenByGit.add(side);
    }
    if (sides.length === SIDES.length) this.agreed = cells;
  }

  /** A new file that was committed before any run saw it leaves the same evidence as a squash merge does. */
  committedUnseen() {
    if (this.world.editors !== "replace the file") return;
    for (const side of this.world.tracked.filter((each) => shapeOf(this.holds[each]) !== shapeOf(this.agreed))) {
      this.unseen[side].push(this.agreed);
      this.isSaved[side] = false;
    }
  }

  stage(...sides) {
    this.world.git("add", ...sides.map(this.world.file));
    for (const side of sides) this.seenByGit.add(side);
  }

  stageAll() {
    this.world.git("add", "--all");
    for (const side of this.world.tracked) this.seenByGit.add(side);
  }

  async nbpair(operation, files, options = {}, env = {}) {
    const { world } = this;
    const context = new Context({ cwd: world.root, env: { ...world.env, ...env } });
    // An ignored notebook keeps its former name until a sync has gone through.
    const nameOfNotebook = () => fs.readdirSync(world.root).find((name) => name.endsWith(".ipynb"));
    const notebook = () => world.read("ipynb", fs.readFileSync(path.join(world.root, nameOfNotebook()), "utf8"));
    const [index, cells] = [world.index(), notebook()];
    this.results.beforeRun(cells);
    const report = await operation(files, options, context).finally(() => context.close());
    const said = report.findings.map(({ kind, file = "" }) => `${kind} ${path.basename(file)}`);
    world.log.push(`  nbpair ${operation.name} ${options.prefer ?? ""}: ${said.join(", ")}`);
    this.counts.runs++;
    assert.equal(world.index(), index, "nbpair changed the index");
    assert.notEqual(exitStatus(report), 2, JSON.stringify(report.findings));
    assert.ok(!said.some((each) => each.startsWith("newest-taken")), "the base was forgotten");
    this.results.afterRun(cells, notebook(), this.#untouchedSources());
    return report;
  }

  #untouchedSources() {
    const isUntouched = (cell) =>
      this.holds.ipynb?.some((old) => old.id === cell.id && sourceOf(old) === sourceOf(cell));
    return this.wanted.filter(isUntouched).map(sourceOf);
  }

  /** Takes note of what a run has written. */
  look(report) {
    const { world, holds, agreed } = this;
    const wrote = (side) => report.findings.some(({ kind, file }) => kind === "updated" && file === world.path(side));
    if (SIDES.some(wrote)) {
      const edited = SIDES.filter((side) => agreed && this.isSaved[side] && shapeOf(holds[side]) !== shapeOf(agreed));
      for (const side of edited) this.unseen[side] = [];
    }
    for (const side of SIDES) {
      if (holds[side] && world.shape(side) === shapeOf(holds[side])) continue;
      if (holds[side]) this.unseen[side].push(holds[side]);
      this.hasReceived[side] = true;
      holds[side] = this.stateOf(world.shape(side));
      if (wrote(side)) this.isSaved[side] = false;
    }
    if (shapeOf(holds.py) === shapeOf(holds.ipynb)) this.agreed = holds.py;
    // The hook may leave an ignored notebook behind, and it syncs only the staged part of a hidden file.
    else if (SIDES.some(wrote)) this.agreed = holds[wrote("py") && !world.isIgnored ? "py" : "ipynb"];
  }

  /** Syncs, and answers a fair question with what the user meant. */
  async sync() {
    const files = [this.world.file(this.world.isIgnored ? "py" : this.random.pick(SIDES))];
    const report = await this.nbpair(sync, files);
    const stop = report.findings.find(({ severity }) => severity === "attention");
    if (!stop) return this.expectInStep(report);
    assert.ok(
      this.#isFairQuestion(stop),
      `a needless stop: ${stop.kind} in ${path.basename(stop.file)}\n${stop.detail}`,
    );
    await this.answerAsWanted(stop);
  }

  /**
   * The question must show every line in which its answers differ, and neither answer may touch anything else. If the
   * user wants one file's version in one place and the other's in another, they mend the files by hand.
   */
  async answerAsWanted({ kind, detail }) {
    this.counts.questions++;
    if (kind === "two-bases") this.counts["of those, two bases"]++;
    const [ifText, ifNotebook] = [await this.#resultOf("text"), await this.#resultOf("ipynb")];
    this.world.log.push(detail.replace(/^/gm, "    "));
    const inDoubt = [...beyond(ifText, ifNotebook), ...beyond(ifNotebook, ifText)];
    assert.notEqual(shapeOf(ifText), shapeOf(ifNotebook), "both answers give the same");
    assert.ok(
      inDoubt.every((line) => detail.includes(line)),
      `the question hides a line of ${inDoubt}`,
    );
    if (shapeOf(ifText) === shapeOf(this.wanted)) return this.answer("py");
    if (shapeOf(ifNotebook) === shapeOf(this.wanted)) return this.answer("ipynb");

    const unasked = [ifText, ifNotebook].flatMap((cells) => [
      ...beyond(cells, this.wanted),
      ...beyond(this.wanted, cells),
    ]);
    const isMixed = detail.match(/^Cell /gm).length > 1 && unasked.every((line) => inDoubt.includes(line));
    assert.ok(isMixed, `no answer gives ${shapeOf(this.wanted)}:\n${shapeOf(ifText)}\n${shapeOf(ifNotebook)}`);
    this.counts["answered by hand"]++;
    for (const side of SIDES) this.save(side, this.wanted);
    this.hasReceived = { py: true, ipynb: true };
    await this.expectInStep(await this.nbpair(sync, [this.world.file("py")]));
  }

  /** The cells that an answer would give, as `nbpair check --prefer` shows them. */
  async #resultOf(prefer) {
    const context = new Context({ cwd: this.world.root, env: this.world.env });
    const pair = await findPair({ file: this.world.path("py"), isNamed: true }, {}, context);
    const { decision } = await planFor(pair, { prefer }, context).finally(() => context.close());
    assert.ok(decision.synced, `--prefer ${prefer} does not settle it`);
    return decision.synced.cells.map(({ type, source }) => ({
      type,
      lines: source.split("\n").map((text) => ({ text })),
    }));
  }

  async answer(side) {
    const report = await this.nbpair(sync, [this.world.file("py")], { prefer: side === "py" ? "text" : "ipynb" });
    assert.equal(exitStatus(report), 0, "--prefer did not settle it");
    await this.expectInStep(report);
  }

  async expectInStep(report) {
    const cellsOf = (shape) => JSON.parse(shape).map(([, source]) => source);
    for (const side of SIDES) assert.deepEqual(cellsOf(this.world.shape(side)), cellsOf(shapeOf(this.wanted)));
    this.look(report);
    this.seenByGit.clear();
    if (this.random.chance(0.1)) assert.deepEqual((await this.nbpair(sync, [])).findings, [], "a second run had work");
  }

  /** git has been at both files, or else a stale editor or `git restore` could have left this one. */
  #isFairQuestion({ kind, file }) {
    const { world, holds, agreed } = this;
    const side = file.split(".").pop();
    if (kind !== "rolled-back" && kind !== "two-bases") return false;
    if (world.tracked.every((each) => this.seenByGit.has(each))) return true;
    if (kind === "two-bases") return false;
    if (this.unseen[side].some((before) => couldPredate(before, agreed, holds[side]))) return true;
    return (
      this.hasReceived[side] && world.tracked.includes(side) && shapeOf(this.inGit("", side)) === shapeOf(holds[side])
    );
  }

  /** Commits what is staged through the hook, doing what its messages say. */
  async commit(runner) {
    for (let tries = 0; tries < 4; tries++) {
      const report = await (runner === "pre-commit" ? this.#underPreCommit() : this.nbpair(hook, []));
      this.look(report);
      if (exitStatus(report) === 0) return this.#finishCommit();
      const needsSync = report.findings.some(({ advice }) => advice?.includes("nbpair sync"));
      if (needsSync) await this.sync();
      if (report.toAdd.length === 0) this.stageAll();
      else this.stage(...report.toAdd.map((file) => file.split(".").pop()));
    }
    assert.fail("doing what the hook says leads to no commit");
  }

  #finishCommit() {
    const { world } = this;
    if (!world.tryGit("commit", "--quiet", "--message", "work")) return;
    this.counts.commits++;
    const [text, notebook = text] = world.tracked.map((side) => this.inGit("HEAD", side));
    assert.equal(shapeOf(text), shapeOf(notebook), "the commit is out of step");
  }

  /** As pre-commit runs a hook: unstaged changes are kept in a patch meanwhile, which must still apply afterwards. */
  async #underPreCommit() {
    const { world } = this;
    const patch = path.join(world.home, `patch${Math.floor(Date.now() / 1000)}-${process.pid}`);
    const hidden = world.git("diff", "--binary");
    const staged = world.git("diff", "--cached", "--name-only", "--diff-filter=ACMR").split("\n").filter(Boolean);
    if (hidden === "") return this.nbpair(hook, staged, {}, { PRE_COMMIT: "1" });
    fs.writeFileSync(patch, hidden);
    world.git("checkout", "--", ".");
    for (const side of world.tracked) this.seenByGit.add(side);
    const holds = this.holds;
    this.holds = {};
    const report = await this.nbpair(hook, staged, {}, { PRE_COMMIT: "1" });
    this.holds = holds;
    assert.ok(world.tryGit("apply", "--whitespace=nowarn", patch), "the hook wrote a hidden file");
    fs.rmSync(patch);
    return report;
  }

  /** The cells that the other file has edited since the pair agreed, or that could be taken for one of those. */
  busyCells(side, cells) {
    const other = this.holds[otherThan(side)];
    const isTelling = (cell) =>
      [this.agreed, other, cells].every(
        (list) => list.filter((each) => sourceOf(each) === sourceOf(cell)).length === 1,
      );
    return cells.filter(
      (cell) => !isTelling(cell) || !other.some(({ id, lines }) => id === cell.id && lines === cell.lines),
    );
  }
}
