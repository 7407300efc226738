// A kernel on this machine, reached over ZeroMQ.
import { randomBytes, randomUUID } from "node:crypto";
import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import os from "node:os";
import path from "node:path";
import { type KernelProcess, type Launch, startProcess } from "./kernel-process.ts";
import { CONNECTION_LOST } from "./messages.ts";
import { type Connection, type Listener, newRequest } from "./protocol.ts";
import { fromFrames, toFrames } from "./wire.ts";
import { connectToPeer, type Peer } from "./zmtp.ts";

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
  const ports = await freePorts();
  const key = randomBytes(32).toString("hex");
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "nbpair-kernel-"));
  const release = (): void => {
    for (const port of Object.values(ports)) promised.delete(port);
    fs.rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
  };

  let kernel: KernelProcess;
  try {
    const connectionFile = path.join(scratch, `kernel-${randomUUID()}.json`);
    const connection = {
      ...Object.fromEntries(Object.entries(ports).map(([channel, port]) => [`${channel}_port`, port])),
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

  const connect = (channel: Channel): Peer =>
    connectToPeer({
      type: channel === "iopub" ? "SUB" : "DEALER",
      host: LOOPBACK,
      port: ports[channel],
      onMessage(frames) {
        const message = fromFrames(frames, channel, key);
        if (message) listener.message(message);
      },
      onFailure: () => listener.lost(CONNECTION_LOST),
    });
  const [shell, control, iopub] = [connect("shell"), connect("control"), connect("iopub")];
  const shutDown = (): void =>
    control.send(toFrames(newRequest("shutdown_request", { restart: false }, randomUUID()), key));
  return {
    send: (request) => shell.send(toFrames(request, key)),
    printed: () => kernel.printed(),
    async stop(state) {
      await kernel.stop(state === "idle" ? shutDown : undefined);
      for (const peer of [shell, control, iopub]) peer.close();
      release();
    },
  };
}

async function freePorts(): Promise<Record<Channel, number>> {
  const ports: [Channel, number][] = [];
  for (const channel of CHANNELS) ports.push([channel, await freePort()]);
  return Object.fromEntries(ports) as Record<Channel, number>;
}

async function freePort(): Promise<number> {
  const server = net.createServer().listen(0, LOOPBACK);
  await once(server, "listening");
  const { port } = server.address() as net.AddressInfo;
  const isPromised = promised.has(port);
  promised.add(port);
  await once(server.close(), "close");
  return isPromised ? freePort() : port;
}
