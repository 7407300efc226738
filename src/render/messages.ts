import type { StderrMode } from "../config/render-settings.ts";
import type { Finding } from "../notebook/finding.ts";

const firstLine = (text: string): string => text.trim().slice(0, 160).split("\n")[0] ?? "";
const cause = (error: unknown): string => firstLine(error instanceof Error ? error.message : String(error));
const quoted = (text: string): string => `"${firstLine(text)}"`;

export const RENDER_MESSAGES = {
  notARenderer: "A renderer needs a `mime` or a `cell` type, and an `html` or a `latex` function.",
  pluginAdvice: "Mend the module, or take it out of render.plugins.",
  pluginNotLoaded: (error: unknown) => `cannot be loaded as a plugin: ${cause(error)}`,
  pluginWithoutRenderer: "does not export a renderer, or a list of them, as its default",
  pluginFailed: (what: string, error: unknown) => `the plugin for ${what} failed: ${cause(error)}`,

  outsideRepository: (reference: string) => `refers to ${quoted(reference)}, which is outside the repository`,
  missingFile: (reference: string) => `refers to ${quoted(reference)}, which is no file that can be read`,
  fileTooLarge: (reference: string) => `refers to ${quoted(reference)}, which is too large to put in a page`,
  notAnImage: (reference: string) => `refers to ${quoted(reference)}, which is no image that can be shown here`,
  missingAttachment: (name: string) => `has no image attached as ${quoted(name)}`,
  missingTarget: (name: string) => `links to ${quoted(name)}, but nothing has that name`,
  missingTerm: (term: string) => `uses the term ${quoted(term)}, which no glossary has`,
  deadLink: (name: string) => `links to ${quoted(name)}, but there is no such file`,
  notCopied: (name: string, why: string) => `links to ${quoted(name)}, which ${why}, so the site does not have it`,
  labelUsedTwice: (name: string, first: string) => `uses the label ${quoted(name)} again; its first use is in ${first}`,
  missingCell: (name: string) => `embeds ${quoted(name)}, but no cell has that name`,
  missingGlue: (key: string) => `pastes ${quoted(key)}, but nothing is glued under that name`,
  gluedTwice: (key: string) => `glues ${quoted(key)} again; the later value is used`,
  notGluedAs: (key: string, mime: string) => `pastes ${quoted(key)}, which has no ${mime} form`,
  unreadableNotebook: (reference: string, why: string) => `refers to ${quoted(reference)}, which ${why}`,
  badFormat: (value: string, spec: string) => `cannot format ${quoted(value)} as ${quoted(spec)}`,
  notEvaluated: (expression: string) => `has no value for ${quoted(expression)}; render with --execute to get one`,
  evaluationFailed: (expression: string, error: string) => `cannot evaluate ${quoted(expression)}: ${firstLine(error)}`,
  unknownRole: (name: string) => `uses the role {${name}}, which nbpair does not know`,
  unknownDirective: (name: string) => `uses the directive {${name}}, which nbpair does not know`,
  badOptions: (name: string) => `gives {${name}} options that are not valid YAML`,
  nestedTooDeeply: "nests or repeats content too often, so some is left out",
  badMaths: (tex: string, why: string) => `has maths that cannot be typeset (${firstLine(why)}): ${firstLine(tex)}`,
  noFont: (characters: readonly string[]) =>
    `has ${counted(characters.length, "character")} that pdfLaTeX shows as code points (${characters.slice(0, 8).join(" ")})`,
  noFontAdvice: "Compile it with XeLaTeX or LuaLaTeX, and add a \\setmainfont that has them.",
  unfitImage: "has an image that is damaged or too large for LaTeX",
  remoteImage: (address: string) => `has an image on the web, which is not fetched: ${firstLine(address)}`,
  badDataUrl: "has an embedded image that cannot be shown here",
  nothingToShow: (types: readonly string[]) =>
    `has an output that cannot be shown (${types.map(firstLine).join(", ")})`,
  leftOut: (what: string) => `has ${what}, which is left out`,
  rawAsText: (format: string) => `has raw ${firstLine(format)}, which is shown as text`,
  nestedCell: "holds a {code-cell} inside its prose, which is shown without outputs",
  notHonoured: (key: string) => `sets ${firstLine(key)}, which nbpair does not honour`,
  needsTrust: "If you trust the notebook, --trust lets its scripts run and the page fetch.",
  missingPage: (name: string) => `links to ${quoted(name)}, which is no page of the book`,
  missingWork: (key: string) => `cites ${quoted(key)}, but no .bib file has that key`,
  badEntry: (file: string, entry: string) => `cites from ${file}, in which ${quoted(entry)} cannot be read`,
  tooLarge: "is too large to render as one document",

  stale: {
    kind: "stale",
    severity: "warning",
    message: "is stale: its outputs are from an earlier version of the code",
    advice: "Refresh them with `nbpair run`, or render with --execute auto.",
  } as const,
  staleNote: "Stale: these outputs are from an earlier version of the code.",
  noChanges: "No notebook has changed.",
  notCompared: "Not compared",

  nothingFound: { kind: "no-notebooks", severity: "warning", message: "found no notebook to render" } as const,
  notMerged: {
    kind: "out-of-step",
    severity: "warning",
    message: "is out of step with its twin, whose edits are not shown",
    advice: "Run nbpair sync to settle them.",
  } as const,
  renderedFrom: (notebook: string) => `rendered from ${notebook}`,
  lists: (count: number) => `lists ${counted(count, "rendered notebook")}`,
  notMadeHere: "was not made by nbpair, so it is left as it is",
  notMadeHereAdvice: "Move it, or say with -o where to write.",
  outputIsNotebook: "has the name of a notebook or a script, so no document is written to it",
  nameAnother: "Give -o a name that ends in .html or .tex.",
  severalToOne: "-o names one file, but a folder or several notebooks are to be rendered",
  nameFolder: "Name a folder with -o, or render one notebook.",
  imagesNeedFolder: "has images, which cannot go to standard output with the LaTeX",
  nameTexFile: "Name a .tex file with -o.",
};

export function stderrFinding(mode: Exclude<StderrMode, "show" | "remove">, printed: string): Finding {
  const severity = mode === "error" || mode === "severe" ? "attention" : "warning";
  return { kind: "stderr", severity, message: `wrote to standard error: ${firstLine(printed)}` };
}

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;
