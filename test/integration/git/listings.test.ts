// A resident process asks git again after whatever changes the index or HEAD, and only then.
import { jest } from "@jest/globals";
import { Listings } from "../../../src/git/listings.ts";
import { Sandbox } from "../../support/sandbox.ts";

afterEach(() => jest.restoreAllMocks());

test.each([
  { after: "an edit", commands: [], asks: 1 },
  { after: "git add", commands: ["add a"], asks: 2 },
  { after: "a soft reset", commands: ["reset --soft HEAD~"], asks: 2 },
  { after: "a soft reset of a packed branch", before: "pack-refs --all", commands: ["reset --soft HEAD~"], asks: 2 },
  {
    after: "a move that is then packed",
    before: "pack-refs --all",
    commands: ["update-ref HEAD HEAD~", "pack-refs --all"],
    asks: 2,
  },
  { after: "a move of a detached HEAD", before: "switch --detach", commands: ["update-ref HEAD HEAD~"], asks: 2 },
  { after: "a switch of HEAD alone", commands: ["symbolic-ref HEAD refs/heads/other"], asks: 2 },
])("after $after, git has been asked $asks times", async ({ before, commands, asks }) => {
  const box = new Sandbox();
  for (const text of ["one", "two"]) {
    box.write("a", text);
    box.commitAll();
  }
  if (before) box.git(...before.split(" "));
  const [listings, gitDir] = [new Listings(), box.path(".git")];
  let asked = 0;
  const list = () => listings.of({ gitDir, commonDir: gitDir }, ["ls-files"], async () => String(++asked));
  // Nothing is kept of files that were written a moment ago.
  jest.spyOn(Date, "now").mockReturnValue(Date.now() + 3_600_000);

  await list();
  box.write("a", "three");
  for (const command of commands) box.git(...command.split(" "));
  expect(await list()).toBe(String(asks));
});
