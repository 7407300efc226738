import type { DiffSettings } from "../../config/diff-settings.ts";
import { type CellChange, cellChanges } from "../../merge/changes.ts";
import { sameCarried } from "../../notebook/carried.ts";
import { JUPYTER_LAYOUT, printJson } from "../../notebook/json-printer.ts";
import { jsonEqual, jsonKey, type JsonObject } from "../../notebook/json.ts";
import type { Cell } from "../../notebook/model.ts";
import { terminalText } from "../ansi.ts";
import { cellNodes } from "../cells/cells.ts";
import { outputNodes } from "../cells/outputs.ts";
import { cellLanguage } from "../highlight.ts";
import { escaped, tag } from "../html/escape.ts";
import type { HtmlWriter } from "../html/writer.ts";
import { counted } from "../messages.ts";
import type { Node, Picture } from "../nodes.ts";
import { dataUrl } from "../pictures.ts";
import type { NotebookView, Scope } from "../view/notebook-view.ts";
import { comparedOutputs } from "./compared-outputs.ts";
import { comparedMetadata } from "./compared.ts";
import { folded, linesHtml, type Listing } from "./lines.ts";
import { stretches } from "./rows.ts";
import { withCellsMarked } from "./table-cells.ts";

const LONGEST_OPEN = 6000;

type Sides<T> = readonly [before: T, after: T];

/** Links are resolved once all nodes are made, so a part of the page is made first and written later. */
type Part = () => string;

/** What became of one notebook, as HTML. */
export class NotebookChanges {
  readonly counts = { changed: 0, added: 0, removed: 0, moved: 0 };
  hasMetadataChanged = false;
  readonly #views: Sides<NotebookView>;
  readonly #writer: HtmlWriter;

  constructor(views: Sides<NotebookView>, writer: HtmlWriter) {
    this.#views = views;
    this.#writer = writer;
  }

  async html(ignored: DiffSettings): Promise<string> {
    const [before, after] = this.#views;
    const oldScopes = before.scopes();
    const newScopes = after.scopes();
    const parts: Part[] = [];
    const unchanged: Node[][] = [];
    const foldUnchanged = (): void => {
      const cells = unchanged.splice(0);
      const label = counted(cells.length, "unchanged cell");
      if (cells.length > 0)
        parts.push(() => folded(label, tag("section", { class: "nb-unchanged" }, this.#write(cells.flat(), 1))));
    };
    for (const change of cellChanges(before.notebook, after.notebook)) {
      const scopes = [oldScopes[change.beforeIndex ?? -1], newScopes[change.afterIndex ?? -1]] as const;
      const state = stateOf(change, scopes);
      if (state) {
        foldUnchanged();
        this.counts[state]++;
        parts.push(await this.#cell(change, state, scopes));
      } else if (scopes[1]) unchanged.push(await cellNodes(scopes[1]));
    }
    foldUnchanged();
    for (const view of this.#views) view.finish();
    const compared = ({ notebook }: NotebookView): JsonObject => comparedMetadata(notebook, ignored);
    const metadata = metadataHtml(compared(before), compared(after), "Notebook metadata");
    this.hasMetadataChanged = metadata !== "";
    return parts.map((part) => part()).join("\n") + (metadata && tag("section", { class: "nb-change" }, metadata));
  }

  #write(nodes: readonly Node[], side: 0 | 1): string {
    return this.#writer.write(nodes, this.#views[side].options.idPrefix);
  }

  async #cell(change: CellChange, state: State, scopes: Sides<Scope | undefined>): Promise<Part> {
    const { before, after, beforeIndex, afterIndex } = change;
    const shown = [await productOf(scopes[0]), await productOf(scopes[1])] as const;
    const notes = [
      before && after && before.type !== after.type ? `${before.type} → ${after.type}` : (after ?? before).type,
      change.moved && `moved from ${(beforeIndex ?? 0) + 1}`,
      change.kind === "same" && state === "changed" && `${after?.type === "code" ? "outputs" : "images"} only`,
    ];
    const badges = badge(state, state) + (scopes[1]?.isStale ? badge("stale", "stale outputs") : "");
    const title = `<b>Cell ${(afterIndex ?? beforeIndex) + 1}</b>${badges}${notes.filter(Boolean).join(", ")}`;
    return () => {
      const body = [
        linesHtml(listingOf(scopes[0]), listingOf(scopes[1])),
        metadataHtml(before?.metadata ?? {}, after?.metadata ?? {}, "Cell metadata"),
        before?.type === "markdown" || after?.type === "markdown"
          ? this.#pair(...shown)
          : this.#outputs(change, ...shown),
      ];
      return tag("section", { class: "nb-change" }, `<header>${title}</header>${body.join("")}`);
    };
  }

  #outputs({ before, after }: CellChange, old: Node[], now: Node[]): string {
    if (old.length + now.length === 0) return "";
    if (before && after && sameOutputs(before, after)) {
      return folded("Unchanged outputs", tag("section", { class: "nb-side" }, this.#write(now, 1)));
    }
    const parts = stretches(old.map(appearanceOf), now.map(appearanceOf));
    const label = `<header>Outputs${parts.length === 1 ? " differ only in data that is not shown" : ""}</header>`;
    const rows = parts.flatMap(({ isEqual, rows }) =>
      rows.map((row) => {
        const left = old[row.before ?? -1];
        const right = now[row.after ?? -1];
        return isEqual && left && right ? this.#pair([left], [right]) : this.#changedOutput(left, right);
      }),
    );
    return label + rows.join("");
  }

  #changedOutput(old: Node | undefined, now: Node | undefined): string {
    if (old?.kind === "terminal" && now?.kind === "terminal") {
      const a = terminalText(old.text);
      const b = terminalText(now.text);
      if (a !== b) return linesHtml({ text: a, language: "" }, { text: b, language: "" });
    }
    if (old?.kind === "code" && now?.kind === "code") return linesHtml(old, now);
    return this.#pair(old ? [old] : [], now ? [now] : [], "nb-differs");
  }

  #pair(old: Node[], now: Node[], classes = ""): string {
    const written = [this.#write(old, 0), this.#write(now, 1)] as const;
    if (written.every((html) => html === "")) return "";
    // A trusted script may hold what looks like a table's tags.
    const halves = written.some((html) => html.includes("<script")) ? written : withCellsMarked(...written);
    const sides = halves.map((html, i) =>
      tag("section", { class: `nb-side nb-${html ? ["before", "after"][i] : "void"}` }, html),
    );
    return tag("section", { class: `nb-row ${classes}`.trim() }, sides.join(""));
  }
}

type State = keyof NotebookChanges["counts"];

function stateOf({ kind, moved, before, after }: CellChange, [old, now]: Sides<Scope | undefined>): State | undefined {
  if (kind === "added" || kind === "removed") return kind;
  if (now?.isStale && !old?.isStale) return "changed";
  const isSame =
    before.type === after.type &&
    before.source === after.source &&
    jsonEqual(before.metadata, after.metadata) &&
    sameOutputs(before, after) &&
    sameCarried(before.attachments, after.attachments);
  if (!isSame) return "changed";
  return moved ? "moved" : undefined;
}

function sameOutputs(a: Cell, b: Cell): boolean {
  const key = (cell: Cell): string => jsonKey(comparedOutputs(cell).map(({ label, data }) => [label, data]));
  return sameCarried(a.outputs, b.outputs) || key(a) === key(b);
}

/** What a cell shows beyond its source. */
async function productOf(scope: Scope | undefined): Promise<Node[]> {
  if (!scope || scope.cell.type === "raw") return [];
  return scope.cell.type === "code" ? outputNodes(scope) : cellNodes(scope);
}

function listingOf(scope: Scope | undefined): Listing | undefined {
  if (!scope) return undefined;
  const { type, source } = scope.cell;
  return { text: source, language: type === "code" ? cellLanguage(source, scope.view.language) : "" };
}

function appearanceOf(node: Node): string {
  const spell = (key: string, value: unknown): unknown =>
    key === "source" && typeof value === "object" ? dataUrl(value as Picture) : value;
  return JSON.stringify(node, spell);
}

function metadataHtml(before: JsonObject, after: JsonObject, label: string): string {
  if (jsonEqual(before, after)) return "";
  const listing = (value: JsonObject): Listing => ({
    text: Object.keys(value).length === 0 ? "" : printJson(value, { ...JUPYTER_LAYOUT, indent: "  " }),
    language: "json",
  });
  const lines = linesHtml(listing(before), listing(after));
  return lines.length > LONGEST_OPEN
    ? folded(`${label} changed`, lines, "changed")
    : `<header>${label}</header>${lines}`;
}

export function badge(state: string, label: string): string {
  return tag("span", { class: `nb-badge nb-is-${state}` }, escaped(label));
}
