import { decide, type Occasion } from "../decide/decide.ts";
import type { Decision } from "../decide/decision.ts";
import type { Context } from "./context.ts";
import type { Gathered } from "./gather/gather.ts";
import { lookUpFor } from "./gather/look-up.ts";
import type { RunOptions } from "./options.ts";

/** Asks the rules, and looks up each dear fact that they turn out to need. A file that cannot be read is thrown. */
export async function decideOn(
  gathered: Gathered,
  occasion: Occasion,
  options: RunOptions,
  context: Context,
): Promise<Decision> {
  const lookUp = lookUpFor(gathered, options, context);
  const rules = decide(gathered.facts, occasion);
  let step = rules.next();
  while (!step.done) {
    const { fact, about } = step.value;
    step = rules.next(await (lookUp[fact] as (...given: typeof about) => unknown)(...about));
  }
  if (step.value.stop?.kind === "unreadable") throw step.value.stop.problem;
  return step.value;
}
