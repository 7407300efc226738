// Damage such as a slip of the hand, a bad paste or a cut-off download does to a file.
import fc from "fast-check";

const SCRAPS = [
  ..."{}[]():,=-#%'\"`\\ \t\n\r\0&*!|>~$",
  ...["null", "true", "-1", "1e999", "[]", "{}", '""', "---\n", "```", "\n\n", "\\u12", "\ud83c", "🌊", "__proto__"],
];

const MUTATIONS = [
  (text, at, length) => text.slice(0, at) + text.slice(at + length),
  (text, at, _, scrap) => text.slice(0, at) + scrap + text.slice(at),
  (text, at, _, scrap) => text.slice(0, at) + scrap.repeat(600) + text.slice(at),
  (text, at, _, scrap) => text.slice(0, at) + text.slice(at).replace(/"[^"\n]*"|[\w.]+/, () => scrap),
  (text, at, length) => text.slice(0, at + length) + text.slice(at),
  (text, at) => text.slice(0, at) + text.slice(at).replace(/\n.*/, ""),
  (text, at) => text.slice(0, at) + text.slice(at).replace(/(\n.*)(\n.*)/, "$2$1"),
  (text, at) => text.slice(0, at),
];

const mutation = fc.tuple(
  fc.constantFrom(...MUTATIONS),
  fc.noBias(fc.nat()),
  fc.integer({ min: 1, max: 30 }),
  fc.constantFrom(...SCRAPS),
);

export const mutated = (valid) =>
  fc
    .array(mutation, { minLength: 1, maxLength: 3 })
    .map((steps) =>
      steps.reduce((text, [mutate, at, ...rest]) => mutate(text, at % (text.length + 1), ...rest), valid),
    );
