import { Carried } from "../notebook/carried.ts";
import { stringField } from "../notebook/json.ts";
import type { Notebook } from "../notebook/model.ts";
import { OutputArea } from "./output-area.ts";
import type { Connect } from "./protocol.ts";

/** What a kernel has put out so far, cell by cell. It outlives a run that fails, times out or loses its kernel. */
export class Transcript {
  readonly #byCell = new Map<number, OutputArea>();
  readonly #byRequest = new Map<string | undefined, OutputArea>();
  #current: OutputArea | undefined;

  /** The requests that follow are those of the cell at this position. */
  startCell(position: number): void {
    this.#current = new OutputArea();
    this.#byCell.set(position, this.#current);
  }

  recording(connect: Connect): Connect {
    return async (listener) => {
      const connection = await connect({
        message: (message) => {
          this.#byRequest.get(message.parent)?.take(message);
          listener.message(message);
        },
        lost: (cause) => listener.lost(cause),
      });
      return {
        send: (request) => {
          if (this.#current) this.#byRequest.set(stringField(request.header, "msg_id"), this.#current);
          connection.send(request);
        },
        printed: () => connection.printed(),
        stop: (state) => connection.stop(state),
      };
    };
  }

  /** The notebook with the outputs of this run and no others. It has no run counts, and is not for saving. */
  appliedTo(notebook: Notebook): Notebook {
    const cells = notebook.cells.map((cell, position) => {
      const area = this.#byCell.get(position);
      return { ...cell, outputs: area && Carried.of(area.outputs), executionCount: null };
    });
    return { ...notebook, cells };
  }
}
