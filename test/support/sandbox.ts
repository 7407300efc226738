// A scratch git repository, and nbpair as the program that users start.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { ipynb, tides } from "./notebooks.ts";
import { runInResident } from "./resident.ts";

export const PROJECT = fileURLToPath(new URL("../..", import.meta.url));
export const NBPAIR = [process.execPath, path.join(PROJECT, "bin", "nbpair.cjs")];
export const PAIRING = 'formats = "ipynb,py:percent"\n';

export const IS_WINDOWS = process.platform === "win32";
/** What Git for Windows' shell says whenever it starts under wine. */
const WINE_NOISE = /Cygwin WARNING:\r?\n(?: {2}.*\r?\n)+\r?\n/g;

const open = [];
afterEach(async () => {
  for (const { home, residents } of open.splice(0)) {
    for (const resident of residents) await resident.stop("SIGKILL");
    // Windows keeps a folder until the last program in it has ended.
    await fs.promises.rm(home, { recursive: true, force: true, maxRetries: 5 });
  }
});

/** Removed after the test that made it. */
export class Sandbox {
  /** Programs that go on running beside the test, and are stopped first. */
  residents = [];

  /** Whether nbpair runs in resident.ts's process. A test of what a process keeps, or of how it ends, turns that off. */
  sharesProcess = globalThis.sharesProcess;

  constructor({ git = true } = {}) {
    this.home = fs.realpathSync.native(fs.mkdtempSync(path.join(os.tmpdir(), "nbpair-test-")));
    open.push(this);
    this.root = path.join(this.home, "repo");
    // Extra certificates make every start of Node half as slow again.
    const inherited = Object.entries(process.env).filter(
      ([name]) => !/^(GIT_|PRE_COMMIT|FORCE_COLOR|NODE_EXTRA_CA_CERTS)/.test(name),
    );
    this.env = {
      ...Object.fromEntries(inherited),
      GIT_CONFIG_GLOBAL: path.join(this.home, "gitconfig"),
      GIT_CONFIG_NOSYSTEM: "1",
      XDG_CACHE_HOME: path.join(this.home, "cache"),
      XDG_STATE_HOME: path.join(this.home, "state"),
      XDG_DATA_HOME: path.join(this.home, "data"),
      NO_COLOR: "1",
    };
    fs.mkdirSync(this.root);
    fs.writeFileSync(
      this.env.GIT_CONFIG_GLOBAL,
      "[user]\nname = Test\nemail = test@example.org\n[maintenance]\nauto = false\n",
    );
    if (git) this.git("init", "--quiet", "--initial-branch=main");
  }

  path = (file) => path.resolve(this.root, file);
  exists = (file) => fs.existsSync(this.path(file));
  read = (file) => fs.readFileSync(this.path(file), "utf8");
  bytes = (file) => fs.readFileSync(this.path(file));
  json = (file) => JSON.parse(this.read(file));
  sources = (file) => this.json(file).cells.map((cell) => [cell.source].flat().join(""));
  /** What each cell printed, or null. */
  outputs = (file) => this.json(file).cells.map((cell) => cell.outputs?.[0]?.text?.join("") ?? null);
  snapshot = (...files) => files.map((file) => fs.readFileSync(this.path(file), "latin1"));

  write(file, content) {
    fs.mkdirSync(path.dirname(this.path(file)), { recursive: true });
    fs.writeFileSync(this.path(file), content);
  }

  edit(file, from, to) {
    const text = this.read(file);
    if (!text.includes(from)) throw new Error(`${file} lacks ${JSON.stringify(from)}`);
    this.write(
      file,
      text.replace(from, () => to),
    );
  }

  /** Dates a file `seconds` into the past. */
  age(file, seconds) {
    const time = Date.now() / 1000 - seconds;
    fs.utimesSync(this.path(file), time, time);
  }

  /** Writes a Node program outside the repository and returns its path. */
  script(name, body) {
    const file = path.join(this.home, name);
    fs.writeFileSync(file, `#!${process.execPath}\nconst fs = require("node:fs");\n${body}\n`, { mode: 0o755 });
    return file;
  }

  /** `said` is standard output and standard error together. With `input`, nbpair always gets a process of its own. */
  spawn([command, ...args], { cwd = ".", input = undefined, env = {} } = {}) {
    const options = { cwd: this.path(cwd), env: { ...this.env, ...env }, input: input ?? "", timeout: 280_000 };
    const isShared = this.sharesProcess && input === undefined && command === NBPAIR[0] && args[0] === NBPAIR[1];
    const done = isShared
      ? runInResident(args.slice(1), options)
      : spawnSync(command, args, { ...options, encoding: "utf8", maxBuffer: 1 << 28 });
    if (done.error && done.error.code !== "EPIPE") throw done.error;
    const stderr = done.stderr.replace(WINE_NOISE, "");
    return { status: done.status, stdout: done.stdout, stderr, said: done.stdout + stderr };
  }

  nbpair = (...args) => this.spawn([...NBPAIR, ...args]);

  /** Runs a program that must succeed, and returns what it printed. */
  must(...command) {
    const done = this.spawn(command);
    if (done.status !== 0) throw new Error(`${command.join(" ")} exited with ${done.status}:\n${done.said}`);
    return done.stdout;
  }

  git = (...args) => this.must("git", ...args);

  commitAll() {
    this.git("add", "--all");
    this.git("commit", "--quiet", "--no-verify", "--allow-empty", "--message", "work");
  }

  /** Commits `name`.ipynb and its twins, in step. They are paired with percent scripts unless a config file exists. */
  commitPair(content = ipynb(tides()), name = "nb") {
    if (!this.exists("jupytext.toml") && !this.exists("nbpair.toml")) this.write("jupytext.toml", PAIRING);
    this.write(`${name}.ipynb`, content);
    this.must(...NBPAIR, "sync", `./${name}.ipynb`);
    this.commitAll();
    return this;
  }
}
