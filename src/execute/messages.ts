import type { Finding } from "../notebook/finding.ts";
import { type Place, Problem } from "../notebook/problem.ts";

const listed = (names: readonly string[]): string => (names.length > 0 ? names.join(", ") : "none");

export const noSuchKernel = (name: string, found: readonly string[]): Problem =>
  new Problem(`needs the kernel "${name}", which is not installed (kernels found: ${listed(found)})`, {
    advice: "Install it or activate its environment, or name another with --kernel or in kernel_aliases.",
  });

export const noKernelForLanguage = (language: string, found: readonly string[]): Problem =>
  new Problem(`needs a kernel for ${language}, and none is installed (kernels found: ${listed(found)})`, {
    advice: "Install one (for Python, `pip install ipykernel`) or activate its environment.",
  });

export const kernelNotOfEnvironment = (python: string, found: readonly string[]): Problem =>
  new Problem(`no kernel runs the active Python, ${python} (kernels found: ${listed(found)})`, {
    advice: "Install one with `pip install ipykernel`, or give a kernel's name.",
  });

export const badKernelspec = (file: string): Problem =>
  new Problem(`cannot use the kernel in ${file}: it is no JSON object with a command in "argv"`, {
    advice: "Install the kernel again.",
  });

export const kernelProgramMissing = (name: string, program: string): Problem =>
  new Problem(`the kernel "${name}" starts ${program}, which was not found`, { advice: "Install the kernel again." });

export const badAlias = (pattern: string): Problem =>
  new Problem(`the kernel alias "${pattern}" is no regular expression`, { advice: 'Write one such as "conda-.*".' });

export const badSetting = (key: string, expected: string, place: Place): Problem =>
  new Problem(`the metadata ${key} must be ${expected}`, { ...place, advice: "Correct it, or remove it." });

export const badFlag = (flag: string, text: string, expected: string): Problem =>
  new Problem(`"${text}" is no value for --${flag}`, { advice: `Give ${expected}.` });

export const cannotLoad = (name: string, cell: number): Problem =>
  new Problem(`loads "${name}", which is no file that can be read`, {
    cell,
    advice: "Give :load: a path from the notebook's folder.",
  });

export const loadsFromOutside = (name: string, cell: number): Problem =>
  new Problem(`loads "${name}", which is outside the repository`, { cell, advice: "Move that file into it." });

export const noRunFolder = (folder: string): Problem =>
  new Problem(`cannot run in ${folder}: there is no such folder`, { advice: "Correct --run-path or run_path." });

export const noFolderOnServer = (server: string, folder: string): Problem =>
  new Problem(`cannot run in "${folder}": ${server} shows no such folder`, {
    advice: "Give --run-path or run_path a folder below the server's root, or leave it out.",
  });

export const noTempOnServer = (): Problem =>
  new Problem("cannot run in a temporary folder on a server", {
    advice: "Pass --no-in-temp, and name a folder of the server with --run-path.",
  });

export const badServerUrl = (): Problem =>
  new Problem("the server's address is no http or https URL without a user name", {
    advice: "Give one such as http://localhost:8888, and put the token in JUPYTER_TOKEN.",
  });

export const serverUnreachable = (server: string, cause: string): Problem =>
  new Problem(`cannot reach ${server}: ${cause}`, { advice: "Check the address, and that the server is running." });

export const serverRefused = (server: string): Problem =>
  new Problem(`${server} refused access`, { advice: "Put the server's token in the variable JUPYTER_TOKEN." });

export const serverFailed = (server: string, status: number, said: string | undefined): Problem =>
  new Problem(`${server} answered with status ${status}${said ? `: ${said}` : ""}`, {
    advice: "Check that this is the base URL of a Jupyter Server or Kernel Gateway, and see its log.",
  });

export const notAJupyterServer = (server: string): Problem =>
  new Problem(`${server} does not answer as a Jupyter server`, {
    advice: "Give the address that Jupyter prints as it starts.",
  });

export const kernelEnded = (code: number | null, signal: string | null): string =>
  `the kernel died (${signal ? `signal ${signal}` : `exit status ${code}`})`;
export const KERNEL_DIED = "the kernel died";
export const CONNECTION_LOST = "the connection to the kernel was lost";

export const kernelDidNotStart = (cause: string, printed: string): Finding => ({
  kind: "kernel-died",
  severity: "attention",
  message: `was not run: ${cause} as it started`,
  advice: "Check that the kernel starts in Jupyter.",
  detail: printed || undefined,
});

export const kernelTooSlow = (seconds: number, printed: string): Finding => ({
  kind: "timeout",
  severity: "attention",
  message: `was not run: the kernel did not answer within ${seconds} s`,
  advice: "Check that the kernel starts in Jupyter, or raise --startup-timeout.",
  detail: printed || undefined,
});

export const kernelDied = (cause: string, printed: string): Finding => ({
  kind: "kernel-died",
  severity: "attention",
  message: `did not finish: ${cause}`,
  advice: "No output was saved. Look for a crash, a call to exit, or a lack of memory.",
  detail: printed || undefined,
});

export const cellTimedOut = (seconds: number): Finding => ({
  kind: "timeout",
  severity: "attention",
  message: `timed out after ${seconds} s`,
  advice: "No output was saved. Raise the limit with --timeout; 0 lifts it.",
});

const inShort = (error: readonly (string | undefined)[]): string[] =>
  error.flatMap((part) => part?.slice(0, 200).split("\n")[0] || []);

export const cellRaised = (cell: number, error: readonly string[]): Finding => ({
  kind: "cell-raised",
  severity: "warning",
  cell,
  message: `raised ${inShort(error).join(": ") || "an error"}`,
});

export const cellFailed = (error: readonly (string | undefined)[], traceback: string): Finding => ({
  kind: "cell-failed",
  severity: "attention",
  message: ["failed", ...inShort(error)].join(": "),
  advice: "No output was saved. Mend the cell, tag it raises-exception, or pass --allow-errors.",
  detail: traceback || undefined,
});

export const interrupted = (): Finding => ({
  kind: "interrupted",
  severity: "attention",
  message: "was interrupted, and no output was saved",
});

const RUN_AGAIN = "Refresh the outputs with `nbpair run`.";

export const notHonoured = (file: string, cell: number | undefined, key: string): Finding => ({
  kind: "setting",
  severity: "warning",
  file,
  cell,
  message: `sets ${key}, which nbpair does not honour`,
});

export const nestedCellNotRun = (file: string, cell: number): Finding => ({
  kind: "not-run",
  severity: "warning",
  file,
  cell,
  message: "holds a {code-cell} inside its prose, which was not run",
  advice: "Make it a cell of its own, at the top level.",
});

export const inCell = (cell: number, message: string): string => `cell ${cell} ${message}`;

export const editedDuringRun = (file: string): Finding => ({
  kind: "stale",
  severity: "warning",
  file,
  message: "was edited while it ran: the edit is kept, and the outputs are stale",
  advice: RUN_AGAIN,
});

export const notebookInTheWay = (file: string, notebookName: string): Finding => ({
  kind: "conflict",
  severity: "attention",
  file,
  message: `its outputs belong in ${notebookName}, which is not paired with it and has other cells`,
  advice: "Pair the two with `nbpair pair`, or move the notebook away.",
});

export const OUTPUTS_SAVED = "outputs saved";

export const savedBeside = (file: string, kind: "created" | "updated", textName: string): Finding => ({
  kind,
  severity: "info",
  file,
  message: `${kind} from ${textName} (${OUTPUTS_SAVED})`,
});

export const outputsAreOlder = (file: string, notebookName: string): Finding => ({
  kind: "stale",
  severity: "warning",
  file,
  message: `was edited since its outputs were saved in ${notebookName}; edited cells are shown without any`,
  advice: RUN_AGAIN,
});

export const outputsNotTaken = (file: string, notebookName: string): Finding => ({
  kind: "stale",
  severity: "warning",
  file,
  message: `is shown without the outputs in ${notebookName}, which is not paired with it and has other cells`,
  advice: "Pair the two with `nbpair pair`, or render with --execute.",
});
