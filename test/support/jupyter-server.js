// A real Jupyter server on loopback, for the tests and the benchmark.
import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { setTimeout as pause } from "node:timers/promises";

/** Both extensions are installed, and `extensions` says which are on. */
function configure(folder, extensions) {
  const write = (file, value) => {
    fs.mkdirSync(path.dirname(path.join(folder, file)), { recursive: true });
    fs.writeFileSync(path.join(folder, file), JSON.stringify(value));
  };
  const [nbpair, jupytext] = [extensions.includes("nbpair"), extensions.includes("jupytext")];
  write("jupyter_server_config.json", {
    ServerApp: { jpserver_extensions: { nbpair_jupyter: nbpair, jupyterlab_jupytext: jupytext, jupyter_lsp: false } },
    // Nothing is to ask the internet for news, updates or extensions.
    LabApp: {
      news_url: null,
      check_for_updates_class: "jupyterlab.NeverCheckForUpdate",
      extension_manager: "readonly",
    },
  });
  const disabledExtensions = { "jupyterlab-jupytext": !jupytext, "@jupyterlab/apputils-extension:announcements": true };
  write("labconfig/page_config.json", { disabledExtensions });
}

/** `place` has a `root` to serve, a `home` beside it, and an `env`. */
export async function startJupyter(
  place,
  { programs, extensions = ["nbpair"], env = {}, port = 0, token = randomUUID() },
) {
  const folder = (name) => path.join(place.home, "jupyter", name);
  configure(folder("config"), extensions);
  const flags = [
    "--ip=127.0.0.1",
    `--port=${port}`,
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
  const info = path.join(folder("runtime"), `jpserver-${child.pid}.json`);
  while (!fs.existsSync(info) || !fs.readFileSync(info, "utf8").trimEnd().endsWith("}")) {
    if (child.exitCode !== null) throw new Error(`Jupyter did not start:\n${log}`);
    await pause(50);
  }
  const { url } = JSON.parse(fs.readFileSync(info, "utf8"));

  const request = async (method, route, body) => {
    const headers = { Authorization: `token ${token}` };
    const response = await fetch(url + route, { method, headers, body: body && JSON.stringify(body) });
    const text = await response.text();
    if (!response.ok) throw new Error(`${response.status}: ${text}`);
    return JSON.parse(text);
  };
  // The port is open a little after that file is written.
  while (!(await request("GET", "api/status").catch(() => child.exitCode !== null))) await pause(50);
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
