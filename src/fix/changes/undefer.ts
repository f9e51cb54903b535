import type { ts as TypeScript } from "ts-morph";
import { decoratorsOf, ts } from "../../facts/compiler.js";
import type { Change } from "../change.js";
import type { Document } from "../document.js";
import { removal, type TextEdit } from "../text-edits.js";
import { calleeOf, pointAt, thunkIn, type EditPoint, type Point } from "./edit-point.js";

/** The ways to take away the deferral at a place, the one that leaves least first. */
export function undefer(place: EditPoint, name: string): Change[] {
  const { document, offset, syntax } = place;
  const nodes = document.nodesAt(offset);
  const point = pointAt(place);
  const change = (edits: TextEdit[], ...callees: TypeScript.Expression[]): Change => ({
    document,
    offset,
    description: `remove the ${name}${point ? ` from ${point.name}` : ""}`,
    edits,
    releasedImports: callees.flatMap((callee) => calleeOf(callee)?.[0] ?? []),
  });
  if (syntax.markers) {
    const marker = nodes.find(ts.isDecorator);
    const isBare = marker && !(ts.isCallExpression(marker.expression) && marker.expression.arguments.length > 0);
    return isBare ? [change([decoratorRemoval(document, marker)], marker.expression)] : [];
  }
  const call = point ? point.injector?.call.arguments[0] : nodes.find(ts.isCallExpression);
  const token = call && thunkIn(call)?.body;
  if (!call || !token || ts.isBlock(token)) return [];
  const around = [removal(document.startOf(call), document.startOf(token)), removal(token.end, call.end)];
  const hasComment = (edits: TextEdit[]): boolean =>
    edits.some(({ start, end }) => /\/[/*]/.test(document.text.slice(start, end)));
  const injector = point && repeatsType(document, point, token) ? point.injector : undefined;
  return [
    ...(injector ? [change([decoratorRemoval(document, injector.decorator)], injector.call, call)] : []),
    change(around, call),
  ].filter(({ edits }) => !hasComment(edits));
}

/** Whether the emitted type of a constructor's parameter says all that its decorator does. */
function repeatsType(document: Document, { node, owner }: Point, token: TypeScript.Node): boolean {
  const isSame = !!node.type && document.textOf(node.type) === document.textOf(token);
  return isSame && ts.isParameter(node) && decoratorsOf(owner).length > 0;
}

function decoratorRemoval(document: Document, decorator: TypeScript.Decorator): TextEdit {
  const after = /^\s*/.exec(document.text.slice(decorator.end))![0];
  const start = document.startOf(decorator);
  const endsLine = /[\r\n]/.test(after) && !document.breakBefore(decorator) && document.text.charAt(start - 1) === " ";
  return endsLine ? removal(start - 1, decorator.end) : removal(start, decorator.end + after.length);
}
