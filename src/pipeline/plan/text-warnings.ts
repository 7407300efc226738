// What a run has to say of the texts that it reads and writes.
import type { Decision } from "../../decide/decision.ts";
import type { Side } from "../../decide/side.ts";
import type { Finding } from "../../notebook/finding.ts";
import { whole } from "../../system/files.ts";
import { newWarnings } from "../../twin/new-warnings.ts";
import { trapsWritten } from "../../twin/traps.ts";
import { Reading } from "../pair/reading.ts";

export function textWarningsIn({ sides, writes, draft }: Decision): Finding[] {
  const [lead] = sides;
  if (!lead || !draft || writes.length === 0) return [];

  const ofReading = (side: Side): Finding[] => {
    const hasNothingNew = side !== lead && side.notebook === lead.notebook;
    if (!side.text || hasNothingNew) return [];
    return newWarnings(side.text, side === lead ? undefined : lead.notebook, side.path);
  };
  const ofWriting = writes.flatMap(({ file, bytes }) => {
    const dialect = draft.dialects.get(file.role);
    const traps = dialect ? trapsWritten(draft.notebook, new Reading(file.path, whole(bytes)).text.text, dialect) : [];
    return traps.map((trap) => ({ ...trap, file: lead.path }));
  });
  return [...sides.flatMap(ofReading), ...ofWriting];
}
