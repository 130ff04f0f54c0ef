export type ClearingNotices = Record<string, never>;
