/** Records how many blank lines stand below a cell, where that is not the usual number. */
export const GAP_KEY = "lines_to_next_cell";

/** Cell metadata that only records how the cell was laid out in a text. */
export const LAYOUT_KEYS: readonly string[] = [
  GAP_KEY,
  "lines_to_end_of_cell_marker",
  "cell_marker",
  "region_name",
  "endofcell",
  "comment_questions",
  "skipline",
  "noskipline",
];

/**
 * Keys of a notebook's `jupytext` metadata that a reader makes up, or that only describe the file. A text's header can
 * also state the filters and the cell markers, in which case they are the user's settings.
 */
export const DERIVED_KEYS: readonly string[] = [
  "text_representation",
  "main_language",
  "default_lexer",
  "executable",
  "encoding",
  "notebook_metadata_filter",
  "cell_metadata_filter",
  "root_level_metadata_filter",
  "cell_metadata_json",
  "cell_markers",
  "use_runtools",
];
