// The stops that a user can settle with a click, worded for a dialog.
import path from "node:path";
import type { Stop } from "../../decide/decision.ts";
import type { TabAnswer, TabQuestion } from "../../decide/tab-terms.ts";
import type { Conflict } from "../../merge/merge.ts";
import type { Finding } from "../../notebook/finding.ts";
import { headingOf } from "../../pipeline/report/stops.ts";
import { digestOf } from "../../system/digest.ts";
import { shownPath } from "../../system/shown-path.ts";
import type { Place, Question } from "./protocol.ts";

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
  const keep = (file: string): string => keeping(file, cwd);
  if (stop.kind === "conflict") {
    const involved = [...new Set(stop.clashes.flatMap(({ ourSide, theirSide }) => [ourSide.path, theirSide.path]))];
    return posed({
      kind: "files",
      title: `${involved.map(name).join(" and ")} conflict`,
      places: stop.clashes.map((clash) => placeOf(clash, name(clash.ourSide.path), name(clash.theirSide.path))),
      note: ONLY_THESE,
      choices: involved.map(keep),
    });
  }
  const finding = findings.find(({ kind }) => kind === stop.kind);
  if (finding && "places" in stop) {
    const [ours, theirs] = [stop.side.path, stop.other.path];
    return posed({
      kind: "files",
      title: `${name(ours)} is out of step`,
      places: stop.places.map((place) => placeOf(place, name(ours), name(theirs))),
      note: `It ${finding.message}. ${ONLY_THESE}`,
      choices: files.filter((file) => file === ours || file === theirs).map(keep),
    });
  }
  if (!finding?.file || stop.kind !== "no-base") return undefined;
  return posed({
    kind: "files",
    title: `${name(finding.file)} is out of step`,
    places: [{ heading: `It ${finding.message}.`, versions: [{ label: "Differences", text: finding.detail ?? "" }] }],
    note: WHOLE_FILE,
    choices: files.map(keep),
  });
}

const keeping = (file: string, cwd: string): string => `Keep ${shownPath(file, cwd)}`;

/** `--prefer` takes any ending of a file's name, and twins may differ only in a suffix. */
export function preferenceOf(choice: string, files: readonly string[], cwd: string): string {
  const name = path.basename(files.find((file) => keeping(file, cwd) === choice) ?? "");
  return name.slice(name.indexOf(".") + 1);
}

/** The first of each keeps the tab's version. */
const CHOICES = {
  unsaved: ["Keep this tab's", "Take the other"],
  overruled: ["Keep this tab's", "Take the other"],
  switched: ["Bring it here", "Put it in a copy"],
  gone: ["Save it here"],
} as const;

export function answerOf(to: TabQuestion["kind"], choice: string): TabAnswer {
  return { to, keep: choice === CHOICES[to][0] ? "the tab's" : "the other" };
}

export function aboutTab(question: TabQuestion, file: string, cwd: string): Question {
  const name = shownPath(file, cwd);
  const common = { kind: question.kind, choices: CHOICES[question.kind] };
  if ("places" in question) {
    const places = question.places.map((place) => placeOf(place, "This tab", "Elsewhere"));
    const title =
      question.kind === "unsaved"
        ? `An unsaved edit of ${name} conflicts with one made elsewhere`
        : `${name} was also edited elsewhere`;
    return posed({ ...common, title, places, note: ONLY_THESE });
  }
  const [from, to] = [branchName(question.from), branchName(question.to)];
  if (question.kind === "switched") {
    return posed({
      ...common,
      title: `${name} has unsaved work from ${from}`,
      places: [],
      note: `git is now on ${to}, and the tab is not saved until you choose. To save the work on ${from}, switch back.`,
    });
  }
  const wayBack = from === to ? "" : ` To save it on ${from}, switch back.`;
  return posed({
    ...common,
    title: from === to ? `${name} has been moved or deleted` : `${name} is not on ${to}`,
    places: [],
    note: `The tab still has the notebook, and is not saved until you choose.${wayBack}`,
  });
}

function branchName(branch = ""): string {
  return branch.startsWith("refs/heads/")
    ? `the branch ${branch.slice("refs/heads/".length)}`
    : `the commit ${branch.slice(0, 7)}`;
}

function posed(question: Omit<Question, "id">): Question {
  return { id: digestOf(JSON.stringify(question)), ...question };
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
