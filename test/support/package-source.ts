import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { PROJECT } from "./sandbox.ts";

const MADE_HERE = /^(\.git|\.cache|dist|node_modules|.*\.tgz)$/;

/** A git repository of the project as it is now, uncommitted edits included, in a folder that lasts for one test file. */
export function packageSource() {
  const home = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "nbpair-source-")));
  afterAll(() => fs.rmSync(home, { recursive: true, force: true }));
  const repo = path.join(home, "nbpair");
  const filter = (file) => path.basename(file) !== "node_modules";
  for (const name of fs.readdirSync(PROJECT).filter((each) => !MADE_HERE.test(each))) {
    fs.cpSync(path.join(PROJECT, name), path.join(repo, name), { recursive: true, filter });
  }
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith("GIT_"));
  const own = { GIT_CONFIG_GLOBAL: path.join(home, "gitconfig"), GIT_CONFIG_NOSYSTEM: "1" };
  const env = { ...Object.fromEntries(inherited), ...own };
  const git = (...args) => execFileSync("git", args, { cwd: repo, env, encoding: "utf8" });
  fs.writeFileSync(own.GIT_CONFIG_GLOBAL, "[user]\nname = Test\nemail = test@example.org\n");
  git("init", "--quiet", "--initial-branch=main");
  git("add", "--all");
  git("commit", "--quiet", "--message", "nbpair");
  return { home, repo, rev: git("rev-parse", "HEAD").trim() };
}
