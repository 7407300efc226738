// Written by `npm run lib`.
/** A number that JavaScript would spell another way: `1.0`, `1e-07`, `NaN`, or an integer beyond 2^53. */
export declare class SpelledNumber {
  readonly text: string;
  constructor(text: string);
  valueOf(): number;
  toJSON(): number;
}
export type Json = null | boolean | number | SpelledNumber | string | readonly Json[] | JsonObject;
/** Keys are users' text, `__proto__` included: build these with spread or `Object.fromEntries`, and read with `field`. */
export interface JsonObject {
  readonly [key: string]: Json;
}
/** A JSON value that is decoded only when someone looks at it, so that large outputs pass through as bytes. */
export declare class Carried {
  #private;
  /** Whether it is an empty list, an empty object or null. */
  readonly isEmpty: boolean;
  /** The value as it was spelled in the file that it came from. */
  readonly bytes: Uint8Array | undefined;
  private constructor();
  static of(value: Json): Carried;
  static ofBytes(bytes: Uint8Array): Carried;
  /** Decodes anew on each call, so that nothing large is held on to. */
  decode(): Json;
}
export interface Place {
  readonly file?: string | undefined;
  /** Lines and cells count from 1. */
  readonly line?: number | undefined;
  readonly cell?: number | undefined;
}
/** A failure that the user can act on. It is shown as a sentence; any other error is a bug in nbpair. */
export declare class Problem extends Error {
  readonly name = "Problem";
  readonly place: Place;
  /** What to do next. */
  readonly advice: string | undefined;
  constructor(
    cause: string,
    {
      advice,
      ...place
    }?: Place & {
      readonly advice?: string | undefined;
    },
  );
}
interface Span {
  readonly start: number;
  readonly end: number;
}
interface Member extends Span {
  readonly key: string;
  readonly keyEnd: number;
  readonly valueStart: number;
}
export type CellType = "code" | "markdown" | "raw";
/** Cells and notebooks are values. Change one with a spread: that keeps its `origin`, and with it its bytes. */
export interface Cell {
  readonly type: CellType;
  readonly source: string;
  readonly metadata: JsonObject;
  /** A cell without one is given one when it is written to a notebook of nbformat 4.5 or later. */
  readonly id?: string | undefined;
  readonly executionCount?: number | null | undefined;
  /** The `outputs` array. Absent means none. */
  readonly outputs?: Carried | undefined;
  readonly attachments?: Carried | undefined;
  readonly origin?: Origin<Cell> | undefined;
}
export interface Notebook {
  readonly cells: readonly Cell[];
  readonly metadata: JsonObject;
  /** The minor version of nbformat 4. Absent means the current one. */
  readonly minor?: number | undefined;
  readonly origin?: Origin<Notebook> | undefined;
}
interface Origin<T> extends Span {
  readonly bytes: Uint8Array;
  /** A cell's are not noted, since most cells are never edited. */
  readonly members?: readonly Member[];
  readonly value: T;
}
interface DiffSettings {
  readonly ignore_outputs?: boolean;
  readonly ignore_metadata?: boolean;
}
type Severity = "info" | "warning" | "attention" | "error";
/** One thing that a run has to say. `file` is absolute here, and shown relative to the current folder. */
export interface Finding extends Place {
  /** A stable word for programs that read `--json`, such as `updated` or `conflict`. */
  readonly kind: string;
  readonly severity: Severity;
  /** What happened. It follows the file's name, so it starts in lower case and has no full stop. */
  readonly message: string;
  /** What to do next, as a sentence. */
  readonly advice?: string | undefined;
  /** Lines shown below the message: a diff, or what a tool printed. */
  readonly detail?: string | undefined;
}
declare const STDERR_MODES: readonly ["show", "remove", "remove-warn", "warn", "error", "severe"];
type StderrMode = (typeof STDERR_MODES)[number];
type ChartLibrary = "plotly" | "vega" | "mermaid";
interface ImageSettings {
  readonly width?: string | number;
  readonly height?: string | number;
  readonly scale?: string | number;
  readonly align?: "left" | "center" | "right";
  readonly classes?: string | readonly string[];
  readonly alt?: string;
}
interface RenderSettings {
  readonly output_stderr?: StderrMode;
  readonly merge_streams?: boolean;
  readonly remove_code_source?: boolean;
  readonly remove_code_outputs?: boolean;
  readonly number_source_lines?: boolean;
  readonly scroll_outputs?: boolean;
  readonly code_prompt_show?: string;
  readonly code_prompt_hide?: string;
  readonly render_text_lexer?: string;
  readonly render_error_lexer?: string;
  readonly mime_priority?: readonly string[];
  readonly mime_priority_overrides?: readonly (readonly (string | number | boolean | null)[])[];
  readonly image?: ImageSettings;
  /** Never read from a notebook. Paths start from the config file's folder, or in the library from `root`. */
  readonly plugins?: readonly string[];
  /** Never read from a notebook. */
  readonly widget_scripts?: readonly string[];
  /** Never read from a notebook. */
  readonly chart_scripts?: Readonly<Partial<Record<ChartLibrary, readonly string[]>>>;
}
export interface RenderOptions {
  /** Where the notebook is. It names findings, and relative references start from its folder. */
  readonly file?: string | undefined;
  /** Its text twin, if that is another file: `:load:` starts from there. */
  readonly textFile?: string | undefined;
  /** No file outside this folder is read. By default it is the notebook's folder, or else the current one. */
  readonly root?: string | undefined;
  /** Lets the notebook's scripts run and fetch, and its raw LaTeX reach the compiler. */
  readonly trust?: boolean | undefined;
  /** Settings that the notebook and its cells can overrule, as a config file's. */
  readonly settings?: RenderSettings | undefined;
  /** Settings that only a cell can overrule, as the command line's. */
  readonly overrides?: RenderSettings | undefined;
  /** In MyST a line that starts with `%` is a comment. In Jupyter's Markdown, the default, it is text. */
  readonly dialect?: "myst" | "jupyter" | undefined;
  /** The address by which the result reaches a file that the notebook links to. By default a link stays as written. */
  readonly linkTo?: ((file: string) => string | undefined) | undefined;
  /** Opens another notebook to paste a glued value from. By default only an .ipynb file can be opened. */
  readonly open?: ((file: string) => Promise<Notebook>) | undefined;
  /** How the outputs came about, as `{nb-exec-table}` is to say it. By default `saved`. */
  readonly execution?: string | undefined;
}
type ReadFile = (file: string) => Promise<Uint8Array | undefined>;
export interface DiffedFile {
  /** Names findings, and relative references start from its folder. */
  readonly file: string;
  /** What the page calls it. */
  readonly name: string;
  /** Nothing, for a file that was added. */
  readonly before: Notebook | undefined;
  /** Nothing, for a file that was deleted. */
  readonly after: Notebook | undefined;
  /** Where it was before, if it was moved. */
  readonly formerFile?: string | undefined;
  /** The images and other files as they were with each version. By default they are read from the disk. */
  readonly read?:
    | {
        readonly before?: ReadFile | undefined;
        readonly after?: ReadFile | undefined;
      }
    | undefined;
  /** What is no change in this file. */
  readonly ignored?: DiffSettings | undefined;
}
export interface DiffOptions extends Pick<RenderOptions, "trust" | "settings"> {
  /** No file outside this folder is read. */
  readonly root: string;
  /** The files that could not be compared, which the page names first. Each `cause` follows the name. */
  readonly notCompared?:
    | readonly {
        readonly name: string;
        readonly cause: string;
      }[]
    | undefined;
}
export interface RenderedHtml {
  readonly html: string;
  readonly title: string;
  /** What could not be shown, and what the `output_stderr` setting asks to have reported. */
  readonly findings: readonly Finding[];
}
export interface RenderedLatex {
  readonly latex: string;
  /** The files that the document needs, by their paths from its folder. */
  readonly images: ReadonlyMap<string, Uint8Array>;
  readonly findings: readonly Finding[];
}
export interface LatexOptions extends RenderOptions {
  /** The name of the folder for images, beside the document. Characters that TeX would misread become `_`. */
  readonly imageFolder?: string | undefined;
}
/** The one interface of every text format. Text has `\n` line ends. Text that cannot be read throws a `Problem`. */
export interface TextFormat {
  /** As it stands after the colon in `py:percent`. */
  readonly name: string;
  /** With their dots. */
  readonly extensions: readonly string[];
  /** Whether the text holds outputs, execution counts and attachments too. */
  readonly keepsOutputs?: boolean;
  read(text: string, context: FormatContext): TextNotebook;
  write(notebook: Notebook, context: FormatContext): WrittenText;
  /** Whether the text shows itself to be a notebook, by a marker or a header. Without this, any text is one. */
  recognises?(text: string, context: FormatContext): boolean;
  /** In order. `read` is what `read` gave for the text. Without this, nothing in a text can hide a marker. */
  enclosures?(text: string, read: TextNotebook, context: FormatContext): readonly Enclosure[];
}
type Purpose = "twin" | "conversion";
export interface FormatContext {
  /** The file's extension, with its dot. For a script it decides the language. */
  readonly extension: string;
  /** A config file's format options, under Jupytext's names. Those in the notebook's `jupytext` metadata outrank them. */
  readonly options?: JsonObject | undefined;
  /** Format options that outrank those two, as when a text was written before they changed. A null unsets one. */
  readonly forcedOptions?: JsonObject | undefined;
  /** A twin leaves out what describes a run. A conversion, the default, writes it as Jupytext does. */
  readonly purpose?: Purpose | undefined;
  /** Lines such as `rm old.csv` that the notebook has as code. Without that, a text's `# rm old.csv` is a comment. */
  readonly commands?: ReadonlySet<string> | undefined;
  /** Needed only by formats that another program reads and writes. */
  readonly runProgram?: ProgramRunner | undefined;
}
/** Runs a program in a scratch folder that holds `files`, and returns the file named `result` that it leaves there. */
export type ProgramRunner = (call: {
  readonly program: string;
  readonly args: readonly string[];
  readonly files: Readonly<Record<string, string>>;
  readonly result: string;
}) => string;
/**
 * Where a cell stands in a text, as indexes into its lines: from 0, ends exclusive. `start` to `end` takes in its
 * markers or fences, and `sourceStart` is the first line of its source. Blank lines between cells belong to no cell.
 */
export interface CellSpan {
  readonly start: number;
  readonly sourceStart: number;
  readonly end: number;
}
export interface TextNotebook {
  readonly notebook: Notebook;
  /** One for each cell, in order. Absent where another program did the reading. */
  readonly spans?: readonly CellSpan[] | undefined;
  readonly warnings: readonly Warning[];
}
interface Enclosure {
  readonly what: "string" | "fence" | "region" | "HTML block";
  readonly start: number;
  /** The line that ends it. Past the text's end if none does. */
  readonly close: number;
  /** False too if that line was plainly meant for another block. */
  readonly isClosed: boolean;
  readonly markers: readonly number[];
}
interface Warning {
  readonly line: number;
  /** Where it holds for each of several lines, the last of them. */
  readonly lastLine?: number;
  readonly message: string;
}
export interface WrittenText {
  readonly text: string;
  /** One for each cell of the notebook; empty for a cell that the format drops. Absent where another program wrote. */
  readonly spans?: readonly CellSpan[] | undefined;
}
/** Reads the UTF-8 bytes of an .ipynb file. Outputs and attachments are kept as bytes. */
export declare function readIpynb(bytes: Uint8Array): Notebook;
/**
 * The bytes of an .ipynb file. A notebook that was read from one keeps every byte that it has no reason to change;
 * a new one is laid out as Jupyter saves it.
 */
export declare function writeIpynb(notebook: Notebook): Uint8Array;
/** The format that a text's header names, or else the one that its content shows. */
export declare function detectFormat(text: string, extension: string): TextFormat;
/** Adds a format, or replaces the one of the same name. */
export declare function registerFormat(format: TextFormat): void;
export declare function allFormats(): readonly TextFormat[];
export declare function findFormat(extension: string, name?: string): TextFormat;
export type TextSettings = Omit<FormatContext, "extension">;
/**
 * Reads a text notebook. `format` is spelled as on the command line: `py:percent`, `myst`, or a bare extension such as
 * `py`, for which the text's header or content decides. The result names the format that was used.
 */
export declare function readText(
  text: string,
  format: string,
  settings?: TextSettings,
): TextNotebook & {
  readonly format: string;
};
/** Writes a notebook as text, with `\n` line ends. In `format`, `auto` stands for the extension of its language. */
export declare function writeText(notebook: Notebook, format: string, settings?: TextSettings): WrittenText;
declare const RUN_MODES: readonly ["force", "auto", "cache", "off"];
type RunMode = (typeof RUN_MODES)[number];
/** The `[run]` table of a config file. */
export interface RunSettings {
  readonly mode?: RunMode;
  readonly timeout?: number;
  readonly startup_timeout?: number;
  readonly allow_errors?: boolean;
  readonly in_temp?: boolean;
  readonly run_path?: string;
  readonly exclude?: readonly string[];
  readonly kernel?: string;
  readonly kernel_aliases?: Readonly<Record<string, string>>;
  readonly server?: string;
  readonly jobs?: number;
}
declare const STRATEGIES: readonly ["auto", "timestamp", "text", "ipynb"];
type Strategy = (typeof STRATEGIES)[number];
type Size = number | string;
declare const FMT_LANGUAGES: readonly ["python", "markdown", "javascript", "typescript", "json", "css", "html"];
type FmtLanguage = (typeof FMT_LANGUAGES)[number];
interface FmtSettings {
  readonly line_length?: number;
  readonly languages?: readonly FmtLanguage[];
  readonly skip_tags?: readonly string[];
}
interface StripSettings {
  readonly keep_output?: boolean;
  readonly keep_count?: boolean;
  readonly max_size?: Size;
  readonly keep_output_type?: readonly string[];
  readonly drop_output_type?: readonly string[];
  readonly extra_keys?: readonly string[];
  readonly keep_metadata_keys?: readonly string[];
  readonly drop_empty_cells?: boolean;
  readonly drop_tagged_cells?: readonly string[];
  readonly strip_init_cells?: boolean;
  readonly normalize_kernel?: boolean;
}
interface GuardSettings {
  readonly max_output_size?: Size;
  readonly forbid_errors?: boolean;
  readonly require_order?: boolean;
  readonly stale?: boolean;
}
interface TransformSettings {
  readonly pipe?: readonly string[];
  readonly check?: readonly string[];
  readonly pipe_fmt?: string;
  readonly command_timeout?: number;
  readonly fmt?: boolean;
  readonly fmt_options?: FmtSettings;
  readonly strip?: boolean;
  readonly strip_options?: StripSettings;
  readonly guards?: GuardSettings;
}
export interface Settings extends TransformSettings {
  readonly strategy?: Strategy;
  /** True unless set: bring the text's timestamp up to a notebook just written. */
  readonly touch_text?: boolean;
  readonly run?: RunSettings;
  readonly render?: RenderSettings;
  readonly diff?: DiffSettings;
}
type Tracking = "tracked" | "untracked" | "ignored";
/** What stands in the places that conflict. Only a source can hold markers; elsewhere they leave our version. */
export type Resolution = "ours" | "theirs" | "markers";
export interface Conflict {
  /** The cell's number in the merged notebook, from 1; for a cell that was left out, the number that it would have. */
  readonly cell?: number;
  /** `source`, `type`, `cell` (deleted on one side), or a path such as `metadata.tags`. */
  readonly what: string;
  /** Undefined where that side deleted it. */
  readonly ours: string | undefined;
  readonly theirs: string | undefined;
}
export interface Merged {
  readonly notebook: Notebook;
  readonly conflicts: readonly Conflict[];
}
/** A three-way merge by cell, then by line. Conflicts are always listed; `resolve` says what stands in their place. */
export declare function mergeNotebooks(
  base: Notebook,
  ours: Notebook,
  theirs: Notebook,
  resolve: Resolution,
  markerSize?: number,
): Merged;
export interface FileStatus {
  readonly file: string;
  /** Undefined outside git. */
  readonly git: Tracking | undefined;
  /** `behind`: it lacks an edit of a twin. `unknown`: the pair cannot be synced as it is. */
  readonly state: "current" | "behind" | "missing" | "unknown";
}
export interface PairStatus {
  /** `ahead`: one file holds all edits. `diverged`: several hold edits that merge. */
  readonly state:
    | "in-step"
    | "ahead"
    | "diverged"
    | "missing"
    | "unreadable"
    | "conflict"
    | "no-base"
    | "rolled-back"
    | "emptied"
    | "markers"
    | "trap"
    | "unsynced-edit"
    | "two-bases";
  readonly files: readonly FileStatus[];
  /** The cells, from 1, whose outputs are from an earlier version of their code, or will be after a sync. */
  readonly stale: readonly number[];
}
export interface Watching {
  /** Lets the pair that is being written be finished, and stops. */
  close(): Promise<void>;
}
export interface Where {
  /** Where relative paths start. By default the process's current folder. */
  readonly cwd?: string;
  readonly env?: Readonly<Record<string, string | undefined>>;
}
export interface SyncOptions extends Where {
  /** Such as `ipynb,py:percent`, in place of the pairing in the metadata or the config. */
  readonly formats?: string;
  /** `text`, `ipynb` or a twin's extension: whose version stands in a conflict. */
  readonly prefer?: string;
  /** The keys of nbpair.toml, laid over the config's. */
  readonly settings?: Settings;
  /** Laid over each notebook's metadata; a null removes its key. */
  readonly metadata?: JsonObject;
}
export interface ConvertOptions extends Omit<SyncOptions, "formats" | "prefer"> {
  readonly to?: string;
  readonly from?: string;
  /** A file; or `-`, to get the bytes as the result's `output`. */
  readonly output?: string;
  /** Keep the outputs of the .ipynb that is replaced. */
  readonly update?: boolean;
}
export interface WatchOptions extends Omit<SyncOptions, "prefer" | "metadata"> {
  /** Whether a format's program, such as pandoc, may come from the repository. By default it may not. */
  readonly trust?: boolean;
  /** Hears of each write, and once of each stop. */
  readonly onFindings?: (findings: readonly Finding[]) => void;
}
/** Paths in it are absolute. */
export interface Result {
  /** The command's exit status. */
  readonly status: 0 | 1 | 2;
  readonly findings: readonly Finding[];
  readonly toAdd: readonly string[];
  readonly toRemove: readonly string[];
  readonly output?: string | Uint8Array | undefined;
}
export declare function sync(paths?: readonly string[], options?: SyncOptions): Promise<Result>;
/**
 * Syncs once, and then on every save until `close` is called. All that there is to say goes to `onFindings`, but for a
 * path that cannot be watched: then nothing is, and the result says why.
 */
export declare function watch(paths?: readonly string[], options?: WatchOptions): Promise<Result & Watching>;
export declare function hook(
  files?: readonly string[],
  options?: SyncOptions & {
    readonly all?: boolean;
  },
): Promise<Result>;
export declare function check(
  paths?: readonly string[],
  options?: SyncOptions & {
    readonly stale?: boolean;
  },
): Promise<Result>;
/** Without `trust`, a format's program, such as pandoc, is never taken from the repository. */
export declare function status(
  paths?: readonly string[],
  options?: SyncOptions & {
    readonly trust?: boolean;
  },
): Promise<
  Result & {
    readonly pairs: readonly PairStatus[];
  }
>;
export declare function pair(
  files: readonly string[],
  options: SyncOptions & {
    readonly formats: string;
  },
): Promise<Result>;
export declare function unpair(files: readonly string[], options?: Where): Promise<Result>;
export declare function convert(paths: readonly string[], options: ConvertOptions): Promise<Result>;
export declare function undo(
  path?: string,
  options?: Where & {
    readonly run?: string;
  },
): Promise<Result>;
/** Executes notebooks. `settings` has the keys of the config's `run` table. */
export declare function run(
  paths: readonly string[],
  options?: Where & {
    readonly settings?: RunSettings;
  },
): Promise<Result>;
export interface RendererInput<Data = Json> {
  /** The value stored under the MIME type. Text that the file holds as a list of lines is one string here. */
  readonly data: Data;
  /** The output's metadata. */
  readonly metadata: JsonObject;
  /** Whether the page is trusted. If it is not, the HTML that the renderer returns is sanitised. */
  readonly trust: boolean;
}
type Rendered = string | undefined | Promise<string | undefined>;
export interface Renderer<Data = Json> {
  readonly mime: string;
  /** Low ranks win. The built-in types have 10, 20, 30 and so on; the default, 0, comes before them all. */
  readonly rank?: number;
  html?(input: RendererInput<Data>): Rendered;
  latex?(input: RendererInput<Data>): Rendered;
}
export interface CellInput {
  readonly source: string;
  readonly metadata: JsonObject;
  /** As the .ipynb holds them. */
  readonly outputs: readonly JsonObject[];
  /** A mark. Where the result holds it, the cell appears as nbpair would have drawn it. */
  readonly drawn: string;
  readonly trust: boolean;
}
/** Draws whole cells of one type. For a cell that it returns nothing for, the next one is asked. */
export interface CellRenderer {
  readonly cell: CellType;
  html?(input: CellInput): Rendered;
  latex?(input: CellInput): Rendered;
}
/** Adds a renderer to everything that this process renders. The function returned takes it out again. */
export declare function registerRenderer<Data = Json>(renderer: Renderer<Data> | CellRenderer): () => void;
/** Indexes count from 0. `same` and `edited` speak of a cell's inputs, whatever became of its outputs. */
export type CellChange =
  | Change<"same" | "edited", Cell, number, Cell, number>
  | Change<"added", undefined, undefined, Cell, number>
  | Change<"removed", Cell, number, undefined, undefined>;
interface Change<Kind, Before, BeforeIndex, After, AfterIndex> {
  readonly kind: Kind;
  readonly moved: boolean;
  readonly before: Before;
  readonly beforeIndex: BeforeIndex;
  readonly after: After;
  readonly afterIndex: AfterIndex;
}
/** What became of every cell, in the order of `after`. A removed cell is listed where it stood. */
export declare function cellChanges(before: Notebook, after: Notebook): readonly CellChange[];
/** One HTML page that works offline. */
export declare function renderHtml(notebook: Notebook, options?: RenderOptions): Promise<RenderedHtml>;
/** A LaTeX document and the images that it names. */
export declare function renderLatex(notebook: Notebook, options?: LatexOptions): Promise<RenderedLatex>;
/** A page that shows notebooks before and after a change. */
export declare function renderDiff(
  files: readonly DiffedFile[],
  options: DiffOptions,
): Promise<{
  html: string;
  findings: readonly Finding[];
}>;

export {};
