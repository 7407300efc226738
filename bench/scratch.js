// A scratch git repository in which programs are started and timed.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";

export const PROJECT = fileURLToPath(new URL("..", import.meta.url));
const INSTALLED = path.join(PROJECT, ".cache", "node_modules", "nbpair");
export const NBPAIR = [process.execPath, path.join(INSTALLED, "bin", "nbpair.cjs")];
export const isNbpair = (tool) => tool.includes(NBPAIR[1]);
export const BARE_NODE = [process.execPath, "-e", "0"];

// NODE_EXTRA_CA_CERTS alone makes every Node start more than half as slow again.
const LEFT_OUT = /^(?:GIT_|PRE_COMMIT|JUPYTER|FORCE_COLOR$|NODE_OPTIONS$|NODE_EXTRA_CA_CERTS$)/;
// Git would otherwise pack objects in the background, during a measurement.
const GIT_CONFIG = "[user]\nname = Bench\nemail = bench@example.org\n[gc]\nauto = 0\n[maintenance]\nauto = false\n";

/** Jupyter's own notary, as `jupyter trust` uses it. Flushing each signature would take minutes for 10,000. */
const NOTARY = `
import sys, nbformat.reader, nbformat.sign
notary = nbformat.sign.NotebookNotary()
notary.store.db.execute("PRAGMA synchronous = OFF")
for file in sys.stdin.read().split():
    print(getattr(notary, sys.argv[1])(nbformat.reader.read(open(file, encoding="utf-8"))))`;

/** A checkout looks at each of its sources on every run, which no user's nbpair does. The dependencies are shared. */
export function installCopy() {
  const { files } = JSON.parse(fs.readFileSync(path.join(PROJECT, "package.json"), "utf8"));
  fs.rmSync(INSTALLED, { recursive: true, force: true });
  for (const name of [...files, "package.json"]) {
    fs.cpSync(path.join(PROJECT, name), path.join(INSTALLED, name), { recursive: true });
  }
}

class Scratch {
  constructor(home) {
    this.home = home;
    this.root = path.join(home, "repo");
    this.env = {
      ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !LEFT_OUT.test(name))),
      GIT_CONFIG_GLOBAL: path.join(home, "gitconfig"),
      GIT_CONFIG_NOSYSTEM: "1",
      XDG_CACHE_HOME: path.join(home, "cache"),
      XDG_STATE_HOME: path.join(home, "state"),
      JUPYTER_DATA_DIR: path.join(home, "jupyter"),
      IPYTHONDIR: path.join(home, "ipython"),
    };
    fs.mkdirSync(this.root);
    fs.writeFileSync(this.env.GIT_CONFIG_GLOBAL, GIT_CONFIG);
    this.git("init", "--quiet", "--initial-branch=main");
  }

  path = (file) => path.join(this.root, file);
  read = (file) => fs.readFileSync(this.path(file), "utf8");
  cells = (file) => JSON.parse(this.read(file)).cells;
  write = (file, content) => fs.writeFileSync(this.path(file), content);
  append = (file, content) => fs.appendFileSync(this.path(file), content);
  remove = (file) => fs.rmSync(this.path(file), { force: true });
  git = (...args) => this.run(["git", ...args]).said;

  /** Runs a program to its end, which must be with one of `statuses`. `time` is in milliseconds. */
  run([command, ...args], { statuses = [0], input } = {}) {
    const start = performance.now();
    const done = spawnSync(command, args, { cwd: this.root, env: this.env, input, maxBuffer: 1 << 28 });
    const time = performance.now() - start;
    if (done.error) throw done.error;
    const said = `${done.stdout}${done.stderr}`;
    if (statuses.includes(done.status)) return { time, said };
    const shown = [command, ...args.slice(0, 4)].join(" ");
    throw new Error(`${shown} ended with ${done.signal ?? done.status}:\n${said.slice(-2000)}`);
  }

  /** Has Jupyter trust the notebooks, as it does those that a user has run. */
  trust(files) {
    this.run(["python", "-c", NOTARY, "sign"], { input: files.join("\n") });
  }

  isTrusted(file) {
    return this.run(["python", "-c", NOTARY, "check_signature"], { input: file }).said.includes("True");
  }

  commitAll() {
    this.git("add", "--all");
    this.git("commit", "--quiet", "--allow-empty", "--message", "work");
  }

  /** Commits the notebooks, trusted, with percent scripts that are in step, and returns their names without an extension. */
  commitPairs(notebooks, tool = NBPAIR) {
    this.write("jupytext.toml", 'formats = "ipynb,py:percent"\n');
    const names = notebooks.map((notebook, i) => (this.write(`n${i}.ipynb`, notebook), `n${i}`));
    // Jupytext would first spend time on putting its version into the header of a script that nbpair wrote.
    if (names.length > 0 && tool[0].endsWith("jupytext"))
      this.run([...tool, "--sync", ...names.map((name) => `${name}.ipynb`)]);
    else if (names.length > 0) this.run([...NBPAIR, "sync"]);
    this.trust(names.map((name) => `${name}.ipynb`));
    this.commitAll();
    return names;
  }
}

export const pause = (time) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, time);

/** nbpair reads a file again that is younger than two seconds, since a second write might not show in its times. */
export const letFilesAge = () => pause(2100);

export function inScratch(work) {
  const home = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "nbpair-bench-")));
  try {
    return work(new Scratch(home));
  } finally {
    fs.rmSync(home, { recursive: true, force: true });
  }
}

export function medianOf(runs, measure) {
  return Array.from({ length: runs }, (_, round) => measure(round)).sort((a, b) => a - b)[runs >> 1];
}

/** The median of each measurement. They take turns, because a machine's speed drifts. */
export function mediansInTurn(runs, measures) {
  const rounds = Array.from({ length: runs }, (_, round) => measures.map((measure) => measure(round)));
  return measures.map((_, which) => medianOf(runs, (round) => rounds[round][which]));
}
