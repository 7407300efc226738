import type { ChildProcessWithoutNullStreams } from "node:child_process";
import type { Socket } from "node:net";
import { gitProgram } from "../system/find-program.ts";
import { gitFailure, gitNotFound } from "./failure.ts";

export interface Launch {
  readonly cwd: string;
  readonly env: NodeJS.ProcessEnv;
}

/**
 * A git process that is read as it goes. simple-git collects a command's whole output, which would hold every blob
 * or the whole history in memory at once.
 */
export class Conversation {
  readonly #child: ChildProcessWithoutNullStreams;
  readonly #chunks: AsyncIterator<Buffer, undefined>;
  readonly #ended: Promise<Error | undefined>;
  #unread: Buffer = Buffer.alloc(0);
  #turn: Promise<unknown> = Promise.resolve();

  private constructor(child: ChildProcessWithoutNullStreams) {
    this.#child = child;
    this.#chunks = child.stdout[Symbol.asyncIterator]() as AsyncIterator<Buffer, undefined>;
    let complaint = "";
    child.stderr.on("data", (chunk: Buffer) => (complaint = (complaint + chunk.toString()).slice(-2000)));
    child.stdin.on("error", () => {});
    this.#ended = new Promise((resolve) => {
      child.on("error", (error) => resolve(gitFailure(error.message)));
      child.on("close", (status) => resolve(status === 0 ? undefined : gitFailure(complaint)));
    });
    this.#hold("unref");
  }

  static async start(args: readonly string[], { cwd, env }: Launch): Promise<Conversation> {
    const { spawn } = await import("node:child_process");
    const git = gitProgram(env);
    if (git === undefined) throw gitNotFound();
    return new Conversation(spawn(git, args, { cwd, env: { ...env, GIT_FLUSH: "1" }, windowsHide: true }));
  }

  /** Sends `question` once all earlier answers are read, and reads its answer with `read`. */
  ask<T>(question: string, read: () => Promise<T>): Promise<T> {
    const answer = this.#turn.then(async () => {
      this.#hold("ref");
      try {
        if (question !== "") this.#child.stdin.write(question);
        return await read();
      } finally {
        this.#hold("unref");
      }
    });
    this.#turn = answer.catch(() => {});
    return answer;
  }

  /** The text before the next `end` byte, or undefined when git has finished. */
  async field(end: number): Promise<string | undefined> {
    let at = this.#unread.indexOf(end);
    while (at < 0) {
      const chunk = await this.#next();
      if (!chunk) return undefined;
      this.#unread = Buffer.concat([this.#unread, chunk]);
      at = this.#unread.indexOf(end);
    }
    const text = this.#unread.toString("utf8", 0, at);
    this.#unread = this.#unread.subarray(at + 1);
    return text;
  }

  async bytes(count: number): Promise<Buffer> {
    const bytes = Buffer.allocUnsafe(count);
    for (let filled = 0; ;) {
      const copied = this.#unread.copy(bytes, filled);
      this.#unread = this.#unread.subarray(copied);
      filled += copied;
      if (filled === count) return bytes;
      const chunk = await this.#next();
      if (!chunk) throw gitFailure("its output ends early");
      this.#unread = chunk;
    }
  }

  async rest(): Promise<Buffer> {
    const chunks = [this.#unread];
    for (let chunk = await this.#next(); chunk; chunk = await this.#next()) chunks.push(chunk);
    return Buffer.concat(chunks);
  }

  close(): void {
    this.#child.stdin.destroy();
    this.#child.stdout.destroy();
  }

  async #next(): Promise<Buffer | undefined> {
    const { value } = await this.#chunks.next();
    const failure = value ? undefined : await this.#ended;
    if (failure) throw failure;
    return value;
  }

  /** An idle process must not keep Node alive. */
  #hold(how: "ref" | "unref"): void {
    const { stdin, stdout, stderr } = this.#child;
    for (const handle of [this.#child, stdin, stdout, stderr]) (handle as Partial<Socket> | undefined)?.[how]?.();
  }
}
