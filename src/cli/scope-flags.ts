import type { Command } from "commander";
import type { CheckOptions } from "../analysis/scope/options.js";

/** The flags that say what to analyse. Every command has them. */
export interface ScopeFlags {
  config?: string;
  container?: string;
  entry?: string[];
  tests?: boolean;
  cache: boolean;
}

export function addScopeFlags(command: Command): Command {
  return command
    .option("--config <file>", "use this config file")
    .option("--container <name>", "apply this container's rules, whatever is imported")
    .option("--entry <file>", "start from this entry point; may be repeated", (file, files: string[] = []) => [
      ...files,
      file,
    ])
    .option("--tests", "check the containers that specs build too")
    .option("--no-tests", "leave the specs out, whatever the config says")
    .option("--no-cache", "neither read nor write the cache");
}

export function scopeOptions(paths: string[], { config, container, entry, tests, cache }: ScopeFlags): CheckOptions {
  return { paths, config, container, entries: entry, tests, cache };
}
