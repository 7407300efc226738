import { isText, isTracked } from "../../decide/side.ts";
import type { Finding } from "../../notebook/finding.ts";
import { schemaWarnings } from "../../notebook/schema-faults.ts";
import type { Plan } from "../../pipeline/plan/plan.ts";

/** A warning if nbformat's schema refuses a notebook of the commit. One that the hook rewrites is judged the next time. */
export function invalidNotebookIn({
  facts: {
    files: [ipynb],
  },
  writes,
}: Plan): Finding[] {
  const { content, path } = ipynb;
  if (!content || isText(content) || !isTracked(ipynb) || writes.some(({ file }) => file.path === path)) return [];
  return schemaWarnings(content, path);
}
