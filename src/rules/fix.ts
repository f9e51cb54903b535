/** What `fix/` says of an error. It goes into the report as it is, so its paths are relative to the current folder. */

/** Edits that a new simulation showed to remove one error. */
export interface Fix {
  /** What the edits do. */
  steps: FixStep[];
  /** Their places are in the text before any edit, and do not overlap. */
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
