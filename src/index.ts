export { Problem } from "./notebook/problem.ts";
