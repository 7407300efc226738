// The other end is python/nbpair/jupyter/handlers.py.
import { URLExt } from "@jupyterlab/coreutils";
import type { INotebookContent } from "@jupyterlab/nbformat";
import { ServerConnection } from "@jupyterlab/services";
import type * as protocol from "../../../src/commands/jupyter/protocol.ts";

export type Action = "look" | "follow" | "choose" | "pair" | "unpair";

/** What the server knows of a tab. */
export interface State {
  readonly isPaired: boolean;
  /** Whether it knows which version the tab last loaded or saved. It forgets that when it is restarted. */
  readonly hasBase: boolean;
  readonly mergesSaves: boolean;
  /** Whether a file of the pair has changed since the tab last followed. */
  readonly isBehind: boolean;
  readonly files: readonly string[];
  readonly question: Question | null;
  readonly notices: readonly string[];
  /** What the tab is to show, and its id once it does. */
  readonly next?: { readonly tab: string; readonly notebook: INotebookContent };
}

/** The server keeps each choice's request, and sends only its label. */
export interface Question extends Omit<protocol.Question, "choices"> {
  readonly id: string;
  readonly choices: readonly string[];
}

export async function post(action: Action, body: object, settings: ServerConnection.ISettings): Promise<State> {
  const url = URLExt.join(settings.baseUrl, "nbpair", action);
  const response = await ServerConnection.makeRequest(url, { method: "POST", body: JSON.stringify(body) }, settings);
  if (!response.ok) throw await ServerConnection.ResponseError.create(response);
  return (await response.json()) as State;
}
