import { matchesGlob } from "../../workspace/globs.js";
import { objectAt, stringsIn, type JsonObject } from "../../workspace/json.js";

/** The facts about a project that a filter in `targetDefaults` can ask for. */
interface NxProject {
  name: string;
  /** The project's folder, from the workspace's root. */
  root: string;
  tags: string[];
}

/**
 * A `build` target merged with its `targetDefaults`. The first key with an entry that applies counts: the executor's,
 * the target's name, then a glob. A key may hold a list of entries with filters, of which later ones win.
 */
export function withTargetDefaults(own: JsonObject, defaults: JsonObject, project: NxProject): JsonObject {
  const executor = executorOf(own);
  const globs = Object.keys(defaults).filter((key) => key.includes("*") && matchesGlob("build", key));
  const applies = ({ filter }: JsonObject): boolean => passes(objectAt(filter), executor, project);
  const entries =
    [...stringsIn(executor), "build", ...globs.sort((a, b) => b.length - a.length)]
      .map((key) =>
        [defaults[key] ?? []]
          .flat()
          .map((entry) => objectAt(entry))
          .filter(applies),
      )
      .find((applying) => applying.length > 0) ?? [];
  // An entry for another executor is left out.
  const layers = [...entries.filter((entry) => !executor || (executorOf(entry) ?? executor) === executor), own];
  const options = layers.flatMap(({ command, options }) => [
    ...Object.entries(command === undefined ? {} : { command }),
    ...Object.entries(objectAt(options)),
  ]);
  return { executor: layers.map(executorOf).findLast(Boolean), options: Object.fromEntries(options) };
}

function executorOf({ executor, command }: JsonObject): string | undefined {
  return stringsIn([executor, command !== undefined && "nx:run-commands"])[0];
}

/** A filter by plugin is for targets that a plugin infers, whose settings are read from the bundler's config. */
function passes(filter: JsonObject, executor: string | undefined, project: NxProject): boolean {
  if (filter.plugin || (filter.executor && filter.executor !== executor)) return false;
  if (!filter.projects) return true;
  const patterns = stringsIn(filter.projects).filter(Boolean);
  const last = patterns.findLast((pattern) => matches(pattern.replace(/^!/, ""), project));
  return last === undefined ? patterns[0]?.startsWith("!") === true : !last.startsWith("!");
}

function matches(pattern: string, { name, root, tags }: NxProject): boolean {
  const [, kind, glob = ""] = /^(?:(name|tag|directory):)?(.*)$/s.exec(pattern) ?? [];
  // A plain name also matches a part of the project's name, as `api` matches `@acme/api`.
  const names = [name, ...name.split(/[^@a-zA-Z0-9-]/)];
  const texts = kind === "tag" ? tags : kind === "name" ? names : kind === "directory" ? [root] : [...names, root];
  return texts.some((text) => matchesGlob(text, glob));
}
