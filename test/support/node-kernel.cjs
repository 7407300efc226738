// A small Jupyter kernel for JavaScript, so that `run` can be tested where there is no Python.
const { createHmac, randomUUID } = require("node:crypto");
const fs = require("node:fs");
const vm = require("node:vm");
const zeromq = require("zeromq");

const connection = JSON.parse(fs.readFileSync(process.argv[2], "utf8"));
const options = { sendTimeout: 0, sendHighWaterMark: 0 };
const [shell, control, iopub] = [new zeromq.Router(options), new zeromq.Router(options), new zeromq.Publisher(options)];
const signed = (parts, key) => createHmac("sha256", key).update(parts.join("")).digest("hex");

let request;
let count = 0;

function send(socket, route, type, content, key = connection.key) {
  const header = { msg_id: randomUUID(), msg_type: type, version: "5.3" };
  const parts = [header, request, {}, content].map((part) => JSON.stringify(part));
  void socket.send([route, "<IDS|MSG>", signed(parts, key), ...parts]);
}

const publish = (type, content, key) => send(iopub, type, type, content, key);
const print = (text) => publish("stream", { name: "stdout", text: `${text}\n` });
const scope = vm.createContext({ fs, process, require, setTimeout, connection, publish, print });

async function execute({ code }) {
  const execution_count = ++count;
  try {
    await vm.runInContext(code, scope);
    return { status: "ok", execution_count };
  } catch ({ name, message }) {
    const error = { ename: name, evalue: message, traceback: [`\x1b[31mUncaught ${name}\x1b[0m: ${message}`] };
    publish("error", error);
    return { status: "error", execution_count, ...error };
  }
}

async function serve(socket, port) {
  await socket.bind(`tcp://${connection.ip}:${port}`);
  for await (const [route, , signature, ...parts] of socket) {
    if (String(signature) !== signed(parts, connection.key)) throw new Error("wrong signature");
    request = JSON.parse(parts[0]);
    const type = request.msg_type;
    if (type === "shutdown_request") process.exit(0);
    publish("status", { execution_state: "busy" });
    const info = { status: "ok", language_info: { name: "javascript", file_extension: ".js" } };
    const reply = type === "execute_request" ? await execute(JSON.parse(parts[3])) : info;
    send(socket, route, type.replace("request", "reply"), reply);
    publish("status", { execution_state: "idle" });
  }
}

void iopub
  .bind(`tcp://${connection.ip}:${connection.iopub_port}`)
  .then(() => Promise.all([serve(shell, connection.shell_port), serve(control, connection.control_port)]));
