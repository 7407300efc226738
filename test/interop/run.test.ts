import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { isRunning, KernelSandbox, notebookFor, tagged, until } from "../support/kernels.ts";
import { markdown } from "../support/notebooks.ts";
import { NBPAIR } from "../support/sandbox.ts";

const python = (cells) => notebookFor("python3", "python", cells);

const OUTPUTS = python([
  markdown("# Every kind of output"),
  "import sys\nfrom IPython.display import *\nprint('a\\nü 🌊', flush=True)\nprint('b', file=sys.stderr, flush=True)\nprint('c', end='')",
  "print(b'caf\\xe9 au lait'.decode(errors='surrogateescape'))",
  "6 * 7",
  "",
  "HTML('<b>one</b>\\n<i>two</i>')",
  "display({'application/json': {'n': 1.0, 'big': 2**70, 'list': ['a\\n', 'b']}, 'image/png': 'AAAA\\n'}, metadata={'image/png': {'width': 3}}, raw=True)",
  "handle = display('before', display_id=True)",
  "handle.display('shown twice')",
  "handle.update(Markdown('*after*'))",
  "print('gone', flush=True)\nclear_output()\nprint('kept')",
  "print('gone', flush=True)\nclear_output(wait=True)\nprint('kept', flush=True)\nclear_output(wait=True)",
  tagged("def f():\n    raise ValueError('no')\nf()", "raises-exception"),
  tagged("input()", "raises-exception"),
  tagged("print('skipped')", "skip-execution"),
  "for i in range(100): print(i, end='\\r', flush=True)",
  "%%capture\nprint('captured')",
  "'hidden';",
]);

const WIDGETS = python([
  "import ipywidgets as w\nslider = w.IntSlider(3)\nslider",
  "slider.value = 8",
  "out = w.Output()\nout",
  "with out:\n    print('gone', flush=True)\nout.clear_output()\nwith out:\n    display('inside')\nprint('outside')",
  "w.Image(value=b'\\x00\\x01\\xff')",
]);

const BASH = notebookFor("bash", "bash", [
  "x=6",
  "echo $((x * 7))\nprintf 'two\\nlines\\n'",
  tagged("false", "raises-exception"),
]);

/** Without what differs between any two runs: where a stream was cut, and widgets' ids, each replaced by its model. */
function results(box, file) {
  const text = box.read(file).replaceAll(fs.realpathSync(process.env.INTEROP_VENV), process.env.INTEROP_VENV);
  const { widgets, ...metadata } = JSON.parse(text).metadata;
  const { state = {}, ...version } = widgets?.["application/vnd.jupyter.widget-state+json"] ?? {};
  const resolved = (value) =>
    JSON.parse(JSON.stringify(value), (_, item) => {
      const model = typeof item === "string" && state[item.replace("IPY_MODEL_", "")];
      return model ? resolved(model) : item;
    });
  const joined = (outputs) =>
    outputs.reduce((all, output) => {
      if (output.output_type !== "stream") return [...all, output];
      const earlier = all.at(-1)?.name === output.name ? all.pop().text : "";
      return [...all, { ...output, text: earlier + output.text.join("") }];
    }, []);
  const cells = resolved(JSON.parse(text).cells).map((cell) => [cell.execution_count, joined(cell.outputs ?? [])]);
  return { metadata, version, models: Object.keys(state).length, cells };
}

function byNbclient(box, notebook) {
  box.write("theirs.ipynb", notebook);
  box.must("jupyter", "execute", "--timeout=20", "--inplace", "theirs.ipynb");
  return results(box, "theirs.ipynb");
}

function byNbpair(box, notebook, ...args) {
  box.write("ours.ipynb", notebook);
  box.must(...NBPAIR, "run", "ours.ipynb", ...args);
  box.must(
    "python",
    "-W",
    "error",
    "-c",
    "import json, nbformat; nbformat.validate(json.load(open('ours.ipynb', 'rb')))",
  );
  return results(box, "ours.ipynb");
}

function sandbox() {
  const box = new KernelSandbox();
  box.addKernel("bash", { argv: ["python", "-m", "bash_kernel", "-f", "{connection_file}"], language: "bash" });
  return box;
}

test.each([
  ["ipykernel's outputs", OUTPUTS, "*after*"],
  ["widgets", WIDGETS, '"data":"AAH/"'],
  ["bash_kernel's outputs", BASH, "42"],
])("%s are those that nbclient saves", (_, notebook, sample) => {
  const box = sandbox();
  const ours = byNbpair(box, notebook);
  expect(JSON.stringify(ours)).toContain(sample);
  expect(ours).toEqual(byNbclient(box, notebook));
});

test("the file is laid out as Jupyter would save it, numbers included", () => {
  const box = sandbox();
  byNbpair(box, OUTPUTS);
  box.must("python", "-c", "import nbformat; nbformat.write(nbformat.read('ours.ipynb', 4), 'saved.ipynb')");
  expect(box.read("ours.ipynb")).toBe(box.read("saved.ipynb"));
  expect(box.read("ours.ipynb")).toMatch(/"big": 1180591620717411303424,[^}]*"n": 1\.0/);
});

test("a failure names the line of the script that raised", () => {
  const box = sandbox();
  box.write("nb.py", "# %%\ndef f():\n    return 1 / 0\n\n# %%\nx = 1\ny = 2\nf()\n");
  const done = box.nbpair("run", "nb.py");
  expect(done.said).toContain("nb.py:8  cell 2 failed: ZeroDivisionError: division by zero");
  expect(done.said).toContain("return 1 / 0");
  expect([done.status, box.exists("nb.ipynb")]).toEqual([1, false]);
});

test("the project's virtual environment is used without being active", () => {
  const box = sandbox();
  fs.symlinkSync(process.env.INTEROP_VENV, box.path(".venv"));
  box.env.PATH = box.env.PATH.split(path.delimiter)
    .filter((folder) => !folder.startsWith(process.env.INTEROP_VENV))
    .join(path.delimiter);
  box.write("nb.ipynb", python(["import sys; print(sys.executable)"]));
  box.must(...NBPAIR, "run", "nb.ipynb");
  expect(box.outputs("nb.ipynb")).toEqual([`${box.path(".venv/bin/python")}\n`]);
});

/** The files of IPython's history, each with whether it holds the word. */
function history(box, word) {
  const files = box.exists(box.env.IPYTHONDIR) ? fs.readdirSync(box.env.IPYTHONDIR, { recursive: true }) : [];
  const kept = files.filter((file) => file.includes("history.sqlite"));
  return kept.map((file) => box.bytes(path.join(box.env.IPYTHONDIR, file)).includes(word));
}

test("IPython's history is left alone, and the cells still have their own", () => {
  const box = sandbox();
  box.write("nb.ipynb", python(["depth = 6", "depth * 7", "print(_, In[1])"]));
  box.must(...NBPAIR, "run", "nb.ipynb");
  expect([history(box, "depth"), box.outputs("nb.ipynb")[2]]).toEqual([[], "42 depth = 6\n"]);
});

test("Ctrl-C ends ipykernel and its shell command", async () => {
  const box = sandbox();
  const notebook = python(["!echo $PPID $$ > pids; exec sleep 200"]);
  box.write("nb.ipynb", notebook);
  const { child, ended } = box.start("run", "nb.ipynb");
  const pids = (await box.awaited("pids")).trim().split(" ");
  expect(pids.filter(isRunning)).toHaveLength(2);
  child.kill("SIGINT");
  await ended;
  expect([pids.filter(isRunning), box.read("nb.ipynb")]).toEqual([[], notebook]);
});

describe("on a Jupyter Server", () => {
  let box, server, url;
  const token = randomUUID();
  const kernels = async () =>
    (await fetch(`${url}api/kernels`, { headers: { authorization: `token ${token}` } })).json();

  beforeEach(async () => {
    box = sandbox();
    const runtime = path.join(box.home, "runtime");
    box.write("../served/data/x", "");
    const flags = ["--ip=127.0.0.1", "--port=0", "--no-browser", "--allow-root", "--ServerApp.base_url=/user/lab/"];
    box.env.JUPYTER_TOKEN = token;
    const env = { ...box.env, JUPYTER_RUNTIME_DIR: runtime };
    server = spawn("jupyter-server", flags, { cwd: box.path("../served"), env, stdio: "ignore" });
    const info = path.join(runtime, `jpserver-${server.pid}.json`);
    await until(() => server.exitCode !== null || (box.exists(info) && box.read(info).trimEnd().endsWith("}")));
    url = box.json(info).url;
  });

  afterEach(async () => {
    if (server.kill()) await once(server, "exit");
  });

  test("outputs and widgets are nbclient's, and no kernel stays", async () => {
    for (const notebook of [OUTPUTS, WIDGETS]) {
      expect(byNbpair(box, notebook, "--server", url)).toEqual(byNbclient(box, notebook));
    }
    byNbpair(box, python(["import os; print(os.getcwd())"]), "--server", url, "--run-path", "data");
    expect(box.outputs("ours.ipynb")).toEqual([`${box.path("../served/data")}\n`]);
    expect(await kernels()).toEqual([]);
  });

  test("the addresses that Jupyter prints and shows work, and the server's IPython history is left alone", () => {
    box.env.JUPYTER_TOKEN = "";
    for (const page of ["lab", "lab/tree/data/lab/nb.ipynb", "tree"]) {
      box.write("nb.ipynb", python(["depth = 6", "print(depth)"]));
      box.must(...NBPAIR, "run", "nb.ipynb", "--server", `${url}${page}?token=${token}`);
      expect(box.outputs("nb.ipynb")).toEqual([null, "6\n"]);
    }
    expect(new Set(history(box, "depth"))).toEqual(new Set([false]));
  });

  test("each failure is a sentence, and leaves the notebook and no kernel", async () => {
    const fails = (source, args, env, status, sentence) => {
      box.write("nb.ipynb", python([source]));
      const done = box.spawn([...NBPAIR, "run", "nb.ipynb", "--server", url, ...args], { env });
      expect(done).toMatchObject({ status, said: expect.stringContaining(sentence) });
      expect(done.said).not.toContain(token);
      expect(box.read("nb.ipynb")).toBe(python([source]));
    };
    fails("1", [], { JUPYTER_TOKEN: "" }, 2, "refused access");
    fails("1", ["--kernel", "julia"], {}, 2, "kernels found: bash, js, python3");
    for (const folder of ["nowhere", "data/x", "../served"])
      fails("1", ["--run-path", folder], {}, 2, "no such folder");
    fails("while True: pass", ["--timeout", "0.5"], {}, 1, "timed out");
    fails("import os; os._exit(1)", [], {}, 1, "the kernel died");

    box.write("nb.ipynb", python(["open('started', 'w').write('x')", "while True: pass"]));
    const { child, ended } = box.start("run", "nb.ipynb", "--server", url);
    await box.awaited("../served/started");
    child.kill("SIGINT");
    await ended;
    expect(await kernels()).toEqual([]);
  });
});
