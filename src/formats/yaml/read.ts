import type { Node } from "yaml";
import { isArray, isObject, type Json } from "../../notebook/json.ts";
import { Problem } from "../../notebook/problem.ts";
import { memoByText } from "../memo.ts";
import { pythonJson } from "../options/python-json.ts";
import { loadYaml } from "./library.cjs";
import { plainValue } from "./scalars.ts";

const MAX_DEPTH = 100;
/** How much aliases may add to a document, in characters and values. */
const MAX_EXPANSION = 1_000_000;

const MAX_LENGTH = 4 * 2 ** 20;
/** The parser takes up to a kilobyte of memory for each. */
const MAX_TOKENS = 250_000;

const TOKENS_IN_SIMPLE_LINE = 8;
const SIMPLE_LINE = /^( *)([a-zA-Z_][\w.-]*):(?: ('[ -&(-~]*'|-?[\w./][\w ()+,./:-]*))?$/;

const known = memoByText<Json>();

/** Reads YAML as PyYAML does. `lineOf` gives the file's line, from 1, for an index into `lines`. */
export function readYaml(lines: readonly string[], lineOf: (index: number) => number): Json {
  const text = `${lines.join("\n")}\n`;
  const fail = (cause: string, offset: number): never => {
    const index = Math.min(text.slice(0, offset).split("\n").length, lines.length) - 1;
    throw new Problem(`has YAML that cannot be read: ${cause}`, { line: lineOf(index), advice: "Correct the YAML." });
  };
  if (text.length > MAX_LENGTH) fail(`it is longer than ${MAX_LENGTH / 2 ** 20} MB`, 0);
  const isShort = lines.length * TOKENS_IN_SIMPLE_LINE <= MAX_TOKENS;
  return known(text, () => (isShort ? readSimple(lines) : undefined) ?? readAny(text, fail));
}

/** Nearly every header is nested keys with one-line values, and reading those here spares a run the library's start-up. */
function readSimple(lines: readonly string[]): Json | undefined {
  const rows = lines.map((line) => SIMPLE_LINE.exec(line));
  let at = 0;
  const indent = (): number => rows[at]?.[1]?.length ?? -1;
  const scalar = (text = ""): Json => (text.startsWith("'") ? text.slice(1, -1) : plainValue(text));
  const mapping = (depth: number): Json | undefined => {
    const entries: [string, Json][] = [];
    for (const own = indent(); own >= 0 && indent() === own;) {
      const [, , key = "", text] = rows[at++] ?? [];
      if (depth > MAX_DEPTH || plainValue(key) !== key || /: |[: ]$/.test(text ?? "")) return undefined;
      const nested = text === undefined && indent() > own;
      const value = nested ? mapping(depth + 1) : scalar(text);
      if (value === undefined) return undefined;
      entries.push([key, value]);
    }
    return Object.fromEntries(entries);
  };
  const value = mapping(0);
  return at > 0 && at === lines.length ? value : undefined;
}

function readAny(text: string, fail: (cause: string, offset: number) => never): Json {
  const { Lexer, parseDocument, isAlias, isMap, isNode, isScalar } = loadYaml();
  if (text.length > MAX_TOKENS / 4) {
    const tokens = new Lexer().lex(text);
    for (let count = 1; !tokens.next().done; count++) {
      if (count > MAX_TOKENS) fail(`it has more than ${MAX_TOKENS.toLocaleString("en")} tokens`, 0);
    }
  }
  const document = parseDocument(text, { schema: "failsafe", uniqueKeys: false, prettyErrors: false });
  const [error] = document.errors;
  if (error) fail(error.code === "RESOURCE_EXHAUSTION" ? "it is nested too deeply" : error.message, error.pos[0]);

  const anchors = new Map<string, { value: Json; size: number; height: number }>();
  let size = 0;
  let deepest = 0;
  const convert = (node: unknown, depth: number): Json => {
    if (!isNode(node)) return null;
    const offset = node.range?.[0] ?? 0;
    const sizeBefore = size;
    const deepestBefore = deepest;
    const anchor = isAlias(node) ? anchors.get(node.source) : undefined;
    deepest = depth + (anchor?.height ?? 0);
    size += anchor?.size ?? 1;
    if (deepest > MAX_DEPTH) fail(`it is nested more than ${MAX_DEPTH} levels deep`, offset);
    if (size > 2 * text.length + MAX_EXPANSION) fail("its aliases expand too far", offset);
    if (isAlias(node) && !anchor) fail(`no anchor before it is called ${node.source}`, offset);
    const value = anchor ? anchor.value : contents(node, depth);
    if (node.anchor) anchors.set(node.anchor, { value, size: size - sizeBefore, height: deepest - depth });
    deepest = Math.max(deepest, deepestBefore);
    return value;
  };
  const contents = (node: Node, depth: number): Json => {
    if (isAlias(node)) return null;
    if (isScalar(node)) {
      const spelled = node.source ?? "";
      size += spelled.length;
      const typed = node.tag ? /:(?:int|float|bool|null)$/.test(node.tag) : node.type === "PLAIN";
      return typed ? plainValue(spelled) : spelled;
    }
    if (!isMap(node)) return node.items.map((item) => convert(item, depth + 1));
    const pairs = node.items.map(
      ({ key, value }) => [convert(key, depth + 1), convert(value, depth + 1), key] as const,
    );
    const isMerge = ([key, value, keyNode]: (typeof pairs)[number]): boolean =>
      key === "<<" &&
      isScalar(keyNode) &&
      keyNode.type === "PLAIN" &&
      (isArray(value) ? value.every(isObject) : isObject(value));
    const merged = pairs.filter(isMerge).flatMap(([, value]) => (isArray(value) ? value.toReversed() : [value]));
    const own = pairs.filter((pair) => !isMerge(pair));
    return Object.fromEntries([
      ...merged.flatMap((source) => (isObject(source) ? Object.entries(source) : [])),
      ...own.map(([key, value]) => [typeof key === "string" ? key : pythonJson(key), value] as const),
    ]);
  };
  return convert(document.contents, 0);
}
