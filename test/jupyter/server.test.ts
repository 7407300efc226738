// The extension in a real Jupyter server, as any client sees it.
import fs from "node:fs";
import path from "node:path";
import { eventually, expectInBoth, serve, tides, typeIn } from "../support/jupyter.ts";
import { code, ipynb } from "../support/notebooks.ts";
import { PAIRING, Sandbox } from "../support/sandbox.ts";

const program = (name) => path.join(process.env.JUPYTER_PROGRAMS, name);
const sources = ({ cells }) => cells.map(({ source }) => source).join("\n");
const count = (text, part) => text.split(part).length - 1;

const ask = (server, action, file, tab, more = {}) =>
  server.request("POST", `nbpair/${action}`, { path: file, tab: tab.metadata.nbpair_tab, ...more });

/** As the plugin does, with the tab's notebook. */
const follow = (server, action, file, tab, more = {}) => {
  const metadata = { ...tab.metadata, nbpair_tab: undefined };
  return ask(server, action, file, tab, { notebook: { ...tab, metadata }, window: "one", ...more });
};

async function choose(server, file, tab, choice) {
  const { question } = await follow(server, "follow", file, tab);
  return follow(server, "choose", file, tab, { question: question.id, choice });
}

async function servedPair(options) {
  const box = new Sandbox().commitPair(tides());
  return { box, server: await serve(box, options) };
}

test("the package puts an nbpair on the PATH that formats and renders with the libraries it carries", () => {
  const box = new Sandbox();
  box.write("nb.ipynb", ipynb([code("x=[1,2]"), { cell_type: "markdown", metadata: {}, source: "* $a^2$" }]));
  box.must(program("nbpair"), "fmt", "nb.ipynb");
  expect(box.sources("nb.ipynb")[0]).toBe("x = [1, 2]");
  box.must(program("nbpair"), "render", "nb.ipynb");
  expect(box.read("nb.html")).toContain("katex");
  const withoutNode = box.spawn([program("nbpair"), "sync"], { env: { PATH: "" } });
  expect(withoutNode).toMatchObject({ status: 2, stderr: expect.stringContaining("needs Node") });
});

test("a save leaves the notebook as Jupyter wrote it, and one that changes no input writes no twin", async () => {
  const { box, server } = await servedPair();
  const stamp = (file) => box.must("stat", "--format=%i %z", file);
  const [tab, inode] = [await server.open("nb.ipynb"), fs.statSync(box.path("nb.ipynb")).ino];
  await server.save("nb.ipynb", typeIn(tab, "max(", "min("));
  const script = stamp("nb.py");
  tab.cells[3].outputs[0].text = "2\n";
  tab.metadata.language_info = { name: "python" };
  await server.save("nb.ipynb", tab);
  expect(stamp("nb.py")).toBe(script);
  await server.save("nb.ipynb", typeIn(tab, "sum(", "len("));
  expectInBoth(box, "min(", "level = len(");
  expect(fs.statSync(box.path("nb.ipynb")).ino).toBe(inode);
});

test("a conflict that a save in the text editor meets is named in its answer", async () => {
  const { box, server } = await servedPair();
  box.edit("nb.ipynb", "max(", "sorted(");
  const content = box.read("nb.py").replace("max(", "min(");
  const saved = await server.request("PUT", "api/contents/nb.py", { type: "file", format: "text", content });
  expect(saved.nbpair.notices).toEqual(["nb.ipynb and nb.py conflict. Open the notebook to choose."]);
});

test("two stale tabs keep each other's edits, and each may take back its own", async () => {
  const { box, server } = await servedPair();
  const [one, two] = [await server.open("nb.ipynb"), await server.open("nb.ipynb")];
  await server.save("nb.ipynb", typeIn(one, "max(", "min("));
  await server.save("nb.ipynb", typeIn(two, "sum(", "len("));
  await server.save("nb.ipynb", typeIn(one, "[2, 7, 4]", "[1]"));
  expectInBoth(box, "min(", "level = len(", "[1]");
  await server.save("nb.ipynb", typeIn(two, "level = len(", "level = sum("));
  expectInBoth(box, "min(", "sum(", "[1]");
  expect(box.outputs("nb.ipynb")).toEqual([null, "3\n", "13\n", "7\n"]);
  expect(box.read("nb.ipynb")).not.toContain("nbpair");
});

test("a stale tab keeps an edit that was made in the .ipynb and never synced, and one that a commit holds", async () => {
  const { box, server } = await servedPair();
  const tab = await server.open("nb.ipynb");
  box.edit("nb.py", "max(", "min(");
  box.nbpair("sync");
  box.git("commit", "--quiet", "--all", "--message", "lowest");
  box.edit("nb.ipynb", "sum(", "len(");
  await server.save("nb.ipynb", typeIn(tab, "[2, 7, 4]", "[1]"));
  expectInBoth(box, "min(", "level = len(", "[1]");
});

test.each(["synced", "committed"])("a conflict with an edit that was %s stands through further saves", async (how) => {
  const { box, server } = await servedPair();
  const tab = await server.open("nb.ipynb");
  box.edit("nb.py", "max(heights)", "min(heights)");
  box.nbpair("sync");
  if (how === "committed") box.git("commit", "--quiet", "--all", "--message", "lowest");
  await server.save("nb.ipynb", typeIn(tab, "max(heights)", "heights[0]"));
  await server.save("nb.ipynb", typeIn(tab, "sum(", "len("));
  expect(box.nbpair("sync").status).toBe(1);
  expect(box.read("nb.py")).toContain("min(heights)");
  expect(box.read("nb.ipynb")).toContain("heights[0]");

  const stale = await follow(server, "choose", "nb.ipynb", tab, { question: "another", choice: "Keep nb.ipynb" });
  expect(stale.isOutdated).toBe(true);
  expect(await choose(server, "nb.ipynb", tab, "Keep nb.py")).toMatchObject({ question: null });
  expectInBoth(box, "min(heights)", "level = len(");
  expect(box.outputs("nb.ipynb")).toEqual([null, "3\n", "13\n", "7\n"]);
});

test("the edit that a save of an unpaired script overruled can be taken after all", async () => {
  const box = new Sandbox({ git: false });
  box.write("snow.py", "# %%\ndepth = 4\n\n# %%\nprint(depth)\n");
  const server = await serve(box);
  const tab = await server.open("snow.py");
  box.edit("snow.py", "= 4", "= 5");
  await server.save("snow.py", typeIn(typeIn(tab, "= 4", "= 6"), "(depth)", "(-depth)"));
  expect(box.read("snow.py")).toContain("= 6");
  await choose(server, "snow.py", tab, "Take the other");
  expect(box.read("snow.py")).toBe("# %%\ndepth = 5\n\n# %%\nprint(-depth)\n");
});

test("a paired text opens with the outputs of its .ipynb, and saves new ones there", async () => {
  const { box, server } = await servedPair();
  const tab = typeIn(await server.open("nb.py"), "max(", "min(");
  expect(tab.cells[3].outputs[0].text).toBe("7\n");
  tab.cells[3].outputs[0].text = "2\n";
  await server.save("nb.py", tab);
  expect(box.git("diff", "--numstat", "nb.py")).toBe("1\t1\tnb.py\n");
  expect(box.git("diff", "--numstat", "nb.ipynb")).toBe("2\t2\tnb.ipynb\n");
  expect(box.outputs("nb.ipynb")).toEqual([null, "3\n", "13\n", "2\n"]);
});

test("every text format is saved with a one-line diff, and under a new name", async () => {
  const box = new Sandbox();
  box.write("source.ipynb", tides());
  const files = {
    "a.md": "md",
    "b.md": "md:myst",
    "c.Rmd": "Rmd",
    "d.qmd": "qmd",
    "e.py": "py:light",
    "f.jupyter": "jupyter",
  };
  for (const [file, format] of Object.entries(files)) box.nbpair("convert", "--to", format, "-o", file, "source.ipynb");
  box.commitAll();
  const server = await serve(box);
  for (const file of Object.keys(files)) {
    const tab = typeIn(await server.open(file), "max(", "min(");
    // As JupyterLab does once the kernel has started.
    tab.metadata.language_info = { name: "python", version: "3.12.1" };
    await server.save(file, tab);
    const added = file === "f.jupyter" ? expect.any(String) : "1";
    expect(box.git("diff", "--numstat", file).split("\t")).toEqual([added, "1", `${file}\n`]);
    await server.save(`new-${file}`, tab);
    expect(sources(await server.open(`new-${file}`))).toBe(sources(tab));
  }
});

test("a trusted notebook stays so through a sync and a merge, wherever its signature is kept, and no other becomes so", async () => {
  const chart = {
    ...code("chart()", ""),
    outputs: [{ output_type: "display_data", data: { "text/html": "<p>" }, metadata: {} }],
  };
  const box = new Sandbox().commitPair(tides(chart));
  const server = await serve(box, { config: `c.NotebookNotary.db_file = "${box.path("../signatures.db")}"` });
  const isTrusted = async (file) => (await server.open(file)).cells.at(-1).metadata.trusted;
  box.edit("nb.py", "# Tides", "# Seas");
  expect(await isTrusted("nb.ipynb")).toBe(false);

  const tab = await server.open("nb.ipynb");
  for (const cell of tab.cells.slice(1)) cell.metadata.trusted = true;
  await server.save("nb.ipynb", tab);
  box.edit("nb.py", "max(", "min(");
  expect(await isTrusted("nb.ipynb")).toBe(true);
  await server.save("nb.ipynb", typeIn(tab, "sum(", "len("));
  expectInBoth(box, "min(", "level = len(");
  expect([await isTrusted("nb.ipynb"), await isTrusted("nb.py")]).toEqual([true, true]);
  await server.save("nb.py", typeIn(await server.open("nb.py"), "[2, 7, 4]", "[1]"));
  expect([await isTrusted("nb.ipynb"), await isTrusted("nb.py")]).toEqual([true, true]);
});

test("a save in the text editor is synced, and a rename moves the pair or nothing", async () => {
  const { box, server } = await servedPair();
  const content = box.read("nb.py").replace("max(", "min(");
  await server.request("PUT", "api/contents/nb.py", { type: "file", format: "text", content });
  expectInBoth(box, "min(");

  const rename = (from, to) => server.request("PATCH", `api/contents/${from}`, { path: to });
  box.write("taken.py", "import os\n");
  await expect(rename("nb.ipynb", "taken.ipynb")).rejects.toThrow("taken.py exists already");
  await rename("taken.py", "tools.py");
  const tab = await server.open("nb.ipynb");
  await rename("nb.py", "sea ü.py");
  box.edit("sea ü.py", "sum(", "len(");
  await server.save("sea ü.ipynb", typeIn(tab, "min(", "max("));
  expect(box.sources("sea ü.ipynb").slice(2)).toEqual([
    expect.stringContaining("len("),
    expect.stringContaining("max("),
  ]);
  expect(fs.readdirSync(box.root).filter((name) => name.startsWith("nb."))).toEqual([]);
});

test("an unpaired notebook is Jupyter's alone, and nothing that the config names is run", async () => {
  const { box, server } = await servedPair();
  const tool = box.script("tool", `fs.writeFileSync("${box.path("ran")}", "");`);
  box.write("nbpair.toml", `pipe = ["${tool}"]\nexclude = ["alone.ipynb"]\n`);
  box.write("alone.ipynb", tides());
  const alone = await server.open("alone.ipynb");
  expect(Object.keys(alone.metadata)).toEqual(["kernelspec"]);
  await server.save("alone.ipynb", alone);
  expect(box.exists("alone.py")).toBe(false);

  const tab = await server.open("nb.ipynb");
  await server.save("nb.ipynb", typeIn(tab, "max(", "min("));
  await ask(server, "pair", "nb.ipynb", tab, { formats: "ipynb,md" });
  await ask(server, "unpair", "nb.ipynb", tab);
  expect([box.exists("nb.md"), box.exists("ran")]).toEqual([true, false]);
  await expect(ask(server, "pair", "nb.ipynb", tab, { formats: "ipynb,py:precent" })).rejects.toThrow("percent");
});

test("a save succeeds when the config or the twin is broken, and the tab is told", async () => {
  const { box, server } = await servedPair();
  const tab = await server.open("nb.ipynb");
  const notices = async () => (await ask(server, "look", "nb.ipynb", tab)).notices;
  box.write("jupytext.toml", "formats = [");
  await server.save("nb.ipynb", typeIn(tab, "max(", "min("));
  expect(await notices()).toEqual([expect.stringContaining("jupytext.toml")]);

  box.write("jupytext.toml", PAIRING);
  const script = box.read("nb.py");
  box.write("nb.py", "");
  await server.save("nb.ipynb", typeIn(tab, "sum(", "len("));
  expect(await notices()).toEqual([expect.stringContaining("nb.py is empty")]);

  box.write("nb.py", script);
  await server.save("nb.ipynb", tab);
  expect(await notices()).toEqual([]);
  expectInBoth(box, "min(", "level = len(");
});

test("a save while git is at work is synced afterwards", async () => {
  const { box, server } = await servedPair();
  const tab = await server.open("nb.ipynb");
  box.write(".git/index.lock", "");
  await server.save("nb.ipynb", typeIn(tab, "max(", "min("));
  expect(box.read("nb.py")).toContain("max(");
  fs.rmSync(box.path(".git/index.lock"));
  await server.save("nb.ipynb", typeIn(tab, "min(", "any("));
  expectInBoth(box, "any(");
  expect(await follow(server, "follow", "nb.ipynb", tab)).toMatchObject({ question: null });
});

test("an nbpair that has died is started again", async () => {
  const { box, server } = await servedPair();
  const tab = await server.open("nb.ipynb");
  process.kill(Number(box.must("pgrep", "--parent", String(server.pid), "--full", "nbpair.cjs")), "SIGKILL");
  box.edit("nb.py", "sum(", "len(");
  await server.save("nb.ipynb", typeIn(tab, "max(", "min("));
  expectInBoth(box, "min(", "level = len(");
});

test("with no Node, notebooks open and save, a text's work is kept, and the log says so once", async () => {
  const { box, server } = await servedPair({ env: { PATH: "" } });
  const tab = await server.open("nb.ipynb");
  await server.save("nb.ipynb", typeIn(tab, "max(", "min("));
  expect(box.read("nb.ipynb")).toContain("min(");
  await server.save("nb.py", tab);
  expect(box.read("nb.py.unsaved.ipynb")).toContain("min(");
  await eventually(() => expect(server.log()).toContain("Your work is in nb.py.unsaved.ipynb"));
  expect(count(server.log(), "install Node")).toBe(1);
  await expect(server.open("nb.py")).rejects.toThrow("install Node");
});

test("the plugin's requests need a login, and reach no file outside the server's folder", async () => {
  const { server } = await servedPair();
  const anonymous = await fetch(`${server.url}nbpair/look`, { method: "POST", body: '{"path": "nb.ipynb"}' });
  expect(anonymous.status).toBe(403);
  await expect(server.request("POST", "nbpair/unpair", { path: "../nb.ipynb" })).rejects.toThrow(/^40[04]/);
  await expect(server.request("POST", "nbpair/follow", {})).rejects.toThrow("lacks its path");
});

test("a new notebook takes no name whose twin holds another, and a deleted one can be saved again", async () => {
  const { box, server } = await servedPair({ config: "c.FileContentsManager.delete_to_trash = False" });
  const tab = await server.open("nb.ipynb");
  const script = box.read("nb.py");
  fs.rmSync(box.path("nb.ipynb"));
  await expect(server.save("nb.ipynb", JSON.parse(ipynb([code("snow = 2")])))).rejects.toThrow(
    /^409.*would replace nb.py/,
  );
  box.write("Untitled.py", script);
  expect(await server.request("POST", "api/contents", { type: "notebook" })).toMatchObject({ name: "Untitled1.ipynb" });
  expect([box.read("nb.py"), box.read("Untitled.py")]).toEqual([script, script]);
  await server.save("nb.ipynb", typeIn(tab, "max(", "min("));
  expectInBoth(box, "min(");
});

test("a client with no plugin cannot save its edit into another branch, and is told why", async () => {
  const { box, server } = await servedPair();
  box.git("switch", "--quiet", "--create", "other");
  box.git("commit", "--quiet", "--allow-empty", "--message", "apart");
  const tab = typeIn(await server.open("nb.ipynb"), "max(", "min(");
  box.git("switch", "--quiet", "-");
  await expect(server.save("nb.ipynb", tab)).rejects.toThrow(/^409.*unsaved work from the branch other/);
  expect(box.git("status", "--short", "nb.*")).toBe("");
});

test("both files of a pair can be moved at once, and a damaged notebook by itself", async () => {
  const { box, server } = await servedPair();
  const rename = (from, to) => server.request("PATCH", `api/contents/${from}`, { path: to });
  box.write("old/cut.ipynb", tides().slice(0, 200));
  await Promise.all(["nb.ipynb", "nb.py"].map((name) => rename(name, `old/${name}`)));
  await rename("old/cut.ipynb", "old/damaged.ipynb");
  expect(box.must("ls", "old")).toBe("damaged.ipynb\nnb.ipynb\nnb.py\n");
});

test("other extensions' save hooks run, opening gives the synced file's time, and looking is not logged", async () => {
  const box = new Sandbox().commitPair(tides());
  box.write(
    "../site/audit.py",
    `def scrub(model, **_):
    model["content"]["cells"][1]["outputs"] = []
def _jupyter_server_extension_points(): return [{"module": "audit"}]
def _load_jupyter_server_extension(app):
    app.contents_manager.register_pre_save_hook(scrub)
    app.web_app.settings["log_function"] = lambda handler: app.log.info("Served %s", handler.request.path)
`,
  );
  box.write(
    "../jupyter/config/jupyter_server_config.d/audit.json",
    '{"ServerApp": {"jpserver_extensions": {"audit": true}}}',
  );
  const server = await serve(box, { env: { PYTHONPATH: box.path("../site") } });
  box.edit("nb.py", "max(heights)", "sorted(heights)[-1]");
  const opened = await server.request("GET", "api/contents/nb.ipynb?type=notebook&content=1");
  const { last_modified, size } = await server.request("GET", "api/contents/nb.ipynb?content=0");
  expect(opened).toMatchObject({ last_modified, size });
  await ask(server, "look", "nb.ipynb", opened.content);
  await server.save("nb.ipynb", opened.content);
  expect(box.outputs("nb.ipynb")).toEqual([null, null, "13\n", "7\n"]);
  await eventually(() => expect(count(server.log(), "Served /api/contents/nb.ipynb")).toBe(3));
  expect(server.log()).not.toContain("nbpair/look");
});

test("a user who may only read opens both files of a pair, and changes neither", async () => {
  const config = `from jupyter_server.auth import Authorizer
class Reader(Authorizer):
    def is_authorized(self, handler, user, action, resource): return action == "read"
c.ServerApp.authorizer_class = Reader`;
  const { box, server } = await servedPair({ config });
  box.edit("nb.py", "max(", "min(");
  expect(sources(await server.open("nb.py"))).toContain("min(");
  const tab = await server.open("nb.ipynb");
  expect(await ask(server, "look", "nb.ipynb", tab, { tab: "mine" })).toMatchObject({ isBehind: false });
  await expect(ask(server, "unpair", "nb.ipynb", tab)).rejects.toThrow(/^403/);
  expect(box.git("status", "--short")).toBe(" M nb.py\n");
});
