// The other end is ZeroMQ's own library.
import { once } from "node:events";
import { createRequire } from "node:module";
import net from "node:net";
import fc from "fast-check";
import { connectToPeer } from "../../../src/execute/zmtp.ts";
import { until } from "../../support/kernels.ts";

const zeromq = createRequire(import.meta.url)("zeromq");
const host = "127.0.0.1";
const open = [];
afterEach(() => open.splice(0).forEach((each) => each.close()));
const kept = (closable) => (open.push(closable), closable);

async function listening(onConnection?) {
  const server = net.createServer(onConnection).listen(0, host);
  await once(server, "listening");
  return server;
}

async function freePort() {
  const server = await listening();
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

function client(type, port) {
  const seen = { messages: [], failures: 0 };
  const events = { onMessage: (frames) => seen.messages.push(frames), onFailure: () => seen.failures++ };
  return { seen, peer: kept(connectToPeer({ type, host, port, ...events })) };
}

const hex = (frames) => frames.map((frame) => frame.toString("hex"));

test("messages of any size go there and back, also if they were sent before the peer listened", async () => {
  const port = await freePort();
  const { peer, seen } = client("DEALER", port);
  const size = fc.oneof(fc.constantFrom(0, 1, 255, 256, 65_536, 300_000), fc.nat(600));
  const frame = fc.tuple(size, fc.string({ minLength: 1 })).map(([length, text]) => Buffer.alloc(length, text));
  const messages = fc.sample(fc.array(frame, { minLength: 1, maxLength: 5 }), { seed: 1, numRuns: 60 });
  for (const frames of messages) peer.send(frames);

  const router = kept(new zeromq.Router({ linger: 0 }));
  await router.bind(`tcp://${host}:${port}`);
  for (const frames of messages) {
    const [route, ...received] = await router.receive();
    expect(hex(received)).toEqual(hex(frames));
    await router.send([route, ...received]);
  }
  await until(() => seen.messages.length === messages.length);
  expect(seen.messages.map(hex)).toEqual(messages.map(hex));
});

test("a subscriber gets everything, in order, through a relay that hangs up first and then passes on single bytes", async () => {
  const publisher = kept(new zeromq.XPublisher({ linger: 0 }));
  await publisher.bind(`tcp://${host}:*`);
  let connections = 0;
  const relay = await listening(async (near) => {
    if (++connections === 1) return void near.destroy();
    const far = near.pipe(net.connect(new URL(publisher.lastEndpoint).port, host));
    near.setNoDelay().on("error", () => far.end());
    for await (const chunk of far) {
      for (const byte of chunk) await new Promise((done) => near.write(Buffer.of(byte), () => setImmediate(done)));
    }
  });
  const { seen } = client("SUB", kept(relay).address().port);
  expect(hex(await publisher.receive())).toEqual(["01"]);
  const messages = [["status", ""], ["x".repeat(300)], ["", "é"]];
  for (const frames of messages) await publisher.send(frames);
  await until(() => seen.messages.length === messages.length);
  expect(seen.messages.map((frames) => frames.map(String))).toEqual(messages);
});

test("a peer that speaks something else is a failure, once", async () => {
  const server = kept(await listening((socket) => socket.resume().end("HTTP/1.1 400 Bad Request\r\n\r\n")));
  const { seen } = client("DEALER", server.address().port);
  await until(() => seen.failures > 0);
  expect(seen).toEqual({ messages: [], failures: 1 });
});
