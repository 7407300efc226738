// nbpair and its peers on one workload, each in a repository of its own.
import { besidePeer } from "./rows.js";
import { BARE_NODE, inScratch, mediansInTurn } from "./scratch.js";

/**
 * A row for each peer. `setUp(scratch, command)` returns a function that times one round, and throws if the command
 * did not do the work. `peers` holds commands by name.
 */
export function contest(bench, { workload, runs, setUp, command, peers }) {
  const commands = [command, ...Object.values(peers)];
  const [nodeStart, ours, ...theirs] = inScratches(commands.length, (scratches) =>
    mediansInTurn(bench.runs(runs), [
      () => scratches[0].run(BARE_NODE).time,
      ...commands.map((each, i) => setUp(scratches[i], each)),
    ]),
  );
  return Object.keys(peers).map((peer, i) => besidePeer({ nodeStart }, { workload, ours, peer, theirs: theirs[i] }));
}

function inScratches(count, work, made = []) {
  return made.length === count ? work(made) : inScratch((scratch) => inScratches(count, work, [...made, scratch]));
}
