const SPEC = /^(?:(.)?([<>^]))?([+ -])?(0)?(\d{1,3})?([,_])?(?:\.(\d{1,2}))?([dfFeEgG%s])?$/u;

/** Python's `format(value, spec)`, for the usual specs. Gives nothing where Python would raise an error. */
export function pythonFormat(value: string, spec: string): string | undefined {
  const match = SPEC.exec(spec);
  if (!match) return undefined;
  const [, fill = " ", align, sign, zero, width = "0", grouping, precision, type] = match;
  const digits = precision === undefined ? undefined : Number(precision);
  // NumPy 2 prints a scalar as np.float64(1.5).
  const bare = value.replace(/^np\.\w+\((.*)\)$/, "$1");
  const number = bare.trim() === "" ? NaN : Number(bare);
  if (type === "s" || (type === undefined && Number.isNaN(number))) {
    return padded(value.slice(0, digits), fill, align ?? "<", Number(width));
  }
  if (!Number.isFinite(number) || (type === "d" && !Number.isInteger(number))) return undefined;
  const exact = /^-?\d+$/.test(bare) && (type ?? "d") === "d" ? bare.replace("-", "") : undefined;
  let body = exact ?? magnitude(Math.abs(number), type, digits);
  if (grouping) body = body.replace(/^\d{1,400}/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, grouping));
  const prefix = number < 0 ? "-" : (sign ?? "").replace("-", "");
  if (zero && !align) return prefix + body.padStart(Number(width) - prefix.length, "0");
  return padded(prefix + body, fill, align ?? ">", Number(width));
}

function magnitude(number: number, type: string | undefined, digits: number | undefined): string {
  if (type === "%") return `${fixed(number * 100, digits ?? 6)}%`;
  if (type === "f" || type === "F") return fixed(number, digits ?? 6);
  if (type === "d" || (type === undefined && digits === undefined)) return String(number);
  const scientific = (places: number): string => number.toExponential(places).replace(/e([+-])(\d)$/, "e$10$2");
  const cased = (text: string): string => (type === "E" || type === "G" ? text.toUpperCase() : text);
  if (type === "e" || type === "E") return cased(scientific(digits ?? 6));
  const significant = Math.max(digits ?? 6, 1);
  const exponent = Number(scientific(significant - 1).split("e")[1]);
  const isPlain = exponent >= -4 && exponent < significant;
  const text = isPlain ? fixed(number, Math.min(significant - 1 - exponent, 99)) : scientific(significant - 1);
  return cased(text.includes(".") ? text.replace(/\.?0*(?=e|$)/, "") : text);
}

/** Python rounds an exact half to the even digit, and `toFixed` rounds it up. */
function fixed(number: number, digits: number): string {
  const exact = number.toFixed(100);
  const end = exact.indexOf(".") + 1 + digits;
  const kept = exact.slice(0, end).replace(/\.$/, "");
  return /^50*$/.test(exact.slice(end)) && /[02468]$/.test(kept) ? kept : number.toFixed(digits);
}

function padded(text: string, fill: string, align: string, width: number): string {
  const room = Math.max(0, width - text.length);
  const before = { ">": room, "^": Math.floor(room / 2) }[align] ?? 0;
  return fill.repeat(before) + text + fill.repeat(room - before);
}
