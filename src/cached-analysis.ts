import { analyse, type Analysis } from "./analysis/analyse.js";
import { openSources } from "./analysis/open-sources.js";
import type { CheckOptions } from "./analysis/options.js";
import { Cache } from "./cache/cache.js";
import { disk } from "./workspace/file-system.js";

/** Analyses with the cached facts. Some are read only when they are asked for, so the analysis lasts as long as `use`. */
export async function withAnalysis<Result>(
  options: CheckOptions,
  use: (analysis: Analysis) => Result | Promise<Result>,
): Promise<Result> {
  if (options.cache === false) return use(analyse(openSources(options), options));
  const cache = new Cache(options);
  try {
    return await use(cache.withCachedFacts(disk, (fileSystem) => analyse(openSources(options, fileSystem), options)));
  } finally {
    cache.save();
    cache.close();
  }
}
