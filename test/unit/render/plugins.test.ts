import { registerRenderer } from "../../../src/render/plugins.ts";
import { code, markdown } from "../../support/notebooks.ts";
import { display, html } from "../../support/outputs.ts";
import { page, shown } from "../../support/rendering.ts";

describe("a registered renderer", () => {
  const output = display({ "application/x-point+json": { x: 3 }, "text/plain": "next" });
  async function using(html, more = {}) {
    const remove = registerRenderer({ mime: "application/x-point+json", html, ...more });
    return shown([output]).finally(remove);
  }

  test("draws its type until it is taken out, and its HTML is sanitised", async () => {
    expect((await using(async ({ data }) => `<b onclick="f()">${data.x}</b>`)).main).toContain("<b>3</b>");
    expect((await shown([output])).words).toBe("next");
  });

  test("gives way when it declines, ranks lower or fails", async () => {
    expect((await using(() => undefined)).words).toBe("next");
    expect((await using(() => "mine", { rank: 999 })).words).toBe("next");
    const failed = await using(() => Promise.reject(new Error("no ink")));
    expect(failed).toMatchObject({ words: "next", warnings: [expect.stringContaining("no ink")] });
  });

  test("that declines does not raise its type above better ones", async () => {
    const remove = registerRenderer({ mime: "text/plain", html: () => undefined });
    expect((await shown([html("rich"), output]).finally(remove)).words).toBe("rich next");
  });

  test("needs a type and a function", () => {
    expect(() => registerRenderer({ mime: "a/b" })).toThrow("function");
  });
});

describe("a renderer of whole cells", () => {
  const cells = [
    markdown("prose"),
    code("x", "7", { level: "hard" }),
    code("y"),
    code("z", "", { tags: ["remove-cell"] }),
  ];
  const using = (html) => page(cells).finally(registerRenderer({ cell: "code", html }));

  test("gets each cell of its type that is shown, and may place the usual drawing", async () => {
    const { main, words } = await using(({ metadata, outputs, drawn }) =>
      metadata.level
        ? `<details><summary>${metadata.level}: ${outputs[0].text}</summary>${drawn}</details>`
        : undefined,
    );
    expect(words).toBe("prose hard: 7 x 7 y");
    expect(main).toMatch(/<details>.*nb-outputs.*<\/details>/s);
    expect((await using(({ source }) => `<p>${source}!</p>`)).words).toBe("prose x! y!");
  });

  test("that fails leaves the cell as it is, with a warning", async () => {
    expect(await using(() => Promise.reject(new Error("no ink")))).toMatchObject({
      words: "prose x 7 y",
      warnings: Array(2).fill(expect.stringContaining("no ink")),
    });
  });
});
