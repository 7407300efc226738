// One kernel's life: start it, take it through the steps, stop it.
import { stripVTControlCharacters } from "node:util";
import * as say from "./messages.ts";
import type { Finding } from "../notebook/finding.ts";
import { field, isNumber, isObject, type JsonObject, objectField } from "../notebook/json.ts";
import { interruptible } from "./interruption.ts";
import { KernelClient, KernelLost } from "./kernel-client.ts";
import { asSaved, displayIdOf, errorOf, OutputArea } from "./output-area.ts";
import type { Connect, Message } from "./protocol.ts";
import { isBlank, type Results, type Step, type StepResult } from "./steps.ts";
import { LATE, within } from "./time-limit.ts";
import { Widgets } from "./widgets.ts";

export interface SessionOptions {
  readonly connect: Connect;
  readonly startupTimeout: number;
  /** Called before each step, with how many are done. */
  readonly onProgress?: ((done: number, total: number) => void) | undefined;
}

export type Outcome = { readonly results: Results } | { readonly failure: Finding };

// A port that was free when we chose it can be taken before the kernel binds it.
const PORT_TAKEN = /address (already )?in use/i;
const STARTS = 3;
// For an IPython that cannot be given a flag: one on a server, or behind a script.
const NO_HISTORY_FILE = "get_ipython().history_manager.enabled = False";

export function runSteps(steps: readonly Step[], options: SessionOptions): Promise<Outcome> {
  return interruptible(async (signal) => {
    for (let start = 1; !signal.aborted; start++) {
      const session = new Session();
      const outcome = await session.run(steps, options, signal);
      const mayPass = "failure" in outcome && !session.started && PORT_TAKEN.test(outcome.failure.detail ?? "");
      if (!signal.aborted && (!mayPass || start === STARTS)) return outcome;
    }
    return { failure: say.interrupted() };
  });
}

class Session {
  started = false;
  readonly #client = new KernelClient();
  readonly #widgets = new Widgets((content) => this.#client.tell("comm_msg", content));
  readonly #areas: OutputArea[] = [];
  #state: "idle" | "busy" = "busy";
  #cell: number | undefined;
  #count = 0;

  async run(steps: readonly Step[], options: SessionOptions, signal: AbortSignal): Promise<Outcome> {
    signal.addEventListener("abort", () => this.#client.abandon("interrupted"));
    let lost: KernelLost;
    try {
      await this.#client.connect(options.connect);
      return await this.#runAll(steps, options);
    } catch (error) {
      if (!(error instanceof KernelLost)) throw error;
      lost = error;
    } finally {
      await this.#client.stop(this.#state);
    }
    // Only now have the kernel's last words been read.
    const describe = this.started ? say.kernelDied : say.kernelDidNotStart;
    return this.#failed(describe(lost.message, this.#printed()));
  }

  async #runAll(steps: readonly Step[], { startupTimeout, onProgress }: SessionOptions): Promise<Outcome> {
    const info = await within(startupTimeout, this.#start());
    if (info === LATE) return this.#failed(say.kernelTooSlow(startupTimeout, this.#printed()));
    this.started = true;

    // A later cell can update an earlier one's display, so results are read at the end.
    const results: (() => StepResult)[] = [];
    for (const step of steps) {
      onProgress?.(results.length, steps.length);
      this.#cell = step.index + 1;
      this.#state = "busy";
      const done = await within(step.timeout, step.kind === "code" ? this.#runCode(step) : this.#evaluate(step));
      if (done === LATE) return this.#failed(say.cellTimedOut(step.timeout));
      this.#state = "idle";
      if (typeof done !== "function") return this.#failed(done);
      results.push(done);
    }
    const language = field(info, "language_info");
    const widgets = this.#widgets.saved();
    const metadata = { ...(isObject(language) && { language_info: language }), ...(widgets && { widgets }) };
    return { results: { steps: results.map((read) => read()), metadata } };
  }

  async #start(): Promise<JsonObject> {
    const info = await this.#client.ready();
    if (info.implementation === "ipython") {
      await this.#client.execute({ code: NO_HISTORY_FILE, silent: true, store_history: false });
    }
    return info;
  }

  async #runCode(step: Step & { kind: "code" }): Promise<Finding | (() => StepResult)> {
    if (isBlank(step)) return () => ({ values: [], count: null, failed: false });
    const area = new OutputArea();
    this.#areas.push(area);
    const reply = await this.#client.execute({ code: step.code }, (message) => this.#route(message, area));
    this.#widgets.sendOutputs();
    const failed = reply.status !== "ok";
    if (failed && !step.mayFail) return cellFailure(reply, area.outputs, step.code);
    const count = isNumber(reply.execution_count) ? Number(reply.execution_count) : this.#count + 1;
    this.#count = count;
    return () => ({ values: area.outputs.map(asSaved), count, failed });
  }

  async #evaluate({ expressions }: Step & { kind: "expressions" }): Promise<() => StepResult> {
    const user_expressions = Object.fromEntries(expressions.map((expression, i) => [i, expression]));
    const request = { code: "", silent: true, store_history: false, user_expressions };
    const reply = await this.#client.execute(request, (message) => this.#route(message, new OutputArea()));
    const values = expressions.flatMap((expression, i) => {
      const result = field(objectField(reply, "user_expressions"), String(i));
      return result === undefined ? [] : { expression, result };
    });
    return () => ({ values, count: null, failed: false });
  }

  #route(message: Message, area: OutputArea): void {
    const id = displayIdOf(message);
    if (id !== undefined) {
      for (const each of [...this.#areas, ...this.#widgets.areas]) each.updateDisplay(id, message.content);
    }
    if (!this.#widgets.take(message)) area.take(message);
  }

  #failed(finding: Finding): Outcome {
    return { failure: { ...finding, cell: this.#cell } };
  }

  #printed(): string {
    return stripVTControlCharacters(this.#client.printed());
  }
}

/** Some kernels put the error in the reply, others only in an output; a shell explains itself in what it printed. */
function cellFailure(reply: JsonObject, outputs: readonly JsonObject[], code: string): Finding {
  const { ename, evalue, traceback } = errorOf(outputs.findLast((output) => output.output_type === "error") ?? reply);
  const printed = outputs.flatMap(({ text }) => (typeof text === "string" ? text : [])).join("");
  const detail = stripVTControlCharacters(traceback.length > 0 ? traceback.join("\n") : printed.slice(-2000)).trimEnd();
  const line = failedLine(detail, Number(reply.execution_count), code);
  return { ...say.cellFailed([ename, evalue].map(stripVTControlCharacters), detail), line };
}

/** The line of the cell, from 1, that IPython's traceback names. IPython does not count leading blank lines. */
function failedLine(traceback: string, count: number, code: string): number | undefined {
  const named = new RegExp(`^ *Cell In ?\\[${count}\\], line (\\d+)`, "m").exec(traceback)?.[1];
  if (named === undefined) return undefined;
  const lines = code.split("\n");
  return Math.min(lines.length, lines.findIndex((line) => line.trim() !== "") + Number(named));
}
