const ENTITIES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

export function escaped(text: string): string {
  return text.replace(/[&<>"]/g, (character) => ENTITIES[character] ?? "");
}

export type Attributes = Readonly<Record<string, string | number | undefined>>;

export function openingTag(name: string, attributes: Attributes = {}): string {
  let html = `<${name}`;
  for (const [key, value] of Object.entries(attributes)) {
    if (value !== undefined) html += ` ${key}="${escaped(String(value))}"`;
  }
  return `${html}>`;
}

export function tag(name: string, attributes: Attributes, html: string): string {
  return `${openingTag(name, attributes)}${html}</${name}>`;
}

/** JSON that cannot end the `<script>` element that holds it. */
export function scriptSafe(json: string): string {
  return json.replaceAll("<", "\\u003c");
}
