// V8's compiled form of all the everyday code takes as long to load as a small commit takes to check. So the bundle keeps that of
// the functions which an everyday run calls, and finds them by making such runs. V8 compiles any other when it is called.
const childProcess = require("node:child_process");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");

const KERNEL = { display_name: "Python 3", language: "python", name: "python3" };
const OUTPUT = { name: "stdout", output_type: "stream", text: ["1\n"] };
const CELLS = [
  { cell_type: "markdown", id: "a", metadata: { tags: ["a"] }, source: ["# A"] },
  {
    cell_type: "code",
    execution_count: 1,
    id: "b",
    metadata: { scrolled: true, n: 1 },
    outputs: [OUTPUT],
    source: ["%ls"],
  },
];
const NOTEBOOK = { cells: CELLS, metadata: { kernelspec: KERNEL }, nbformat: 4, nbformat_minor: 5 };
const KEPT_VARIABLES = /^(PATH|PATHEXT|SYSTEMROOT|COMSPEC|LD_LIBRARY_PATH|GIT_EXEC_PATH)$/i;

/**
 * Throws if a run goes another way than planned, as on a machine without git. It takes over the process's environment
 * and current folder, so that nothing of the user's is read or written.
 * @type {(main: (args: string[]) => Promise<number>) => Promise<void>}
 */
module.exports = async (main) => {
  const [before, scratch] = [process.cwd(), fs.mkdtempSync(path.join(os.tmpdir(), "nbpair-"))];
  for (const name of Object.keys(process.env)) if (!KEPT_VARIABLES.test(name)) delete process.env[name];
  Object.assign(process.env, {
    HOME: scratch,
    USERPROFILE: scratch,
    JUPYTER_DATA_DIR: scratch,
    GIT_CONFIG_NOSYSTEM: "1",
  });
  const git = (/** @type {string} */ line) => childProcess.execFileSync("git", line.split(" "));
  const run = async (/** @type {string} */ line, /** @type {number} */ status) => {
    if ((await main(line.split(" "))) !== status) throw new Error(`nbpair ${line} did not end with ${status}`);
  };
  try {
    process.chdir(scratch);
    fs.writeFileSync("nbpair.toml", 'formats = "ipynb,py:percent"\n');
    for (const name of ["jupytext.toml", "nbsignatures.db", "notebook_secret"]) fs.writeFileSync(name, "");
    fs.writeFileSync("module.py", "a = 1\n");
    fs.writeFileSync("nb.ipynb", JSON.stringify(NOTEBOOK, null, 1));
    git("init --quiet");
    await run("sync nb.ipynb", 0);
    git("add .");
    git("-c user.name=nbpair -c user.email=nbpair@localhost commit --quiet -m first");
    for (const line of ["\n# %%\nb = 'b'\n", "c = 1\n"]) {
      fs.appendFileSync("nb.py", line);
      git("add .");
      await run("--sync --pre-commit-mode module.py nb.py", 1);
    }
    await run("strip nb.ipynb", 0);
  } finally {
    process.chdir(before);
    fs.rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
  }
};
