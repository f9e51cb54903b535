import type { FatalReason } from "../containers/wording.js";
import type { RuleName, Severity, Step } from "../rules/finding.js";

/** What `check --format json` prints. Later versions only add to it. Paths are relative to the current folder. */
export interface Report {
  schemaVersion: 1;
  /** The current folder, relative to the root of its git repository. Outside one it is `.`. */
  directory: string;
  /** Why nothing was checked. Present only for files or a commit with nothing in them that bears on a container. */
  skipped?: string;
  summary: Summary;
  applications: ReportedApplication[];
  /** Errors first, then by place. */
  findings: ReportedFinding[];
  /** Wiring and imports of the user's own that could not be followed. */
  unresolved: (Location & { reason: string })[];
  /** Files and settings that could not be read. */
  notices: (Location & { message: string })[];
  /** Suppression comments and baseline entries that have no effect. They never fail a run. */
  reminders: ReportedReminder[];
}

export interface ReportedReminder extends Location {
  kind: "unused-suppression" | "invalid-suppression" | "stale-baseline-entry";
  message: string;
}

export interface Summary {
  files: number;
  components: number;
  injections: number;
  unresolved: number;
  errors: number;
  warnings: number;
  infos: number;
  notices: number;
  /** Findings that a comment hides. They are in no other count. */
  suppressed: number;
  /** Findings that the baseline accepts. They are in no other count. */
  baselined: number;
}

export interface Location {
  file: string;
  line: number;
  column: number;
}

export interface ReportedApplication {
  container: string;
  /** Absent for code that no entry point starts. */
  entry?: string;
  components: number;
}

export interface ReportedStep extends Location {
  from: string;
  to: string;
  via: Step["via"];
  /** The parameter, field or method. */
  member?: string;
  /** Such as `forwardRef` or `@Lazy`. */
  deferredBy?: string;
}

export interface ReportedFinding extends Location {
  rule: RuleName;
  severity: Severity;
  container: string;
  message: string;
  /** What the container does, in plain words. */
  explanation?: string;
  /** For `fatal-cycle`. */
  reason?: FatalReason;
  components: string[];
  path: ReportedStep[];
  /** Further cycles of the same tangle, shortest first. */
  otherPaths?: ReportedStep[][];
  /** Present where the finding stands for more than its path. */
  tangle?: { components: number; injections: number };
  /** The way out, with the line to change. */
  advice?: { text: string; source?: string } & Partial<Location>;
  /** What was guessed. A finding that has this is an error only if the config says so. */
  assumption?: { text: string } & Partial<Location>;
  /** The entry points of the applications that have it. */
  entries: string[];
  /** Survives moved lines and files, and another way into the cycle. */
  fingerprint: string;
}
