import fs from "node:fs";
import { codeOf } from "../system/failure.ts";
import { IS_WINDOWS } from "../system/platform.ts";

/** Standard output or error. Node's stream on a file passes over a write that a full disk cuts short, and this does not. */
export class Outlet {
  static readonly #opens: { stdout?: Outlet; stderr?: Outlet } = {};
  readonly #name: "stdout" | "stderr";
  readonly #fd: number;
  #stream: NodeJS.WriteStream | undefined;

  static of(name: "stdout" | "stderr"): Outlet {
    return (Outlet.#opens[name] ??= new Outlet(name));
  }

  private constructor(name: "stdout" | "stderr") {
    this.#name = name;
    this.#fd = name === "stdout" ? 1 : 2;
    if (IS_WINDOWS || fs.fstatSync(this.#fd).isCharacterDevice()) this.#opened();
  }

  get isTTY(): boolean {
    return this.#stream?.isTTY ?? false;
  }

  send(content: string | Uint8Array): void {
    let rest = typeof content === "string" ? Buffer.from(content) : content;
    try {
      while (!this.#stream && rest.length > 0) rest = rest.subarray(fs.writeSync(this.#fd, rest));
    } catch {
      // The stream can wait for a full pipe, and reports any other failure.
    }
    if (rest.length > 0) this.#opened().write(rest);
  }

  #opened(): NodeJS.WriteStream {
    return (this.#stream ??= process[this.#name].on("error", (error: Error) => {
      // A reader such as `head` may stop early.
      if (codeOf(error) === "EPIPE") return;
      process.exitCode = 2;
      if (this.#name === "stdout") process.stderr.write(`nbpair  cannot write its output: ${error.message}\n`);
    }));
  }
}
