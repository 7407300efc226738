import { codeOf } from "./failure.ts";
import { IS_WINDOWS } from "./platform.ts";

const LONGEST_WAIT_MS = 1000;
/** How Windows refuses a file that another program has open. WSL and network shares pass that on as one of the others. */
const REFUSALS = ["EPERM", "EBUSY", "EACCES"];

/** Tries again for a while, since an editor, a virus scanner or a sync client soon lets go of a file. */
export function patiently<T>(act: () => T, milliseconds = LONGEST_WAIT_MS): T {
  for (let waited = 0, pause = 5; ; waited += pause, pause = Math.min(2 * pause, 100)) {
    try {
      return act();
    } catch (error) {
      if (waited >= milliseconds || !REFUSALS.includes(codeOf(error) ?? "")) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
}

/** For what is elsewhere refused only for good. */
export function patientlyOnWindows<T>(act: () => T, milliseconds?: number): T {
  return IS_WINDOWS ? patiently(act, milliseconds) : act();
}
