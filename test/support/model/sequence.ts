import { firstCells } from "./content.ts";
import { STEPS } from "./steps.ts";
import { User } from "./user.ts";
import { randomFrom, World } from "./world.ts";

const LENGTH = 14;
const WEIGHTED = Object.entries(STEPS).flatMap(([name, [weight]]) => Array(weight).fill(name));

/** Plays one seed's steps in a new repository. Returns what happened, or throws with the steps that broke an invariant. */
export async function playSequence(seed, editors = seed % 3 === 0 ? "replace the file" : "write in place") {
  const random = randomFrom(seed);
  const world = new World(random, editors);
  const user = new User(world, random);
  try {
    user.want(firstCells());
    user.save("ipynb", user.wanted, new Map(user.wanted.map(({ id }) => [id, { printed: id }])));
    await user.start();
    for (let step = 0; step < LENGTH; step++) {
      const name = random.pick(WEIGHTED);
      world.log.push(name);
      await STEPS[name][1](user);
    }
    world.log.push("finish");
    await user.sync();
    user.stageAll();
    await user.commit(random.pick(["git", "pre-commit"]));
    return user.counts;
  } catch (error) {
    const setting = `seed ${seed}, notebook ${world.isIgnored ? "ignored" : "tracked"}${world.hasIds ? "" : ", no ids"}, editors ${editors}`;
    throw new Error([`${setting}: ${error.message}`, ...world.log].join("\n"), { cause: error });
  } finally {
    world.remove();
  }
}
