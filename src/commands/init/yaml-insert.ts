import { isCollection, isMap, isNode, isScalar, isSeq, type Node, parseDocument, stringify } from "yaml";
import { field, isArray, isObject, type Json, jsonEqual, type JsonObject } from "../../notebook/json.ts";
import { Problem } from "../../notebook/problem.ts";
import { parseYaml } from "../../config/parse-yaml.ts";
import { initMessages } from "./messages.ts";

/**
 * Adds the items and keys of `addition` to a YAML text, as new lines: printing the document again would change its
 * layout. The result is read back, so a text that lines cannot be added to is refused rather than damaged.
 */
export function withYamlAdded(text: string, addition: JsonObject): string {
  const expected = joined(parseYaml(text), addition);
  const whole = text === "" || text.endsWith("\n") ? text : `${text}\n`;
  try {
    const edited = Object.entries(addition).reduce((soFar, [key, value]) => {
      const { contents } = parseDocument(soFar, { uniqueKeys: false });
      return isMap(contents) ? inserted(soFar, contents, { [key]: value }) : soFar + block({ [key]: value }, 0);
    }, whole);
    if (jsonEqual(parseYaml(edited), expected)) return edited;
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
  }
  throw initMessages.cannotAdd(block(addition, 0));
}

export function block(value: Json, indent: number): string {
  const text = stringify(value, { lineWidth: 0, version: "1.1", aliasDuplicateObjects: false });
  return text.replace(/^(?=.)/gm, " ".repeat(indent));
}

/** Each table of `addition` has one key, down to where it leaves what the text holds. */
function inserted(text: string, node: Node, addition: Json): string {
  const [key, value] = (isObject(addition) && Object.entries(addition)[0]) || [];
  const pair = isMap(node) ? node.items.find((item) => isScalar(item.key) && item.key.value === key) : undefined;
  const indent = columnOf(text, node.range?.[0] ?? 0);
  if (!isNode(pair?.value) || value === undefined) return spliced(text, endOf(text, node), block(addition, indent));
  const inner = pair.value;
  const isEmpty = isCollection(inner) ? inner.items.length === 0 : isScalar(inner) && inner.value === null;
  if (!isEmpty) return inserted(text, inner, value);
  const [start = 0, end = 0] = inner.range ?? [];
  const before = text.slice(0, start).trimEnd();
  const rest = before + (start === end ? text.slice(before.length) : text.slice(end));
  return spliced(rest, rest.indexOf("\n", before.length) + 1, block(value, indent + 2));
}

/** The start of the line after the last value. Comments below it may belong to what follows. */
function endOf(text: string, node: Node): number {
  const last = isMap(node) ? node.items.at(-1)?.value : isSeq(node) ? node.items.at(-1) : undefined;
  if (isNode(last) && isCollection(node) && !node.flow) return endOf(text, last);
  return text.indexOf("\n", (node.range?.[1] ?? 0) - 1) + 1;
}

function joined(old: Json | undefined, addition: Json): Json {
  if (isArray(old) && isArray(addition)) return [...old, ...addition];
  if (old === undefined || old === null) return addition;
  if (!isObject(old) || !isObject(addition)) return [old, addition];
  const added = Object.entries(addition).map(([key, value]): [string, Json] => [key, joined(field(old, key), value)]);
  return { ...old, ...Object.fromEntries(added) };
}

function columnOf(text: string, index: number): number {
  return index - (text.slice(0, index).lastIndexOf("\n") + 1);
}

function spliced(text: string, at: number, lines: string): string {
  return text.slice(0, at) + lines + text.slice(at);
}
