import { prose } from "../../../support/rendering.ts";

test.each([
  ["::: {.callout-note}\nMind the **tide**.\n:::", "Note Mind the tide."],
  ["::: {.callout-tip}\n## Boots\nWear them.\n:::", "Boots Wear them."],
  ['::: {.columns}\n::: {.column width="50%"}\n*left*\n:::\n::: column\nright\n:::\n:::\nafter', "left right after"],
  ["::: {.aside}\n```\n:::\n```\n:::", ":::"],
  ['::: {.content-visible when-format="pdf"}\npaper\n:::\n[screen]{.content-hidden when-format="pdf"}', "screen"],
  ["::: {#fig-map}\nA map\n\nThe bay\n:::\n\n@fig-map", "A map Figure 1. The bay Figure 1"],
  ["| a |\n|---|\n| 1 |\n\n: Depths {#tbl-deep}\n\n@tbl-deep", "Table 1. Depths a 1 Table 1"],
  ["## Tides {#sec-tides .unnumbered}\n\n@sec-tides", "Tides Tides"],
  ["Ask @ada, or ada@example.org", "Ask @ada, or ada@example.org"],
])("%j reads as %j", async (source, words) => {
  expect(await prose(source)).toMatchObject({ words, warnings: [] });
});
