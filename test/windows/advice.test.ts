// Advised commands, pasted into each of Windows' shells.
import { spawnSync } from "node:child_process";
import { commit, installHook, passed } from "../support/hooked.ts";
import { ipynb, tides } from "../support/notebooks.ts";
import { PAIRING, Sandbox } from "../support/sandbox.ts";

const IS_WINE = "WINEPREFIX" in process.env;
const SHELLS = {
  "cmd.exe": (line) => ["cmd.exe", ["/d", "/s", "/c", `"${line}"`], { windowsVerbatimArguments: true }],
  "Git Bash": (line) => ["sh", ["-c", line], {}],
  // Wine has no PowerShell.
  ...(!IS_WINE && {
    PowerShell: (line) => ["powershell.exe", ["-EncodedCommand", Buffer.from(line, "utf16le").toString("base64")], {}],
  }),
};

function paste(box, shell, lines) {
  expect(lines).not.toBeNull();
  for (const line of lines) {
    const [program, args, options] = SHELLS[shell](line);
    const { status, stderr } = spawnSync(program, args, { ...options, cwd: box.root, env: box.env, encoding: "utf8" });
    expect({ line, status, stderr }).toMatchObject({ line, status: 0 });
  }
}

function withNotebooks(names) {
  const box = installHook(new Sandbox());
  box.write("jupytext.toml", PAIRING);
  for (const name of names) box.write(`${name}.ipynb`, ipynb(tides()));
  box.git("add", "--all");
  return box;
}

test.each(Object.keys(SHELLS))("the git add line works in %s", (shell) => {
  const box = withNotebooks(["wet days", "it's (1) & co", "a,b;c", "@home", "$5 each", "wow!", "%OS%", "a[1]", "été^"]);
  paste(box, shell, commit(box).said.match(/git add .*/g));
  expect(commit(box)).toMatchObject(passed);
  expect(box.git("status", "--porcelain")).toBe("");
});

test("more names than fit on a line of cmd.exe", () => {
  const box = withNotebooks(Array.from({ length: 80 }, (_, at) => `${"long name ".repeat(10)}${at}`));
  const lines = commit(box).said.match(/git add .*/g);
  expect(lines).toHaveLength(2);
  paste(box, "cmd.exe", lines);
  expect(commit(box)).toMatchObject(passed);
});

test("a twin follows its notebook to new folders", () => {
  const box = new Sandbox();
  box.write("jupytext.toml", 'formats = "notebooks///ipynb,scripts///py:percent"\n');
  installHook(box.commitPair(ipynb(tides()), "notebooks/nb"));
  box.write("notebooks/old/wet days/.keep", "");
  box.git("mv", "notebooks/nb.ipynb", "notebooks/old/wet days");
  paste(box, "cmd.exe", commit(box).said.match(/(mkdir|git mv) .*/g));
  expect(commit(box)).toMatchObject(passed);
  expect(box.exists("scripts/old/wet days/nb.py")).toBe(true);
});

test.each(Object.keys(SHELLS))("nbpair is named so that %s finds it, though it is not on the PATH", (shell) => {
  const box = withNotebooks(["wet days"]);
  box.write("wet days.py", "# %%\nx = 2\n");
  box.git("add", "--all");
  paste(box, shell, commit(box).said.match(/node .* --prefer text .*/g));
  expect(box.sources("wet days.ipynb")).toEqual(["x = 2"]);
});
