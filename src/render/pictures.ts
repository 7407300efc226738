import { field, isArray, isNumber, type Json, type JsonObject, stringField } from "../notebook/json.ts";
import { percentDecoded } from "./addresses.ts";
import { alignment, type ImageLayout, type Picture, type Target } from "./nodes.ts";
import { joined } from "./stored.ts";

export const SVG = "image/svg+xml";

const SIGNATURES: readonly (readonly [string, RegExp])[] = [
  ["image/png", /^\x89PNG\r\n/],
  ["image/jpeg", /^\xff\xd8\xff/],
  ["image/gif", /^GIF8[79]a/],
  ["image/webp", /^RIFF.{4}WEBP/s],
  ["application/pdf", /^%PDF-/],
];

/** The picture that bytes hold, judged by the bytes alone: a name or a MIME type may be wrong. */
export function pictureOf(bytes: Buffer): Picture | undefined {
  const head = bytes.toString("latin1", 0, 4096);
  const mime = SIGNATURES.find(([, signature]) => signature.test(head))?.[0];
  if (mime) return { mime, bytes };
  const start = /^(\xef\xbb\xbf)?\s*</.test(head) ? head.search(/<svg[\s>]/) : -1;
  if (start < 0) return undefined;
  if (/\sxmlns\s*=/.test(bytes.toString("latin1", start, bytes.indexOf(">", start)))) {
    // An XML declaration is an error anywhere but at the very start.
    return { mime: SVG, bytes: bytes.subarray(head.indexOf("<")) };
  }
  // As an image, unlike in a page, SVG is drawn only if it names its namespace.
  const opening = Buffer.from('<svg xmlns="http://www.w3.org/2000/svg"');
  return { mime: SVG, bytes: Buffer.concat([opening, bytes.subarray(start + "<svg".length)]) };
}

export const extensionOf = ({ mime }: Picture): string => mime.replace(/.*\/|\+.*/g, "").replace("jpeg", "jpg");

export function isShownIn(target: Target, { mime }: Picture): boolean {
  return target === "html" ? mime !== "application/pdf" : /pdf|png|jpeg/.test(mime);
}

/** The picture in an output or an attachment. SVG is stored as text or, in attachments, as base64. */
export function storedPicture(value: Json | undefined): Picture | undefined {
  const text = joined(value) ?? "";
  return pictureOf(Buffer.from(text, text.includes("<") ? "utf8" : "base64"));
}

export function dataUrlPicture(url: string): Picture | undefined {
  const comma = url.indexOf(",");
  const encoding = /;base64$/i.test(url.slice(0, comma)) ? "base64" : "utf8";
  return pictureOf(Buffer.from(percentDecoded(url.slice(comma + 1)), encoding));
}

export function dataUrl({ mime, bytes }: Picture): string {
  return `data:${mime};base64,${bytes.toString("base64")}`;
}

/** The width that the file itself gives, as a CSS length. */
export function naturalWidth({ mime, bytes }: Picture): string | undefined {
  if (mime === SVG) return length(/<svg\b[^>]*?\swidth=["']([^"']*)/.exec(bytes.toString("latin1", 0, 4096))?.[1]);
  if (bytes.length < 24) return undefined;
  if (mime === "image/png") return `${bytes.readUInt32BE(16)}px`;
  if (mime === "image/gif") return `${bytes.readUInt16LE(6)}px`;
  const frame = mime === "image/jpeg" ? jpegFrame(bytes) : undefined;
  return frame === undefined ? undefined : `${bytes.readUInt16BE(frame + 7)}px`;
}

/** Where the segment starts that holds a JPEG's height and width. */
export function jpegFrame(bytes: Buffer): number | undefined {
  for (let at = 2; at + 9 <= bytes.length; at += 2 + bytes.readUInt16BE(at + 2)) {
    if ([0xffc0, 0xffc1, 0xffc2].includes(bytes.readUInt16BE(at))) return at;
  }
  return undefined;
}

/** Reads the options of an `image` directive, or a cell's `image` settings. */
export function imageLayout(options: JsonObject, picture: Picture | undefined): ImageLayout {
  const percent = parseFloat(length(field(options, "scale")) ?? "");
  const scaled = (size: string | undefined): string | undefined =>
    Number.isNaN(percent) ? size : size?.replace(/^[\d.]+/, (number) => String(Math.round(+number * percent) / 100));
  const height = length(field(options, "height"));
  const natural = picture && height === undefined && !Number.isNaN(percent) ? naturalWidth(picture) : undefined;
  return {
    alt: stringField(options, "alt"),
    width: scaled(length(field(options, "width")) ?? natural),
    height: scaled(height),
    align: alignment(field(options, "align")),
    classes: classNames(field(options, "classes") ?? field(options, "class")),
  };
}

export function classNames(value: Json | undefined): string | undefined {
  const words = (isArray(value) ? value : [value]).flatMap((item) => (typeof item === "string" ? item.split(" ") : []));
  return words.filter((word) => /^[\w-]+$/.test(word) && !word.startsWith("nb-")).join(" ") || undefined;
}

export function length(value: Json | undefined): string | undefined {
  const text = isNumber(value) || typeof value === "string" ? String(value.valueOf()).trim() : "";
  const [, number, unit] = /^(\d{1,5}(?:\.\d+)?) ?(px|%|em|ex|pt|pc|in|cm|mm)?$/.exec(text) ?? [];
  return number === undefined ? undefined : number + (unit ?? "px");
}
