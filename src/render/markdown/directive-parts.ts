import { yamlTable } from "../../config/yaml-table.ts";
import type { Json } from "../../notebook/json.ts";

export interface Directive {
  readonly name: string;
  readonly argument: string;
  /** An option without a value is the empty string. Nothing, if the options cannot be read. */
  readonly options: Readonly<Record<string, string>> | undefined;
  readonly body: string;
}

/** Reads a fence such as ```` ```{name} argument ````, whose options are `:key: value` lines or a block of YAML. */
export function directiveOf(info: string, content: string): Directive | undefined {
  const [, name, argument = ""] = /^\{([a-zA-Z][\w:.+-]*)\}(.*)$/s.exec(info.trim()) ?? [];
  if (name === undefined) return undefined;
  const lines = content.split("\n");
  const end = lines[0]?.trimEnd() === "---" ? lines.findIndex((line, i) => i > 0 && line.trimEnd() === "---") : -1;
  const { options, length } = end > 0 ? { options: yamlOptions(lines.slice(1, end)), length: end + 1 } : listed(lines);
  return { name, argument: argument.trim(), options, body: lines.slice(length).join("\n").replace(/^\n+/, "") };
}

function listed(lines: readonly string[]): { options: Directive["options"]; length: number } {
  const entries: [string, string][] = [];
  for (const line of lines) {
    const [, key, value = ""] = /^ {0,3}:([\w-]+):(\s.*)?$/s.exec(line) ?? [];
    if (key === undefined) break;
    entries.push([key, value.trim().replace(/^(["'])(.*)\1$/, "$2")]);
  }
  return { options: Object.fromEntries(entries), length: entries.length };
}

function yamlOptions(lines: readonly string[]): Directive["options"] {
  const table = yamlTable(lines.join("\n"), "failsafe");
  const asText = (value: Json): string =>
    [value]
      .flat()
      .filter((item) => typeof item === "string")
      .join(" ");
  return table && Object.fromEntries(Object.entries(table).map(([key, value]) => [key, asText(value)]));
}

export interface Attributes {
  readonly id: string | undefined;
  readonly classes: readonly string[];
  readonly values: Readonly<Record<string, string>>;
}

/** Pandoc's `{#id .class key="value"}`. A bare word is a class. */
export function pandocAttributes(written: string): Attributes {
  const found = [...written.matchAll(/([#.]?)([^\s{}=]+)(?:=(?:"([^"]*)"|'([^']*)'|([^\s}]*)))?/g)].map(
    ([, sign, name = "", double, single, bare]) => ({ sign, name, value: double ?? single ?? bare }),
  );
  return {
    id: found.find(({ sign }) => sign === "#")?.name,
    classes: found.filter(({ sign, value }) => sign !== "#" && value === undefined).map(({ name }) => name),
    values: Object.fromEntries(found.flatMap(({ name, value }) => (value === undefined ? [] : [[name, value]]))),
  };
}

/** Reads a list of lines such as `1,3-5,9-`. */
export function lineSelection(spec: string): (line: number) => boolean {
  const ranges = spec.split(",", 200).map((part) => {
    const [from = "", to = from] = part.split("-").map((end) => end.trim());
    return { from: Number(from), to: to === "" && part.includes("-") ? Infinity : Number(to) };
  });
  return (line) => ranges.some(({ from, to }) => line >= from && line <= to);
}

/** `title <target>`, or a bare target. */
export function titleAndTarget(content: string): { title?: string; target: string } {
  const cut = content.endsWith(">") ? content.lastIndexOf("<") : -1;
  if (cut <= 0) return { target: content.trim() };
  return { title: content.slice(0, cut).trim(), target: content.slice(cut + 1, -1) };
}
