import { simpleGit, type SimpleGit } from "simple-git";
import { gitNotFound } from "../../git/failure.ts";
import { Problem } from "../../notebook/problem.ts";
import { gitProgram } from "../../system/find-program.ts";

const OWN_KEYS = [
  "merge.nbpair.*",
  "diff.nbpair.*",
  "filter.nbpair-strip.*",
  "nbpair.*",
  "alias.nbpair",
  "core.hooksPath",
];

/** Git for `init`, the one command that writes git's config, and then only `OWN_KEYS`. */
export class GitSettings {
  readonly #git: SimpleGit;

  constructor(folder: string) {
    const binary = gitProgram(process.env);
    if (binary === undefined) throw gitNotFound();
    this.#git = simpleGit(folder, {
      binary,
      unsafe: { allowUnsafeCustomBinary: true },
      allowConfig: OWN_KEYS,
      allowEnvironment: ["GIT_CONFIG_GLOBAL", "GIT_CONFIG_SYSTEM", "GIT_CONFIG_NOSYSTEM"],
    });
  }

  async set(key: string, value: string): Promise<void> {
    await this.#ask("config", "--local", key, value);
  }

  /** The attribute's value for a notebook at the top of the work tree, or "unspecified". */
  async attribute(name: string): Promise<string> {
    return (await this.#ask("check-attr", "-z", name, "--", "notebook.ipynb")).split("\0")[2] ?? "unspecified";
  }

  head(): Promise<string> {
    return this.#ask("rev-parse", "HEAD");
  }

  async #ask(...args: string[]): Promise<string> {
    try {
      return (await this.#git.raw(args)).replace(/\n$/, "");
    } catch (error) {
      const said = (error as Error).message.split("\n", 1).join();
      throw new Problem(`git ${args[0]} failed: ${said}`, { advice: "Mend that, then run nbpair init again." });
    }
  }
}
