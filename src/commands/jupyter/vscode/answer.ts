import { planMove } from "../../../pipeline/move/move.ts";
import { noteMoved } from "../../../pipeline/move/relocate.ts";
import type { Relocation } from "../../../stores/relocation.ts";
import { answer as sharedAnswer, isDamaged } from "../answer.ts";
import { inContext, type Surroundings, sync } from "../sync.ts";
import { write } from "../tab.ts";
import { noticesOf } from "../wording.ts";
import { findPairs } from "./find.ts";
import { hold, putBack, release, untilUndisturbed } from "./overwriting.ts";
import type { Answer, Request } from "./protocol.ts";
import { answerTextTab, writeText } from "./text-tab.ts";
import { placeInTwin } from "./twin.ts";

/** Answers either editor. */
export async function answer(request: Request, around: Surroundings): Promise<Answer> {
  const { file } = request;
  if (request.action === "hold") return inContext(around, (context) => hold(file, context));
  if (request.action === "overwrote") {
    const replaced = request.replaced === undefined ? undefined : Buffer.from(request.replaced, "base64");
    const written = await putBack(file, replaced, around).finally(release);
    // The twin gets the file's edits first, so that one which the save overrules is a conflict between the two.
    await sync(file, around);
    const tab = { notebook: written, base: request.base };
    const done = await untilUndisturbed(file, () => (request.view === "text" ? writeText : write)(file, tab, around));
    if (done.base === undefined || (!done.isPostponed && written === request.notebook)) return done;
    // The sync has to wait, or another program wrote the file just after the editor did. The tab has what it saved.
    const own = await answer({ ...request, action: "loaded" }, around);
    return { ...done, base: own.base };
  }

  release();
  switch (request.action) {
    case "find":
      return inContext(around, (context) => findPairs(request.files, context));
    case "twin":
      return inContext(around, (context) => placeInTwin(request, context));
    case "plan-move": {
      const plan = await inContext(around, async (context) =>
        (await isDamaged(file, context)) ? undefined : planMove({ from: file, to: request.to }, context),
      );
      if (!plan) return {};
      const moves = plan.relocation.moves.filter(({ from }) => from !== file);
      return { moves, relocation: JSON.stringify(plan.relocation), notices: noticesOf(plan.findings, around.cwd) };
    }
    case "moved":
      await inContext(around, (context) => noteMoved(JSON.parse(request.relocation) as Relocation, context));
      return {};
    default:
      return "view" in request && request.view === "text"
        ? answerTextTab(request, around)
        : sharedAnswer(request, around);
  }
}
