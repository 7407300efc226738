// The requests of a tab.
import type { TabAnswer, TabEvent } from "../../decide/tab-terms.ts";
import { writeIpynb } from "../../notebook/write-ipynb.ts";
import { runForTab, type TabReport, writeCopy } from "../../pipeline/tab/run.ts";
import { baseFrom, notebookFrom, packed, printed } from "./notebooks.ts";
import type { Answer, TabState } from "./protocol.ts";
import { aboutTab, answerOf, preferenceOf } from "./questions.ts";
import { inContext, type Surroundings, sync } from "./sync.ts";
import { copied } from "./wording.ts";

const run = (file: string, event: TabEvent, around: Surroundings): Promise<TabReport> =>
  inContext(around, (context) => runForTab(file, event, context));

export async function loaded(file: string, notebook: string, around: Surroundings): Promise<Answer> {
  return answerFrom(await run(file, { kind: "tab loads", notebook: notebookFrom(notebook) }, around), {}, file, around);
}

export async function look(file: string, base: string, around: Surroundings): Promise<Answer> {
  const synced = await sync(file, { ...around, patience: 0 });
  if (synced.isPostponed || synced.isBroken) return synced;
  return answerFrom(await run(file, { kind: "tab looks", base: baseFrom(base) }, around), synced, file, around);
}

export async function follow(file: string, tab: TabState, around: Surroundings): Promise<Answer> {
  return followAfter(await sync(file, { ...around, patience: 0 }), file, tab, around);
}

async function followAfter(
  synced: Answer,
  file: string,
  tab: TabState,
  around: Surroundings,
  answer?: TabAnswer,
): Promise<Answer> {
  if (synced.isPostponed || synced.isBroken) return synced;
  const event = { kind: "tab follows", notebook: notebookFrom(tab.notebook), base: baseFrom(tab.base) } as const;
  return answerFrom(await run(file, { ...event, ...(answer && { answer }) }, around), synced, file, around);
}

export async function saved(file: string, tab: TabState, around: Surroundings): Promise<Answer> {
  const base = baseFrom(tab.base);
  const synced = await sync(file, {
    ...around,
    loaded: new Map(base.isAgreed ? [[file, writeIpynb(base.inputs)]] : []),
  });
  const report = await run(file, { kind: "tab loads", notebook: notebookFrom(tab.notebook), base }, around);
  if (synced.isPostponed) return { ...synced, base: packed({ ...base, ifKept: report.base }) };
  return answerFrom(report, synced, file, around);
}

export async function write(
  file: string,
  tab: Partial<TabState> & Pick<TabState, "notebook">,
  around: Surroundings,
): Promise<Answer> {
  const base = tab.base === undefined ? undefined : baseFrom(tab.base);
  const report = await run(file, { kind: "tab saves", notebook: notebookFrom(tab.notebook), base }, around);
  if (report.question) return answerFrom(report, {}, file, around);
  const synced = await sync(file, { ...around, loaded: report.loaded });
  if (synced.isPostponed && base) return { ...synced, base: packed({ ...base, ifKept: report.base }) };
  if (!report.base) return synced;
  const next = packed({ ...report.base, isAgreed: synced.isAgreed === true });
  if (!report.base.overruled) return { ...synced, base: next };
  const { question } = await followAfter(synced, file, { notebook: tab.notebook, base: next }, around);
  return { ...synced, base: next, question };
}

/** A choice counts only for the versions that the user saw. */
export async function choose(
  file: string,
  chosen: { readonly question: string; readonly choice: string },
  tab: TabState | undefined,
  around: Surroundings,
): Promise<Answer> {
  const goOn = async (from = tab, answer?: TabAnswer): Promise<Answer> => {
    const synced = await sync(file, around);
    return from ? followAfter(synced, file, from, around, answer) : synced;
  };
  const now = await goOn();
  const { question } = now;
  if (question?.id !== chosen.question || !question.choices.includes(chosen.choice))
    return { ...now, isOutdated: true };

  if (question.kind === "files" || !tab) {
    await sync(file, { ...around, prefer: preferenceOf(chosen.choice, now.files ?? [], around.cwd) });
    return goOn();
  }
  const answer = answerOf(question.kind, chosen.choice);
  const notebook = notebookFrom(tab.notebook);
  if (answer.to === "switched" && answer.keep === "the other") {
    const copy = await inContext(around, (context) => writeCopy(file, notebook, context));
    return { ...(await goOn(tab, answer)), notices: [copied(copy, around.cwd)] };
  }
  if (answer.to === "switched" || answer.to === "unsaved") return goOn(tab, answer);

  // The other answers write the tab's file.
  const report = await run(file, { kind: "tab follows", notebook, base: baseFrom(tab.base), answer }, around);
  // With a preference, a sync also makes the twins that git has removed.
  await sync(file, { ...around, loaded: report.loaded, prefer: report.isToCreate ? "ipynb" : undefined });
  const base = report.base ? packed(report.base) : tab.base;
  return { base, ...(await goOn({ ...tab, base })) };
}

function answerFrom(report: TabReport, synced: Answer, file: string, { cwd }: Surroundings): Answer {
  const { shown, base, standing, question: asked, isPostponed } = report;
  const own = asked && aboutTab(asked, file, cwd);
  return {
    ...synced,
    isPostponed,
    isBehind: standing === "behind",
    isCurrent: standing === "current",
    isHeld: asked?.kind === "switched" || asked?.kind === "gone",
    // The files are settled first, since the tab will follow them.
    question: asked?.kind === "unsaved" ? (synced.question ?? own) : (own ?? synced.question),
    ...(shown && { notebook: printed(shown.notebook), newOutputs: shown.newOutputs }),
    ...(base && { base: packed(base) }),
  };
}
