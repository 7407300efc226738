// A change of settings is no edit. A text is read under the format options that it was written with, which the record
// knows, or else git. The draft then prints it under the present ones.
import type { JsonObject } from "../notebook/json.ts";
import { asWritten, optionsInForce } from "../twin/former-options.ts";
import { mayBeWrittenByGit } from "./evidence.ts";
import { type Deciding, type Draft, type Facts, type GitState, need } from "./facts.ts";
import { stateGivenTo } from "./record.ts";
import { areInStep, type FileFacts, isText, type Side, type Sides, sidesOf } from "./side.ts";

export function withTextsAsRecorded(facts: Facts): Facts {
  const { record } = facts;
  if (!record) return facts;
  const asRecorded = (file: FileFacts): FileFacts => {
    const { content, role } = file;
    const options = record.files[role]?.options;
    if (!options || !content || !isText(content)) return file;
    return { ...file, content: asWritten(content, stateGivenTo(file, record), options) };
  };
  const [first, ...others] = facts.files;
  return { ...facts, files: [asRecorded(first), ...others.map(asRecorded)] };
}

/** The record says nothing of a text that it has not seen, nor of one that git may have brought from another config. */
export function* withTextsAsCommitted(sides: Sides, facts: Facts): Deciding<Sides> {
  const { record } = facts;
  const isRecorded = ({ role }: Side): boolean => record?.files[role]?.options !== undefined;
  const isInDoubt = (side: Side): boolean => !record || !isRecorded(side) || mayBeWrittenByGit(side, record);
  const inGit = sides.some((side) => side.text && isInDoubt(side)) ? yield* committedState(sides, facts) : undefined;
  if (!inGit) return sides;

  const { agreed, formerConfig } = inGit;
  const asCommitted = (side: Side): FileFacts => {
    if (!side.text || !isInDoubt(side) || (isRecorded(side) && !formerConfig)) return side;
    const options = optionsInForce(agreed, formerConfig ?? side.text.dialect.context.options);
    return { ...side, content: asWritten(side.text, agreed, options) };
  };
  const files = sides.map(asCommitted);
  return files.some((file, i) => file !== sides[i]) ? (sidesOf(files) ?? sides) : sides;
}

/** Undefined where the files give no reason to look. */
function* committedState(sides: Sides, { files, record }: Facts): Deciding<Omit<GitState, "blobs"> | undefined> {
  if (!areInStep(sides)) return yield* need("agreedInGit", sides);

  // A text that is to make its notebook has nothing to differ from. Only options other than filters bear on its cells.
  const [{ text, role, inGit }] = sides;
  const isToMakeNotebook = !!text && files.length > sides.length && !record && inGit.head !== undefined;
  const mayBeMisread = Object.keys(text?.dialect.context.options ?? {}).some((key) => !key.endsWith("_filter"));
  return isToMakeNotebook && mayBeMisread ? yield* need("underFormerConfig", role) : undefined;
}

/** For the record: the options of a text that is as the draft has it. */
export function draftedOptions(role: string, { dialects, notebook }: Draft): JsonObject | undefined {
  const dialect = dialects.get(role);
  return dialect && optionsInForce(notebook, dialect.context.options);
}

/** Likewise, of a text that is left as it was. */
export function formerOptions(side: Side | undefined): JsonObject | undefined {
  return side?.text?.dialect.former?.options;
}
