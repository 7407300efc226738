import { field, type JsonObject, stringField } from "../notebook/json.ts";
import { type Connect, type Connection, type Message, newRequest } from "./protocol.ts";
import { LATE, within } from "./time-limit.ts";

/** The kernel died, the connection broke, or the run was interrupted. */
export class KernelLost extends Error {}

interface Pending {
  readonly onMessage: (message: Message) => void;
  readonly reject: (error: KernelLost) => void;
}

const SECONDS_BETWEEN_PROBES = 2;
const SECONDS_FOR_SUBSCRIPTION = 0.1;

/** Requests and their answers, over either kind of connection. */
export class KernelClient {
  readonly #session = crypto.randomUUID();
  readonly #pending = new Map<string, Pending>();
  #connection: Connection | undefined;
  #lost: KernelLost | undefined;

  async connect(connect: Connect): Promise<void> {
    this.#connection = await connect({
      message: (message) => this.#pending.get(message.parent ?? "")?.onMessage(message),
      lost: (cause) => this.abandon(cause),
    });
  }

  /** Fails every request, now and from now on. */
  abandon(cause: string): void {
    this.#lost ??= new KernelLost(cause);
    for (const { reject } of this.#pending.values()) reject(this.#lost);
  }

  /** Waits until both channels work, and returns what the kernel says of itself. */
  async ready(): Promise<JsonObject> {
    // What the kernel publishes before our subscription reaches it is lost, so ask until some of it arrives.
    for (;;) {
      const { reply, idle } = this.#request("kernel_info_request", {});
      const info = await reply;
      if ((await within(SECONDS_FOR_SUBSCRIPTION, idle)) !== LATE) return info;
    }
  }

  /** Returns the kernel's reply once all that it published for the request has gone to `onPublished`. */
  async execute(content: JsonObject, onPublished?: (message: Message) => void): Promise<JsonObject> {
    const defaults = { silent: false, store_history: true, user_expressions: {}, allow_stdin: false };
    const request = this.#request("execute_request", { ...defaults, stop_on_error: false, ...content }, onPublished);
    const reply = await request.reply;
    // A kernel under load may drop the status that ends a request. That of a later request proves as much.
    let idle = request.idle;
    while ((await within(SECONDS_BETWEEN_PROBES, idle)) === LATE) {
      idle = Promise.race([idle, this.#request("kernel_info_request", {}).idle]);
    }
    this.#pending.delete(request.id);
    return reply;
  }

  /** Sends a message that has no reply. */
  tell(type: string, content: JsonObject): void {
    if (!this.#lost) this.#connection?.send(newRequest(type, content, this.#session));
  }

  printed(): string {
    return this.#connection?.printed() ?? "";
  }

  async stop(state: "idle" | "busy"): Promise<void> {
    const alive = this.#lost === undefined;
    this.abandon("stopped");
    await this.#connection?.stop(alive ? state : "busy");
  }

  #request(
    type: string,
    content: JsonObject,
    onPublished?: (message: Message) => void,
  ): { id: string; reply: Promise<JsonObject>; idle: Promise<unknown> } {
    if (this.#lost) throw this.#lost;
    const request = newRequest(type, content, this.#session);
    const id = stringField(request.header, "msg_id") ?? "";
    const reply = awaited<JsonObject>();
    const idle = awaited<undefined>();
    this.#pending.set(id, {
      onMessage(message) {
        if (message.channel === "shell") reply.resolve(message.content);
        else if (message.type !== "status") onPublished?.(message);
        else if (field(message.content, "execution_state") === "idle") idle.resolve(undefined);
      },
      reject(error) {
        reply.reject(error);
        idle.reject(error);
      },
    });
    this.#connection?.send(request);
    return { id, reply: reply.promise, idle: idle.promise };
  }
}

/** A promise to resolve from outside, which may fail with no one waiting for it. */
function awaited<T>(): { promise: Promise<T>; resolve: (value: T) => void; reject: (error: Error) => void } {
  let resolve!: (value: T) => void;
  let reject!: (error: Error) => void;
  const promise = new Promise<T>((succeed, fail) => {
    resolve = succeed;
    reject = fail;
  });
  promise.catch(() => undefined);
  return { promise, resolve, reject };
}
