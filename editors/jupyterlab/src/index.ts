import type { JupyterFrontEnd, JupyterFrontEndPlugin } from "@jupyterlab/application";
import { ICommandPalette } from "@jupyterlab/apputils";
import { IDocumentManager } from "@jupyterlab/docmanager";
import { INotebookTracker, type NotebookPanel } from "@jupyterlab/notebook";
import { addPairingCommands } from "./commands.ts";
import { nameTabsInSaves } from "./saving.ts";
import { type Surroundings, Tab } from "./tab.ts";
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
    const tabs = new Map<NotebookPanel["context"], Tab>();
    const watch = ({ context }: NotebookPanel): void => {
      if (tabs.has(context) || app.serviceManager.contents.driveName(context.path) !== "") return;
      const surroundings: Surroundings = {
        settings: app.serviceManager.serverSettings,
        onFilesChanged: (files) => refreshEditors(files, documents),
        activeCell: () => {
          const view = [notebooks.currentWidget, notebooks.find((each) => each.context === context)];
          return view.find((each) => each?.context === context)?.content.activeCell?.model.id;
        },
      };
      tabs.set(context, new Tab(context, surroundings));
      context.disposed.connect(() => tabs.delete(context));
    };
    nameTabsInSaves(app.serviceManager.contents, (path) => [...tabs.values()].find((tab) => tab.isSavingTo(path))?.id);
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
