import type { Site } from "../../base/site.js";
import type { RuleName } from "../../rules/finding.js";
import type { BaselineEntry } from "../baseline/entry.js";

/** The results of checking the merge base, as plain data that can be cached. */
export interface BaseFacts {
  faults: BaseFault[];
  /** Every tangle, even one that a fault overshadows, as an entry of `resolvable-cycle`. */
  tangles: BaselineEntry[];
  components: BaseComponent[];
  /** The notices, reminders and unresolved places. */
  remarks: Remark[];
  /** Why the base could not be checked. All the lists are then empty. */
  failure?: string;
}

/** A finding, whether or not the config, a comment or the baseline hid it. */
export interface BaseFault extends BaselineEntry {
  rule: RuleName;
  site: Site;
  message: string;
}

/** A component in one application. */
export interface BaseComponent {
  container: string;
  entry?: string;
  name: string;
  module?: string;
  file: string;
  injections: BaseInjection[];
}

export interface BaseInjection {
  token: string;
  member?: string;
  /** `provided` is sure. `presumed` comes from a package that was not read, or from the container itself. */
  outcome: "provided" | "presumed" | "unanswered" | "not-requested";
  /** The module or injector that provided it. */
  holder?: string;
}

export interface Remark {
  file: string;
  text: string;
}

/** The commit that `--since` compares with. */
export interface Base extends BaseFacts {
  ref: string;
  commit: string;
  /** Whether the base's version of the file lacks a line of the site. */
  isNew: (site: Site) => boolean;
}
