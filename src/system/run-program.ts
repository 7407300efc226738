import { createHash } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { execaSync } from "execa";
import type { ProgramRunner } from "../formats/format.ts";
import { Problem } from "../notebook/problem.ts";
import { decodeText } from "./encoding.ts";
import { findProgram, programIn, usersFolders } from "./find-program.ts";

type Call = Parameters<ProgramRunner>[0];

const TIME_LIMIT_SECONDS = 120;
const REMEMBERED_CHARACTERS = 1 << 24;
const SHOWN_LINES = 8;

// A sync reads and writes the same versions several times, and one start of marimo takes a second or more.
const remembered = new Map<string, string>();
let rememberedLength = 0;

/** Runs the program as the project would: its own copy comes before the user's. */
export const runProgram: ProgramRunner = (call) => runOnce(call);

/** Starts nothing that lies in the repository. */
export const runUsersProgram: ProgramRunner = (call) => runOnce(call, usersFolders(process.cwd()));

function runOnce(call: Call, folders?: readonly string[]): string {
  const key = createHash("sha256")
    .update(JSON.stringify([call, folders]))
    .digest("hex");
  const known = remembered.get(key);
  if (known !== undefined) return known;
  const result = runWithin(call, TIME_LIMIT_SECONDS, folders);
  remembered.set(key, result);
  rememberedLength += result.length;
  for (const [oldest, { length }] of remembered) {
    if (rememberedLength <= REMEMBERED_CHARACTERS) break;
    remembered.delete(oldest);
    rememberedLength -= length;
  }
  return result;
}

/** With `folders`, the program and any interpreter that it asks for come from these alone. */
export function runWithin(
  { program, args, files, result }: Call,
  seconds: number,
  folders?: readonly string[],
): string {
  const executable = folders ? programIn(folders, program) : findProgram(program, process.cwd());
  if (executable === undefined) throw missing(program);
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "nbpair-"));
  try {
    for (const [name, content] of Object.entries(files)) fs.writeFileSync(path.join(folder, name), content);
    const done = execaSync(executable, args, {
      cwd: folder,
      // Python on Windows would take files to be in the system's code page.
      env: { NO_COLOR: "1", PYTHONUTF8: "1", ...(folders && { PATH: folders.join(path.delimiter) }) },
      stdin: "ignore",
      timeout: seconds * 1000,
      killSignal: "SIGKILL",
      reject: false,
    });
    const advice = `Correct the file, or check that \`${program} --version\` works and is recent.`;
    if (done.timedOut) throw new Problem(`${program} did not finish within ${seconds} seconds`, { advice });
    const written = path.join(folder, result);
    if (!done.failed && fs.existsSync(written)) return decodeText(fs.readFileSync(written)).text;
    const cause = done.failed
      ? `failed (${done.signal ?? done.code ?? `exit status ${done.exitCode}`})`
      : "wrote nothing";
    const said = lastLines(done.stderr || done.stdout || "").replaceAll(folder + path.sep, "");
    throw new Problem(`${program} ${cause}${said && `: ${said}`}`, { advice });
  } finally {
    fs.rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

function missing(program: string): Problem {
  if (findProgram(program, process.cwd()) !== undefined) {
    return new Problem(`needs the program ${program}, and the project's own is not started without --trust`, {
      advice: `If you trust this version of the repository, add --trust. Otherwise install ${program} on PATH.`,
    });
  }
  return new Problem(`needs the program ${program}, which was not found`, {
    advice: `Install ${program} on PATH or in the project's virtual environment.`,
  });
}

function lastLines(output: string): string {
  // Of a Python traceback, only the last line is about the user's file.
  const shown = output.includes("Traceback (most recent call last)") ? 1 : SHOWN_LINES;
  return output.trim().slice(-2000).split(/\r?\n/).slice(-shown).join(" ");
}
