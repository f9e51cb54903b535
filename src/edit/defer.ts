import { decoratorsOf, ts } from "../facts/compiler.js";
import { dottedName } from "../facts/convert-type.js";
import { quote } from "../base/phrases.js";
import type { Change } from "./change.js";
import { insertion } from "./text/text-edits.js";
import { findApiName } from "./names/api-names.js";
import { importAsValue } from "../fix/changes/imports.js";
import { apiNameOf, calleeOf, injectionAt, thunkIn, type EditPoint, type InjectionSyntax } from "./edit-point.js";
import { Writer } from "./writer.js";

/** The changes that defer the injection or list entry at an edit point. None, if that cannot be written. */
export function defer(editPoint: EditPoint): Change[] {
  const injection = injectionAt(editPoint);
  const writer = new Writer(editPoint);
  const changes = !injection
    ? deferEntry(writer)
    : editPoint.syntax.markers
      ? mark(writer, injection)
      : deferToken(writer, injection);
  return writer.lacksName ? [] : changes;
}

function mark(writer: Writer, injection: InjectionSyntax): Change[] {
  const marker = writer.editPoint.syntax.markers?.find((name) => findApiName(writer.editPoint, name));
  // A marker that is there already was switched off on purpose.
  const isMarked = decoratorsOf(injection.node).some(({ expression }) => calleeOf(expression)?.at(-1) === marker);
  if (!marker || isMarked) return [];
  const decorator = `@${writer.use(marker)}()`;
  return [
    writer.change(injection.node, `mark ${quote(injection.name)} with ${quote(decorator)}`, [
      writer.decorate(injection.node, decorator),
    ]),
  ];
}

function deferToken(writer: Writer, injection: InjectionSyntax): Change[] {
  const { editPoint } = writer;
  const { document, syntax } = editPoint;
  const { node, injector, type } = injection;
  const written = injector?.call.arguments[0];
  const token = written ?? type?.typeName;
  // Any other decorator may be a wrapper that sets the token.
  const isPlain = decoratorsOf(node).every(({ expression }) => apiNameOf(editPoint, expression));
  if (!token || !(written ?? isPlain) || (written && thunkIn(written) && !syntax.deferringInjector)) return [];
  const wrapped = written && thunkIn(written) ? document.textOf(written) : writer.wrap(token);
  const wanted = syntax.deferringInjector ?? (injector ? undefined : syntax.injectors?.[0]);
  const name = wanted ? writer.use(wanted) : injector && document.textOf(injector.call.expression);
  if (wrapped === undefined || name === undefined) return [];
  const decorator = `@${name}(${wrapped})`;
  const edits = !injector
    ? [writer.decorate(injection.node, decorator)]
    : [
        { start: document.startOf(injector.call), end: injector.call.expression.end, text: name },
        ...(written ? writer.replace(written, wrapped) : [insertion(injector.call.arguments.pos, wrapped)]),
      ];
  const change = writer.change(node, `inject ${quote(injection.name)} with ${quote(decorator)}`, edits);
  if (change.edits.length === 0) return [];
  if (wanted && injector) change.releasedImports = [document.textOf(injector.call.expression)];
  const asValue = wrapped.includes("=>") && importAsValue(editPoint, dottedName(token)?.[0] ?? "");
  if (!asValue) return [change];
  // One change, because a simulation would pass without the second half, and the compiler would not.
  return [
    {
      ...change,
      description: `${change.description}, and ${asValue.description}`,
      edits: [...change.edits, ...asValue.edits],
      imports: [...(change.imports ?? []), ...(asValue.imports ?? [])],
      movedImports: asValue.movedImports,
    },
  ];
}

/** An entry of a list such as a module's `imports`, or the value of a property such as `useClass`. */
function deferEntry(writer: Writer): Change[] {
  const { document, offset, syntax } = writer.editPoint;
  const nodes = document.nodesAt(offset);
  const at = nodes.findIndex((node) => ts.isArrayLiteralExpression(node) || ts.isPropertyAssignment(node));
  const entry = nodes[at - 1];
  const property = nodes.slice(at).find(ts.isPropertyAssignment);
  const key = property && document.textOf(property.name).replace(/["']/g, "");
  if (!entry || !key || !syntax.wrappedIn?.includes(key) || ts.isSpreadElement(entry)) return [];
  const isInFunction = nodes.slice(0, at).some(ts.isFunctionLike);
  // Only a name, or a call of one, is sure to mean the same inside a function.
  const isMovable = dottedName(ts.isCallExpression(entry) ? entry.expression : entry) !== undefined;
  const wrapped = isInFunction || !isMovable ? undefined : writer.wrap(entry);
  if (wrapped === undefined) return [];
  return [
    writer.change(
      entry,
      `write ${quote(wrapped.replace(/\s+/g, " "))} in ${quote(key)}`,
      writer.replace(entry, wrapped),
    ),
  ];
}
