import { registerRenderer } from "../../../src/render/plugins.ts";
import { display, html } from "../../support/outputs.ts";
import { shown } from "../../support/rendering.ts";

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
