import fc from "fast-check";
import { onTextTab } from "../../../src/decide/text-tab.ts";

/** A tab with this text follows its file, while git is idle and on the tab's branch. */
function follow(base, text, file, answer?) {
  const content = { dialect: {}, text: file, notebook: { cells: [], metadata: {} } };
  const facts = { files: [{ role: "py", onDisk: {}, content }] };
  const rules = onTextTab(facts, { kind: "text tab", role: "py", text, base, answer });
  let step = rules.next();
  while (!step.done) step = rules.next(undefined);
  return step.value.textTab;
}

/** For each line, who has edited it. */
const edits = fc.array(fc.constantFrom("nobody", "tab", "file", "both"), { minLength: 1, maxLength: 12 });

test("a text tab takes each line that only its file changed, and a conflict stays open until it is answered", () => {
  const property = fc.property(edits, (editors) => {
    const version = (...sides) =>
      editors
        .map((editor, i) => {
          const side = sides.find((each) => editor === each || editor === "both");
          return `value_${i} = measure(${i})${side ? `  # ${side}` : ""}\n`;
        })
        .join("");
    const file = version("file");
    const first = follow({ text: version(), isAgreed: true }, version("tab"), file);
    expect(first.next.text).toBe(version("tab", "file"));
    expect(first.question?.kind).toBe(editors.includes("both") ? "unsaved" : undefined);
    expect(follow(first.next.base, first.next.text, file)).toEqual(first);

    const taken = follow(first.next.base, first.next.text, file, { to: "unsaved", keep: "the other" });
    expect(taken).toEqual({ next: { text: version("file", "tab"), base: expect.objectContaining({ text: file }) } });
  });
  fc.assert(property, { seed: 29 });
});
