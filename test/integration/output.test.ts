import { code, ipynb } from "../support/notebooks.ts";
import { NBPAIR, Sandbox } from "../support/sandbox.ts";

const LINES = 50_000;
const CONVERT = ["convert", "--to", "py:percent", "-o", "-", "nb.ipynb"];

/** Converts a notebook whose text is far larger than a pipe's buffer. In `script`, that command is `"$@"`. */
function inShell(script, before = () => []) {
  const box = new Sandbox();
  box.write("nb.ipynb", ipynb([code("value = 'é'\n".repeat(LINES))]));
  return box.spawn(["sh", "-c", script, "sh", NBPAIR[0], ...before(box), NBPAIR[1], ...CONVERT]);
}

test("a slow reader gets all of the output, also from a pipe that does not block", () => {
  // Node makes a pipe non-blocking when it opens a stream on it, as a parent that shares the pipe may have done.
  const unblock = (box) => ["--require", box.script("unblock.cjs", "process.stdout._handle.setBlocking(false);")];
  const { stdout, stderr } = inShell(`"$@" | { sleep 1; grep -cx "value = 'é'"; }`, unblock);
  expect([stdout, stderr]).toEqual([`${LINES}\n`, ""]);
});

test("a reader that stops early is no failure", () => {
  expect(inShell('{ "$@"; echo "status $?" >&2; } | head -c 1')).toMatchObject({ stdout: "#", stderr: "status 0\n" });
});

test("output that does not fit on the disk is a failure", () => {
  const { status, stderr } = inShell('ulimit -f 1; "$@" > text');
  expect([status, stderr]).toEqual([2, expect.stringContaining("cannot write its output")]);
});
