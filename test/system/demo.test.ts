import path from "node:path";
import { PROJECT, Sandbox } from "../support/sandbox.ts";

test("the demo shows a commit stopped, mended and passed, and an output that returns", () => {
  const shown = new Sandbox({ git: false }).must(process.execPath, path.join(PROJECT, "demo", "demo.js"));
  expect(shown).toContain("commit again:");
  const added = shown.split("\n").filter((line) => /^\+[^+]/.test(line));
  const edits = ["[2, 7, 5]", '"execution_count": null', "default=0", "[2, 7, 5]", "default=0"];
  expect(added).toEqual(edits.map((edit) => expect.stringContaining(edit)));
  const [onBranch, afterwards] = shown.split("$ nbpair show tides.py").slice(1);
  expect([onBranch, afterwards].map((text) => /^7$/m.test(text))).toEqual([false, true]);
});
