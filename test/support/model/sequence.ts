import { firstCells } from "./content.ts";
import { STEPS } from "./steps.ts";
import { User } from "./user.ts";
import { randomFrom, World } from "./world.ts";

const WEIGHTED = Object.entries(STEPS).flatMap(([name, [weight]]) => Array(weight).fill(name));

/** Plays one seed's steps in a new repository. Returns what happened, or throws with the steps that broke an invariant. */
export async function playSequence(seed, length = 14) {
  const random = randomFrom(seed);
  const world = new World(random);
  const user = new User(world, random);
  try {
    user.want(firstCells());
    user.save("ipynb", user.wanted, new Map(user.wanted.map(({ id }) => [id, { printed: id }])));
    await user.start();
    for (let step = 0; step < length; step++) {
      const name = random.pick(WEIGHTED);
      world.log.push(name);
      await STEPS[name][1](user);
    }
    world.log.push("finish");
    await user.sync();
    world.git("add", "--all");
    await user.commit(random.pick(["git", "pre-commit"]));
    return user.counts;
  } catch (error) {
    const setting = `seed ${seed}, notebook ${world.isIgnored ? "ignored" : "tracked"}${world.hasIds ? "" : ", no ids"}`;
    throw new Error([`${setting}: ${error.message}`, ...world.log].join("\n"), { cause: error });
  } finally {
    world.remove();
  }
}
