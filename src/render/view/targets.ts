import { percentDecoded } from "../addresses.ts";

export type Numbered = "Figure" | "Table" | "Equation";

/** How many of each have been numbered. The pages of a book share it. */
export type Counts = Map<Numbered, number>;

export interface Destination {
  readonly id: string;
  readonly title?: string | undefined;
  readonly numbered?: { readonly kind: Numbered; readonly number: string } | undefined;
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

/** The id that Jupyter gives a heading, by which the links in a notebook name it. */
export const jupyterId = (title: string): string => title.trim().replaceAll(" ", "-");

/** All that can be linked to in one notebook. */
export class Targets {
  readonly headings: Heading[] = [];
  readonly #prefix: string;
  readonly #uses = new Map<string, number>();
  readonly #named = new Map<string, Destination>();
  readonly #implied = new Map<string, Destination>();
  readonly #anchors = new Set<string>();
  readonly #newLabels: string[] = [];
  readonly #counts: Counts;

  /** `prefix` keeps apart the ids of several notebooks on one page. */
  constructor(prefix: string, counts: Counts = new Map()) {
    this.#counts = counts;
    this.#prefix = prefix;
  }

  #freeId(name: string): string {
    const base = slug(name) || "section";
    let id = base;
    for (let n = this.#uses.get(base) ?? 0; this.#uses.has(id); id = `${base}-${n}`) this.#uses.set(base, ++n);
    this.#uses.set(id, 0);
    return id;
  }

  /** Returns the id of the new target. `name` is a label, which its author has to keep unique. */
  add(name: string, about: Omit<Destination, "id"> = {}): string {
    this.#newLabels.push(name);
    return this.addUnlabelled(name, about);
  }

  /** For a name that may occur on every page, such as a footnote's or a cell's. */
  addUnlabelled(name: string, about: Omit<Destination, "id"> = {}): string {
    const id = this.#prefix + this.#freeId(name);
    if (!this.#named.has(slug(name))) this.#named.set(slug(name), { id, ...about });
    return id;
  }

  /** `names` are those of the `(name)=` lines that stand before the heading. */
  addHeading(level: number, title: string, names: readonly string[]): string {
    const name = this.#freeId(title.replaceAll(":", ""));
    const id = this.#prefix + name;
    for (const key of [name, slug(title)]) if (!this.#implied.has(key)) this.#implied.set(key, { id, title });
    for (const key of names.map(slug)) if (!this.#named.has(key)) this.#named.set(key, { id, title });
    this.#newLabels.push(...names);
    this.headings.push({ level, id, title });
    return id;
  }

  /** An id in the notebook's own HTML. */
  addAnchor(id: string): void {
    this.#anchors.add(id);
  }

  anchor(fragment: string): Destination | undefined {
    return this.#anchors.has(percentDecoded(fragment)) ? { id: this.#prefix + fragment } : undefined;
  }

  /** The labels that were added since the last call. */
  takeNewLabels(): string[] {
    return this.#newLabels.splice(0);
  }

  nextNumber(kind: Numbered): string {
    const number = (this.#counts.get(kind) ?? 0) + 1;
    this.#counts.set(kind, number);
    return String(number);
  }

  /** Only what has a name is numbered. */
  addCaptioned(kind: Numbered, name: string | undefined, title: string): { id?: string; label?: string } {
    if (!name) return {};
    const number = this.nextNumber(kind);
    return { id: this.add(name, { title, numbered: { kind, number } }), label: `${kind} ${number}` };
  }

  /** What was given this name. Such names reach across a book. */
  named(name: string): Destination | undefined {
    return this.#named.get(slug(percentDecoded(name)));
  }

  /** What was given this name, or else a heading that reads so. */
  find(name: string): Destination | undefined {
    return this.named(name) ?? this.#implied.get(slug(percentDecoded(name)));
  }
}
