// Where the plugin steps into JupyterLab's saving.
import type { DocumentRegistry } from "@jupyterlab/docregistry";
import type { INotebookContent } from "@jupyterlab/nbformat";
import type { INotebookModel } from "@jupyterlab/notebook";
import type { Contents } from "@jupyterlab/services";
import { ID_KEY } from "./content.ts";

export type Context = DocumentRegistry.IContext<INotebookModel>;

/** A tab's id is only in the request, so that no export, copy or other server can put it into a file. */
export function nameTabsInSaves(contents: Contents.IManager, idOf: (path: string) => string | undefined): void {
  const save = contents.save.bind(contents);
  contents.save = (path, options) => {
    const id = options?.type === "notebook" ? idOf(path) : undefined;
    if (id === undefined) return save(path, options);
    const notebook = options?.content as INotebookContent;
    return save(path, { ...options, content: { ...notebook, metadata: { ...notebook.metadata, [ID_KEY]: id } } });
  };
}

/** Autosave and every command that saves come through here. */
export function aroundEachSave(context: Context, around: (save: () => Promise<void>) => Promise<void>): void {
  const save = context.save.bind(context);
  context.save = () => around(save);
}

/** Ends a save as if the user had cancelled it: no error is shown, and the tab stays unsaved. */
export const cancellation = (): Error => Object.assign(new Error("Cancel"), { name: "ModalCancelError" });

/**
 * Before a save, JupyterLab asks what to do if the file's hash is not the one in `contentsModel`, or with no hash there,
 * if the file is newer by more than a margin. Returns what turns that question on and off.
 */
export function fileChangedDialogOf(context: Context): (state: "on" | "off") => void {
  const prototype = Object.getPrototypeOf(context) as Context;
  const margin = context.lastModifiedCheckMargin;
  let isOff = false;
  Object.defineProperty(context, "contentsModel", {
    get() {
      const known = Reflect.get(prototype, "contentsModel", context);
      return known && isOff ? { ...known, hash: undefined } : known;
    },
  });
  return (state) => {
    isOff = state === "off";
    context.lastModifiedCheckMargin = isOff ? Infinity : margin;
  };
}
