// The file that `{}` stands for.
import { spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import fs from "node:fs";
import type { Socket } from "node:net";
import os from "node:os";
import path from "node:path";
import { atExit } from "./at-exit.ts";

/** Reads a path from each line, and removes those files when its input ends, which is when this process does. */
const SWEEPER = `
  const fs = require("fs");
  for (const line of fs.readFileSync(0, "utf8").split("\\n")) {
    try { fs.unlinkSync(JSON.parse(line)); } catch {}
  }`;

let sweeper: Socket | undefined;

/** The file is named after `sentAs` and stands beside it, where tools find their settings and the modules it imports. */
export async function withTemporaryFile<T>(
  sentAs: string,
  content: Uint8Array,
  use: (file: string) => Promise<T>,
): Promise<T> {
  const file = written(sentAs, content);
  const remove = (): void => fs.rmSync(file, { force: true, maxRetries: 3 });
  const forget = atExit(remove);
  try {
    sweeper ??= startSweeper();
    sweeper?.write(`${JSON.stringify(file)}\n`);
    return await use(file);
  } finally {
    remove();
    forget();
  }
}

function written(sentAs: string, content: Uint8Array): string {
  const { dir, name, ext } = path.parse(sentAs);
  // pytest and mypy import the file, so its name must be that of a module, and cannot start with a dot.
  const module = name.slice(0, 60).replace(/\W/g, "_").replace(/^\d/, "nb_$&").toLowerCase();
  const write = (folder: string): string => {
    const file = path.join(folder, `${module}_nbpair_${randomBytes(4).toString("hex")}${ext}`);
    fs.writeFileSync(file, content, { flag: "wx", mode: 0o600 });
    return file;
  };
  try {
    return write(dir);
  } catch {
    return write(os.tmpdir());
  }
}

/** A process that is killed outright cannot clean up, and the next `git add --all` would commit what it left. */
function startSweeper(): Socket | undefined {
  const child = spawn(process.execPath, ["-e", SWEEPER], {
    cwd: path.parse(process.cwd()).root,
    env: { ...process.env, NODE_OPTIONS: "", ELECTRON_RUN_AS_NODE: "1" },
    stdio: ["pipe", "ignore", "ignore"],
    detached: true,
    windowsHide: true,
  });
  const input = child.stdin as Socket | undefined;
  const forget = (): void => (sweeper = undefined);
  child.on("error", forget).unref();
  return input?.on("error", forget).unref();
}
