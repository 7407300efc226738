import path from "node:path";
import { NO_PROGRESS, type Progress } from "../report/progress.ts";

export interface ContextOptions {
  /** Where relative paths start. By default the process's current folder. */
  readonly cwd?: string | undefined;
  readonly env?: NodeJS.ProcessEnv | undefined;
  readonly progress?: Progress | undefined;
}

/** What one run has learnt about its surroundings. Make a new one for each run. */
export class Context {
  readonly cwd: string;
  readonly env: NodeJS.ProcessEnv;
  readonly progress: Progress;

  constructor({ cwd = ".", env = process.env, progress = NO_PROGRESS }: ContextOptions = {}) {
    this.cwd = path.resolve(cwd);
    this.env = env;
    this.progress = progress;
  }
}
