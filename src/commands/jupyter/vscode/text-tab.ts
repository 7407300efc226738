// The requests of a tab that shows a twin as plain text.
import fs from "node:fs";
import path from "node:path";
import type { TabAnswer } from "../../../decide/tab-terms.ts";
import type { ForTextTab, TextBase } from "../../../decide/text-tab-terms.ts";
import { Problem } from "../../../notebook/problem.ts";
import { writeFiles } from "../../../pipeline/apply/write-files.ts";
import { decideOn } from "../../../pipeline/decide.ts";
import { gather } from "../../../pipeline/gather/gather.ts";
import { findPair, type PairFile } from "../../../pipeline/pair/pair.ts";
import { decodeText, encodeNewText } from "../../../system/encoding.ts";
import { readFile, statsOf } from "../../../system/files.ts";
import type { TabState } from "../protocol.ts";
import { aboutTab, answerOf } from "../questions.ts";
import { inContext, type Surroundings, sync } from "../sync.ts";
import { choose as chooseForFiles } from "../tab.ts";
import { copied } from "../wording.ts";
import type { Answer, RequestOfTab } from "./protocol.ts";

const baseFrom = (packed: string): TextBase => JSON.parse(packed) as TextBase;

export async function answerTextTab(
  request: Exclude<RequestOfTab, { action: "overwrote" }>,
  around: Surroundings,
): Promise<Answer> {
  const { file } = request;
  switch (request.action) {
    case "open":
      return sync(file, { ...around, occasion: "opened" });
    case "loaded": {
      const { next, own } = await rule(file, request.notebook, undefined, undefined, around);
      return { base: JSON.stringify(next?.base), isCurrent: own.reading?.text.text === request.notebook };
    }
    case "look": {
      const { base } = request;
      const { notebook, base: next, ...answer } = await follow(file, { notebook: baseFrom(base).text, base }, around);
      const isCurrent = notebook === undefined && next !== undefined && baseFrom(next).branch === baseFrom(base).branch;
      return isCurrent ? { ...answer, base: next } : { ...answer, isBehind: true };
    }
    case "follow":
      return follow(file, request, around);
    case "saved": {
      const synced = await syncFrom(request.base === undefined ? undefined : baseFrom(request.base), file, around);
      const { notebook } = request;
      return synced.isPostponed || notebook === undefined
        ? synced
        : { ...synced, base: await baseOf(file, notebook, around) };
    }
    case "choose": {
      const { notebook, base } = request;
      if (notebook === undefined || base === undefined) return chooseForFiles(file, request, undefined, around);
      return choose(file, request, { notebook, base }, around);
    }
  }
}

/** Saves the tab, merged with what its file has had since the base. */
export async function writeText(file: string, tab: TabState, around: Surroundings): Promise<Answer> {
  const ruling = await rule(file, tab.notebook, baseFrom(tab.base), undefined, around);
  const { next, question, own } = ruling;
  // An edit that the tab overrules is safe in the twin, where the next sync finds it. Else the user must choose first.
  if (!next || (question && !next.base.isAgreed)) {
    return { ...answerFrom({ ...ruling, next: undefined }, {}, file, around), isHeld: !!question };
  }
  const bytes = own.reading ? own.reading.text.encode(next.text) : encodeNewText(next.text);
  await inContext(around, (context) => writeFiles([{ file, bytes, replaces: own.state }], context));
  return { ...(await syncFrom(next.base, file, around)), base: await baseOf(file, tab.notebook, around) };
}

async function follow(file: string, tab: TabState, around: Surroundings, answer?: TabAnswer): Promise<Answer> {
  const synced = await sync(file, { ...around, patience: 0 });
  if (synced.isPostponed || synced.isBroken) return synced;
  const ruling = await rule(file, tab.notebook, baseFrom(tab.base), answer, around);
  // The editor may be writing the file in place.
  if (ruling.own.state?.bytes.length === 0) return { ...synced, isPostponed: true };
  const told = answerFrom(ruling, synced, file, around);
  return told.notebook === tab.notebook ? { ...told, notebook: undefined } : told;
}

async function choose(
  file: string,
  chosen: { readonly question: string; readonly choice: string },
  tab: TabState,
  around: Surroundings,
): Promise<Answer> {
  const now = await follow(file, tab, around);
  if (now.question?.id !== chosen.question) return { ...now, isOutdated: true };
  if (now.question.kind === "files") {
    await chooseForFiles(file, chosen, undefined, around);
    return follow(file, tab, around);
  }
  const answer = answerOf(now.question.kind, chosen.choice);
  const copy = answer.to === "switched" && answer.keep === "the other" && (await writeCopy(file, tab.notebook, around));
  return { ...(await follow(file, tab, around, answer)), ...(copy && { notices: [copied(copy, around.cwd)] }) };
}

/** The copy has an ending by which nothing pairs it. */
async function writeCopy(file: string, text: string, around: Surroundings): Promise<string> {
  let copy = `${file}.unsaved`;
  for (let number = 2; statsOf(copy); number++) copy = `${file}.unsaved-${number}`;
  fs.mkdirSync(path.dirname(copy), { recursive: true });
  const write = { file: copy, bytes: encodeNewText(text), replaces: undefined };
  await inContext(around, (context) => writeFiles([write], context));
  return copy;
}

/** Syncs a file that was edited in this version. */
function syncFrom(base: TextBase | undefined, file: string, around: Surroundings): Promise<Answer> {
  const onDisk = readFile(file, "likely");
  const loaded = base?.isAgreed && onDisk && decodeText(onDisk.bytes).encode(base.text);
  return sync(file, { ...around, loaded: new Map(loaded ? [[file, loaded]] : []) });
}

async function baseOf(file: string, text: string, around: Surroundings): Promise<string | undefined> {
  const { next } = await rule(file, text, undefined, undefined, around);
  return next && JSON.stringify(next.base);
}

interface Ruling extends ForTextTab {
  readonly own: PairFile;
  readonly isPostponed: boolean;
}

function rule(
  file: string,
  text: string,
  base: TextBase | undefined,
  answer: TabAnswer | undefined,
  around: Surroundings,
): Promise<Ruling> {
  return inContext(around, async (context) => {
    const standIn = (): Promise<Uint8Array> => Promise.resolve(encodeNewText(base?.text ?? text));
    const pair = await findPair({ file, isNamed: true }, { unpaired: "always", trustsNames: true, standIn }, context);
    const own = pair?.files.find((each) => each.path === file);
    if (!pair || !own) throw new Problem("is not a notebook", { file });
    const occasion = { kind: "text tab", role: own.role, text, base, answer } as const;
    const { textTab, wait } = await decideOn(await gather(pair, {}, context), occasion, {}, context);
    return { ...textTab, own, isPostponed: !!wait };
  });
}

function answerFrom(
  { next, question, isPostponed }: Ruling,
  synced: Answer,
  file: string,
  { cwd }: Surroundings,
): Answer {
  const asked = question && aboutTab(question, file, cwd);
  const places = asked?.places.map((place) => ({ ...place, heading: "Changed in both" })) ?? [];
  return {
    ...synced,
    isPostponed,
    isHeld: question?.kind === "switched",
    question: asked ? { ...asked, places } : synced.question,
    ...(next && { notebook: next.text, base: JSON.stringify(next.base) }),
  };
}
