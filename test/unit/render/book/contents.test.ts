import path from "node:path";
import { readContents } from "../../../../src/render/book/contents.ts";
import { problemOf } from "../../../support/problems.ts";
import { Sandbox } from "../../../support/sandbox.ts";

const PAGES = ["intro", "a", "b", "010", "no", "more/2", "more/10"];

/** The entries on one line, with those below another in brackets. */
function read(yaml) {
  const box = new Sandbox({ git: false });
  box.write("_toc.yml", yaml);
  for (const name of PAGES) box.write(`${name}.md`, "");
  const { entries, findings } = readContents(box.root, (named) => (box.exists(`${named}.md`) ? named : undefined));
  const outline = ({ file, title, children }) =>
    (title ?? path.basename(file)) + (children.length > 0 ? ` (${children.map(outline).join(" ")})` : "");
  return [entries.map(outline).join(" "), ...findings.map(({ message }) => message)];
}

test.each([
  ["root: intro\nchapters:\n- file: b\n  sections:\n  - file: a", "intro b (a)"],
  ["format: jb-article\nroot: intro\nsections:\n- file: a\n  title: First", "intro First"],
  ["root: intro\nparts:\n- caption: One\n  chapters:\n  - file: a\n- chapters:\n  - file: b", "intro One (a) b"],
  ["root: intro\nsubtrees:\n- entries:\n  - file: a\n  - url: https://example.org\n    title: Web", "intro a Web"],
  ["- file: intro\n- part: Old\n  chapters:\n  - file: a", "intro Old (a)"],
  ["root: intro\nchapters:\n- glob: more/*", "intro 2 10"],
  ["root: intro\nchapters:\n- file: a\n  sections:\n", "intro a"],
  ["root: 010 # the front\r\nchapters:\r\n- {file: no}\r\n", "010 no"],
])("%j is %s", (yaml, outline) => {
  expect(read(yaml)).toEqual([outline]);
});

test.each([
  ["- file: gone\n  sections:\n  - file: a", "intro a", "no notebook or Markdown file"],
  ["- file: intro", "intro", "again"],
  ["- glob: drafts/*", "intro", "matches no further page"],
])("%j leaves %s, and says why", (chapters, outline, message) => {
  expect(read(`root: intro\nchapters:\n${chapters}`)).toEqual([outline, expect.stringContaining(message)]);
});

test.each([
  ["", "lists no page"],
  ["root: intro\nchapters:\n- a", "an entry without a file"],
])("%j is refused", (yaml, message) => {
  expect(problemOf(() => read(yaml)).message).toContain(message);
});
