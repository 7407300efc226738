import { type Box, type Node, text } from "../nodes.ts";
import { byName } from "../words.ts";

const TONES = byName<Box["tone"]>({
  "note important seealso todo versionadded versionchanged": "note",
  "tip hint": "tip",
  "warning caution attention deprecated": "warning",
  "danger error": "danger",
});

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
