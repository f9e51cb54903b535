import type { FatalReason } from "../wiring/wording.js";
import type { RuleName, Severity, Step } from "../rules/finding.js";
import type { AppliedFix, Fix, NoFix } from "../rules/fix.js";

/** What `check --format json` prints. Later versions only add to it. Paths are relative to the current folder. */
export interface Report {
  schemaVersion: 1;
  /** The current folder, relative to the root of its git repository. Outside one it is `.`. */
  directory: string;
  /** Why nothing was checked. Present only for files or a commit with nothing in them that bears on a container. */
  skipped?: string;
  summary: Summary;
  /** One for each container that an entry point starts. */
  applications: ReportedApplication[];
  /** With `--tests`: what became of the specs. */
  specs?: ReportedSpecs;
  /** With `--since`. All other lists and counts of findings and places then hold only what is new. */
  since?: ReportedSince;
  /** Why a pass says little, where it does. They never fail a run. */
  cautions: Caution[];
  /** Errors first, then by place. */
  findings: ReportedFinding[];
  /** The causes that several findings share, or that lie away from their one finding. Absent if there is none. */
  causes?: ReportedCause[];
  /** With `--fix`: the findings that it fixed before this check was made. */
  fixed?: AppliedFix[];
  /** Wiring and imports that could not be followed, and requests without a provider that are no evident fault. */
  unresolved: ReportedUnresolved[];
  /** Files, settings and entry points that could not be read. */
  notices: (Location & { message: string })[];
  /** Suppression comments and baseline entries that have no effect. They never fail a run. */
  reminders: ReportedReminder[];
}

export interface ReportedSince {
  ref: string;
  /** The merge base. */
  commit: string;
  /** The counts that are left out, since the base has them too. */
  unchanged: { findings: number; unresolved: number };
  /** The faults and cycles of the base that are no longer found. Their places are in the base. */
  gone: (Pick<ReportedFinding, "rule" | "severity" | "message"> & Location)[];
}

/** A cause's place is the line to change. */
export interface ReportedCause extends Location {
  id: string;
  /** One line. */
  message: string;
  /** The text of the line. */
  source?: string;
}

export interface ReportedSpecs {
  /** All that the runners' configs include. Those in neither count below build no container. */
  found: number;
  judged: number;
  /** Each has an entry in `unresolved`. */
  notFollowed: number;
  runners: string[];
}

export interface ReportedUnresolved extends Location {
  reason: string;
  /** The doubts that may answer the request, the likeliest first. */
  doubts?: ReportedDoubt[];
}

/** Something that was not read or not decided. Its text says what settles it, where anything does. */
export interface ReportedDoubt extends Partial<Location> {
  kind: string;
  text: string;
}

export interface Caution {
  kind:
    | "no-entry-point"
    | "not-started"
    | "classes-not-followed"
    | "wiring-not-followed"
    | "unknown-package"
    | "packages-not-read"
    | "base-not-checked";
  /** What was not seen, and what to do about it. */
  message: string;
}

export interface ReportedReminder extends Location {
  kind: "unused-suppression" | "invalid-suppression" | "stale-baseline-entry";
  message: string;
}

export interface Summary {
  /** The source files that were read. */
  files: number;
  /** The components, each counted once however many applications have it. */
  components: number;
  /** The injections of those components. */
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

/** A range, counted from 1, up to and not including its end. It is empty where a whole file or line is meant. */
export interface Location {
  file: string;
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

export interface ReportedApplication {
  container: string;
  /** The container's name for people. */
  title: string;
  /** Absent where neither the config nor the project's files give it. */
  version?: string;
  /** The forks and re-exports through which it is imported, if there are any. */
  importedAs?: string[];
  /** The config that chose the container, if one did. */
  chosenBy?: string;
  /** The compiler and module system, in words. */
  build?: string;
  /** For NestJS and Angular: the best evidence about packages that the project has. */
  packages?: ReportedPackages;
  /** False for a container that makes one application of all classes. */
  hasEntryPoints: boolean;
  /** Absent for code that no entry point starts. */
  entry?: string;
  components: number;
}

export interface ReportedPackages {
  evidence: "installed" | "lock-file" | "source";
  lockFile?: string;
  /** The installed packages whose code was read, if any was. */
  read?: string[];
}

export interface ReportedStep extends Location {
  /** The component that asks, or the file that imports. */
  from: string;
  to: string;
  /** The kind of injection or import. */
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
  /** One line. */
  message: string;
  /** What the container does, in plain words. */
  explanation?: string;
  /** For `fatal-cycle`. */
  reason?: FatalReason;
  /** The names of the classes, modules and tokens that are involved. */
  components: string[];
  /** The cycle, step by step. For an undefined token, the imports that lead round. */
  path: ReportedStep[];
  /** Further cycles of the same tangle, shortest first. */
  otherPaths?: ReportedStep[][];
  /** Present where the finding stands for more than its path. */
  tangle?: { components: number; injections: number };
  /** What to change, with the line in question. Unlike `fix`, it is not proved. */
  advice?: { text: string; source?: string } & Partial<Location>;
  /** For an error: the edits that a new simulation showed to remove it. */
  fix?: Fix;
  /** For an error that has no `fix`: why not. */
  noFix?: NoFix;
  /** What was guessed. A finding that has this is an error only if the config says so. */
  assumption?: ReportedDoubt;
  /** For a missing provider: the further doubts that may supply it. */
  otherDoubts?: ReportedDoubt[];
  /** For a fault that fails a test: the spec, and the first such test in it. */
  test?: { file: string; name: string };
  /** The `id` of its entry in `causes`. */
  cause?: string;
  /** The entry points of the applications that have it. */
  entries: string[];
  /** Survives moved lines and files, and another way into the cycle. */
  fingerprint: string;
}
