// pdfTeX stops at an image that is damaged, or that would be larger than any length that it has.
import { createHash } from "node:crypto";
import { inflateSync } from "node:zlib";
import type { ImageLayout, Picture } from "../nodes.ts";
import { extensionOf, jpegFrame } from "../pictures.ts";

const LARGEST_POINTS = 16_000;
const LARGEST_INFLATED = 2 ** 28;

interface Size {
  readonly width: number;
  readonly height: number;
}

/** The file for a picture and the command that places it. Nothing, if pdfTeX could not take it. */
export function imageLatex(
  picture: Picture,
  layout: ImageLayout,
  folder: string,
): { name: string; latex: string } | undefined {
  const size = pointsOf(picture);
  if (!size || ![size.width, size.height].every((side) => side >= 0.1 && side <= LARGEST_POINTS)) return undefined;
  const hash = createHash("sha256").update(picture.bytes).digest("hex").slice(0, 16);
  const name = `${folder}/${hash}.${extensionOf(picture)}`;
  if (!layout.width && !layout.height) return { name, latex: `\\nbimage[]{${name}}` };
  // With both sides bounded, a long thin image cannot be scaled beyond what TeX can measure.
  const width = length(layout.width ?? "100%", "\\linewidth");
  const height = length(layout.height ?? "100%", "\\textheight");
  return { name, latex: `\\nbimage[width=${width},height=${height},keepaspectratio]{${name}}` };
}

/** A CSS length for TeX, which has neither pixels nor per cents. */
function length(css: string, whole: string): string {
  const number = Math.max(parseFloat(css), 1);
  if (css.endsWith("%")) return `${Math.min(number, 100) / 100}${whole}`;
  const points = { px: 0.75, pt: 1, pc: 12, in: 72, cm: 28.35, mm: 2.835, em: 11, ex: 5 }[css.slice(-2)] ?? 1;
  return `${Math.max(1, Math.min(parseFloat(css) * points, 800)).toFixed(1)}bp`;
}

function pointsOf({ mime, bytes }: Picture): Size | undefined {
  try {
    if (mime === "image/png") return pngPoints(bytes);
    return mime === "image/jpeg" ? jpegPoints(bytes) : pdfPoints(bytes);
  } catch {
    // It ends before it should, or its data cannot be inflated.
    return undefined;
  }
}

function pngPoints(bytes: Buffer): Size | undefined {
  const chunks = new Map<string, Buffer[]>();
  for (let at = 8; !chunks.has("IEND"); at += 12 + bytes.readUInt32BE(at)) {
    const type = bytes.toString("latin1", at + 4, at + 8);
    const data = bytes.subarray(at + 8, at + 8 + bytes.readUInt32BE(at));
    if (!chunks.get(type)?.push(data)) chunks.set(type, [data]);
  }
  inflateSync(Buffer.concat(chunks.get("IDAT") ?? []), { maxOutputLength: LARGEST_INFLATED });
  const [header] = chunks.get("IHDR") ?? [];
  const [density] = chunks.get("pHYs") ?? [];
  const perInch = (at: number): number => (density?.[8] === 1 && Math.round(density.readUInt32BE(at) * 0.0254)) || 72;
  return (
    header && { width: (72 * header.readUInt32BE(0)) / perInch(0), height: (72 * header.readUInt32BE(4)) / perInch(4) }
  );
}

function jpegPoints(bytes: Buffer): Size | undefined {
  const frame = jpegFrame(bytes);
  if (frame === undefined) return undefined;
  const unit = bytes.toString("latin1", 6, 10) === "JFIF" ? [0, 1, 2.54][bytes.readUInt8(13)] : 0;
  const perInch = (at: number): number => (unit && unit * bytes.readUInt16BE(at)) || 72;
  const width = (72 * bytes.readUInt16BE(frame + 7)) / perInch(14);
  return { width, height: (72 * bytes.readUInt16BE(frame + 5)) / perInch(16) };
}

/** The size of a PDF may be in a compressed part of it, so this only looks for signs of a whole, unlocked file. */
function pdfPoints(bytes: Buffer): Size | undefined {
  const isWhole = /startxref\s+\d+\s+%%EOF/.test(bytes.toString("latin1", Math.max(0, bytes.length - 1024)));
  return isWhole && !bytes.includes("/Encrypt") ? { width: 1, height: 1 } : undefined;
}
