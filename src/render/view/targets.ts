import { percentDecoded } from "../addresses.ts";
import { RENDER_MESSAGES as SAY } from "../messages.ts";
import { type Link, type Node, text } from "../nodes.ts";

export type Numbered = "Figure" | "Table" | "Equation";

interface Destination {
  readonly id: string;
  readonly title?: string | undefined;
  readonly numbered?: { readonly kind: Numbered; readonly number: number } | undefined;
}

interface Reference {
  readonly link: Link;
  readonly name: string;
  /** What an empty link reads as. */
  readonly style: "title" | "number";
  /** Called if nothing has the name. */
  readonly missing?: (message: string) => void;
}

export interface Heading {
  readonly level: number;
  readonly id: string;
  readonly title: string;
}

export function slug(name: string): string {
  const kept = name.trim().replace(/[^\p{L}\p{N}\p{M}\s_:-]/gu, "");
  return kept.replace(/[\s:]/g, "-").toLowerCase();
}

/** All that can be linked to in one notebook, and the links that wait for it. */
export class Targets {
  readonly headings: Heading[] = [];
  readonly #prefix: string;
  readonly #uses = new Map<string, number>();
  readonly #named = new Map<string, Destination>();
  readonly #implied = new Map<string, Destination>();
  readonly #counts = new Map<Numbered, number>();
  readonly #references: Reference[] = [];

  /** `prefix` keeps apart the ids of several notebooks on one page. */
  constructor(prefix: string) {
    this.#prefix = prefix;
  }

  #freeId(name: string): string {
    const base = slug(name) || "section";
    let id = base;
    for (let n = this.#uses.get(base) ?? 0; this.#uses.has(id); id = `${base}-${n}`) this.#uses.set(base, ++n);
    this.#uses.set(id, 0);
    return id;
  }

  /** Returns the id of the new target. */
  add(name: string, about: Omit<Destination, "id"> = {}): string {
    const id = this.#prefix + this.#freeId(name);
    if (!this.#named.has(slug(name))) this.#named.set(slug(name), { id, ...about });
    return id;
  }

  /** `names` are those of the `(name)=` lines that stand before the heading. */
  addHeading(level: number, title: string, names: readonly string[]): string {
    const name = this.#freeId(title.replaceAll(":", ""));
    const id = this.#prefix + name;
    for (const key of [name, slug(title)]) if (!this.#implied.has(key)) this.#implied.set(key, { id, title });
    for (const key of names.map(slug)) this.#named.set(key, { id, title });
    this.headings.push({ level, id, title });
    return id;
  }

  addNumbered(kind: Numbered, name: string, title?: string): { id: string; number: number } {
    const number = (this.#counts.get(kind) ?? 0) + 1;
    this.#counts.set(kind, number);
    return { id: this.add(name, { title, numbered: { kind, number } }), number };
  }

  /** Only what has a name is numbered. */
  addCaptioned(kind: Numbered, name: string | undefined, title: string): { id?: string; label?: string } {
    if (!name) return {};
    const { id, number } = this.addNumbered(kind, name, title);
    return { id, label: `${kind} ${number}` };
  }

  refer(reference: Reference): Node {
    this.#references.push(reference);
    return reference.link;
  }

  resolve(): void {
    for (const { link, name, style, missing } of this.#references.splice(0)) {
      const key = slug(percentDecoded(name));
      const found = this.#named.get(key) ?? this.#implied.get(key);
      if (found) link.href = `#${found.id}`;
      else missing?.(SAY.missingTarget(name));
      const [first] = link.children;
      if (!first) link.children = [text((found && caption(found, style)) || name)];
      else if (style === "number" && first.kind === "text" && found?.numbered) {
        const numbered = first.text.replace(/%s|\{number\}/g, String(found.numbered.number));
        link.children = [text(numbered.replaceAll("{name}", () => found.title ?? ""))];
      }
    }
  }
}

function caption({ title, numbered }: Destination, style: Reference["style"]): string | undefined {
  if (!numbered || (style === "title" && title)) return title;
  return numbered.kind === "Equation" ? `(${numbered.number})` : `${numbered.kind} ${numbered.number}`;
}
