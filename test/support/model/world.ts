// A real repository with one pair, and a user's view of it. Every line is unique, and a cell's first line names it.
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { code, ipynb } from "../notebooks.ts";

export const SIDES = ["py", "ipynb"];
export const otherThan = (side) => (side === "py" ? "ipynb" : "py");

export class World {
  name = "nb";
  /** What was done, for the report of a failure. */
  log = [];
  #random;
  #made = 0;
  #clock = 0;

  constructor(seed) {
    let state = Math.imul(seed, 0x9e3779b1) || 1;
    this.#random = () => {
      state = (state + 0x6d2b79f5) | 0;
      let mixed = Math.imul(state ^ (state >>> 15), 1 | state);
      mixed = (mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed)) ^ mixed;
      return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
    };
    this.root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "nbpair-model-")));
    const identity = { NAME: "Test", EMAIL: "test@example.org" };
    this.env = { PATH: process.env.PATH, HOME: this.root, GIT_CONFIG_NOSYSTEM: "1" };
    for (const [key, value] of Object.entries(identity))
      this.env[`GIT_AUTHOR_${key}`] = this.env[`GIT_COMMITTER_${key}`] = value;
    this.isIgnored = this.chance(0.35);
    this.hasIds = this.chance(0.8);
    this.git("init", "--quiet", "--initial-branch=main", "--template=");
    fs.appendFileSync(path.join(this.root, ".git/config"), "[maintenance]\nauto = false\n");
    fs.writeFileSync(path.join(this.root, "jupytext.toml"), 'formats = "ipynb,py:percent"\n');
    fs.writeFileSync(path.join(this.root, ".gitignore"), this.isIgnored ? "*.ipynb\n" : "");
  }

  remove = () => fs.rmSync(this.root, { recursive: true, force: true });
  chance = (odds) => this.#random() < odds;
  below = (count) => Math.floor(this.#random() * count);
  pick = (items) => items[this.below(items.length)];
  file = (side) => `${this.name}.${side}`;
  path = (side) => path.join(this.root, this.file(side));
  get tracked() {
    return this.isIgnored ? ["py"] : SIDES;
  }

  git = (...args) => execFileSync("git", args, { cwd: this.root, env: this.env, encoding: "utf8", stdio: "pipe" });
  tryGit = (args, input = "") => spawnSync("git", args, { cwd: this.root, env: this.env, input }).status === 0;

  index() {
    const file = path.join(this.root, ".git/index");
    return fs.existsSync(file) ? fs.readFileSync(file, "latin1") : "";
  }

  /** Both files in short, each line as its number. */
  sketch() {
    const numbers = (side) =>
      this.cells(side)
        .map(({ lines }) => lines.map((line) => /\d+/.exec(line)).join())
        .join("|");
    return SIDES.map((side) => `${side} ${numbers(side)}`).join(", ");
  }

  newLine() {
    const word = () => Array.from({ length: 7 }, () => "abcdefghijklmnopqrstuvwxyz"[this.below(26)]).join("");
    return `${word()} = ${word()}(${this.#made++})`;
  }

  newCell() {
    const name = this.newLine().replace(" = ", ".");
    return { id: `u${this.#made}`, lines: [name, ...Array.from({ length: this.below(3) }, () => this.newLine())] };
  }

  /** Read and written without nbpair's code. */
  cells(side, text = fs.readFileSync(this.path(side), "utf8")) {
    if (side === "py")
      return text
        .split(/^# %%\n/m)
        .slice(1)
        .map((cell) => ({ lines: cell.split("\n").filter(Boolean) }));
    const linesOf = ({ source }) => [source].flat().join("").split("\n");
    return JSON.parse(text).cells.map((cell) => ({
      id: cell.id,
      lines: linesOf(cell),
      printed: cell.outputs[0]?.text.join(""),
    }));
  }

  lines = (side, text?) => new Set(this.cells(side, text).flatMap((cell) => cell.lines));
  shape = (side, text?) => JSON.stringify(this.cells(side, text).map((cell) => cell.lines));
  isInStep = () => this.shape("py") === this.shape("ipynb");

  write(side, cells) {
    const file = this.path(side);
    if (side === "py") {
      const header = fs.readFileSync(file, "utf8").split(/^# %%\n/m)[0];
      fs.writeFileSync(file, header + cells.map(({ lines }) => `# %%\n${lines.join("\n")}\n`).join("\n"));
    } else {
      const stored = cells.map(({ id, lines, printed }) => ({
        ...code(lines.join("\n"), printed),
        ...(this.hasIds && { id }),
      }));
      fs.writeFileSync(file, ipynb(stored, { minor: this.hasIds ? 5 : 4 }));
    }
    this.touch(side);
  }

  /** The system's clock is coarse, and a user is never faster than it. */
  touch(side) {
    for (const start = Math.max(this.#clock, Date.now()); Date.now() <= start + 1;);
    this.#clock = Date.now();
    fs.utimesSync(this.path(side), this.#clock / 1000, this.#clock / 1000);
  }
}
