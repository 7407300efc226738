import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import path from "node:path";
import { createInterface } from "node:readline";
import * as vscode from "vscode";
import type { Answer, Request } from "../../../src/commands/jupyter/vscode/protocol.ts";

export type { Answer, Request };

const LONGEST_SILENCE_MS = 90_000;

/** The nbpair that the extension carries: one process for each folder of the workspace, started at its first request. */
export class Nbpair implements vscode.Disposable {
  readonly #script: string;
  readonly #log: vscode.LogOutputChannel;
  readonly #processes = new Map<string, Resident>();

  constructor(script: string, log: vscode.LogOutputChannel) {
    this.#script = script;
    this.#log = log;
  }

  /** Never rejects: what goes wrong is the answer's `failure`. */
  async ask(request: Request): Promise<Answer> {
    const folder = folderOf(request.file);
    const known = this.#processes.get(folder);
    const resident = known?.isRunning ? known : new Resident(this.#start(folder));
    this.#processes.set(folder, resident);
    const answer = await resident.ask(request);
    this.#log.debug(request.action, request.file, answer.failure ?? Object.keys(answer).join(" "));
    return answer;
  }

  /** The next request starts a new process. */
  dispose(): void {
    for (const resident of this.#processes.values()) resident.end();
    this.#processes.clear();
  }

  #start(cwd: string): ChildProcessWithoutNullStreams {
    const trusts = vscode.workspace.getConfiguration("nbpair").get<boolean>("trust") === true;
    // On a desktop, VS Code's Node is Electron, which this variable turns into plain Node.
    const env = { ...process.env, ELECTRON_RUN_AS_NODE: "1" };
    const args = [this.#script, "jupyter", ...(trusts ? ["--trust"] : [])];
    const child = spawn(process.execPath, args, { cwd, env, windowsHide: true });
    child.stderr.on("data", (said: Buffer) => this.#log.error(said.toString()));
    return child;
  }
}

export function folderOf(file: string): string {
  return vscode.workspace.getWorkspaceFolder(vscode.Uri.file(file))?.uri.fsPath ?? path.dirname(file);
}

/** Answers come in the order of their requests. */
class Resident {
  isRunning = true;
  readonly #child: ChildProcessWithoutNullStreams;
  readonly #waiting: ((answer: Answer) => void)[] = [];

  constructor(child: ChildProcessWithoutNullStreams) {
    this.#child = child;
    createInterface({ input: child.stdout }).on("line", (line) => this.#waiting.shift()?.(JSON.parse(line) as Answer));
    child.on("close", () => this.#stopped());
    child.on("error", () => this.#stopped());
    child.stdin.on("error", () => this.#stopped());
  }

  async ask(request: Request): Promise<Answer> {
    const limit = setTimeout(() => this.#child.kill("SIGKILL"), LONGEST_SILENCE_MS);
    const answer = new Promise<Answer>((resolve) => this.#waiting.push(resolve));
    this.#child.stdin.write(`${JSON.stringify(request)}\n`);
    return answer.finally(() => clearTimeout(limit));
  }

  end(): void {
    this.#child.stdin.end();
  }

  #stopped(): void {
    this.isRunning = false;
    const failure = "nbpair's process has stopped, and is started again. The output channel nbpair may say why.";
    for (const resolve of this.#waiting.splice(0)) resolve({ failure, isPostponed: true });
  }
}
