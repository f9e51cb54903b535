/** What to check. Relative paths start from `cwd`. */
export interface CheckOptions {
  /** Folders, or files that stand for their project. Default: `cwd`. */
  paths?: string[];
  /** Default: the process's current folder. */
  cwd?: string;
  /** A config file to use in place of the one that is found upwards from each path. */
  config?: string;
  /** Overrides the config's `container`. */
  container?: string;
  /** Overrides the config's `entries`. */
  entries?: string[];
  /** A baseline file to use in place of `di-cycles.baseline.json`, or false for none. */
  baseline?: string | false;
  /** Whether to check what git's index holds, and not the working tree. Default: false. */
  staged?: boolean;
  /** A git ref. Only what is new since the merge base with it is reported. */
  since?: string;
  /** Whether finding no components is a result and not an error. Default: false. */
  allowEmpty?: boolean;
  /** Whether the containers that specs build are checked too. Overrides the config's `tests`. Default: false. */
  tests?: boolean;
  /** Whether the cache is read and written. Default: true. */
  cache?: boolean;
}
