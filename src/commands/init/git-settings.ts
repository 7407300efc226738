import { simpleGit, type SimpleGit } from "simple-git";
import { gitNotFound } from "../../git/failure.ts";
import { Problem } from "../../notebook/problem.ts";
import { gitProgram } from "../../system/find-program.ts";

/** Git for `init`, the one command that writes git's config, and then only nbpair's own sections. */
export class GitSettings {
  readonly #git: SimpleGit;

  constructor(folder: string) {
    const binary = gitProgram(process.env);
    if (binary === undefined) throw gitNotFound();
    this.#git = simpleGit(folder, {
      binary,
      unsafe: { allowUnsafeCustomBinary: true },
      allowConfig: ["merge.nbpair.*", "diff.nbpair.*", "filter.nbpair-strip.*"],
      allowEnvironment: ["GIT_CONFIG_GLOBAL", "GIT_CONFIG_SYSTEM", "GIT_CONFIG_NOSYSTEM"],
    });
  }

  /** Empty when the key is not set. */
  get(key: string): Promise<string> {
    return this.#ask("config", "--default=", "--get", key);
  }

  async set(key: string, value: string): Promise<void> {
    await this.#ask("config", "--local", key, value);
  }

  /** The attribute's value for a notebook at the top of the work tree, or "unspecified". */
  async attribute(name: string): Promise<string> {
    return (await this.#ask("check-attr", "-z", name, "--", "notebook.ipynb")).split("\0")[2] ?? "unspecified";
  }

  revParse(...args: string[]): Promise<string> {
    return this.#ask("rev-parse", ...args);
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
