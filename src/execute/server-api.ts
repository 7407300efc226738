// The REST interface that Jupyter Server and Kernel Gateway share.
import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { isObject, type JsonObject, stringField } from "../notebook/json.ts";
import type { Problem } from "../notebook/problem.ts";
import {
  badServerUrl,
  noFolderOnServer,
  notAJupyterServer,
  serverFailed,
  serverRefused,
  serverUnreachable,
} from "./messages.ts";
import { objectIn } from "./protocol.ts";

export interface Server {
  /** Ends in a slash and holds no token, so it can be shown. */
  readonly url: string;
  readonly headers: Readonly<Record<string, string>>;
}

export function serverAt(address: string): Server {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password) throw badServerUrl();
  const { JUPYTER_TOKEN, JUPYTER_GATEWAY_AUTH_TOKEN } = process.env;
  const token = (url.searchParams.get("token") || JUPYTER_TOKEN || JUPYTER_GATEWAY_AUTH_TOKEN)?.trim();
  const base = url.origin + url.pathname + (url.pathname.endsWith("/") ? "" : "/");
  // fetch would quote such a token in its error.
  if (token && /[^ -~]/.test(token)) throw serverRefused(base);
  if (token) return { url: base, headers: { authorization: `token ${token}` } };
  // A server that has no token wants a cookie and a header that agree, as a browser would send them.
  const xsrf = randomUUID().replaceAll("-", "");
  return { url: base, headers: { cookie: `_xsrf=${xsrf}`, "x-xsrftoken": xsrf } };
}

/** The pages of JupyterLab and the Notebook, whose addresses users copy from the terminal or the browser. */
const PAGE = /(?<=\/)(?:lab|doc|tree|notebooks|nbclassic|edit|login)\//g;

/** The server at its base URL, and the kernels that it offers. Only asking can tell /user/lab/ from a page. */
export async function findServer(given: Server, seconds: number): Promise<{ server: Server; answer: JsonObject }> {
  const { origin, pathname } = new URL(given.url);
  const bases = [...pathname.matchAll(PAGE)].map(({ index }) => origin + pathname.slice(0, index));
  const replies: Reply[] = [];
  for (const url of [given.url, ...bases.reverse()]) {
    const server = { ...given, url };
    const reply = await send(server, { method: "GET", path: "api/kernelspecs", seconds });
    if (isObject(reply.answer.kernelspecs)) return { server, answer: reply.answer };
    replies.push(reply);
  }
  const telling = replies.find(isRefusal) ?? replies.at(-1);
  throw (telling && failureOf(telling, given)) ?? notAJupyterServer(given.url);
}

/** Asked to start a kernel in a folder that it lacks, a server takes another without a word. */
export async function requireFolder(server: Server, folder: string, seconds: number): Promise<void> {
  const names = folder.split("/").filter((name) => name !== "" && name !== ".");
  if (names.length === 0) return;
  const path = `api/contents/${names.map(encodeURIComponent).join("/")}?content=0`;
  const reply = names.includes("..") ? undefined : await send(server, { method: "GET", path, seconds });
  if (reply?.answer.type !== "directory") throw noFolderOnServer(server.url, folder);
}

export interface Call {
  readonly method: "GET" | "POST" | "DELETE";
  readonly path: string;
  readonly body?: JsonObject;
  readonly seconds: number;
}

interface Reply {
  readonly status: number;
  readonly answer: JsonObject;
}

export async function callServer(server: Server, call: Call): Promise<JsonObject> {
  const reply = await send(server, call);
  const failure = failureOf(reply, server);
  if (failure) throw failure;
  return reply.answer;
}

const isRefusal = ({ status }: Reply): boolean => status === 401 || status === 403;

function failureOf(reply: Reply, { url }: Server): Problem | undefined {
  if (isRefusal(reply)) return serverRefused(url);
  if (reply.status < 300) return undefined;
  return serverFailed(url, reply.status, stringField(reply.answer, "message")?.slice(0, 300));
}

const DELETE = { tries: 10, pauseMilliseconds: 500, seconds: 30 };

/** Never fails: a server that is gone cannot be helped, and the run's own result is what matters. */
export async function deleteKernel(server: Server, path: string): Promise<void> {
  for (let left = DELETE.tries; left > 0; left--) {
    const sent = await send(server, { method: "DELETE", path, seconds: DELETE.seconds }).catch(() => undefined);
    // Jupyter Server restarts a dead kernel, and fails to delete it until that is done.
    if (sent === undefined || sent.status < 500) return;
    await sleep(DELETE.pauseMilliseconds);
  }
}

async function send({ url, headers }: Server, { method, path, body, seconds }: Call): Promise<Reply> {
  try {
    const response = await fetch(url + path, {
      method,
      headers: { ...headers, "content-type": "application/json" },
      body: body && JSON.stringify(body),
      // The token goes to the address that the user gave, and to no other.
      redirect: "manual",
      signal: seconds > 0 ? AbortSignal.timeout(Math.ceil(Math.min(seconds, 86_400) * 1000)) : undefined,
    });
    return { status: response.status, answer: objectIn(new Uint8Array(await response.arrayBuffer())) };
  } catch (error) {
    const { cause, message } = error as Error & { cause?: NodeJS.ErrnoException };
    throw serverUnreachable(url, cause?.message || cause?.code || message);
  }
}
