import { groupBy } from "../../../base/collections.js";
import { is, nameOf, type Value } from "../../../interpreter/index.js";
import { lookalike, type Diagnosis } from "../../kit/index.js";
import type { NestModule } from "../modules/modules.js";
import { caveat } from "../phrases.js";
import type { Unanswered } from "../providers/injections.js";
import { addition, allOf, moduleItem, tokenItem } from "./list-edits.js";
import type { ModuleListing } from "./listings.js";
import { nearness } from "./misplaced-provider.js";
import type { ModuleMap } from "./module-map.js";
import { packageProvider } from "./package-provider.js";
import type { Unlisted } from "./unlisted.js";

/** Why no module provides a token. `askers` are all the modules that miss it. */
export function unlistedProvider(map: ModuleMap, unanswered: Unanswered, askers: Set<NestModule>): Diagnosis {
  const [asker, { token }] = [unanswered.provider.module, unanswered];
  // A repository class of the user's may come with a package's module, but a class with `@Injectable` is meant to be
  // listed.
  const fromPackage = map.unlistedFor(token) ? undefined : packageProvider(map, unanswered);
  return lookalikeFor(map, asker, token) ?? fromPackage ?? notListed(map, asker, askers, token);
}

/** A provider that the user may have meant. Those in the asker's sight come first. */
export function lookalikeFor(map: ModuleMap, asker: NestModule, token: Value): Diagnosis | undefined {
  const { listings } = map;
  const mayBeMisspelt = typeof token === "string" && !map.unlistedFor(token);
  const named = listings.named(nameOf(token));
  const isText = ({ entry }: ModuleListing): boolean => typeof entry.value === "string";
  const candidates = [...named, ...(mayBeMisspelt ? listings.all.filter(isText) : listings.withClass(token))];
  const inSight = new Set([asker, ...map.visibleFrom(asker)]);
  return lookalike(
    token,
    candidates
      .sort((a, b) => Number(inSight.has(b.module)) - Number(inSight.has(a.module)))
      .map(({ entry, module, key }) => ({
        token: entry.value,
        site: entry.site,
        type: module.providers.get(key)?.class,
      })),
  );
}

/** The provider is listed once, in one module, from which the other askers import it. */
function notListed(map: ModuleMap, asker: NestModule, askers: Set<NestModule>, token: Value): Diagnosis {
  const name = nameOf(token);
  const cause = caveat("in-no-module", undefined, { token: name });
  const unlisted = map.unlistedFor(token);
  const home = unlisted && homeOf(map, unlisted, askers);
  const suggestion = `Add a provider of \`${name}\` to the \`providers\` of \`${asker.node.name}\`, or of a module that exports it`;
  if (!unlisted || !home) return { cause, suggestion };
  const edits = [addition(home, "providers", unlisted.item)];
  if (home !== asker) edits.push(addition(home, "exports", tokenItem(unlisted.token)));
  if (home !== asker && !map.visibleFrom(asker).includes(home)) {
    const canImport = home !== map.root && is(home.definition.value, "class");
    edits.push(addition(asker, "imports", canImport ? moduleItem({ module: home }, asker) : undefined));
  }
  return { cause, repair: allOf(...edits), suggestion };
}

/** The module in the nearest folder above the provider. Among equals, the one that sees its needs, and that most askers see. */
function homeOf(map: ModuleMap, { token, points }: Unlisted, askers: Set<NestModule>): NestModule | undefined {
  // No other module sees the root's providers.
  const mayBeRoot = [...askers].every((asker) => asker === map.root);
  const modules = map.editableModules.filter((each) => mayBeRoot || each !== map.root);
  const seenBy = groupBy(
    [...askers].flatMap((asker) => [...new Set([asker, ...map.visibleFrom(asker)])]),
    (module) => module,
  );
  const scores: ((module: NestModule) => number)[] = [
    (module) => nearness(module, token.site.file),
    (module) => -points.filter((point) => !point.isOptional && !map.sees(module, point)).length,
    (module) => seenBy.get(module)?.length ?? 0,
    (module) => Number(askers.has(module)),
  ];
  return scores.reduce(withHighest, modules)[0];
}

function withHighest(modules: NestModule[], score: (module: NestModule) => number): NestModule[] {
  const scores = modules.map(score);
  const highest = scores.reduce((a, b) => Math.max(a, b), -Infinity);
  return modules.filter((_, index) => scores[index] === highest);
}
