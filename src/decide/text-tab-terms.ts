// What the rules are asked about a tab that shows a twin as plain text, and what they answer.
import type { TabAnswer, TabQuestion } from "./tab-terms.ts";

/** What the tab last loaded or saved. */
export interface TextBase {
  readonly text: string;
  readonly branch: string | undefined;
  /** Whether the pair agreed on it. Only then can its edits be left out of those that a save makes. */
  readonly isAgreed: boolean;
}

export interface TextTab {
  readonly kind: "text tab";
  readonly role: string;
  readonly text: string;
  /** With none, the tab has just loaded or saved its text. */
  readonly base: TextBase | undefined;
  readonly answer?: TabAnswer | undefined;
}

export interface ForTextTab {
  /** What the tab is to show, and its base from then on. */
  readonly next?: { readonly text: string; readonly base: TextBase };
  readonly question?: TabQuestion | undefined;
}
