import { dirname } from "node:path";
import { is, nameOf, type ClassValue, type Entry } from "../../../interpreter/index.js";
import { isInside } from "../../../workspace/workspace.js";
import type { Diagnosis } from "../../kit/index.js";
import { listOf, type NestModule } from "../modules/modules.js";
import { caveat } from "../phrases.js";
import type { Unanswered } from "../providers/injections.js";
import { addition, allOf, removal, tokenItem } from "./list-edits.js";
import type { ModuleMap } from "./module-map.js";

/** How near a module's file lies above a file: the length of its folder, or 0 if the file is outside that folder. */
export function nearness({ node }: NestModule, file: string): number {
  const folder = dirname(node.site.file);
  return isInside(folder, file) ? folder.length : 0;
}

function entryOf(module: NestModule, list: string, owner: ClassValue): Entry | undefined {
  return listOf(module, list).find(({ value }) => value === owner);
}

/** The asker is built well in another module, so this second listing is the mistake. */
export function listedAgain(map: ModuleMap, { provider, token }: Unanswered): Diagnosis | undefined {
  const { module, key, component, role } = provider;
  const { class: owner, name } = component;
  const list = role === "controller" ? "controllers" : "providers";
  const entry = owner && entryOf(module, list, owner);
  if (!owner || !entry || module.exports.has(key)) return undefined;
  const isBuiltWell = (other: NestModule): boolean =>
    other.type !== module.type &&
    !!entryOf(other, list, owner) &&
    !map.scan.unanswered.some(
      (each) => each.provider.module === other && each.provider.key === key && each.token === token,
    );
  const isLikelierHome = (other: NestModule): boolean =>
    module === map.root ||
    nearness(other, owner.site.file) > nearness(module, owner.site.file) ||
    (module.imports.includes(other) && nearness(other, owner.site.file) === nearness(module, owner.site.file));
  const exporter = map.exporterFor(module, key);
  const holder = exporter ?? map.modules.find((each) => each !== map.root && isBuiltWell(each) && isLikelierHome(each));
  if (!holder || !isBuiltWell(holder)) return undefined;
  const words = { asker: name, token: nameOf(token), module: module.node.name, holder: holder.node.name };
  // A controller that is listed again beside its service would ask for the service next.
  const controllers = (exporter || role === "controller" ? [] : listOf(module, "controllers")).filter(
    ({ value }) => is(value, "class") && entryOf(holder, "controllers", value),
  );
  return {
    cause: caveat(exporter ? "listed-again" : "listed-in-two", entry.site, words),
    repair: [
      removal(module, list, name, entry.site),
      ...controllers.map(({ value, site }) => removal(module, "controllers", nameOf(value), site)),
    ],
  };
}

/** The asker, or else the provider that it wants, is listed away from the module beside its file. */
export function misplaced(map: ModuleMap, { provider, token }: Unanswered): Diagnosis | undefined {
  for (const owner of [provider.role === "provider" ? provider.component.class : undefined, token]) {
    const move = is(owner, "class") ? moveHome(map, owner) : undefined;
    if (!move) continue;
    const { entry, holder, home, repair } = move;
    const names = { name: nameOf(owner), holder: holder.node.name, home: home.node.name };
    const words = { ...names, token: nameOf(token), module: provider.module.node.name };
    return { cause: caveat("misplaced", entry.site, words), repair };
  }
  return undefined;
}

type Move = Pick<Diagnosis, "repair"> & { entry: Entry; holder: NestModule; home: NestModule };

/** A class is moved only on evidence: its home sees all that it lacks, or its home lacks the class, or the root holds it. */
function moveHome(map: ModuleMap, owner: ClassValue): Move | undefined {
  const { scan, root } = map;
  const [listing, another] = map.listings.withKey(owner.identity);
  const holder = listing?.module;
  const entry = holder && !another && is(holder.definition.value, "class") && entryOf(holder, "providers", owner);
  if (!holder || !entry) return undefined;
  const lacks = scan.unanswered.filter(
    ({ provider, point }) => provider.component.class === owner && !point.isOptional,
  );
  const askers = scan.unanswered.filter(({ token }) => token === owner).map(({ provider }) => provider.module);
  const home = homeOf(map, owner, holder, askers);
  if (!home || !lacks.every(({ point }) => map.sees(home, point))) return undefined;
  const isOutOfReach = (asker: NestModule): boolean =>
    (asker === home || holder === root) && !map.visibleFrom(asker).includes(holder);
  if (lacks.length === 0 && !askers.some(isOutOfReach)) return undefined;
  const exported = entryOf(holder, "exports", owner);
  const isWantedOutside = !!exported || askers.some((each) => each !== home);
  const item = tokenItem(entry);
  const repair = allOf(
    removal(holder, "providers", owner.name, entry.site),
    ...(exported ? [removal(holder, "exports", owner.name, exported.site)] : []),
    addition(home, "providers", item),
    ...(isWantedOutside && !home.exports.has(owner.identity) ? [addition(home, "exports", item)] : []),
  );
  return repair && { entry, holder, home, repair };
}

/** The one module that is nearer to a class's file than its holder. No feature sees the root's providers, so the root is no home. */
function homeOf(
  map: ModuleMap,
  { site }: ClassValue,
  holder: NestModule,
  askers: NestModule[],
): NestModule | undefined {
  const features = map.editableModules.filter((each) => each !== map.root && is(each.definition.value, "class"));
  const nearest = Math.max(...features.map((each) => nearness(each, site.file)));
  const homes =
    nearest > nearness(holder, site.file) ? features.filter((each) => nearness(each, site.file) === nearest) : [];
  if (homes.length === 1) return homes[0];
  const [asker, ...others] = askers;
  return holder === map.root && asker && features.includes(asker) && others.every((each) => each === asker)
    ? asker
    : undefined;
}
