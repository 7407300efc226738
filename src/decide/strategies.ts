export const STRATEGIES = ["auto", "timestamp", "text", "ipynb"] as const;
export type Strategy = (typeof STRATEGIES)[number];
