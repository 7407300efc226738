// The client's side of ZeroMQ's protocol, ZMTP 3.0 (https://rfc.zeromq.org/spec/23/), as far as a kernel needs it: one
// peer, over TCP, with no encryption. ZeroMQ's own package is a native module, which a wheel for every platform cannot carry.
import net from "node:net";

export interface Peer {
  /** A message waits until the peer is there. */
  send(frames: readonly Buffer[]): void;
  close(): void;
}

export interface PeerOptions {
  /** A `SUB` subscribes to everything. */
  readonly type: "DEALER" | "SUB";
  readonly host: string;
  readonly port: number;
  onMessage(frames: Buffer[]): void;
  /** The peer does not speak this protocol, or `onMessage` threw. */
  onFailure(): void;
}

/** The bits of a frame's first byte. */
const FLAGS = { more: 1, long: 2, command: 4 };
const VERSION = 3;
/** The signature, the version and the mechanism. Its other bytes are zero. */
const GREETING = Buffer.concat(
  [Buffer.from([0xff, 0, 0, 0, 0, 0, 0, 0, 1, 0x7f, VERSION, 0]), Buffer.from("NULL")],
  64,
);
const VERSION_AT = 10;
const SUBSCRIBE_TO_ALL = [Buffer.from([1])];
const RETRY_MS = 20;

/** Keeps trying, as ZeroMQ does, since a kernel binds its ports some time after it has started. */
export function connectToPeer(options: PeerOptions): Peer {
  const { type, host, port } = options;
  const unsent: Buffer[] = [];
  const unread: Buffer[][] = [];
  let socket: net.Socket;
  let retry: NodeJS.Timeout | undefined;
  let state: "connecting" | "ready" | "closed" = "connecting";

  const close = (): void => {
    state = "closed";
    clearTimeout(retry);
    socket.destroy();
  };
  const orFail = (act: () => void): void => {
    try {
      act();
    } catch {
      close();
      options.onFailure();
    }
  };
  // A kernel drops what it cannot send, so the socket is emptied again before each further message is handled.
  const handleNext = (): void => {
    const frames = unread.shift();
    if (frames && state !== "closed") orFail(() => options.onMessage(frames));
    if (unread.length > 0) setImmediate(handleNext);
  };
  const events: Events = {
    greeted: () => socket.write(readyCommand(type)),
    ready() {
      state = "ready";
      if (type === "SUB") socket.write(encoded(SUBSCRIBE_TO_ALL));
      for (const message of unsent.splice(0)) socket.write(message);
    },
    message(frames) {
      if (unread.push(frames) === 1) setImmediate(handleNext);
    },
  };
  const connect = (): void => {
    state = "connecting";
    const feed = feeding(readPeer(events));
    socket = net.connect({ host, port, noDelay: true });
    // While nobody listens on a port, the system may pick that same one for this end.
    socket.on("connect", () => (socket.localPort === port ? socket.resetAndDestroy() : socket.write(GREETING)));
    socket.on("data", (chunk) => orFail(() => feed(chunk)));
    socket.on("error", () => socket.destroy());
    socket.on("close", () => {
      if (state === "closed") return;
      state = "connecting";
      retry = setTimeout(connect, RETRY_MS);
    });
  };
  connect();

  return {
    send(frames) {
      if (state === "ready") socket.write(encoded(frames));
      else unsent.push(encoded(frames));
    },
    close,
  };
}

interface Events {
  greeted(): void;
  ready(): void;
  message(frames: Buffer[]): void;
}

/** Yields the number of bytes that it needs next, and is given them. */
type Reader = Generator<number, never, Buffer>;

function* readPeer(events: Events): Reader {
  const start = yield VERSION_AT + 1;
  if (start[0] !== GREETING[0] || start.readUInt8(VERSION_AT) < VERSION) throw new Error("no greeting of ZMTP 3");
  yield GREETING.length - start.length;
  events.greeted();

  let frames: Buffer[] = [];
  for (;;) {
    const flags = (yield 1).readUInt8();
    const size = flags & FLAGS.long ? Number((yield 8).readBigUInt64BE()) : (yield 1).readUInt8();
    const body = yield size;
    if (flags & FLAGS.command) {
      const name = body.toString("latin1", 1, 1 + body.readUInt8());
      if (name === "ERROR") throw new Error("the peer refused the handshake");
      if (name === "READY") events.ready();
      continue;
    }
    frames.push(body);
    if (flags & FLAGS.more) continue;
    events.message(frames);
    frames = [];
  }
}

/** Cuts chunks, as they arrive, to the lengths that the reader asks for. */
function feeding(reader: Reader): (chunk: Buffer) => void {
  let wanted = reader.next().value;
  let chunks: Buffer[] = [];
  let length = 0;
  return (chunk) => {
    chunks.push(chunk);
    length += chunk.length;
    if (length < wanted) return;
    let bytes = Buffer.concat(chunks);
    while (bytes.length >= wanted) {
      const piece = bytes.subarray(0, wanted);
      bytes = bytes.subarray(wanted);
      wanted = reader.next(piece).value;
    }
    chunks = [bytes];
    length = bytes.length;
  };
}

function encoded(frames: readonly Buffer[]): Buffer {
  return Buffer.concat(frames.flatMap((body, at) => frame(body, at < frames.length - 1 ? FLAGS.more : 0)));
}

function frame(body: Buffer, flags: number): Buffer[] {
  if (body.length <= 0xff) return [Buffer.from([flags, body.length]), body];
  const head = Buffer.alloc(9, flags | FLAGS.long);
  head.writeBigUInt64BE(BigInt(body.length), 1);
  return [head, body];
}

/** A name has one byte of length before it, and a value has four. */
function readyCommand(type: PeerOptions["type"]): Buffer {
  const name = (text: string): string => String.fromCharCode(text.length) + text;
  const value = (text: string): string => `\0\0\0${name(text)}`;
  const identity = type === "DEALER" ? name("Identity") + value("") : "";
  const body = Buffer.from(name("READY") + name("Socket-Type") + value(type) + identity, "latin1");
  return Buffer.concat(frame(body, FLAGS.command));
}
