// Text formats are lossy, so a notebook is compared with a text as the format would write it, and edits cross in
// either direction without touching anything else.
export { agrees } from "./agreement.ts";
export { applyText } from "./apply-text.ts";
export { notebookFromText, type ParsedText, parseText } from "./parsed-text.ts";
export { updateText } from "./update-text.ts";
export { restyleText } from "./restyle-text.ts";
