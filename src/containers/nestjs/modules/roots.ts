import { CONVENTIONS } from "../../../base/conventions.js";
import {
  arrayOf,
  functionOf,
  objectOf,
  optionsOf,
  propertyEntry,
  unknown,
  type ClassValue,
  type Entry,
  type Value,
} from "../../../interpreter/index.js";
import { isNestAnnotation } from "../api.js";
import { NO_MODULE, scanModules, type NestModule } from "./modules.js";
import type { Scan } from "../scan.js";

/** The modules from which to check those that no application starts: the ones that no other imports. */
export function unstartedRoots(scan: Scan, classes: ClassValue[]): Entry[] {
  const candidates = classes.map((owner) => ({ owner, entry: asRegistered(scan, owner) }));
  const modules = scanModules(
    scan,
    candidates.map(({ entry }) => entry),
  );
  const imported = new Set(
    modules.flatMap(({ type, imports }) => imports.map((each) => each.type).filter((each) => each !== type)),
  );
  const roots = candidates.filter(({ owner }) => !imported.has(owner)).map(({ entry }) => entry);
  // Modules that import each other may have no root among them.
  const reached = typesBelow(roots, modules);
  return [...roots, ...candidates.filter(({ owner }) => !reached.has(owner)).map(({ entry }) => entry)];
}

/** The classes of those of `modules` that the roots are, or lead to. */
function typesBelow(roots: Entry[], modules: NestModule[]): Set<Value> {
  const definitions = new Set(roots.flatMap(({ value }) => optionsOf(value)));
  const reached = new Set(modules.filter(({ definition }) => definitions.has(definition.value)));
  // The set grows as it is read.
  for (const { imports } of reached) for (const imported of imports) reached.add(imported);
  return new Set([...reached].map(({ type }) => type));
}

/** A library's module is usually dynamic, and empty until its `forRoot` or `register` is called. */
function asRegistered({ program }: Scan, owner: ClassValue): Entry {
  const { site } = owner;
  const method = owner.syntax.members.find(
    (member) => member.static && CONVENTIONS.registersModule.pattern.test(member.name),
  );
  const args = functionOf(method)?.parameters.map(() => unknown("it is an option that the library's user gives"));
  const dynamic = method && args && program.call(program.member(owner, method.name, site), args, site, owner);
  return { value: propertyEntry(dynamic, "module") ? dynamic : owner, site };
}

/** Where there is no module at all, a module of every injectable class stands in for the one that the user has elsewhere. */
export function looseProviders(classes: ClassValue[]): Entry[] {
  const providers = classes
    .filter(
      ({ syntax, annotations }) =>
        !syntax.abstract && annotations.some((each) => isNestAnnotation(each, ["Injectable", "Controller"])),
    )
    .map((value) => ({ value, site: value.site }));
  const [first] = providers;
  if (!first) return [];
  const { site } = first;
  return [{ value: objectOf({ module: NO_MODULE, providers: arrayOf(providers) }, site), site }];
}
