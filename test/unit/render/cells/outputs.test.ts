import { error, stream } from "../../../support/outputs.ts";
import { shown } from "../../../support/rendering.ts";

describe("streams", () => {
  test.each([
    ["show", "careful", []],
    ["remove", "", []],
    ["remove-warn", "", ["warning"]],
    ["warn", "careful", ["warning"]],
    ["error", "careful", ["attention"]],
    ["severe", "careful", ["attention"]],
  ])("stderr mode %s", async (output_stderr, words, severities) => {
    const result = await shown([stream("stderr", "careful\n")], { settings: { output_stderr } });
    expect([result.words, result.findings.map(({ severity }) => severity)]).toEqual([words, severities]);
  });

  test("merging gathers each stream in its first place", async () => {
    const outputs = [stream("stdout", "a\n"), stream("stderr", "b\n"), stream("stdout", "c\n")];
    expect((await shown(outputs)).words).toBe("a b c");
    expect((await shown(outputs, { settings: { merge_streams: true } })).words).toBe("a c b");
  });

  test.each([
    [["10%\r", "100%\n"], "100%"],
    [["abcdef\rXY"], "XYcdef"],
    [["abcdef\r\x1b[KXY"], "XY"],
    [["ab\b\bcd"], "cd"],
    [["a\r\nb"], "a b"],
    [["\x1b[3", "1mred\x1b[0m"], "red"],
    [["\x1b]8;;file:///a\x1b\\link\x1b]8;;\x1b\\ \x1b[?25l<b>"], "link <b>"],
  ])("%j reads as a terminal shows it", async (pieces, words) => {
    expect((await shown(pieces.map((text) => stream("stdout", text)))).words).toBe(words);
  });

  test.each([
    ["31", "color:var(--nb-ansi-1)"],
    ["92", "color:var(--nb-ansi-10)"],
    ["38;5;4", "color:var(--nb-ansi-4)"],
    ["38;5;208", "--nb-exact:#ff8700"],
    ["38;5;244", "--nb-exact:#808080"],
    ["38;2;1;2;3", "--nb-exact:#010203"],
    ["48;2;255;255;0", "color:#000;background:#ffff00"],
    ["38;2;1;2;3;48;5;16", "color:#010203;background:#000000"],
    ["1", "font-weight:600"],
  ])("the code %s colours streams and tracebacks", async (sequence, style) => {
    const text = `\x1b[${sequence}mword\x1b[0m`;
    const { main } = await shown([stream("stdout", text), error(text)]);
    expect(main.split(`style="${style}">word<`)).toHaveLength(3);
  });

  test("an error without a traceback shows its name and value", async () => {
    expect((await shown([error()])).words).toBe("ValueError: bad");
  });
});
