export const LATE = Symbol("late");

// A timer with a longer delay fires at once.
const LONGEST_DELAY = 2 ** 31 - 1;

/** The result of `work`, or `LATE` after `seconds`. With 0 there is no limit. */
export async function within<T>(seconds: number, work: Promise<T>): Promise<T | typeof LATE> {
  if (seconds <= 0 || seconds * 1000 > LONGEST_DELAY) return work;
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<typeof LATE>((resolve) => (timer = setTimeout(resolve, seconds * 1000, LATE)));
  try {
    return await Promise.race([work, late]);
  } finally {
    clearTimeout(timer);
  }
}
