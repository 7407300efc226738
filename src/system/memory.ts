const COLLECT_AFTER = 16 * 2 ** 20;
let released = 0;
let collect: (() => void) | undefined;

/**
 * Notes that files of this size are no longer needed. V8 frees their buffers only after many have piled up, so a run
 * over large notebooks would otherwise hold several at once.
 */
export async function release(bytes: number): Promise<void> {
  if ((released += bytes) < COLLECT_AFTER) return;
  released = 0;
  if (!collect) {
    const [v8, vm] = await Promise.all([import("node:v8"), import("node:vm")]);
    v8.setFlagsFromString("--expose-gc");
    collect = vm.runInNewContext("gc") as () => void;
    v8.setFlagsFromString("--no-expose-gc");
  }
  collect();
}
