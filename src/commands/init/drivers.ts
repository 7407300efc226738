import path from "node:path";
import type { Finding } from "../../notebook/finding.ts";
import { initMessages } from "./messages.ts";
import type { GitSettings } from "./git-settings.ts";
import type { Setup } from "./step.ts";

/** The name of the git attribute, and of the config section that its value points into. */
export type Driver = "merge" | "diff" | "filter";

export interface DriverSetup extends Setup {
  /** The keys of git's config that are not set yet. */
  readonly config: readonly (readonly [key: string, value: string])[];
}

const WHAT: Record<Driver, string> = { merge: "merge driver", diff: "diff driver", filter: "strip filter" };
const NAMES: Record<Driver, string> = { merge: "nbpair", diff: "nbpair", filter: "nbpair-strip" };

export async function driverSetup(driver: Driver, top: string, nbpair: string, git: GitSettings): Promise<DriverSetup> {
  const file = path.join(top, ".gitattributes");
  const own = NAMES[driver];
  const current = await git.attribute(driver);
  if (current !== "unspecified" && current !== own) {
    return { steps: [], config: [], findings: [initMessages.otherDriver(file, driver, current)] };
  }
  const config: [string, string][] = [];
  for (const [name, value] of Object.entries(settingsOf(driver, nbpair))) {
    const key = `${driver}.${own}.${name}`;
    if ((await git.get(key)) === "") config.push([key, value]);
  }
  // A later line outranks an earlier one, so at the top this leaves the exceptions that the file makes in force.
  const add = (text = ""): string | undefined => (current === own ? undefined : `*.ipynb ${driver}=${own}\n${text}`);
  const findings: Finding[] = config.length > 0 ? [initMessages.configured(WHAT[driver])] : [];
  return { steps: [{ file, what: `the ${WHAT[driver]}`, add }], config, findings };
}

function settingsOf(driver: Driver, nbpair: string): Record<string, string> {
  // Git expands % in a merge driver, in its path too.
  const escaped = nbpair.replaceAll("%", "%%");
  if (driver === "merge") return { driver: `${escaped} merge -- %O %A %B %L %P`, name: "nbpair's merge of notebooks" };
  if (driver === "diff") return { command: `${nbpair} diff --git-driver --` };
  // Without `required`, git would commit the outputs whenever the filter cannot start.
  return { process: `${nbpair} strip --filter-process`, required: "true" };
}
