import { field, isObject, jsonKey, type JsonObject, objectField, stringField } from "../notebook/json.ts";
import { OutputArea } from "./output-area.ts";
import { listField, type Message } from "./protocol.ts";

interface Model {
  state: JsonObject;
  /** By their path in the state. */
  readonly buffers: Map<string, JsonObject>;
  /** An Output widget's. */
  readonly area: OutputArea | undefined;
}

/** Plays a browser's part for ipywidgets: follows each widget's state, and lets Output widgets capture outputs. */
export class Widgets {
  readonly #models = new Map<string, Model>();
  readonly #tellKernel: (content: JsonObject) => void;
  /** The Output widgets that are capturing, innermost last. */
  #capturing: string[] = [];
  /** Those whose outputs the kernel has not been told of. */
  readonly #unsent = new Set<string>();

  constructor(tellKernel: (content: JsonObject) => void) {
    this.#tellKernel = tellKernel;
  }

  get areas(): OutputArea[] {
    return [...this.#models.values()].flatMap(({ area }) => area ?? []);
  }

  /** Returns whether a widget took the message, so that it is no output of the cell. */
  take(message: Message): boolean {
    if (message.type.startsWith("comm_")) {
      this.#follow(message);
      return true;
    }
    const id = this.#capturing.findLast((each) => this.#models.get(each)?.state.msg_id === message.parent);
    if (id === undefined || !this.#models.get(id)?.area?.take(message)) return false;
    this.#unsent.add(id);
    return true;
  }

  /** Lets later cells read what Output widgets captured. */
  sendOutputs(): void {
    for (const id of this.#unsent) {
      const state = { outputs: this.#models.get(id)?.area?.outputs ?? [] };
      this.#tellKernel({ comm_id: id, data: { method: "update", state, buffer_paths: [] } });
    }
    this.#unsent.clear();
  }

  /** The notebook's `widgets` metadata, if there are any. */
  saved(): JsonObject | undefined {
    if (this.#models.size === 0) return undefined;
    const entries = [...this.#models].map(([id, { state, buffers, area }]): [string, JsonObject] => [
      id,
      {
        model_name: state._model_name ?? null,
        model_module: state._model_module ?? null,
        model_module_version: state._model_module_version ?? null,
        state: area ? { ...state, outputs: area.outputs } : state,
        ...(buffers.size > 0 && { buffers: [...buffers.values()] }),
      },
    ]);
    const saved = { state: Object.fromEntries(entries), version_major: 2, version_minor: 0 };
    return { "application/vnd.jupyter.widget-state+json": saved };
  }

  #follow({ type, content, buffers }: Message): void {
    const id = stringField(content, "comm_id") ?? "";
    const changes = objectField(content, "data", "state");
    if (type === "comm_open" && stringField(changes, "_model_name") !== undefined) {
      const isOutput = changes._model_name === "OutputModel" && changes._model_module === "@jupyter-widgets/output";
      this.#models.set(id, { state: {}, buffers: new Map(), area: isOutput ? new OutputArea() : undefined });
    }
    const model = this.#models.get(id);
    if (!model || field(content, "data", "method") === "echo_update") return;
    model.state = { ...model.state, ...changes };
    listField(content, "data", "buffer_paths").forEach((path, i) => {
      const data = Buffer.from(buffers[i] ?? []).toString("base64");
      model.buffers.set(jsonKey(path), { data, encoding: "base64", path });
    });
    if (!model.area) return;
    if (changes.outputs !== undefined) model.area.outputs = listField(changes, "outputs").filter(isObject);
    if (changes.msg_id === undefined) return;
    this.#capturing = [...this.#capturing.filter((each) => each !== id), ...(changes.msg_id ? [id] : [])];
  }
}
