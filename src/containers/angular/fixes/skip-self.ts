import type { Edge } from "../../../wiring/model.js";
import { ts } from "../../../facts/compiler.js";
import { quote } from "../../../base/phrases.js";
import type { Change } from "../../../edit/change.js";
import { apiNameOf, injectionAt, type EditPoint } from "../../../edit/edit-point.js";
import { Writer } from "../../../edit/writer.js";

/** Makes a provider that finds itself start its look-up at the injector above. */
export function skipSelf(editPoint: EditPoint, edge: Edge): Change[] {
  const { document, offset, syntax } = editPoint;
  if (!syntax.injector || edge.from !== edge.to) return [];
  const { inject, options, skipsSelf } = syntax.injector;
  const writer = new Writer(editPoint);
  const description = (how: string): string =>
    `let ${quote(edge.from.name)} find the ${quote(edge.token)} above it, with ${quote(how)}`;
  const parameter = injectionAt(editPoint)?.node;
  if (parameter && ts.isParameter(parameter)) {
    const decorator = `@${writer.use(skipsSelf)}()`;
    const change = writer.change(parameter, description(decorator), [writer.decorate(parameter, decorator)]);
    return writer.lacksName ? [] : [{ ...change, retargets: edge }];
  }
  const call = document.nodesAt(offset).find(ts.isCallExpression);
  const given = call?.arguments[1];
  if (!call || apiNameOf(editPoint, call) !== inject || (given && !ts.isObjectLiteralExpression(given))) return [];
  const option = `${options[skipsSelf]}: true`;
  const list = given ? { list: given.properties, add: option } : { list: call.arguments, add: `{ ${option} }` };
  return [{ ...writer.change(call, description(option), []), lists: [list], retargets: edge }];
}
