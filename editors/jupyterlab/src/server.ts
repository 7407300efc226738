// The other end is python/nbpair/jupyter/handlers.py.
import { URLExt } from "@jupyterlab/coreutils";
import type { INotebookContent } from "@jupyterlab/nbformat";
import { ServerConnection } from "@jupyterlab/services";
import type * as protocol from "../../../src/commands/jupyter/protocol.ts";

export type Action = "look" | "follow" | "choose" | "pair" | "unpair";

export type Question = protocol.Question;

/** The browser keeps a copy of the tab's base, for a server that has been restarted. */
export interface Base {
  readonly text: string;
  readonly version: number;
}

/** What the server knows of a tab. */
export interface State {
  readonly isPaired: boolean;
  /** Whether it has lost the tab, as in a restart. */
  readonly isUnknown: boolean;
  /** Whether it knows which version the tab last loaded or saved. */
  readonly hasBase: boolean;
  /** Given if the request named another version. */
  readonly base: Base | null;
  readonly mergesSaves: boolean;
  /** Whether there is something to follow. */
  readonly isBehind: boolean;
  /** Whether the tab must not be saved until the question is answered. */
  readonly isHeld: boolean;
  readonly files: readonly string[];
  /** Changes when one of the files does. */
  readonly filesVersion: number;
  readonly question: Question | null;
  readonly notices: readonly string[];
  /** The question has changed since it was shown, so nothing was chosen. */
  readonly isOutdated?: boolean;
  readonly next?: Next;
}

/** What the tab is to show, and its id and base once it does. */
export interface Next {
  readonly tab: string;
  readonly base: Base;
  readonly notebook: INotebookContent;
  /** The positions of the cells that get other outputs, and whether Jupyter trusts the file that those come from. */
  readonly newOutputs: readonly number[];
  readonly isTrusted: boolean;
}

export async function post(action: Action, body: object, settings: ServerConnection.ISettings): Promise<State> {
  const url = URLExt.join(settings.baseUrl, "nbpair", action);
  const response = await ServerConnection.makeRequest(url, { method: "POST", body: JSON.stringify(body) }, settings);
  if (!response.ok) throw await ServerConnection.ResponseError.create(response);
  return (await response.json()) as State;
}
