import path from "node:path";
import { execa } from "execa";
import { findProgram } from "../system/find-program.ts";
import { ENVIRONMENT_PROGRAMS, IS_WINDOWS } from "../system/platform.ts";
import { familyOf, HAS_PROCESS_GROUPS, killTree, type Process } from "../system/process-tree.ts";
import { isVirtual } from "./kernel-folders.ts";
import type { Kernelspec } from "./kernelspecs.ts";
import { kernelEnded, kernelProgramMissing } from "./messages.ts";
import { within } from "./time-limit.ts";

export interface KernelProcess {
  /** Resolves when it has ended, with the cause in words. */
  readonly ended: Promise<string>;
  printed(): string;
  /** Calls `ask`, gives the kernel a while to end, and then kills it with all that it started. */
  stop(ask?: () => void): Promise<void>;
}

export interface Launch {
  readonly spec: Kernelspec;
  /** The notebook. */
  readonly file: string;
  readonly cwd: string;
}

/** It would otherwise add the run to the history of the user's own IPython sessions. */
const IPYKERNEL = /^ipykernel(_launcher)?$/;
const KEPT_CHARACTERS = 4000;
const SECONDS_TO_END = 5;
const MILLISECONDS_BETWEEN_LOOKS = 1000;

export function startProcess({ spec, file, cwd }: Launch, connectionFile: string): KernelProcess {
  const places = new Map([
    ["{connection_file}", connectionFile],
    ["{resource_dir}", spec.resources],
    ["{prefix}", spec.prefix],
  ]);
  const [name = "", ...args] = spec.argv.map((word) => word.replace(/\{\w+\}/g, (key) => places.get(key) ?? key));
  if (args.some((word) => IPYKERNEL.test(word))) args.push("--HistoryManager.hist_file=:memory:");
  const program = findProgram(name, path.dirname(file));
  if (!program) throw kernelProgramMissing(spec.name, name);

  // In a group of its own, the kernel does not get the terminal's Ctrl-C, and can be killed with its children.
  const detached = HAS_PROCESS_GROUPS;
  const env = environment(spec, file);
  const child = execa(program, args, { cwd, env, detached, stdin: "ignore", buffer: false, reject: false });
  let printed = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding("utf8").on("data", (text: string) => (printed = (printed + text).slice(-KEPT_CHARACTERS)));
  }
  let running = child.pid !== undefined;
  const ended = new Promise<string>((resolve) => {
    // The promise of execa also waits for the pipes, which a child of the kernel may hold open.
    child.once("exit", (code, signal) => {
      running = false;
      resolve(kernelEnded(code, signal));
    });
    void child.then((result) => resolve(result.originalMessage ?? kernelEnded(result.exitCode ?? null, null)));
  });
  // Once the kernel is dead nothing shows which processes were its own, so they are noted while it lives.
  let family: Process[] = [];
  const look = (): void => void (family = familyOf(running ? child.pid : undefined, family));
  const looks = setInterval(look, MILLISECONDS_BETWEEN_LOOKS);
  const kill = (): void => {
    look();
    // Windows soon gives the number of an ended process to another.
    if (child.pid !== undefined && (running || detached)) killTree(child.pid, family);
  };
  process.once("exit", kill);

  return {
    ended,
    printed: () => printed.trim(),
    async stop(ask) {
      clearInterval(looks);
      if (ask && running) {
        look();
        ask();
        await within(SECONDS_TO_END, ended);
      }
      kill();
      await ended;
      await within(1, child);
      child.stdout.destroy();
      child.stderr.destroy();
      process.off("exit", kill);
    },
  };
}

function environment({ env, prefix }: Kernelspec, file: string): Record<string, string> {
  const expanded = (value: string): string =>
    value.replace(/\$(?:\$|\{(\w+)\}|(\w+))/g, (whole, braced?: string, bare?: string) =>
      whole === "$$" ? "$" : (process.env[braced ?? bare ?? ""] ?? whole),
    );
  // A project's environment is found without being activated, yet `!pip` must be its own.
  const programs = prefix && isVirtual(prefix) ? path.join(prefix, ENVIRONMENT_PROGRAMS) : undefined;
  return {
    ...(programs && { PATH: programs + path.delimiter + (process.env.PATH ?? "") }),
    // With this, ipykernel ends when we are killed outright. On Windows it would have to be a handle.
    ...(!IS_WINDOWS && { JPY_PARENT_PID: String(process.pid) }),
    JPY_SESSION_NAME: file,
    ...Object.fromEntries(Object.entries(env).map(([key, value]) => [key, expanded(value)])),
  };
}
