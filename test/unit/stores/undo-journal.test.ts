import fs from "node:fs";
import fc from "fast-check";
import { Journal, readJournal, readSpare } from "../../../src/stores/undo-journal.ts";
import { Sandbox } from "../../support/sandbox.ts";

const content = fc.oneof(
  fc.uint8Array({ minLength: 1, maxLength: 40 }),
  fc.constantFrom("\n", '{"file":"other"}\n', '\n{"spare":3}').map((text) => new TextEncoder().encode(text)),
);

test("a journal that is cut anywhere gives the writes before the cut, and no spare that is not whole", () => {
  const file = new Sandbox({ git: false }).path("journal");
  const holds = (spares, cut) => {
    fs.rmSync(file, { force: true });
    const journal = new Journal(file);
    const ends = spares.map((spare, at) => (journal.note({ file: `é${at}` }, spare), journal.length));
    journal.close();
    const length = cut % (journal.length + 1);
    fs.truncateSync(file, length);

    const read = readJournal(file)
      .filter((line) => line.file)
      .map(({ file: name, spare }) => [name, spare && [...readSpare(spare)]]);
    const whole = spares.filter((_, at) => ends[at] <= length).map((spare, at) => [`é${at}`, spare && [...spare]]);
    expect([whole, [...whole, [`é${whole.length}`, undefined]]]).toContainEqual(read);
  };
  const spares = fc.array(fc.option(content, { nil: undefined }), { maxLength: 5 });
  fc.assert(fc.property(spares, fc.nat(), holds), { seed: 3, numRuns: 300 });
});

test("a journal of a later version is passed over", () => {
  const box = new Sandbox({ git: false });
  box.write("journal", '{"version":4}\n{"file":"a"}\n');
  expect(readJournal(box.path("journal"))).toEqual([]);
});
