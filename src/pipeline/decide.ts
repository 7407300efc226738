import { decide, type Decision } from "../decide/decide.ts";
import type { DearFacts } from "../decide/facts.ts";
import type { Gathered } from "./gather/gather.ts";
import { lookUp } from "./gather/look-up.ts";

/** Asks the rules, and asks again with each dear fact that they turn out to need. */
export async function decideOn({ pair, facts }: Gathered): Promise<Decision> {
  let lookedUp: Partial<DearFacts> = {};
  for (;;) {
    const answer = decide({ ...facts, lookedUp });
    if (answer.kind !== "needs") return answer;
    lookedUp = { ...lookedUp, [answer.fact]: await lookUp[answer.fact](pair, facts) };
  }
}
