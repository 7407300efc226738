import { type JsonObject, without } from "./json.ts";

export const typedCellMetadata = (metadata: JsonObject): JsonObject =>
  without(
    metadata,
    "execution",
    "ExecuteTime",
    "executionInfo",
    "outputId",
    "colab",
    "papermill",
    "collapsed",
    "scrolled",
    "trusted",
    "jupyter",
  );
export const typedNotebookMetadata = (metadata: JsonObject): JsonObject =>
  without(metadata, "language_info", "widgets", "papermill", "signature", "colab", "vscode", "interpreter");
