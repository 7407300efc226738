import fs from "node:fs";
import path from "node:path";
import type { Repository } from "../../git/repository.ts";
import { inFile } from "../../notebook/problem.ts";
import type { Finding, Report } from "../../notebook/finding.ts";
import { initMessages } from "./messages.ts";
import { activated } from "./activate.ts";
import { type Clone, cloneOf } from "./clone.ts";
import { type Driver, driverForNotebooks, driverInClone, driversAskedFor, markForRestaging } from "./drivers.ts";
import { GitSettings } from "./git-settings.ts";
import { aliasSettings } from "./own-command.ts";
import { type RunnerChoice, runnerSetup } from "./runners.ts";
import type { Setup, Step } from "./step.ts";
import { decodeText } from "../../system/encoding.ts";
import { type FileState, readFile } from "../../system/files.ts";
import { IS_WINDOWS } from "../../system/platform.ts";
import type { Context } from "../../pipeline/context.ts";
import { writeFiles } from "../../pipeline/apply/write-files.ts";

const CHECKPOINTS = ".ipynb_checkpoints/\n";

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
  const repository = await context.repository();
  if (repository === undefined) throw initMessages.noRepository();
  const clone = await cloneOf(repository);
  const git = new GitSettings(clone.top);

  const flagged: Driver[] = [
    ...(options.gitDrivers ? (["merge", "diff"] as const) : []),
    ...(options.stripFilter ? (["filter"] as const) : []),
  ];
  const wantsHook = flagged.length === 0 || (options.runner ?? options.repo ?? options.rev) !== undefined;
  const hook = wantsHook ? await runnerSetup(options, clone) : undefined;
  const asked = driversAskedFor(clone);
  const parts: Setup[] = [
    ...(hook ? [hook, await checkpointsIgnored(clone, repository)] : []),
    ...(await Promise.all(flagged.map((driver) => driverForNotebooks(driver, clone, git)))),
    ...asked.filter((driver) => !flagged.includes(driver)).map((driver) => driverInClone(driver, clone)),
  ];
  const steps = parts.flatMap((part) => part.steps ?? []);
  const additions = [...new Set(steps.map(({ file }) => file))].flatMap((file) => additionTo(file, steps));
  const callsNbpair = hook !== undefined || asked.length > 0 || steps.length > 0;
  const alias = callsNbpair ? aliasSettings(clone.top, clone.config) : [];
  const addsHook = additions.some((addition) => addition.steps.some((step) => hook?.steps?.includes(step)));
  const isUnpaired = addsHook && !hook?.isCommitted && (await context.configs.for(clone.top)).pairings.length === 0;

  for (const [key, value] of [...alias, ...parts.flatMap((part) => part.settings ?? [])]) await git.set(key, value);
  await writeFiles(additions, context);
  for (const { file, replaces, steps } of additions) {
    if (!replaces && steps.some(({ isProgram }) => isProgram)) fs.chmodSync(file, 0o755);
  }
  const addsFilter = !asked.includes("filter") && driversAskedFor(await cloneOf(repository)).includes("filter");
  const restaged = addsFilter ? await markForRestaging(repository) : [];

  const findings: Finding[] = [
    ...additions.flatMap(({ file, steps }) => steps.map(({ what }) => initMessages.added(file, what))),
    ...(alias.length > 0 ? [initMessages.configured("where nbpair is")] : []),
    ...parts.flatMap((part) => part.findings ?? []),
    ...restaged,
    ...(hook ? await activated(hook.runner, repository) : []),
    ...(isUnpaired ? [initMessages.unpaired()] : []),
  ];
  return { findings };
}

/** The hook passes over Jupyter's checkpoints, so `git add -A` must not take them and their outputs into a commit. */
async function checkpointsIgnored({ gitFolder }: Clone, repository: Repository): Promise<Setup> {
  if (await repository.ignores(".ipynb_checkpoints/any")) return {};
  const add = (text = ""): string | undefined => (text.startsWith(CHECKPOINTS) ? undefined : CHECKPOINTS + text);
  return { steps: [{ file: path.join(gitFolder, "info", "exclude"), what: "Jupyter's checkpoints", add }] };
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
