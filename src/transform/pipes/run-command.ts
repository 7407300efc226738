import fs from "node:fs";
import { execa } from "execa";
import { HAS_PROCESS_GROUPS, killTree } from "../../system/process-tree.ts";
import { atExit } from "./at-exit.ts";
import { type CommandLine, standsForFile } from "./command-line.ts";
import { withTemporaryFile } from "./temporary-file.ts";

export interface Outcome {
  /** Why it did not succeed. */
  readonly failure: "timed-out" | { readonly reason: string } | undefined;
  /** Its standard output, or what it left in the temporary file. */
  readonly result: Uint8Array;
  readonly stdout: string;
  readonly stderr: string;
  readonly temporaryFile?: string;
}

export interface Input {
  readonly content: Uint8Array;
  /** The notebook's path, with the extension of the format that it is sent in. */
  readonly sentAs: string;
  /** 0 for no limit. */
  readonly seconds: number;
}

const LONGEST_TIMER = 2 ** 31 - 1;
const MAX_OUTPUT = 1 << 30;
const MAX_SAID = 1 << 22;

export function runCommand(command: CommandLine, input: Input): Promise<Outcome> {
  if (!command.args.some(standsForFile)) return run(command, input);
  return withTemporaryFile(input.sentAs, input.content, async (file) => {
    const args = command.args.map((arg) => (standsForFile(arg) ? arg.slice(0, -2) + file : arg));
    const outcome = await run({ ...command, args }, { ...input, content: new Uint8Array() });
    return { ...outcome, temporaryFile: file, result: fs.existsSync(file) ? fs.readFileSync(file) : new Uint8Array() };
  });
}

async function run({ program, args }: CommandLine, { content, seconds }: Input): Promise<Outcome> {
  const child = execa(program, args, {
    input: content,
    env: { RUFF_OUTPUT_FORMAT: process.env.RUFF_OUTPUT_FORMAT ?? "concise", ...PLAIN_UTF8 },
    encoding: "buffer",
    stripFinalNewline: false,
    maxBuffer: MAX_OUTPUT,
    reject: false,
    // In a group of its own, whatever it has started can be ended with it.
    detached: HAS_PROCESS_GROUPS,
  });
  const stop = (): void => {
    // Without a group, the id of a program that has ended may be another's by now.
    if (child.pid !== undefined && (HAS_PROCESS_GROUPS || child.exitCode === null)) killTree(child.pid);
    child.stdout.destroy();
    child.stderr.destroy();
  };
  let failure: Outcome["failure"];
  const timeUp = (): void => {
    failure = "timed-out";
    stop();
  };
  const timer = seconds > 0 ? setTimeout(timeUp, Math.min(seconds * 1000, LONGEST_TIMER)) : undefined;
  const forget = atExit(stop);
  const done = await child;
  clearTimeout(timer);
  forget();

  const succeeded = done.exitCode === 0 && !done.isMaxBuffer;
  if (!succeeded) failure ??= { reason: done.signal ?? done.code ?? `exit status ${done.exitCode}` };
  const said = (bytes?: Uint8Array): string => new TextDecoder().decode(bytes?.subarray(0, MAX_SAID));
  return { failure, result: done.stdout ?? new Uint8Array(), stdout: said(done.stdout), stderr: said(done.stderr) };
}

/** Python on Windows would read the system's code page, and anywhere would cache the temporary file's byte code. */
const PLAIN_UTF8 = {
  NO_COLOR: "1",
  FORCE_COLOR: undefined,
  PYTHONUTF8: "1",
  PYTHONIOENCODING: "utf-8",
  PYTHONDONTWRITEBYTECODE: "1",
};
