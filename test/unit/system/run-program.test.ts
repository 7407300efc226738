import fs from "node:fs";
import { runProgram, runWithin } from "../../../src/system/run-program.ts";
import { problemOf } from "../../support/problems.ts";

const node = (script, files = {}) => ({ program: process.execPath, args: ["-e", script], files, result: "out" });

test("a program finds its files in a folder that is gone afterwards", () => {
  const script = 'fs.writeFileSync("out", fs.readFileSync("in") + "\\r\\n" + process.cwd())';
  const [content, folder] = runProgram(node(script, { in: "é; $(x)" })).split("\n");
  expect(content).toBe("é; $(x)");
  expect(fs.existsSync(folder)).toBe(false);
});

test("the same call is made once, and one with other files anew", () => {
  const call = (content) => runProgram(node('fs.writeFileSync("out", crypto.randomUUID())', { in: content }));
  expect(call("a")).toBe(call("a"));
  expect(call("b")).not.toBe(call("a"));
});

test("a missing program is named, with where it may be installed", () => {
  expect(problemOf(() => runProgram({ ...node(""), program: "no-such-converter" }))).toMatchObject({
    message: "needs the program no-such-converter, which was not found",
    advice: expect.stringContaining("PATH"),
  });
});

test.each([
  ['console.error("bad cell"); process.exitCode = 3', /failed \(exit status 3\): bad cell$/],
  ['console.error("Traceback (most recent call last):\\n  File x\\nOops"); process.exitCode = 1', /1\): Oops$/],
  ["", /wrote nothing$/],
])("a failure is one sentence: %s", (script, message) => {
  expect(problemOf(() => runProgram(node(script))).message).toMatch(message);
});

test("a program that hangs is ended", () => {
  expect(problemOf(() => runWithin(node("setInterval(() => {}, 1000)"), 0.2)).message).toMatch(/did not finish/);
});
