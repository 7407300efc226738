import { createInterface } from "node:readline";
import { Listings } from "../../git/listings.ts";
import { Problem } from "../../notebook/problem.ts";
import { findingOfFailure } from "../../system/failure.ts";
import { type Command, TRUST } from "../command.ts";
import { ServersNotary } from "./notary.ts";
import type { Surroundings } from "./sync.ts";
import { answer } from "./vscode/answer.ts";
import type { Answer, Request } from "./vscode/protocol.ts";
import { sentenceOf } from "./wording.ts";

export const command: Command = {
  usage: "jupyter",
  description:
    "Answer the Jupyter extension on standard input and output, until the input ends. The extension starts it.",
  examples: [["jupyter", "What the extension runs; see docs/jupyter.md to install that"]],
  options: { trust: TRUST },
  asksForTrust: true,
  async run({ context: { cwd, env, trust } }) {
    if (process.stdin.isTTY) {
      const advice = "Install the extension with `pip install .` in nbpair's folder, and start Jupyter.";
      throw new Problem("this command is for the Jupyter extension to start", { advice });
    }
    const surroundings = { cwd, env, trust, listings: new Listings(), notary: undefined };
    for await (const line of createInterface({ input: process.stdin, crlfDelay: Infinity })) {
      process.stdout.write(`${JSON.stringify(await answerTo(line, surroundings))}\n`);
    }
    return { findings: [] };
  },
};

async function answerTo(line: string, surroundings: Surroundings): Promise<Answer> {
  let request: Request | undefined;
  try {
    request = JSON.parse(line) as Request;
    if (!("secret" in request) || request.secret === undefined) return await answer(request, surroundings);
    const notary = new ServersNotary(request.secret);
    return { ...(await answer(request, { ...surroundings, notary })), trust: notary.passed };
  } catch (error) {
    return { failure: sentenceOf(findingOfFailure(error, request?.file), surroundings.cwd) };
  }
}
