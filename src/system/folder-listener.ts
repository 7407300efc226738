export type FolderEvent = "file-added" | "file-changed" | "file-removed" | "folder-added" | "folder-removed";

export interface Listener {
  onEvent(event: FolderEvent, file: string): void;
  onError(error: unknown): void;
}
