import type { JupyterFrontEnd, JupyterFrontEndPlugin } from "@jupyterlab/application";
import { ICommandPalette } from "@jupyterlab/apputils";
import { IDocumentManager } from "@jupyterlab/docmanager";
import { INotebookTracker, type NotebookPanel } from "@jupyterlab/notebook";
import { addPairingCommands } from "./commands.ts";
import { Tab } from "./tab.ts";
import { hearOfTwins, refreshEditors } from "./twins.ts";

const plugin: JupyterFrontEndPlugin<void> = {
  id: "nbpair-jupyter:plugin",
  description: "Lets a notebook's tab follow its twin, and shows conflicts.",
  autoStart: true,
  requires: [INotebookTracker, IDocumentManager],
  optional: [ICommandPalette],
  activate(
    app: JupyterFrontEnd,
    notebooks: INotebookTracker,
    documents: IDocumentManager,
    palette: ICommandPalette | null,
  ) {
    offerTextsAsNotebooks(app);
    hearOfTwins(app.serviceManager.contents);

    // Several views of a notebook in one window share their context, and are one tab to the server.
    const tabs = new WeakMap<NotebookPanel["context"], Tab>();
    const watch = ({ context }: NotebookPanel): void => {
      const isOnServer = app.serviceManager.contents.driveName(context.path) === "" && !context.model.collaborative;
      if (tabs.has(context) || !isOnServer) return;
      tabs.set(
        context,
        new Tab(context, app.serviceManager.serverSettings, (files) => refreshEditors(files, documents)),
      );
    };
    notebooks.forEach(watch);
    notebooks.widgetAdded.connect((_, panel) => watch(panel));
    addPairingCommands(app.commands, palette, () =>
      notebooks.currentWidget ? tabs.get(notebooks.currentWidget.context) : undefined,
    );
  },
};

export default plugin;

/** A double click opens a text in the editor, unless the user's `defaultViewers` name one of these types. */
function offerTextsAsNotebooks({ docRegistry }: JupyterFrontEnd): void {
  const texts = TEXT_EXTENSIONS.filter((extension) => extension !== ".jupyter");
  const pages = texts.filter((extension) => /(md|markdown|myst|mystnb|mnb)$/.test(extension));
  const scripts = texts.filter((extension) => !pages.includes(extension));
  docRegistry.addFileType({ name: "nbpair-script", displayName: "Script", extensions: scripts }, [
    "Editor",
    "Notebook",
  ]);
  docRegistry.addFileType({ name: "nbpair-markdown", displayName: "Markdown", extensions: pages }, [
    "Editor",
    "Notebook",
  ]);
  const icon = docRegistry.getFileType("notebook")?.icon;
  docRegistry.addFileType({ name: "nbpair-jupyter", displayName: "Notebook", extensions: [".jupyter"], icon }, [
    "Notebook",
  ]);
}
