import { Problem } from "../../src/notebook/problem.ts";

/** The `Problem` that `action` must throw, with its place spread out. */
export function problemOf(action) {
  try {
    action();
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    return { message: error.message, advice: error.advice, ...error.place };
  }
  throw new Error("no problem was thrown");
}
