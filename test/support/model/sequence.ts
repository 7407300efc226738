import { firstCells } from "./content.ts";
import { OUTPUT_STEPS, STEPS } from "./steps.ts";
import { User } from "./user.ts";
import { randomFrom, World } from "./world.ts";

const LENGTH = 14;

/** Plays one seed's steps in a new repository. Returns what happened, or throws with the steps that broke an invariant. */
export async function playSequence(seed, options = {}) {
  const { editors = seed % 3 === 0 ? "replace the file" : "write in place", isAboutOutputs = seed % 2 === 0 } = options;
  const steps = isAboutOutputs ? { ...STEPS, ...OUTPUT_STEPS } : STEPS;
  const weighted = Object.entries(steps).flatMap(([name, [weight]]) => Array(weight).fill(name));
  const random = randomFrom(seed);
  const world = new World(random, editors);
  const user = new User(world, random);
  try {
    user.want(firstCells());
    user.save("ipynb", user.wanted, new Map(user.wanted.map(({ id }) => [id, { printed: id, count: 1 }])));
    await user.start();
    for (let step = 0; step < LENGTH; step++) {
      const name = random.pick(weighted);
      world.log.push(name);
      await steps[name][1](user);
    }
    world.log.push("finish");
    await user.sync();
    user.stageAll();
    await user.commit(random.pick(["git", "pre-commit"]));
    return { ...user.counts, "results returned": user.results.returned };
  } catch (error) {
    const setting = `seed ${seed}, notebook ${world.isIgnored ? "ignored" : "tracked"}${world.hasIds ? "" : ", no ids"}, editors ${editors}`;
    throw new Error([`${setting}: ${error.message}`, ...world.log].join("\n"), { cause: error });
  } finally {
    world.remove();
  }
}
