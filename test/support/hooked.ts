// Real commits through `nbpair hook`, as plain git calls it.
import fs from "node:fs";
import { NBPAIR, Sandbox } from "./sandbox.ts";

export const PAIR = ["nb.ipynb", "nb.py"];

export function installHook(box, args = [], gitDir = ".git") {
  const line = [...NBPAIR, "hook", ...args].map((word) => `'${word}'`).join(" ");
  box.write(`${gitDir}/hooks/pre-commit`, `#!/bin/sh\nexec ${line}\n`);
  fs.chmodSync(box.path(`${gitDir}/hooks/pre-commit`), 0o755);
  return box;
}

/** A repository with a committed pair and the hook. */
export function hooked(prepare = (box) => void box) {
  const box = new Sandbox();
  prepare(box);
  return installHook(box.commitPair());
}

export const commit = (box, ...args) => box.spawn(["git", "commit", "--quiet", "--message", "change", ...args]);

/** Pastes the git commands that a message ends with into a shell. */
export function follow(box, { said }, cwd = ".") {
  const commands = said.match(/\b(git (add|rm|mv|update-index|sparse-checkout)|mkdir) .*/g);
  expect(commands).not.toBeNull();
  for (const command of commands) expect(box.spawn(["sh", "-c", command], { cwd })).toMatchObject({ status: 0 });
}

export const passed = { status: 0, said: "" };
export const stopped = (...parts) => ({ status: 1, said: expect.stringMatching(new RegExp(parts.join("[^]*"))) });
export const refused = (...parts) => ({ ...stopped(...parts), status: 2 });

/** Runs `work` as pre-commit runs its hooks: with the unstaged changes in a patch in its home. */
export function whileHidden(box, work) {
  const patch = `${box.home}/patch${Math.floor(Date.now() / 1000)}-${process.pid}`;
  box.git("diff", `--output=${patch}`);
  box.git("checkout", "--", ".");
  const result = work({ env: { PRE_COMMIT: "1", PRE_COMMIT_HOME: box.home } });
  box.git("apply", patch);
  fs.rmSync(patch);
  return result;
}
