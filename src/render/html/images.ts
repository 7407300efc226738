import { harmlessAddress } from "../addresses.ts";
import type { Image, Picture } from "../nodes.ts";
import { dataUrl, SVG } from "../pictures.ts";
import { escaped, openingTag, tag } from "./escape.ts";
import { ATTRIBUTE } from "./pieces.ts";
import { mayFetch } from "./styles.ts";

export function imageHtml(image: Image, trust: boolean): string {
  const { source, alt = "", title, width, height, align, classes } = image;
  const isRemote = typeof source === "string";
  if (isRemote && !(trust && /^(https?:)?\/\//i.test(source))) return absent(alt || "image", source);
  // With both given, the ratio is kept when the page is narrower than the image.
  const ratio = width?.endsWith("px") && height?.endsWith("px") && `${parseFloat(width)}/${parseFloat(height)}`;
  const style = [width && `width:${width}`, ratio ? `aspect-ratio:${ratio}` : height && `height:${height}`];
  return openingTag("img", {
    src: isRemote ? harmlessAddress(source) : pictureAddress(source),
    alt,
    title,
    class: [align && `nb-${align}`, classes].filter(Boolean).join(" ") || undefined,
    style: style.filter(Boolean).join(";") || undefined,
  });
}

/** Stands in for what the page does not fetch, as a link if it is on the web. */
export function absent(label: string, address: string, place: "in-link" | "free" = "free"): string {
  const href = harmlessAddress(address);
  const isLink = place === "free" && href !== undefined && /^https?:/i.test(href);
  const title = `Not loaded: ${address.slice(0, 200)}`;
  return tag(isLink ? "a" : "span", { class: "nb-absent", href: isLink ? href : undefined, title }, escaped(label));
}

export function pictureAddress(picture: Picture): string {
  if (picture.mime !== SVG) return dataUrl(picture);
  return dataUrl({ mime: SVG, bytes: Buffer.from(inertSvg(picture.bytes.toString("latin1")), "latin1") });
}

/** As an image, SVG can neither run nor fetch anything. This is for the reader who opens the image by itself. */
function inertSvg(svg: string): string {
  const isActive = (name: string, value: string): boolean => {
    if (/(^|:)(href|src|data|action|formaction|srcdoc)$/i.test(name)) return !/^(#|data:image\/(?!svg))/i.test(value);
    return /^on/i.test(name) || (name === "attributeName" && /href|^on|&/i.test(value)) || mayFetch(value);
  };
  const inertAttribute = (whole: string, name: string, double?: string, single?: string): string =>
    isActive(name, double ?? single ?? "") ? "" : whole;
  return svg
    .replace(/<((?:\w{1,20}:)?script)\b(?:[^<>]*\/>|.*?(?:<\/\1\s*>|$))/gis, " ")
    .replace(/(<[\w:]+\s)((?:[^<>"']|"[^<"]*"|'[^<']*')*)/g, (_, start: string, attributes: string) => {
      return start + attributes.replace(ATTRIBUTE, inertAttribute);
    });
}
