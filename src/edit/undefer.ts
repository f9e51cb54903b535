import type { ts as TypeScript } from "ts-morph";
import { decoratorsOf, ts } from "../facts/compiler.js";
import { quote } from "../base/phrases.js";
import type { Change } from "./change.js";
import type { Document } from "./document.js";
import { removal, type TextEdit } from "./text/text-edits.js";
import { calleeOf, injectionAt, thunkIn, type EditPoint, type InjectionSyntax } from "./edit-point.js";

/** The ways to take the wrapper off a deferred token, starting with the way that leaves least code. */
export function unwrapToken(editPoint: EditPoint, name?: string): Change[] {
  const { document, offset } = editPoint;
  const nodes = document.nodesAt(offset);
  const injection = injectionAt(editPoint);
  const call = injection ? injection.injector?.call.arguments[0] : nodes.find(ts.isCallExpression);
  const token = call && thunkIn(call)?.body;
  if (!call || !token || ts.isBlock(token)) return [];
  const around = [removal(call.getStart(), token.getStart()), removal(token.end, call.end)];
  const hasComment = (edits: TextEdit[]): boolean =>
    edits.some(({ start, end }) => /\/[/*]/.test(document.text.slice(start, end)));
  const injector = injection && repeatsType(injection, token) ? injection.injector : undefined;
  return [
    ...(injector
      ? [deferralRemoval(editPoint, name, [decoratorRemoval(document, injector.decorator)], [injector.call, call])]
      : []),
    deferralRemoval(editPoint, name, around, [call]),
  ].filter(({ edits }) => !hasComment(edits));
}

/** The change that `edits` make. The imports of the `callees` go too, if nothing else uses them. */
export function deferralRemoval(
  editPoint: EditPoint,
  name: string | undefined,
  edits: TextEdit[],
  callees: TypeScript.Expression[],
): Change {
  const { document, offset } = editPoint;
  const nodes = document.nodesAt(offset);
  const injection = injectionAt(editPoint);
  return {
    document,
    offset,
    end: (nodes.findLast((node) => !ts.isSourceFile(node) && node.getStart() === offset) ?? nodes[0]!).end,
    description: `remove the ${name ? quote(name) : "deferral"}${injection ? ` from ${quote(injection.name)}` : ""}`,
    edits,
    releasedImports: callees.flatMap((callee) => calleeOf(callee)?.[0] ?? []),
  };
}

/** Whether the emitted type of a constructor's parameter says all that its decorator does. */
function repeatsType({ node, owner }: InjectionSyntax, token: TypeScript.Node): boolean {
  const isSame = !!node.type && node.type.getText() === token.getText();
  return isSame && ts.isParameter(node) && decoratorsOf(owner).length > 0;
}

export function decoratorRemoval(document: Document, decorator: TypeScript.Decorator): TextEdit {
  const after = /^\s*/.exec(document.text.slice(decorator.end))![0];
  const start = decorator.getStart();
  const endsLine = /[\r\n]/.test(after) && !document.breakBefore(decorator) && document.text.charAt(start - 1) === " ";
  return endsLine ? removal(start - 1, decorator.end) : removal(start, decorator.end + after.length);
}
