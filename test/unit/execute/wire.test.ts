import { fromFrames, toFrames } from "../../../src/execute/wire.ts";

test("a message with any byte changed is dropped", () => {
  const frames = toFrames({ header: { msg_type: "stream" }, content: { text: "é" } }, "key");
  expect(fromFrames(frames, "iopub", "key")).toMatchObject({ type: "stream", content: { text: "é" } });
  frames.forEach((frame, i) =>
    frame.forEach((byte, at) => {
      const damaged = Buffer.from(frame).fill(byte ^ 1, at, at + 1);
      expect(fromFrames(frames.with(i, damaged), "iopub", "key")).toBeUndefined();
    }),
  );
});
