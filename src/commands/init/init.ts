import fs from "node:fs";
import { inFile } from "../../notebook/problem.ts";
import type { Finding, Report } from "../../notebook/finding.ts";
import { initMessages } from "./messages.ts";
import { type Driver, driverSetup } from "./drivers.ts";
import { GitSettings } from "./git-settings.ts";
import { ownCommand } from "./own-command.ts";
import { type RunnerChoice, runnerSetup } from "./runners.ts";
import type { Step } from "./step.ts";
import { decodeText } from "../../system/encoding.ts";
import { type FileState, readFile } from "../../system/files.ts";
import { IS_WINDOWS } from "../../system/platform.ts";
import type { Context } from "../../pipeline/context.ts";
import { writeFiles } from "../../pipeline/apply/write-files.ts";

export interface InitOptions extends RunnerChoice {
  readonly gitDrivers?: boolean | undefined;
  readonly stripFilter?: boolean | undefined;
}

interface Addition {
  readonly file: string;
  readonly bytes: Uint8Array;
  readonly replaces: FileState | undefined;
  readonly steps: readonly Step[];
}

/** Everything is planned before anything is written, so a refusal changes nothing. */
export async function init(options: InitOptions, context: Context): Promise<Report> {
  const top = (await context.repository())?.top;
  if (top === undefined) throw initMessages.noRepository();
  const git = new GitSettings(top);
  const own = ownCommand(top);

  const wanted: Driver[] = [
    ...(options.gitDrivers ? (["merge", "diff"] as const) : []),
    ...(options.stripFilter ? (["filter"] as const) : []),
  ];
  const wantsHook = wanted.length === 0 || (options.runner ?? options.repo ?? options.rev) !== undefined;
  const drivers = await Promise.all(wanted.map((driver) => driverSetup(driver, top, own.local, git)));
  const hook = wantsHook ? await runnerSetup(options, top, own, git) : undefined;
  const steps = [...(hook?.steps ?? []), ...drivers.flatMap((driver) => driver.steps)];
  const additions = [...new Set(steps.map(({ file }) => file))].flatMap((file) => additionTo(file, steps));
  const addsHook = additions.some((addition) => addition.steps.some((step) => hook?.steps.includes(step)));
  const isUnpaired = addsHook && (await context.configs.for(top)).pairings.length === 0;

  for (const [key, value] of drivers.flatMap(({ config }) => config)) await git.set(key, value);
  await writeFiles(additions, context);
  for (const { file, replaces, steps } of additions) {
    if (!replaces && steps.some(({ isProgram }) => isProgram)) fs.chmodSync(file, 0o755);
  }

  const findings: Finding[] = [
    ...additions.flatMap(({ file, steps }) => steps.map(({ what }) => initMessages.added(file, what))),
    ...drivers.flatMap((driver) => driver.findings),
    ...(hook?.findings ?? []).filter(({ kind }) => addsHook || kind === "inactive"),
    ...(isUnpaired ? [initMessages.unpaired()] : []),
  ];
  return { findings };
}

function additionTo(file: string, all: readonly Step[]): Addition[] {
  return inFile(file, () => {
    const replaces = readFile(file);
    const own = all.filter((step) => step.file === file);
    if (replaces && own.some(({ isProgram }) => isProgram)) {
      if (replaces.bytes.includes(0)) throw initMessages.binaryHook();
      if (!IS_WINDOWS && (fs.statSync(file).mode & 0o111) === 0) throw initMessages.disabledHook();
    }
    const decoded = replaces && decodeText(replaces.bytes);
    let text = decoded?.text;
    const steps = own.filter((step) => {
      const added = step.add(text);
      text = added ?? text;
      return added !== undefined;
    });
    if (text === undefined || steps.length === 0) return [];
    return [{ file, bytes: decoded?.encode(text) ?? Buffer.from(text), replaces, steps }];
  });
}
