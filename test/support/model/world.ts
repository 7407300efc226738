// A real repository with one pair. Its files are read and written without nbpair's code.
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { code, ipynb, markdown } from "../notebooks.ts";
import { sourceOf } from "./content.ts";

export const SIDES = ["py", "ipynb"];
export const otherThan = (side) => (side === "py" ? "ipynb" : "py");

export function randomFrom(seed) {
  let [state, ids] = [Math.imul(seed, 0x9e3779b1) || 1, 0];
  const next = () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), 1 | state);
    mixed = (mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed)) ^ mixed;
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
  const below = (count) => Math.floor(next() * count);
  return {
    below,
    chance: (odds) => next() < odds,
    pick: (items) => items[below(items.length)],
    id: () => `typed-${ids++}`,
  };
}

export class World {
  name = "nb";
  /** What was done, for the report of a failure. */
  log = [];

  /** `editors` says whether they save into the file, or put a new one in its place, as git does. */
  constructor(random, editors) {
    this.editors = editors;
    this.home = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "nbpair-model-")));
    this.root = path.join(this.home, "repo");
    this.env = { PATH: process.env.PATH, HOME: this.home, PRE_COMMIT_HOME: this.home, GIT_CONFIG_NOSYSTEM: "1" };
    this.isIgnored = random.chance(0.35);
    this.hasIds = random.chance(0.8);
    this.tracked = this.isIgnored ? ["py"] : SIDES;
    fs.mkdirSync(this.root);
    fs.writeFileSync(
      path.join(this.home, ".gitconfig"),
      "[user]\nname=T\nemail=t@example.org\n[maintenance]\nauto=false\n",
    );
    this.git("init", "--quiet", "--initial-branch=main", "--template=");
    fs.writeFileSync(path.join(this.root, "jupytext.toml"), 'formats = "ipynb,py:percent"\n');
    fs.writeFileSync(path.join(this.root, ".gitignore"), this.isIgnored ? "*.ipynb\n" : "");
  }

  remove = () => fs.rmSync(this.home, { recursive: true, force: true });
  file = (side) => `${this.name}.${side}`;
  path = (side) => path.join(this.root, this.file(side));
  git = (...args) => execFileSync("git", args, { cwd: this.root, env: this.env, encoding: "utf8", stdio: "pipe" });
  tryGit = (...args) => spawnSync("git", args, { cwd: this.root, env: this.env }).status === 0;

  index() {
    const file = path.join(this.root, ".git/index");
    return fs.existsSync(file) ? fs.readFileSync(file, "latin1") : "";
  }

  /** Each cell's type and source, and for the notebook its id, its run count and what it printed. */
  read(side, text = fs.readFileSync(this.path(side), "utf8")) {
    if (side === "ipynb") {
      const cellOf = ({ cell_type: type, id, source, outputs, execution_count: count }) => ({
        type,
        id,
        source: source.join(""),
        printed: outputs?.[0]?.text.join(""),
        count,
      });
      return JSON.parse(text).cells.map(cellOf);
    }
    const cellOf = (part) => {
      const source = part.slice(part.indexOf("\n") + 1).trimEnd();
      return part.startsWith(" [markdown]")
        ? { type: "markdown", source: source.replace(/^# ?/gm, "") }
        : { type: "code", source };
    };
    return text.split(/^# %%/m).slice(1).map(cellOf);
  }

  shape = (side, text?) => JSON.stringify(this.read(side, text).map(({ type, source }) => [type, source]));

  /** `stored` has, by the model's ids, what the notebook's editor holds beside the source. */
  write(side, cells, stored = new Map()) {
    const file = this.path(side);
    if (side === "py") {
      const [header] = fs.readFileSync(file, "utf8").split(/^# %%/m);
      const partOf = (cell) =>
        cell.type === "code"
          ? `# %%\n${sourceOf(cell)}\n`
          : `# %% [markdown]\n${sourceOf(cell).replace(/^/gm, "# ")}\n`;
      return this.#save(file, header + cells.map(partOf).join("\n"));
    }
    const cellOf = (cell) => {
      const { id = cell.id, printed, count = null } = stored.get(cell.id) ?? {};
      return {
        ...(cell.type === "code"
          ? { ...code(sourceOf(cell), printed), execution_count: count }
          : markdown(sourceOf(cell))),
        ...(this.hasIds && { id }),
      };
    };
    this.#save(file, ipynb(cells.map(cellOf), { minor: this.hasIds ? 5 : 4 }));
  }

  #save(file, content) {
    if (this.editors === "write in place") return fs.writeFileSync(file, content);
    fs.writeFileSync(`${file}~`, content);
    fs.renameSync(`${file}~`, file);
  }

  /** No rule may go by which file is the newer. */
  touch(side, random) {
    const time = Date.now() / 1000 + random.below(200) - 100;
    fs.utimesSync(this.path(side), time, time);
  }
}
