// Sandboxes in which notebooks are run.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { code, ipynb } from "./notebooks.ts";
import { NBPAIR, PROJECT, Sandbox } from "./sandbox.ts";

const NODE_KERNEL = [process.execPath, path.join(PROJECT, "test", "support", "node-kernel.cjs"), "{connection_file}"];

/** Has the kernel `js`, and none of the user's own. */
export class KernelSandbox extends Sandbox {
  constructor(options?) {
    super(options);
    this.temp = path.join(this.home, "temp");
    fs.mkdirSync(this.temp);
    const inherited = Object.entries(this.env).filter(([name]) => !/^(JUPYTER|VIRTUAL_ENV|CONDA)/.test(name));
    this.env = {
      ...Object.fromEntries(inherited),
      JUPYTER_DATA_DIR: path.join(this.home, "jupyter"),
      JUPYTER_CONFIG_DIR: path.join(this.home, "jupyter-config"),
      IPYTHONDIR: path.join(this.home, "ipython"),
      TMPDIR: this.temp,
    };
    this.addKernel("js");
  }

  addKernel(name, spec = {}, data = this.env.JUPYTER_DATA_DIR) {
    const whole = { argv: NODE_KERNEL, display_name: name, language: "javascript", ...spec };
    this.write(path.join(data, "kernels", name, "kernel.json"), JSON.stringify(whole));
  }

  /** Starts nbpair without waiting for it. */
  start(...args) {
    const child = spawn(NBPAIR[0], [...NBPAIR.slice(1), ...args], { cwd: this.root, env: this.env });
    let said = "";
    for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (said += text));
    return { child, ended: once(child, "close").then(([status, signal]) => ({ status, signal, said })) };
  }

  /** The text of a file, once a cell has written it. */
  async awaited(file) {
    await until(() => this.exists(file) && this.read(file) !== "");
    return this.read(file);
  }
}

/** A notebook for the kernel `name`. A string stands for a code cell. */
export function notebookFor(name, language, cells, metadata = {}) {
  const whole = cells.map((cell) => (typeof cell === "string" ? code(cell) : cell));
  return ipynb(whole, { metadata: { kernelspec: { display_name: name, language, name }, ...metadata } });
}

export const tagged = (source, ...tags) => code(source, undefined, { tags });

export async function until(isSo) {
  for (const end = Date.now() + 120_000; !(await isSo()); await sleep(25)) {
    if (Date.now() > end) throw new Error(`waited in vain for ${isSo}`);
  }
}

/** A process that has ended and awaits its parent counts as gone. */
export function isRunning(pid) {
  const { stdout, error } = spawnSync("ps", ["-o", "stat=", "-p", String(pid)], { encoding: "utf8" });
  if (error) throw error;
  return /^\s*[^Z\s]/.test(stdout);
}
