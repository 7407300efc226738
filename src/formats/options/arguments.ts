const CLOSERS = new Map([
  ["(", ")"],
  ["[", "]"],
  ["{", "}"],
]);

/** Cuts a list of arguments at the separators outside its quotes and brackets. Undefined if those do not pair up. */
export function splitArguments(text: string, separators: string): string[] | undefined {
  const parts: string[] = [];
  const awaited: string[] = [];
  let start = 0;
  let quote = "";
  for (let at = 0; at < text.length; at++) {
    const char = text.charAt(at);
    const closer = CLOSERS.get(char);
    if (quote) {
      if (char === "\\") at++;
      else if (char === quote) quote = "";
    } else if (char === '"' || char === "'") quote = char;
    else if (closer) awaited.push(closer);
    else if (")]}".includes(char)) {
      if (awaited.pop() !== char) return undefined;
    } else if (awaited.length === 0 && separators.includes(char)) {
      parts.push(text.slice(start, at));
      start = at + 1;
    }
  }
  if (quote || awaited.length > 0) return undefined;
  return [...parts, text.slice(start)].map((part) => part.trim()).filter(Boolean);
}

/** The two sides of `name=value`. */
export function splitAssignment(argument: string): [name: string, value: string] | undefined {
  const equals = argument.indexOf("=");
  const name = argument.slice(0, Math.max(equals, 0)).trim();
  return name === "" || /["'([{]/.test(name) ? undefined : [name, argument.slice(equals + 1).trim()];
}
