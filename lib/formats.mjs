// Written by `npm run lib`.
import library from "./formats.cjs";

export const {
  Carried,
  Problem,
  SpelledNumber,
  allFormats,
  detectFormat,
  findFormat,
  readIpynb,
  readText,
  registerFormat,
  writeIpynb,
  writeText,
} = library;
