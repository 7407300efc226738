// What is said about the commands of `--pipe` and `--check`.
import { Problem } from "../../notebook/problem.ts";
import type { Finding } from "../../notebook/finding.ts";

const USE_CHECK = "A command for --pipe must print the notebook, or change the file {}. Run a linter with --check.";

export const notACommand = (text: string, cause: string): Problem =>
  new Problem(`the command \`${text}\` ${cause}`, { advice: "Write it as you would in a shell." });

export const needsShell = (text: string, operator: string): Problem =>
  new Problem(`the command \`${text}\` uses ${operator}, but commands run without a shell`, {
    advice: "Give each command a --pipe or --check of its own, or put them in a script.",
  });

export const programNotFound = (name: string, state: "missing" | "not-executable"): Problem =>
  state === "missing"
    ? new Problem(`the program ${name} was not found`, {
        advice: "Install it in the project's virtual environment, in its node_modules, or on PATH.",
      })
    : new Problem(`${name} is not a program that can be started`, {
        advice: "Make it executable and give its path, as in ./tool, or put its interpreter before it.",
      });

export const commandFailed = (name: string, role: "pipe" | "check", reason: string): Finding => ({
  kind: `${role}-failed`,
  severity: "attention",
  message: role === "check" ? `did not pass ${name} (${reason})` : `was not changed, since ${name} failed (${reason})`,
});

export const timedOut = (name: string, seconds: number): Finding => ({
  kind: "timed-out",
  severity: "attention",
  message: `${name} was stopped after ${seconds} ${seconds === 1 ? "second" : "seconds"}`,
  advice: "If it needs longer, raise --command-timeout.",
});

export const toolRemark = (name: string, message: string): Finding => ({
  kind: "tool",
  severity: "attention",
  message: `${message} (${name})`,
});

export const resultRefused = (name: string, { message, advice }: Problem): Finding => ({
  kind: "pipe-refused",
  severity: "attention",
  message: `was not changed, since the result of ${name} ${message}`,
  advice,
});

export const emptyResult = (): Problem => new Problem("is empty", { advice: USE_CHECK });

export const notUtf8 = (): Problem => new Problem("is not UTF-8", { advice: "Have the command write UTF-8." });

export const unreadableResult = ({ message }: Problem): Problem =>
  new Problem(`cannot be read: ${message}`, { advice: USE_CHECK });

export const notTheNotebook = (): Problem => new Problem("holds none of the notebook's cells", { advice: USE_CHECK });

export const otherMarkers = (sent: number, returned: number): Problem =>
  new Problem(
    sent === returned ? "has other cell markers than were sent" : `has ${returned} cell markers, not ${sent}`,
    {
      advice:
        returned === 0
          ? USE_CHECK
          : 'Have it leave the markers in place; isort needs --treat-comment-as-code "# %%" for that.',
    },
  );

export const codeAmongProse = (cell: number): Problem =>
  new Problem(`has code in cell ${cell}, which is not a code cell of the script`, {
    advice: "Have it leave the cell markers in place.",
  });

export const lostMagic = (magic: string): Problem =>
  new Problem(`drops, repeats or rewrites the line that stood for \`${magic.slice(0, 80).split("\n")[0]}\``, {
    advice: "It gets each magic as an assignment or a comment. Have it leave those as they are.",
  });
