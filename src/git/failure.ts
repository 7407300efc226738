import { Problem } from "../notebook/problem.ts";

export function gitNotFound(): Problem {
  return new Problem("git was not found", { advice: "Install git, and put it on PATH." });
}

export function gitFailure(complaint: string): Problem {
  if (complaint.includes("spawn git ENOENT")) return gitNotFound();
  const [first = "", ...rest] = complaint.trim().split("\n");
  const cause = first.replace(/^(fatal|error): /, "");
  return new Problem(`git failed${cause && `: ${cause}`}`, {
    advice: rest.join("\n").trim() || "Check that `git status` works here.",
  });
}

export function tooOld(version: string, [command]: readonly string[]): Problem {
  return new Problem(`${version.trim()} does not know all that nbpair asks of \`git ${command}\``, {
    advice: "Install git 2.25 or later.",
  });
}
