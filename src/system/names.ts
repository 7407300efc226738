// File names as disks see them. Those of Windows and macOS open one file under several spellings.
import fs from "node:fs";
import path from "node:path";

/** The differences between two spellings that do not make them two names. */
export interface Blindness {
  readonly case: boolean;
  /** Whether an accent is part of its letter or follows it. */
  readonly accents: boolean;
}

/** Windows has no file called as a device, whatever its extension. It drops a closing dot, and `a:b` is a part of `a`. */
const NOT_ON_WINDOWS =
  // eslint-disable-next-line no-control-regex
  /^(con|conin\$|conout\$|prn|aux|nul|(com|lpt)[1-9\u00b9\u00b2\u00b3]) *(\.|$)|[<>:"|?*\0-\x1f\x7f-\x9f]|[. ]$/i;

/** The same for all spellings of one name. */
export function folded(name: string, blindness: Blindness): string {
  const composed = blindness.accents ? name.normalize() : name;
  return blindness.case ? composed.toLowerCase() : composed;
}

/** Whether the disk also opens this file or folder under its name in the other case. */
export function ignoresCaseOf(file: string): boolean {
  const name = path.basename(file);
  const other = path.join(path.dirname(file), name === name.toUpperCase() ? name.toLowerCase() : name.toUpperCase());
  return other !== file && fs.existsSync(other) && !areDistinct(file, other);
}

/** Whether both exist, and are not one file that a case-blind disk opens under two spellings. */
export function areDistinct(a: string, b: string): boolean {
  const [first, second] = [identityOf(a), identityOf(b)];
  return first !== undefined && second !== undefined && first !== second;
}

/** The file below `folder` that `names` lead to in any spelling. Names that lead nowhere stay as they are. */
export function spelledAsOnDisk(folder: string, names: readonly string[], blindness: Blindness): string {
  return names.reduce((above, name) => {
    if (fs.existsSync(path.join(above, name))) return path.join(above, name);
    const wanted = folded(name, blindness);
    return path.join(above, namesIn(above).find((each) => folded(each, blindness) === wanted) ?? name);
  }, folder);
}

/** The first part of a Windows path that Node could create, and that git and Explorer could then not open. */
export function nameThatWindowsRefuses(file: string): string | undefined {
  const names = file.slice(path.win32.parse(file).root.length).split(/[\\/]/);
  return names.find((name) => name !== "." && name !== ".." && NOT_ON_WINDOWS.test(name));
}

/** NTFS's file numbers are too large for a `number`. */
function identityOf(file: string): bigint | undefined {
  try {
    return fs.lstatSync(file, { bigint: true, throwIfNoEntry: false })?.ino;
  } catch {
    return undefined;
  }
}

function namesIn(folder: string): string[] {
  try {
    return fs.readdirSync(folder);
  } catch {
    return [];
  }
}
