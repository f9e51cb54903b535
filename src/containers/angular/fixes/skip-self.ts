import { quote } from "../../../base/phrases.js";
import { apiNameOf, injectionAt, Writer, type Change, type EditPoint } from "../../../edit/index.js";
import { ts } from "../../../facts/compiler.js";
import type { Edge } from "../../../wiring/model.js";

/** Makes a provider that finds itself start its look-up at the injector above. */
export function skipSelf(editPoint: EditPoint, edge: Edge): Change[] {
  const { document, offset } = editPoint;
  if (edge.from !== edge.to) return [];
  const writer = new Writer(editPoint);
  const description = (how: string): string =>
    `let ${quote(edge.from.name)} find the ${quote(edge.token)} above it, with ${quote(how)}`;
  const parameter = injectionAt(editPoint)?.node;
  if (parameter && ts.isParameter(parameter)) {
    const decorator = `@${writer.use("SkipSelf")}()`;
    const change = writer.change(parameter, description(decorator), [writer.decorate(parameter, decorator)]);
    return writer.lacksName ? [] : [{ ...change, retargets: edge }];
  }
  const call = document.enclosing(offset, ts.isCallExpression);
  const given = call?.arguments[1];
  if (!call || apiNameOf(editPoint, call) !== "inject" || (given && !ts.isObjectLiteralExpression(given))) return [];
  const option = "skipSelf: true";
  const list = given ? { list: given.properties, add: option } : { list: call.arguments, add: `{ ${option} }` };
  return [{ ...writer.change(call, description(option), []), lists: [list], retargets: edge }];
}
