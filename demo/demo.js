// Shows a commit that is stopped, mended and passed, and outputs that return with their code, in a scratch repository that is removed afterwards.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";

const project = fileURLToPath(new URL("..", import.meta.url));
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "nbpair-demo-"));
const repository = path.join(scratch, "tides");
const programs = { git: ["git"], nbpair: [process.execPath, path.join(project, "bin", "nbpair.cjs")] };
// The user's own git settings, such as signing or a shared hooks folder, stay out of it.
const env = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith("GIT_"))),
  GIT_CONFIG_GLOBAL: path.join(scratch, "gitconfig"),
  GIT_CONFIG_NOSYSTEM: "1",
};

const say = (text) => console.log(`\n# ${text}`);

function run(words, expectedStatus = 0) {
  console.log(`$ ${words.map((word) => (word.includes(" ") ? `"${word}"` : word)).join(" ")}`);
  const [program, ...args] = [...programs[words[0]], ...words.slice(1)];
  const done = spawnSync(program, args, { cwd: repository, env, stdio: ["ignore", 1, 1] });
  if (done.status === expectedStatus) return;
  throw new Error(done.error?.message ?? `${words[0]} exited with ${done.status}, not ${expectedStatus}`);
}

function edit(name, from, to) {
  const file = path.join(repository, name);
  fs.writeFileSync(file, fs.readFileSync(file, "utf8").replace(from, to));
  console.log(`  ${name}: ${from}  ->  ${to}`);
}

function deleteLastCell(name) {
  const file = path.join(repository, name);
  const text = fs.readFileSync(file, "utf8");
  fs.writeFileSync(file, text.slice(0, text.lastIndexOf("\n# %%")));
}

function demo() {
  const settings = "[user]\nname = Demo\nemail = demo@example.org\n[core]\npager =\n[init]\ndefaultBranch = main\n";
  fs.writeFileSync(env.GIT_CONFIG_GLOBAL, settings);
  for (const name of ["tides.ipynb", "jupytext.toml"]) {
    fs.cpSync(path.join(project, "examples", "git-hooks", name), path.join(repository, name));
  }

  say('A notebook with outputs, and a jupytext.toml that says formats = "ipynb,py:percent".');
  run(["git", "init", "--quiet"]);
  run(["nbpair", "init"]);
  run(["nbpair", "sync"]);
  run(["git", "add", "."]);
  run(["git", "commit", "--quiet", "-m", "Add the notebook"]);

  say("One cell is edited in the script, and another in the notebook.");
  edit("tides.py", "max(heights)", "max(heights, default=0)");
  edit("tides.ipynb", "[2, 7, 4]", "[2, 7, 5]");

  say("The hook stops the commit and carries each edit to the other file. It stages nothing.");
  run(["git", "commit", "--all", "-m", "Allow an empty list"], 1);

  say("Now the commit passes.");
  run(["git", "add", "tides.ipynb", "tides.py"]);
  run(["git", "commit", "--quiet", "-m", "Allow an empty list"]);

  say("Each file has both edits. The edited cell keeps its outputs, and loses its run count until it is run again.");
  run(["git", "show", "--format=%s", "--unified=0"]);

  say("From here on git holds only the script. On a branch, the cell with the peak is deleted from it.");
  fs.writeFileSync(path.join(repository, ".gitignore"), "*.ipynb\n");
  run(["git", "rm", "--quiet", "--cached", "tides.ipynb"]);
  run(["git", "add", ".gitignore"]);
  run(["git", "commit", "--quiet", "-m", "Commit the script alone"]);
  run(["git", "switch", "--quiet", "--create", "short"]);
  deleteLastCell("tides.py");
  run(["git", "commit", "--quiet", "--all", "-m", "Drop the peak"]);
  run(["nbpair", "show", "tides.py"]);

  say("Back on the first branch the cell has its output again, though no file held it meanwhile.");
  run(["git", "switch", "--quiet", "main"]);
  run(["nbpair", "show", "tides.py"]);
}

try {
  demo();
} catch (error) {
  console.error(`The demo stopped: ${error.message}`);
  process.exitCode = 1;
} finally {
  fs.rmSync(scratch, { recursive: true, force: true });
}
