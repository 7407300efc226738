import { STEPS } from "./steps.ts";
import { User } from "./user.ts";
import { World } from "./world.ts";
import { sync } from "../../../src/commands/sync/sync.ts";

const WEIGHTED = Object.entries(STEPS).flatMap(([name, [weight]]) => Array(weight).fill(name));

/** Plays one seed's steps in a new repository. Returns what happened, or throws with the steps that broke an invariant. */
export async function playSequence(seed, length = 14) {
  const world = new World(seed);
  const user = new User(world);
  try {
    world.write(
      "ipynb",
      Array.from({ length: 4 }, () => world.newCell()).map((cell) => ({ ...cell, printed: cell.lines[0] })),
    );
    await user.nbpair(sync, [world.file("ipynb")]);
    world.git("add", "--all");
    world.git("commit", "--quiet", "--message", "start");
    user.verify();
    for (let step = 0; step < length; step++) {
      const name = world.pick(WEIGHTED);
      world.log.push(name);
      await STEPS[name][1](world, user);
      world.log.push(`  leaves ${world.sketch()}`);
      user.look();
    }
    world.log.push("finish");
    await user.sync();
    world.git("add", "--all");
    await user.commit(world.pick(["git", "pre-commit"]));
    return user.counts;
  } catch (error) {
    const setting = `seed ${seed}, notebook ${world.isIgnored ? "ignored" : "tracked"}`;
    throw new Error([`${setting}: ${error.message}`, ...world.log, world.sketch()].join("\n"), { cause: error });
  } finally {
    world.remove();
  }
}
