import type { DiffSettings } from "../../config/diff-settings.ts";
import { type Command, flag, one, stringIn, wrongUsage } from "../command.ts";
import { diffAsMarkdown, diffAsPage, diffAsText } from "./diff.ts";
import { diffForGit } from "./driver.ts";
import { comparedFiles, comparedInGit } from "./versions.ts";

export const command: Command = {
  usage: "diff [REV] [PATH...]",
  description:
    "Show what changed in notebooks, cell by cell, with outputs summarised. " +
    "The work tree is compared with REV, by default HEAD. REV can be a range: A..B, or A...B for what B has done since it left A.",
  examples: [
    ["diff", "What changed since the last commit"],
    ["diff --ignore-outputs", "The same for inputs alone"],
    ["diff main... --html -o changes.html", "A page of what this branch changes"],
    ["diff main... --markdown", "The same for a pull request's comment, or a CI job's summary"],
  ],
  options: {
    staged: flag("Compare what is staged, not the work tree"),
    "no-index": flag("Compare two files: nbpair diff --no-index OLD NEW"),
    html: flag("Make a page with the changes side by side, images and tables included"),
    markdown: flag("Write the changes as Markdown, short enough for a comment on a pull request"),
    output: { ...one("OUT", "Where to write the page or the Markdown; by default, standard output"), short: "o" },
    "ignore-outputs": flag("Do not compare outputs"),
    "ignore-metadata": flag("Do not compare the metadata of notebooks and cells"),
    "no-ignore": flag("Compare everything, whatever the config says"),
    trust: flag("Run the repository's plugins and programs, and on the page the notebooks' scripts"),
    "git-driver": flag("Take the arguments that git passes to a diff driver"),
  },
  asksForTrust: true,
  async run({ operands, values, context }) {
    const output = stringIn(values, "output");
    const [first, second, ...more] = operands;
    const isDocument = values.html === true || values.markdown === true;
    if (values.html && values.markdown) throw wrongUsage("--html and --markdown exclude each other", command);
    if (!isDocument && output !== undefined) throw wrongUsage("--output goes with --html or --markdown", command);
    const overrides: DiffSettings = {
      ...(values["no-ignore"] === true && { ignore_outputs: false, ignore_metadata: false }),
      ...(values["ignore-outputs"] === true && { ignore_outputs: true }),
      ...(values["ignore-metadata"] === true && { ignore_metadata: true }),
    };
    if (values["git-driver"]) {
      if (![1, 7, 8, 9].includes(operands.length) || isDocument) {
        throw wrongUsage("--git-driver takes git's arguments and no others", command);
      }
      return diffForGit(operands, overrides, context);
    }
    let compared;
    if (!values["no-index"])
      compared = comparedInGit(operands, values.staged ? "index" : "work tree", overrides, context);
    else if (first !== undefined && second !== undefined && more.length === 0 && !values.staged) {
      compared = comparedFiles(first, second, overrides, context);
    } else throw wrongUsage("--no-index takes two files", { usage: "diff --no-index OLD NEW" });
    if (values.html) return diffAsPage(compared, output, context);
    if (values.markdown) return diffAsMarkdown(compared, output, context);
    return diffAsText(compared);
  },
};
