export const words = (text: string): string[] => text.trim().split(/\s+/);

/** A table whose keys are lists of names, with a key for each name. */
export function byName<T>(table: Readonly<Record<string, T>>): Map<string, T> {
  return new Map(Object.entries(table).flatMap(([names, value]) => words(names).map((name) => [name, value])));
}
