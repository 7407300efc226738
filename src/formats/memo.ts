const MAX_ENTRIES = 256;
const MAX_KEY_LENGTH = 20_000;

/** Remembers results by a text, within a bound, since a project's notebooks repeat their headers and markers. */
export function memoByText<T>(): (key: string, compute: () => T) => T {
  const known = new Map<string, T>();
  return (key, compute) => {
    if (key.length > MAX_KEY_LENGTH) return compute();
    if (known.has(key)) return known.get(key) as T;
    if (known.size >= MAX_ENTRIES) known.clear();
    const result = compute();
    known.set(key, result);
    return result;
  };
}
