// The blocks of a Markdown cell that hide lines which would start other cells.
import type { CellSpan, Enclosure } from "../format.ts";
import { findLine, linesWhere } from "../lines.ts";
import { stringsWithMarkers } from "../script/strings.ts";

interface Markers {
  readonly opensCode: (line: string) => boolean;
  readonly opensRegion: (line: string) => boolean;
}

const fenceOf = (line: string | undefined): string => /^`*/.exec(line ?? "")?.[0] ?? "";

export function enclosuresIn(lines: readonly string[], span: CellSpan, markers: Markers): Enclosure[] {
  if (span.start === span.sourceStart) return inProse(lines, span, markers);
  return markers.opensRegion(lines[span.start] ?? "") ? ofRegion(lines, span, markers) : inCode(lines, span, markers);
}

/** An example of code that holds a fence as long as its own has lost its closing line to that fence. */
function inProse(lines: readonly string[], { start, end }: CellSpan, { opensCode, opensRegion }: Markers): Enclosure[] {
  const found: Enclosure[] = [];
  for (let open = start; open < end; open++) {
    const fence = fenceOf(lines[open]);
    if (fence.length < 3) continue;
    const close = Math.min(
      end,
      findLine(lines, open + 1, (line) => line.trimEnd() === "```"),
    );
    const markers = linesWhere(lines, open + 1, close, (line) => opensCode(line) || opensRegion(line));
    const isClosed = close < end && !markers.some((at) => lines[at]?.startsWith(fence));
    if (markers.length > 0) found.push({ what: "fence", start: open, close, isClosed, markers });
    open = close;
  }
  return found;
}

/** A region is there to hold fences, so only one that does not end where it should counts. */
function ofRegion(
  lines: readonly string[],
  { start, end }: CellSpan,
  { opensCode, opensRegion }: Markers,
): Enclosure[] {
  const markers = linesWhere(lines, start + 1, end, (line) => opensCode(line) || opensRegion(line));
  const isClosed = /^<!--\s*#end/.test(lines[end - 1] ?? "") && !markers.some((at) => opensRegion(lines[at] ?? ""));
  return isClosed || markers.length === 0 ? [] : [{ what: "region", start, close: end - 1, isClosed, markers }];
}

function inCode(lines: readonly string[], { start, end }: CellSpan, { opensCode }: Markers): Enclosure[] {
  const fence = fenceOf(lines[start]);
  const isMarker = (at: number): boolean => !!lines[at]?.startsWith(fence) && opensCode(lines[at] ?? "");
  const language = /^`+\s*\{?(\w+)/.exec(lines[start] ?? "")?.[1];
  const strings = stringsWithMarkers(
    lines,
    { start: start + 1, end },
    language === "R" ? undefined : language,
    isMarker,
  );
  if (strings.length > 0) return strings;
  const markers = linesWhere(lines, start + 1, end, (line) => line.startsWith(fence) && opensCode(line));
  return markers.length > 0 ? [{ what: "fence", start, close: end - 1, isClosed: false, markers }] : [];
}
