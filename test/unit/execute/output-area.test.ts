import fc from "fast-check";
import { OutputArea } from "../../../src/execute/output-area.ts";

const SEEDED = { seed: 7, numRuns: 200 };
const stream = (text) => ({ output_type: "stream", name: "stdout", text });

test("where a stream is cut into messages does not show", () => {
  fc.assert(
    fc.property(fc.array(fc.string(), { minLength: 1 }), (parts) => {
      const area = new OutputArea();
      for (const text of parts) area.take({ type: "stream", content: { name: "stdout", text } });
      expect(area.outputs).toEqual([stream(parts.join(""))]);
    }),
    SEEDED,
  );
});
