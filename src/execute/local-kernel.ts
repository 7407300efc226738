// A kernel on this machine, reached over ZeroMQ.
import { randomBytes, randomUUID } from "node:crypto";
import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import os from "node:os";
import path from "node:path";
import type * as Zeromq from "zeromq";
import { installed } from "../system/packages.ts";
import { type KernelProcess, type Launch, startProcess } from "./kernel-process.ts";
import { CONNECTION_LOST, zeromqBroken, zeromqMissing } from "./messages.ts";
import { type Connection, type Listener, newRequest, type Request } from "./protocol.ts";
import { fromFrames, toFrames } from "./wire.ts";

const LOOPBACK = "127.0.0.1";
const CHANNELS = ["shell", "iopub", "control", "stdin", "hb"] as const;
type Channel = (typeof CHANNELS)[number];

/** Ports promised to kernels that may not have bound them yet. */
const promised = new Set<number>();

/** Without `cwd`, the kernel runs in an empty folder that is removed afterwards. */
export async function startLocalKernel(
  launch: Omit<Launch, "cwd"> & { readonly cwd: string | undefined },
  listener: Listener,
): Promise<Connection> {
  const zeromq = loadZeromq();
  const ports = await freePorts();
  const key = randomBytes(32).toString("hex");
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "nbpair-kernel-"));
  const release = (): void => {
    for (const port of ports.values()) promised.delete(port);
    fs.rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
  };

  let kernel: KernelProcess;
  try {
    const connectionFile = path.join(scratch, `kernel-${randomUUID()}.json`);
    const connection = {
      ...Object.fromEntries([...ports].map(([channel, port]) => [`${channel}_port`, port])),
      ip: LOOPBACK,
      transport: "tcp",
      key,
      signature_scheme: "hmac-sha256",
      kernel_name: launch.spec.name,
    };
    fs.writeFileSync(connectionFile, JSON.stringify(connection), { mode: 0o600 });
    const cwd = launch.cwd ?? fs.mkdtempSync(path.join(scratch, "run-"));
    kernel = startProcess({ ...launch, cwd }, connectionFile);
  } catch (error) {
    release();
    throw error;
  }
  void kernel.ended.then((cause) => listener.lost(cause));

  // No high-water mark, or a burst of output would be dropped.
  const options = { linger: 0, reconnectInterval: 20, receiveHighWaterMark: 0, sendHighWaterMark: 0 };
  const shell = new zeromq.Dealer(options);
  const control = new zeromq.Dealer(options);
  const iopub = new zeromq.Subscriber({ linger: 0, reconnectInterval: 20, receiveHighWaterMark: 0 });
  iopub.subscribe();
  const lost = (): void => listener.lost(CONNECTION_LOST);
  const listen = async (socket: Zeromq.Dealer | Zeromq.Subscriber, channel: Channel): Promise<void> => {
    socket.connect(`tcp://${LOOPBACK}:${ports.get(channel)}`);
    for await (const frames of socket) {
      const message = fromFrames(frames, channel, key);
      if (message) listener.message(message);
    }
  };
  Promise.all([listen(shell, "shell"), listen(control, "control"), listen(iopub, "iopub")]).catch(lost);

  // A socket takes one message at a time.
  let sending = Promise.resolve();
  const send = (socket: Zeromq.Dealer, request: Request): void => {
    sending = sending.then(() => socket.send(toFrames(request, key))).catch(lost);
  };
  const shutDown = (): void => send(control, newRequest("shutdown_request", { restart: false }, randomUUID()));
  return {
    send: (request) => send(shell, request),
    printed: () => kernel.printed(),
    async stop(state) {
      await kernel.stop(state === "idle" ? shutDown : undefined);
      for (const socket of [shell, control, iopub]) socket.close();
      release();
    },
  };
}

function loadZeromq(): typeof Zeromq {
  try {
    return installed("zeromq") as typeof Zeromq;
  } catch (error) {
    const [cause = ""] = (error as Error).message.split("\n");
    throw cause.startsWith("Cannot find module 'zeromq'") ? zeromqMissing() : zeromqBroken(cause);
  }
}

async function freePorts(): Promise<Map<Channel, number>> {
  const ports = new Map<Channel, number>();
  for (const channel of CHANNELS) {
    while (!ports.has(channel)) {
      const server = net.createServer().listen(0, LOOPBACK);
      await once(server, "listening");
      const { port } = server.address() as net.AddressInfo;
      if (!promised.has(port)) ports.set(channel, port);
      promised.add(port);
      await once(server.close(), "close");
    }
  }
  return ports;
}
