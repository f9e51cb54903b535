import type { Assumption } from "../../../base/caveat.js";
import { ERASED_CLASS, is, type ClassValue } from "../../../interpreter/index.js";
import { aboutRead, aliasesOf } from "../../kit/index.js";
import type { UndefinedToken } from "../../../wiring/model.js";
import { isInversifyAnnotation } from "../injection-points.js";
import type { PlanLink } from "./planner.js";
import type { Registry } from "../bindings/registry.js";

function lazily(name: string): string {
  return `Read it later, with \`@inject(new LazyServiceIdentifier(() => ${name}))\`.`;
}

/** Version 6 throws while the class is decorated, whether or not it is ever asked for. */
export function undefinedAtDecoration({ versionAt }: Registry, owner: ClassValue): UndefinedToken[] {
  return owner.annotations.flatMap((annotation) => {
    const id = annotation.args[0]?.value;
    if (!is(id, "unloaded") || !isInversifyAnnotation(annotation, "inject", "multiInject")) return [];
    const { version, versionGuess } = versionAt(owner.site.file);
    if (version > 6) return [];
    const { read } = id;
    const consequence = 'Inversify throws "@inject called with undefined" while the file loads.';
    const assumption = annotation.assumption ?? versionGuess;
    return {
      owner: owner.name,
      ...aboutRead(read),
      consequence,
      suggestion: lazily(read.name),
      isFatal: true,
      assumption,
    };
  });
}

/** An identifier that Inversify finds missing only when it plans. `unseen` is set if no `get` is known to reach it. */
export function undefinedInPlan(
  { dependency: { point }, injection, asked }: PlanLink,
  unseen?: Assumption,
): UndefinedToken[] {
  if (!point) return [];
  const { id, isOptional, isMulti } = point.target;
  const owner = injection.from.name;
  const common = { owner, aliases: aliasesOf(injection.from), injection, assumption: unseen };
  if (id === ERASED_CLASS && point.typeName && !isOptional) {
    const consequence = `Inversify finds no identifier for the parameter, and throws when \`${owner}\` is asked for.`;
    return [{ ...common, name: point.typeName, site: point.site, consequence, isFatal: true }];
  }
  if (!is(id, "unloaded")) return [];
  injection.isBroken = true;
  // With a guessed version, what the later versions do at the `get` shows that the application fails either way.
  const isVersion6 = asked.version === 6 && !asked.versionGuess;
  if (isVersion6 && !point.typeName) return [];
  const isFatal = isVersion6 || !(isOptional || isMulti);
  const consequence = isFatal
    ? `Inversify takes undefined for the identifier, and throws when \`${owner}\` is asked for.`
    : `Inversify takes undefined for the identifier, so \`${owner}\` silently gets nothing.`;
  const { read } = id;
  return [{ ...common, ...aboutRead(read), consequence, suggestion: lazily(read.name), isFatal }];
}
