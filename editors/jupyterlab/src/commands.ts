import type { JupyterFrontEnd } from "@jupyterlab/application";
import { type ICommandPalette, InputDialog } from "@jupyterlab/apputils";
import { PathExt } from "@jupyterlab/coreutils";
import type { Context } from "./saving.ts";
import type { Tab } from "./tab.ts";

export function addPairingCommands(
  commands: JupyterFrontEnd["commands"],
  palette: ICommandPalette | null,
  current: () => Tab | undefined,
): void {
  const add = (id: string, label: string, act: (tab: Tab) => Promise<void>, isFor: (tab: Tab) => boolean): void => {
    const target = (): Tab | undefined => [current()].find((tab) => tab && isFor(tab));
    commands.addCommand(id, {
      label,
      isEnabled: () => target() !== undefined,
      execute: async () => {
        const tab = target();
        if (tab) await act(tab);
      },
    });
    palette?.addItem({ command: id, category: "nbpair" });
  };
  add("nbpair:pair", "Pair Notebook…", pair, () => true);
  add("nbpair:unpair", "Unpair Notebook", unpair, (tab) => tab.isPaired);
}

async function pair(tab: Tab): Promise<void> {
  const { button, value } = await InputDialog.getText({
    title: "Pair Notebook",
    label: "Formats, such as ipynb,py:percent or ipynb,md:myst",
    text: likelyPairing(tab.context),
    okLabel: "Pair",
  });
  if (!button.accept || !value) return;
  await tab.context.save();
  await tab.change("pair", { formats: value });
}

async function unpair(tab: Tab): Promise<void> {
  await tab.context.save();
  await tab.change("unpair");
}

/** A text is paired as it is, and a notebook with a script in its kernel's language. */
function likelyPairing({ path, model }: Context): string {
  const own = PathExt.extname(path);
  if (own !== ".ipynb") return `ipynb,${own.slice(1)}`;
  const script = model.metadata.language_info?.file_extension;
  return script && TEXT_EXTENSIONS.includes(script) ? `ipynb,${script.slice(1)}:percent` : "ipynb,md";
}
