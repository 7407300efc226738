// The stops that a user can settle with a click, worded for a dialog.
import path from "node:path";
import type { Stop } from "../../decide/decision.ts";
import type { Conflict } from "../../merge/merge.ts";
import type { Finding } from "../../notebook/finding.ts";
import { headingOf } from "../../pipeline/report/stops.ts";
import type { Overruled } from "../../pipeline/tab/write.ts";
import { shownPath } from "../../system/shown-path.ts";
import { printed, withoutOutputs } from "./notebooks.ts";
import type { Choice, Place, Question } from "./protocol.ts";

const ONLY_THESE = "Your choice settles only what is shown here. All other edits are kept.";
const WHOLE_FILE = "The other files will follow the one that you keep. `nbpair undo` takes that back.";

/** Undefined for a stop that the user has to mend in the files. */
export function aboutStop(
  stop: Stop,
  files: readonly string[],
  findings: readonly Finding[],
  cwd: string,
): Question | undefined {
  const name = (file: string): string => shownPath(file, cwd);
  const keep = (file: string): Choice => keeping(file, `Keep ${name(file)}`);
  if (stop.kind === "conflict") {
    const involved = [...new Set(stop.clashes.flatMap(({ ourSide, theirSide }) => [ourSide.path, theirSide.path]))];
    return {
      title: `${involved.map(name).join(" and ")} conflict`,
      places: stop.clashes.map((clash) => placeOf(clash, name(clash.ourSide.path), name(clash.theirSide.path))),
      note: ONLY_THESE,
      choices: involved.map(keep),
    };
  }
  const finding = findings.find(({ kind }) => kind === stop.kind);
  if (finding && "places" in stop) {
    const [ours, theirs] = [stop.side.path, stop.other.path];
    return {
      title: `${name(ours)} is out of step`,
      places: stop.places.map((place) => placeOf(place, name(ours), name(theirs))),
      note: `It ${finding.message}. ${ONLY_THESE}`,
      choices: files.filter((file) => file === ours || file === theirs).map(keep),
    };
  }
  if (!finding?.file || stop.kind !== "no-base") return undefined;
  return {
    title: `${name(finding.file)} is out of step`,
    places: [{ heading: `It ${finding.message}.`, versions: [{ label: "Differences", text: finding.detail ?? "" }] }],
    note: WHOLE_FILE,
    choices: files.map(keep),
  };
}

export function aboutOverruled({ conflicts, notebook: written, otherwise }: Overruled, file: string): Question {
  const versions = { written: printed(withoutOutputs(written)), otherwise: printed(withoutOutputs(otherwise)) };
  return {
    title: `${path.basename(file)} was also edited elsewhere`,
    places: conflicts.map((conflict) => placeOf(conflict, "This tab", "Elsewhere")),
    note: ONLY_THESE,
    choices: [
      keeping(file, "Keep this tab's"),
      { label: "Take the other", request: { action: "restore", ...versions } },
    ],
  };
}

/** `--prefer` takes any ending of a file's name, and twins may differ only in a suffix. */
function keeping(file: string, label: string): Choice {
  const name = path.basename(file);
  return { label, request: { action: "prefer", prefer: name.slice(name.indexOf(".") + 1) } };
}

function placeOf(place: Conflict, ourLabel: string, theirLabel: string): Place {
  const { ours, theirs } = place;
  return {
    heading: headingOf(place),
    versions: [
      { label: ourLabel, text: ours },
      { label: theirLabel, text: theirs },
    ],
  };
}
