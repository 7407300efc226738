// Starting Node and loading the bundle takes several times as long as a small sync. So the integration tests send their
// command lines to one process for each test file, which runs each on a fresh copy of all of nbpair's modules.
import { execFileSync, spawn } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";

const PROGRAM = fileURLToPath(new URL("resident-process.cjs", import.meta.url));

let resident;
afterAll(() => resident?.stop());

/** Returns when a process of its own would have ended. */
export function runInResident(args, { cwd, env }) {
  return (resident ??= new Resident()).run({ args, cwd, env });
}

/** Named pipes are the one way to wait for another process without making every test asynchronous. */
class Resident {
  #folder = fs.mkdtempSync(path.join(os.tmpdir(), "nbpair-resident-"));
  #requests;
  #statuses;

  constructor() {
    execFileSync("mkfifo", ["requests", "statuses"], { cwd: this.#folder });
    const open = (name, flags) => fs.openSync(this.#file(name), flags);
    this.#requests = open("requests", "r+");
    const theirs = [open("stdout", "a"), open("stderr", "a"), open("requests", "r"), open("statuses", "r+")];
    this.#statuses = open("statuses", "r");
    const env = { ...process.env, NODE_EXTRA_CA_CERTS: "" };
    spawn(process.execPath, [PROGRAM, this.#file("request")], { env, stdio: ["ignore", ...theirs] }).unref();
    for (const fd of theirs) fs.closeSync(fd);
  }

  run(request) {
    fs.writeFileSync(this.#file("request"), JSON.stringify(request));
    fs.writeSync(this.#requests, "\n");
    const status = Buffer.alloc(1);
    const isAlive = fs.readSync(this.#statuses, status) === 1;
    const [stdout, stderr] = [this.#take("stdout"), this.#take("stderr")];
    if (isAlive) return { status: status[0], stdout, stderr };
    this.stop();
    throw new Error(`nbpair ${request.args.join(" ")} crashed or hung:\n${stdout}${stderr}`);
  }

  stop() {
    resident = undefined;
    for (const fd of [this.#requests, this.#statuses]) fs.closeSync(fd);
    fs.rmSync(this.#folder, { recursive: true });
  }

  #file(name) {
    return path.join(this.#folder, name);
  }

  #take(name) {
    const text = fs.readFileSync(this.#file(name), "utf8");
    fs.truncateSync(this.#file(name));
    return text;
  }
}
