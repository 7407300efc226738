import path from "node:path";
import fc from "fast-check";
import { Context } from "../../../src/pipeline/context.ts";

test.each([".", "/"])("a path is made absolute from %s as Node does it", (cwd) => {
  const context = new Context({ cwd });
  const paths = fc.string({ unit: fc.constantFrom("a", ".", "..", "/", "\\", "\n", " "), maxLength: 6 });
  fc.assert(
    fc.property(paths, (given) => expect(context.absolute(given)).toBe(path.resolve(context.cwd, given))),
    { seed: 1, numRuns: 1000 },
  );
});
