import fs from "node:fs";
import path from "node:path";
import { isIpynb } from "../../formats/catalogue.ts";
import type { Repository } from "../../git/repository.ts";
import { STRIP_FILTER } from "../../git/strip-filter.ts";
import type { Finding } from "../../notebook/finding.ts";
import type { Clone } from "./clone.ts";
import { initMessages } from "./messages.ts";
import type { GitSettings } from "./git-settings.ts";
import { GIT_NBPAIR, throughGit } from "./own-command.ts";
import type { Setting, Setup } from "./step.ts";

/** The name of the git attribute, and of the config section that its value points into. */
export type Driver = "merge" | "diff" | "filter";

interface Definition {
  readonly what: string;
  /** The attribute's value. */
  readonly name: string;
  /** The first is the command. */
  readonly settings: readonly [Setting, ...Setting[]];
}

export const DRIVERS: Readonly<Record<Driver, Definition>> = {
  merge: {
    what: "merge driver",
    name: "nbpair",
    settings: [
      ["merge.nbpair.driver", `${GIT_NBPAIR} merge -- %O %A %B %L %P`],
      ["merge.nbpair.name", "nbpair's merge of notebooks"],
    ],
  },
  diff: {
    what: "diff driver",
    name: "nbpair",
    settings: [["diff.nbpair.command", `${GIT_NBPAIR} diff --git-driver --`]],
  },
  filter: {
    what: "strip filter",
    name: STRIP_FILTER.name,
    settings: [
      [STRIP_FILTER.commandKey, `${GIT_NBPAIR} strip --filter-process`],
      // Without it, git would commit the outputs whenever the filter cannot start.
      [`filter.${STRIP_FILTER.name}.required`, "true"],
    ],
  },
};

/** Those that an attribute file names, for whatever files. */
export function driversAskedFor({ attributes }: Clone): Driver[] {
  const words = new Set(attributes.flatMap((line) => line.trim().split(/\s+/)));
  return (Object.keys(DRIVERS) as Driver[]).filter((driver) => words.has(`${driver}=${DRIVERS[driver].name}`));
}

/** Defines the driver in the clone's config. A command that the user wrote stays. */
export function driverInClone(driver: Driver, { config }: Clone): Setup {
  const settings = DRIVERS[driver].settings.filter(([key, value]) => {
    const current = config.get(key);
    return !current || (current !== value && throughGit(current) === value);
  });
  return { settings, findings: settings.length > 0 ? [initMessages.configured(`the ${DRIVERS[driver].what}`)] : [] };
}

/** Also gives the driver to every notebook, in `.gitattributes`. */
export async function driverForNotebooks(driver: Driver, clone: Clone, git: GitSettings): Promise<Setup> {
  const file = path.join(clone.top, ".gitattributes");
  const { what, name } = DRIVERS[driver];
  const current = await git.attribute(driver);
  if (current === name) return driverInClone(driver, clone);
  if (current !== "unspecified") return { findings: [initMessages.otherDriver(file, driver, current)] };
  // A later line outranks an earlier one, so at the top this leaves the exceptions that the file makes in force.
  const add = (text = ""): string => `*.ipynb ${driver}=${name}\n${text}`;
  return { ...driverInClone(driver, clone), steps: [{ file, what: `the ${what}`, add }] };
}

/**
 * Git trusts a file whose times it knows, so a new filter would leave committed outputs where they are, and every new
 * clone would show those notebooks as modified. Setting a file's mode moves its ctime on, and git looks again.
 */
export async function markForRestaging(repository: Repository): Promise<Finding[]> {
  const notebooks = [...(await repository.index()).keys()].filter(isIpynb).map((name) => repository.fileOf(name));
  // The advice also serves where that fails, and on Windows, which has no such time.
  await Promise.allSettled(notebooks.map(async (file) => fs.promises.chmod(file, (await fs.promises.stat(file)).mode)));
  return notebooks.length > 0 ? [initMessages.restage()] : [];
}
