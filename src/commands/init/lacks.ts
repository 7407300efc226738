import type { Finding } from "../../notebook/finding.ts";
import type { Clone } from "./clone.ts";
import { type Driver, DRIVERS, driversAskedFor } from "./drivers.ts";
import { linesRunBy, runnersWithNbpair, runsNbpair } from "./hook-config.ts";
import { initMessages } from "./messages.ts";
import { GIT_NBPAIR, hasWorkingAlias } from "./own-command.ts";
import { AFTER_GIT, type Hook, HOOKS } from "./shell-hooks.ts";

const WITHOUT: Record<Driver, string> = {
  merge: "git merges notebooks line by line",
  diff: "git diff shows their JSON",
  filter: "outputs would be committed",
};

interface Pairs {
  readonly hasPairs: boolean;
  readonly hasIgnoredTwins: boolean;
}

/** What `init` would set up. */
export function whatCloneLacks(clone: Clone, { hasPairs, hasIgnoredTwins }: Pairs): Finding[] {
  const commandOf = (driver: Driver): string => clone.config.get(DRIVERS[driver].settings[0][0]) ?? "";
  const isRun = (hook: Hook): boolean => runsNbpair(linesRunBy(clone, hook));
  const drivers = driversAskedFor(clone);
  const [runner] = runnersWithNbpair(clone.top);

  const findings = drivers
    .filter((driver) => commandOf(driver) === "")
    .map((driver) => initMessages.lacksDriver(DRIVERS[driver].what, WITHOUT[driver]));
  if (!isRun("pre-commit")) {
    if (hasPairs || runner !== undefined) findings.push(initMessages.lacksHook());
  } else if (hasIgnoredTwins && !AFTER_GIT.every(isRun)) {
    // Under the other runners these hooks are committed, and plain `init` leaves committed hooks as they are.
    findings.push(initMessages.lacksHooksAfterGit(runner === "pre-commit" ? undefined : runner));
  }
  const commands = [...drivers.map(commandOf), ...HOOKS.flatMap((hook) => linesRunBy(clone, hook))];
  const needsAlias = commands.some((command) => command.includes(GIT_NBPAIR));
  if (needsAlias && !hasWorkingAlias(clone.config)) findings.push(initMessages.lacksAlias());
  return findings;
}
