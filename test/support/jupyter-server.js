// A real Jupyter server on loopback, for the tests and the benchmark.
import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import path from "node:path";
import { setTimeout as pause } from "node:timers/promises";

/** Only ends a hang. */
const GIVE_UP_MS = 120_000;

async function freePort() {
  const server = net.createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** All three extensions are installed, and `extensions` says which are on. */
function configure(folder, extensions) {
  const write = (file, value) => {
    fs.mkdirSync(path.dirname(path.join(folder, file)), { recursive: true });
    fs.writeFileSync(path.join(folder, file), JSON.stringify(value));
  };
  const [nbpair, jupytext, shared] = ["nbpair", "jupytext", "collaboration"].map((name) => extensions.includes(name));
  const others = { jupyter_server_ydoc: shared, jupyter_server_fileid: shared, jupyter_lsp: false };
  write("jupyter_server_config.json", {
    ServerApp: { jpserver_extensions: { nbpair, jupyterlab_jupytext: jupytext, ...others } },
    SQLiteYStore: { db_path: path.join(folder, "rooms.db") },
    YDocExtension: { session_store_path: path.join(folder, "sessions.json") },
    // Nothing is to ask the internet for news, updates or extensions.
    LabApp: {
      news_url: null,
      check_for_updates_class: "jupyterlab.NeverCheckForUpdate",
      extension_manager: "readonly",
    },
  });
  const disabledExtensions = {
    "jupyterlab-jupytext": !jupytext,
    "@jupyter/collaboration-extension": !shared,
    "@jupyter/docprovider-extension": !shared,
    // Those two turn these off, also while they are off themselves.
    ...(!shared && {
      "@jupyterlab/filebrowser-extension:defaultFileBrowser": false,
      "@jupyterlab/notebook-extension:cell-executor": false,
    }),
    "@jupyterlab/apputils-extension:announcements": true,
  };
  write("labconfig/page_config.json", { disabledExtensions });
}

/** `place` has a `root` to serve, a `home` beside it, and an `env`. */
export async function startJupyter(
  place,
  { programs, extensions = ["nbpair"], config = "", env = {}, port, token = randomUUID() },
) {
  port ??= await freePort();
  const folder = (name) => path.join(place.home, "jupyter", name);
  configure(folder("config"), extensions);
  fs.writeFileSync(path.join(folder("config"), "jupyter_server_config.py"), config);
  const flags = [
    "--ip=127.0.0.1",
    `--port=${port}`,
    "--ServerApp.port_retries=0",
    "--no-browser",
    "--allow-root",
    `--IdentityProvider.token=${token}`,
  ];
  const child = spawn(path.join(programs, "jupyter-lab"), flags, {
    cwd: place.root,
    stdio: ["ignore", "ignore", "pipe"],
    env: {
      ...place.env,
      PATH: programs + path.delimiter + place.env.PATH,
      JUPYTER_PREFER_ENV_PATH: "0",
      JUPYTER_CONFIG_DIR: folder("config"),
      JUPYTER_DATA_DIR: folder("data"),
      JUPYTER_RUNTIME_DIR: folder("runtime"),
      IPYTHONDIR: folder("ipython"),
      ...env,
    },
  });
  const ended = once(child, "exit");
  let log = "";
  child.stderr.on("data", (data) => (log += data));
  const url = `http://127.0.0.1:${port}/`;

  const request = async (method, route, body) => {
    const headers = { Authorization: `token ${token}` };
    const response = await fetch(url + route, { method, headers, body: body && JSON.stringify(body) });
    const text = await response.text();
    if (!response.ok) throw new Error(`${response.status}: ${text}`);
    return JSON.parse(text);
  };
  for (const start = Date.now(); !(await request("GET", "api/status").catch(() => false)); await pause(50)) {
    if (child.exitCode === null && Date.now() - start < GIVE_UP_MS) continue;
    child.kill("SIGKILL");
    throw new Error(`Jupyter did not start:
${log}`);
  }
  return {
    url,
    token,
    pid: child.pid,
    log: () => log,
    request,
    open: async (file) => (await request("GET", `api/contents/${file}?type=notebook&content=1`)).content,
    save: (file, content) => request("PUT", `api/contents/${file}`, { type: "notebook", format: "json", content }),
    async stop() {
      child.kill();
      await ended;
    },
  };
}
