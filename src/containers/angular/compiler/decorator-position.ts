import { isAt, type Site } from "../../../base/site.js";
import type { DecoratorSyntax, Expression } from "../../../facts/syntax.js";
import { walk, type SyntaxNode } from "../../../facts/walk.js";
import { constructorOf, functionOf, type ClassValue, type Program } from "../../../interpreter/index.js";
import { apiName, CORE, decoratorOf } from "../metadata.js";

/** The options that the compiler copies into code which runs while the file loads. It resolves or defers the rest. */
const READ_ON_LOAD = ["imports", "exports", "providers", "viewProviders", "hostDirectives", "providedIn"];

export type DecoratorPosition = { kind: "parameter" | "member" } | { kind: "option"; key: unknown; value: Expression };

export function isReadOnLoad(program: Program, place: DecoratorPosition, owner: ClassValue): boolean {
  if (place.kind !== "option" || !READ_ON_LOAD.some((key) => key === place.key)) return false;
  // One forwardRef makes the compiler put all of a component's imports in a function.
  const isForwardRef = (node: SyntaxNode): boolean =>
    node.kind === "name" && apiName(program.peek(node.name, owner.scope)) === `${CORE}#forwardRef`;
  return place.key !== "imports" || !decoratorOf(owner, "Component") || !holds(place.value, owner.site, isForwardRef);
}

/** Which decorator of a class holds a place, if any does. */
export function placeIn(owner: ClassValue, site: Site): DecoratorPosition | undefined {
  const { syntax } = owner;
  const isAtSite = (node: SyntaxNode): boolean => "at" in node && isAt(node.at, site);
  const isAmong = (decorators: DecoratorSyntax[] = []): boolean =>
    decorators.some(({ expression }) => holds(expression, site, isAtSite));
  const parameters = functionOf(constructorOf(owner))?.parameters ?? [];
  if (parameters.some(({ decorators }) => isAmong(decorators))) return { kind: "parameter" };
  if (syntax.members.some(({ decorators }) => isAmong(decorators))) return { kind: "member" };
  const option = syntax.decorators
    .flatMap(({ expression }) => (expression.kind === "call" ? expression.args : []))
    .flatMap((options) => (options.kind === "object" ? options.properties : []))
    .find(({ value }) => holds(value, site, isAtSite));
  return option && { kind: "option", key: option.key, value: option.value };
}

function holds(expression: Expression, { file }: Site, isWanted: (node: SyntaxNode) => boolean): boolean {
  let isFound = false;
  walk(expression, file, (node) => !(isFound ||= isWanted(node)));
  return isFound;
}
