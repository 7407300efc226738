// A kernel on a Jupyter Server or Kernel Gateway, reached over a WebSocket.
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import WebSocket from "ws";
import { field, type JsonObject, objectField, stringField } from "../notebook/json.ts";
import { chooseKernel, kernelMissing, type KernelWish } from "./choose-kernel.ts";
import { CONNECTION_LOST, KERNEL_DIED, notAJupyterServer, serverUnreachable } from "./messages.ts";
import { type Connection, type Listener, type Message, messageOf, objectIn } from "./protocol.ts";
import { callServer, deleteKernel, findServer, requireFolder, type Server } from "./server-api.ts";
import { LATE, within } from "./time-limit.ts";

export interface ServerLaunch {
  readonly server: Server;
  readonly wish: KernelWish;
  /** The folder to run in, from the server's root. */
  readonly path: string | undefined;
  /** How long the server may take over each step. */
  readonly seconds: number;
}

// Proxies drop a connection that is silent through a long cell.
const PING_MILLISECONDS = 30_000;

export async function startServerKernel(launch: ServerLaunch, listener: Listener): Promise<Connection> {
  const { wish, path, seconds } = launch;
  const { server, answer } = await findServer(launch.server, seconds);
  if (path !== undefined) await requireFolder(server, path, seconds);
  const body = { name: kernelName(wish, answer), ...(path !== undefined && { path }) };
  const id = stringField(await callServer(server, { method: "POST", path: "api/kernels", body, seconds }), "id");
  if (id === undefined) throw notAJupyterServer(server.url);

  const kernel = `api/kernels/${encodeURIComponent(id)}`;
  const address = `${server.url.replace(/^http/, "ws")}${kernel}/channels?session_id=${randomUUID()}`;
  const socket = new WebSocket(address, { headers: server.headers, maxPayload: 0, skipUTF8Validation: true });
  const pings = setInterval(() => socket.readyState === WebSocket.OPEN && socket.ping(), PING_MILLISECONDS);
  const stop = async (): Promise<void> => {
    clearInterval(pings);
    socket.terminate();
    await deleteKernel(server, kernel);
  };
  socket.on("error", () => listener.lost(CONNECTION_LOST)).on("close", () => listener.lost(CONNECTION_LOST));
  socket.on("message", (data: Buffer, isBinary) => {
    const message = isBinary ? fromBinary(data) : messageOf(objectIn(data), []);
    const state = message.type === "status" ? field(message.content, "execution_state") : undefined;
    if (state === "restarting" || state === "dead") listener.lost(KERNEL_DIED);
    else listener.message(message);
  });

  try {
    if ((await within(seconds, once(socket, "open"))) === LATE) throw new Error("the kernel's WebSocket did not open");
  } catch (error) {
    await stop();
    throw serverUnreachable(server.url, (error as Error).message);
  }
  return {
    send: (request) => socket.send(JSON.stringify({ ...request, channel: "shell", parent_header: {}, metadata: {} })),
    printed: () => "",
    stop,
  };
}

function kernelName(wish: KernelWish, answer: JsonObject): string {
  const offers = Object.entries(objectField(answer, "kernelspecs"))
    .map(([name, entry]) => ({ name, language: stringField(entry, "spec", "language") ?? "" }))
    .sort((a, b) => Number(b.name === answer.default) - Number(a.name === answer.default));
  const chosen = chooseKernel(wish, offers);
  if (!chosen) throw kernelMissing(wish, offers);
  return chosen.name;
}

/** A message with buffers: the number of parts, the offset of each, then the JSON and the buffers. */
function fromBinary(data: Buffer): Message {
  const count = data.length >= 4 ? data.readUInt32BE(0) : 0;
  const length = 4 * (count + 1) <= data.length ? count : 0;
  const offsets = Array.from({ length }, (_, i) => data.readUInt32BE(4 * (i + 1)));
  const [json, ...buffers] = offsets.map((start, i) => data.subarray(start, offsets[i + 1]));
  return messageOf(json ? objectIn(json) : {}, buffers);
}
