// Reading V8's compiled form is the dearest part of a start, and a run calls less than half of the core's functions.
// So the core is compiled by running it on a small pair, and V8 compiles the rest when a run needs it.
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");

const OUTPUT = { name: "stdout", output_type: "stream", text: ["1\n"] };
const NOTEBOOK = {
  cells: [
    { cell_type: "markdown", id: "a", metadata: { tags: ["title"] }, source: ["# Title\n", "\n", "Prose."] },
    { cell_type: "code", execution_count: 1, id: "b", metadata: {}, outputs: [OUTPUT], source: ["%time f(1)"] },
  ],
  metadata: { kernelspec: { display_name: "Python 3", language: "python", name: "python3" } },
  nbformat: 4,
  nbformat_minor: 5,
};

/** It changes the process's folder and environment. @type {(core: import("node:vm").Script) => Promise<void>} */
module.exports = async (core) => {
  const loaded = { exports: /** @type {Record<string, () => unknown>} */ ({}) };
  core.runInThisContext()(loaded, require, require);
  const { main } = /** @type {typeof import("../src/cli.ts")} */ (loaded.exports["src/cli.ts"]?.());
  const [start, scratch] = [process.cwd(), fs.mkdtempSync(path.join(os.tmpdir(), "nbpair-"))];
  try {
    // Nothing of the user's takes part: no repository, config file, store or Jupyter.
    const above = path.dirname(fs.realpathSync.native(scratch));
    process.env = { GIT_CEILING_DIRECTORIES: above, XDG_STATE_HOME: scratch, JUPYTER_DATA_DIR: scratch };
    process.chdir(scratch);
    fs.writeFileSync("nbpair.toml", "");
    fs.writeFileSync("jupytext.toml", 'formats = "ipynb,py:percent"\n');
    fs.writeFileSync("module.py", "x = 1\n");
    fs.writeFileSync("nb.ipynb", JSON.stringify(NOTEBOOK, null, 1));
    await main(["--sync"]);
    fs.appendFileSync("nb.py", "g()\n\n# %%\nh()\n");
    await main(["--sync", "nb.py"]);
    await main(["strip", "nb.ipynb"]);
  } finally {
    process.chdir(start);
    fs.rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
  }
};
