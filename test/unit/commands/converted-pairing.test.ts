import path from "node:path";
import { withPairingOfIpynb } from "../../../src/commands/convert/converted-pairing.ts";

test.each([
  ["md:myst", "page.ipynb", undefined],
  ["py:percent,md", "page.ipynb", undefined],
  ["md:myst", undefined, undefined],
  ["notebooks//ipynb,md", "page.ipynb", undefined],
  ["notebooks//ipynb,md", "notebooks/page.ipynb", "notebooks//ipynb,md"],
  ["ipynb,md", "page.ipynb", "ipynb,md"],
  ["ipynb,md", undefined, "ipynb,md"],
])("a text paired as %s and converted to %s leaves the pairing %s", (formats, target, expected) => {
  const { metadata } = withPairingOfIpynb(
    { cells: [], metadata: { jupytext: { formats } } },
    target && path.resolve(target),
  );
  expect(metadata).toEqual(expected ? { jupytext: { formats: expected } } : {});
});
