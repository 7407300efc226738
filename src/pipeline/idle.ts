// Notes the pairs that a run has found idle, and knows them again by their files' stamps. decide/idle.ts has the rule.
import type { Stats } from "node:fs";
import path from "node:path";
import { settingsFor } from "../config/settings.ts";
import { isIdle, showsLaterWrites } from "../decide/idle.ts";
import type { Repository } from "../git/repository.ts";
import type { Report } from "../notebook/finding.ts";
import { type IdleNote, IdleNotes } from "../stores/idle-notes.ts";
import { BUILD } from "../system/build.ts";
import { digestOf } from "../system/digest.ts";
import { statsOf } from "../system/files.ts";
import type { Context } from "./context.ts";
import type { RunOptions } from "./options.ts";
import { areAsRead, type Pair } from "./pair/pair.ts";
import type { Plan } from "./plan/plan.ts";
import { storeOf } from "./stores.ts";
import { NO_EDIT } from "./transform/edits.ts";

export interface IdleJob<Row> {
  readonly command: "sync" | "hook" | "check" | "status" | "watch";
  /** Notes that were made under other options do not count. */
  readonly options: RunOptions;
  /** For a command that lists pairs: gets the row that was noted for a pair which is passed over. */
  onRow?(row: Row): void;
}

type Found = Pick<Pair, "file" | "isNamed">;

/** Undefined outside a repository, where nothing is noted. */
export async function idlePairs<Row>(job: IdleJob<Row>, context: Context): Promise<IdlePairs<Row> | undefined> {
  const repository = await context.repository();
  return repository && new IdlePairs(job, repository, context);
}

export class IdlePairs<Row = unknown> {
  readonly #job: IdleJob<Row>;
  readonly #repository: Repository;
  readonly #context: Context;
  readonly #notes: IdleNotes;
  readonly #began = Date.now();

  constructor(job: IdleJob<Row>, repository: Repository, context: Context) {
    this.#job = job;
    this.#repository = repository;
    this.#context = context;
    this.#notes = new IdleNotes(repository.gitDir, job.command);
    context.atEnd(() => this.#notes.save());
  }

  /** The files of the pair, if it is still idle. */
  async passOver(found: Found): Promise<readonly string[] | undefined> {
    const note = this.#notes.get(found.file);
    if (!note || note.digest !== (await this.#digestOf(found, note, note.files.map(statsOf)))) return undefined;
    this.#job.onRow?.(note.row as Row);
    return note.files;
  }

  /** Call it once the plan is carried out, with all that the command had to say of the pair. */
  async note({ pair, facts, decision }: Plan, { findings }: Report, row?: Row): Promise<void> {
    if (findings.length > 0 || !isIdle(facts, decision) || runsOtherCode(pair, this.#job.options)) return;
    const files = pair.files.map((file) => file.path);
    const stats = files.map(statsOf);
    const isAtRest = stats.every((each) => each && showsLaterWrites(Math.max(each.mtimeMs, each.ctimeMs), this.#began));
    // A link, or another spelling in git, would hide a change from the look at stamps.
    const hasOneName = pair.files.every((file) => file.inGit === this.#repository.relative(file.path));
    if (!isAtRest || !hasOneName || pair.repository !== this.#repository || !areAsRead(pair.files)) return;
    this.#notes.set(pair.file, { files, row, digest: await this.#digestOf(pair, { files, row }, stats) });
  }

  async #digestOf(
    { file, isNamed }: Found,
    { files, row }: Omit<IdleNote, "digest">,
    stats: readonly (Stats | undefined)[],
  ): Promise<string> {
    const config = await this.#context.configs.for(path.dirname(file));
    const { formatOptions, pairings, pairingFolder, preferredFormats } = config;
    const record = storeOf(this.#repository, this.#context).records.placeOf(files[0] ?? file);
    return digestOf(
      JSON.stringify([
        [files, row],
        [BUILD, this.#job.options, this.#context.trust, isNamed],
        [formatOptions, pairings, pairingFolder, preferredFormats, settingsFor(config, file)],
        [...stats, statsOf(record)].map((each) => each && [each.ino, each.size, each.mtimeMs, each.ctimeMs]),
        await inGit(files, this.#repository),
      ]),
    );
  }
}

/** A formatter, a pipe or a kernel has inputs of its own, which no stamp shows. */
function runsOtherCode({ settings }: Pair, { edit, execute, kernel }: RunOptions): boolean {
  const { pipe = [], check = [], fmt = false } = settings;
  const isEditedByOthers = edit ? edit !== NO_EDIT : fmt || pipe.length + check.length > 0;
  return isEditedByOthers || execute !== undefined || kernel !== undefined;
}

async function inGit(files: readonly string[], repository: Repository): Promise<unknown[]> {
  const [index, staged, lasting, stashes] = await Promise.all([
    repository.index(),
    repository.staged(),
    repository.lastingIndex(),
    repository.stashes(),
  ]);
  const facts: unknown[] = [stashes[0]?.id, stashes.length];
  for (const name of files.map((file) => repository.relative(file))) {
    const isIgnored = !index.has(name) && (await repository.ignores(name));
    facts.push(index.get(name), staged.has(name), lasting.cachedStats(name)?.stamp, isIgnored);
  }
  return facts;
}
