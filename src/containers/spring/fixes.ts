import { quote } from "../../base/phrases.js";
import {
  calleeOf,
  decoratorRemoval,
  deferInjection,
  deferralRemoval,
  findApiName,
  injectionAt,
  propertyRemedies,
  Writer,
  type Change,
  type ContainerFixes,
  type EditPoint,
} from "../../edit/index.js";
import { decoratorsOf, ts } from "../../facts/compiler.js";
import { uncapitalised } from "./annotations.js";
import type { SpringSettings } from "./options.js";

export function fixes({ lazyDecorator, decorators }: SpringSettings): ContainerFixes {
  // @LazyInject also marks the injection point, so it can be neither added nor removed by itself.
  const names = [...new Set([lazyDecorator ?? [], decorators.lazy].flat())].filter((name) => name !== "LazyInject");
  const markers = inEitherCase(names);
  const qualifiers = inEitherCase(["Qualifier", "Named", "Optional"]);
  return {
    packages: [],
    defer: (editPoint) => addMarker(editPoint, markers),
    removable: markers.map((name) => `@${name}`),
    undefer: removeMarker,
    remedies: [
      ["cut", deferInjection],
      ...propertyRemedies({ injectors: inEitherCase(decorators.inject), qualifiers }),
    ],
  };
}

/** Adds the first of the decorators such as `@Lazy()` that the project has. */
function addMarker(editPoint: EditPoint, markers: string[]): Change[] {
  const injection = injectionAt(editPoint);
  const marker = injection && markers.find((name) => findApiName(editPoint, name));
  if (!injection || !marker) return [];
  const { node, name } = injection;
  // A marker that is there already was switched off on purpose.
  if (decoratorsOf(node).some(({ expression }) => calleeOf(expression)?.at(-1) === marker)) return [];
  const writer = new Writer(editPoint);
  const decorator = `@${writer.use(marker)}()`;
  return [writer.change(node, `mark ${quote(name)} with ${quote(decorator)}`, [writer.decorate(node, decorator)])];
}

function removeMarker(editPoint: EditPoint, name?: string): Change[] {
  const { document, offset } = editPoint;
  const marker = document.enclosing(offset, ts.isDecorator);
  if (!marker || (ts.isCallExpression(marker.expression) && marker.expression.arguments.length > 0)) return [];
  return [deferralRemoval(editPoint, name, [decoratorRemoval(document, marker)], [marker.expression])];
}

function inEitherCase(names: string[]): string[] {
  return names.flatMap((name) => [name, uncapitalised(name)]);
}
