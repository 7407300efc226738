// A twin may be open in a tab of its own.
import type { IDocumentManager } from "@jupyterlab/docmanager";
import type { Contents } from "@jupyterlab/services";
import type { Signal } from "@lumino/signaling";
import { sayOnce } from "./messages.ts";

/** What the server adds to its answer to a save or a rename. */
interface Additions {
  readonly notices?: readonly string[];
  readonly moves?: readonly { readonly from: string; readonly to: string }[];
}

export function hearOfTwins(contents: Contents.IManager): void {
  const changed = contents.fileChanged as Signal<Contents.IManager, Contents.IChangedArgs>;
  changed.connect((_, { type, newValue }) => {
    const { notices = [], moves = [] } = (newValue as { nbpair?: Additions } | null)?.nbpair ?? {};
    notices.forEach(sayOnce);
    // The tab of a twin that moved would otherwise save it under its old name.
    for (const { from, to } of moves) changed.emit({ type, oldValue: { path: from }, newValue: { path: to } });
  });
}

/** Reloads each text editor that has no unsaved changes and is behind its file. */
export function refreshEditors(files: readonly string[], documents: IDocumentManager): void {
  const refresh = async (path: string): Promise<void> => {
    const context = documents.findWidget(path, "Editor")?.context;
    if (!context?.isReady || context.model.collaborative) return;
    const { hash } = await documents.services.contents.get(path, { content: false, hash: true });
    if (!context.model.dirty && hash !== context.contentsModel?.hash) await context.revert();
  };
  for (const file of files) refresh(file).catch(console.warn);
}
