// An image file that prose shows is part of its cell, as an attachment is: when the file changes, so does the cell.
import nodePath from "node:path";
import type { Change } from "../../git/changes.ts";
import { Carried } from "../../notebook/carried.ts";
import { type JsonObject, objectField } from "../../notebook/json.ts";
import type { Cell, Notebook } from "../../notebook/model.ts";
import { ifReadable } from "../../pipeline/pair/reading.ts";
import { percentDecoded } from "../../render/addresses.ts";
import { pictureOf } from "../../render/pictures.ts";
import { sameBytes } from "../../system/files.ts";
import { blobAt, bytesOf, filesHolding, type Range, type Sides, UNCHANGED } from "./comparison.ts";

/** git spells paths so on every system. */
const { posix } = nodePath;

const IMAGE = /\.(png|jpe?g|gif|webp|svg)$/i;

type Side = keyof Sides<unknown>;

export async function changedImages(changes: readonly Change[], range: Range): Promise<Change[]> {
  const images: Change[] = [];
  for (const change of changes.filter(({ path }) => IMAGE.test(path))) {
    const bytes = await ifReadable(() => bytesOf(change, range));
    const isOnlyTouched = change.status === "M" && bytes?.before && sameBytes(bytes.before, bytes.after);
    if (bytes && !isOnlyTouched) images.push(change);
  }
  return images;
}

/** The files that name an image of one of these kinds. Each is listed as unchanged. */
export async function mayShowImages(images: readonly Change[], range: Range): Promise<Change[]> {
  if (images.length === 0) return [];
  const extensions = new Set(images.map(({ path }) => posix.extname(path)));
  return (await filesHolding([...extensions], range)).map((path) => ({
    status: UNCHANGED,
    path,
    formerPath: path,
    formerId: blobAt(range.from, path),
    id: undefined,
  }));
}

/** One side of a notebook's `change`, with each of the `images` attached to the cells that name it. */
export async function withImageFiles(
  notebook: Notebook,
  change: Change,
  side: Side,
  images: readonly Change[],
  range: Range,
): Promise<Notebook> {
  if (images.length === 0) return notebook;
  const pathOf = ({ path, formerPath }: Change): string => (side === "before" ? formerPath : path);
  const folder = posix.dirname(pathOf(change));
  const cells: Cell[] = [];
  for (const cell of notebook.cells) {
    const prose = cell.type === "markdown" ? cell.source.replace(/(%[\da-f]{2})+/gi, percentDecoded) : "";
    const attached: Record<string, JsonObject> = {};
    for (const image of images) {
      const address = addressesOf(pathOf(image), folder).find((each) => isNamedIn(prose, each));
      const bytes = address === undefined ? undefined : (await bytesOf(image, range))[side];
      if (bytes) attached[`file ${address}`] = bundleOf(Buffer.from(bytes));
    }
    const attachments = (): Carried => Carried.of({ ...objectField(cell.attachments?.decode()), ...attached });
    cells.push(Object.keys(attached).length === 0 ? cell : { ...cell, attachments: attachments() });
  }
  return { ...notebook, cells };
}

/** From the notebook's folder, and from the top of the repository. */
function addressesOf(image: string, folder: string): string[] {
  const relative = posix.relative(`/${folder}`, `/${image}`);
  return [relative, `./${relative}`, `/${image}`];
}

/** As a whole address, and not as the end or the start of a longer one. */
function isNamedIn(prose: string, address: string): boolean {
  const around = prose.split(address);
  return around.slice(1).some((after, i) => !/[\w./:-]/.test(around[i]?.at(-1) ?? "") && !/^\.?\w/.test(after));
}

function bundleOf(bytes: Buffer): JsonObject {
  const mime = pictureOf(bytes)?.mime ?? "image/unknown";
  return { [mime]: bytes.toString(mime === "image/svg+xml" ? "utf8" : "base64") };
}
