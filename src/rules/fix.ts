import type { Finding } from "./finding.js";

// The results of `fix/`. They go into the report, so their paths are relative to the current folder.

/** Edits that a new simulation showed to remove one error. */
export interface Fix {
  /** A description of each change. */
  steps: FixStep[];
  /** The edits' places are in the text before any edit, and do not overlap. */
  edits: FixEdit[];
  /** The same edits as a unified diff. */
  diff: string;
}

export interface FixStep {
  text: string;
  file: string;
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

/** `text` replaces what lies from `line` and `column` up to, and not including, `endLine` and `endColumn`. */
export type FixEdit = FixStep;

/** Why an error has no fix. */
export interface NoFix {
  reason: "no-safe-edit" | "out-of-budget";
  text: string;
  /** The injection that is cheapest to remove from the cycle, with the members of `to` that `from` uses through it. */
  cut?: { from: string; to: string; uses: string[] } & Omit<FixStep, "text">;
}

/** A finding that `--fix` made go away. */
export interface AppliedFix {
  rule: string;
  message: string;
  /** Places are those of the text as it was when the step was made. */
  steps: FixStep[];
  /** Set if the application may still fail: the message of a cycle in it whose outcome depends on timing. */
  doubt?: string;
}

/** Why an error has no fix, before `messages/` has put that into English. */
export type FailedSearch = Pick<NoFix, "cut"> &
  (
    | { reason: "out-of-budget"; simulations: number }
    /** `refused` is the first attempt that did harm of another kind, with the descriptions of its changes. */
    | { reason: "no-safe-edit"; refused?: { steps: string[]; harm: Finding }; locked?: LockedFile }
  );

/** Why no fix may edit a file. */
export type Lock = "not-own-typescript" | "outside" | "excluded" | "ignored";

/** A file in which the search would have tried an edit. */
export interface LockedFile {
  file: string;
  lock: Lock;
}
