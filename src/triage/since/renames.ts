import { groupBy, uniqueBy } from "../../base/collections.js";
import type { BaselineEntry } from "../baseline/entry.js";
import type { Base, BaseComponent } from "./base.js";

const IDENTIFIER = /[\p{ID_Continue}$]+/gu;

/** The base, with each component that the change renames under its new name. Messages keep the old names. */
export function withNewNames(base: Base, current: BaseComponent[]): Base {
  const renames = findRenames(base.components, current);
  if (renames.size === 0) return base;
  const rename = (text: string): string => text.replace(IDENTIFIER, (name) => renames.get(name) ?? name);
  const inEntry = <Entry extends BaselineEntry>(entry: Entry): Entry => ({
    ...entry,
    parts: entry.parts.map(({ name, file }) => ({ name: rename(name), file })),
  });
  return {
    ...base,
    faults: base.faults.map(inEntry),
    tangles: base.tangles.map(inEntry),
    components: base.components.map((component) => ({
      ...component,
      name: rename(component.name),
      module: component.module && rename(component.module),
      injections: component.injections.map((each) => ({ ...each, token: rename(each.token) })),
    })),
    remarks: base.remarks.map(({ file, text }) => ({ file, text: text.replace(/`[^`]+`/g, rename) })),
  };
}

/** A name that went and a name that came are one component if they alone share a file, or alone inject the same. */
function findRenames(before: BaseComponent[], after: BaseComponent[]): Map<string, string> {
  const [went, came] = [onlyIn(before, after), onlyIn(after, before)];
  const unsettled = new Set([...went, ...came].map(({ name }) => name));
  const tokensOf = ({ injections }: BaseComponent): string =>
    injections.map(({ token }) => (unsettled.has(token) ? "?" : token)).join("\0");
  const renames = new Map<string, string>();
  for (const keyOf of [({ file }: BaseComponent) => file, tokensOf]) {
    const taken = new Set(renames.values());
    const heirs = groupBy(
      came.filter(({ name }) => !taken.has(name)),
      keyOf,
    );
    for (const [key, [old, rival]] of groupBy(
      went.filter(({ name }) => !renames.has(name)),
      keyOf,
    )) {
      const [heir, other] = heirs.get(key) ?? [];
      if (key && old && heir && !rival && !other) renames.set(old.name, heir.name);
    }
  }
  return renames;
}

function onlyIn(components: BaseComponent[], others: BaseComponent[]): BaseComponent[] {
  const names = new Set(others.map(({ name }) => name));
  return uniqueBy(
    components.filter(({ name }) => !names.has(name)),
    ({ name }) => name,
  );
}
