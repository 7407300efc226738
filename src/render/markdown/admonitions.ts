import { type Box, type Node, text } from "../nodes.ts";

const TONES = new Map(
  Object.entries({
    note: "note important seealso todo versionadded versionchanged",
    tip: "tip hint",
    warning: "warning caution attention deprecated",
    danger: "danger error",
  }).flatMap(([tone, names]) => names.split(" ").map((name) => [name, tone as Box["tone"]])),
);

const TITLES: Readonly<Record<string, string>> = {
  seealso: "See also",
  todo: "To do",
  versionadded: "Added in version",
  versionchanged: "Changed in version",
  deprecated: "Deprecated since version",
};

export const toneOf = (name: string): Box["tone"] | undefined => TONES.get(name);

export function admonition(name: string, children: Node[]): Box {
  const title = TITLES[name] ?? name.charAt(0).toUpperCase() + name.slice(1);
  return { kind: "box", tone: toneOf(name) ?? "note", title: [text(title)], children };
}
