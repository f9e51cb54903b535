import { siteIn } from "../../../base/site.js";
import { is, propertyEntry, type Entry, type LoadedFile, type Value } from "../../../interpreter/index.js";
import { hasNestDecorator } from "../api.js";
import { declaredBy } from "../providers/declared.js";
import { factoryInjectionPoints, type InjectionPoint } from "../providers/injection-points.js";
import type { Scan } from "../scan.js";
import { tokenItem, type Item } from "./list-edits.js";

/** A class or a custom provider that is written, and that no module lists. */
export interface Unlisted {
  item: Item;
  /** Where it names its token. */
  token: Entry;
  points: InjectionPoint[];
}

/** A file's exported constants of the form `{ provide: token, … }`. */
export function customProvidersOf({ source, scope }: LoadedFile): { name: string; value: Value; provide: Entry }[] {
  return [...source.exported.values()].flatMap(({ local: name }) => {
    const value = scope.variables.get(name)?.value;
    const provide = propertyEntry(value, "provide");
    return provide ? { name, value, provide } : [];
  });
}

export function customProvidersIn(scan: Scan): Unlisted[] {
  return scan.program.files.flatMap((file) =>
    customProvidersOf(file).map(({ name, value, provide }) => {
      const [useClass, useExisting] = [propertyEntry(value, "useClass")?.value, propertyEntry(value, "useExisting")];
      const aliased = useExisting ? [{ ...useExisting, via: "alias" as const }] : [];
      const points = is(useClass, "class")
        ? declaredBy(scan, useClass).points
        : [...aliased, ...factoryInjectionPoints(value)];
      const source = { kind: "class" as const, site: siteIn(file.source.path) };
      return { item: { name, source }, token: provide, points };
    }),
  );
}

export function injectableClass(scan: Scan, token: Value): Unlisted | undefined {
  if (!is(token, "class") || token.syntax.abstract || token.scope.parent) return undefined;
  const entry = { value: token, site: token.site };
  const isInjectable = hasNestDecorator(token, "Injectable");
  return isInjectable ? { item: tokenItem(entry), token: entry, points: declaredBy(scan, token).points } : undefined;
}
