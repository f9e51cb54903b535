import { quote } from "../base/phrases.js";
import { decoratorsOf, ts } from "../facts/compiler.js";
import { dottedName } from "../facts/convert-type.js";
import type { Edge } from "../wiring/model.js";
import type { Change } from "./change.js";
import { apiNameOf, injectionAt, thunkIn, type EditPoint, type InjectionSyntax } from "./edit-point.js";
import { importAsValue } from "./names/borrow.js";
import { insertion } from "./text/text-edits.js";
import { Writer } from "./writer.js";

/** Wraps the token of an injection, or a list's entry. `deferringInjector` is a decorator that must replace the injector. */
export function deferToken(editPoint: EditPoint, deferringInjector?: string): Change[] {
  const injection = injectionAt(editPoint);
  const writer = new Writer(editPoint);
  const changes = injection ? wrapInjection(writer, injection, deferringInjector) : wrapEntry(writer);
  return writer.lacksName ? [] : changes;
}

/** Defers an injection in the container's own way. A look-up has no declaration to defer. */
export function deferInjection(editPoint: EditPoint, { via }: Edge): Change[] {
  return via === "lookup" ? [] : editPoint.container.defer(editPoint);
}

function wrapInjection(writer: Writer, injection: InjectionSyntax, deferringInjector?: string): Change[] {
  const { editPoint } = writer;
  const { container } = editPoint;
  const { node, injector, type } = injection;
  const written = injector?.call.arguments[0];
  const token = written ?? type?.typeName;
  // Any other decorator may be a wrapper that sets the token.
  const isPlain = decoratorsOf(node).every(({ expression }) => apiNameOf(editPoint, expression));
  if (!token || !(written ?? isPlain) || (written && thunkIn(written) && !deferringInjector)) return [];
  const wrapped = written && thunkIn(written) ? written.getText() : writer.wrap(token);
  const wanted = deferringInjector ?? (injector ? undefined : container.injectors?.[0]);
  const name = wanted ? writer.use(wanted) : injector && injector.call.expression.getText();
  if (wrapped === undefined || name === undefined) return [];
  const decorator = `@${name}(${wrapped})`;
  const edits = !injector
    ? [writer.decorate(injection.node, decorator)]
    : [
        { start: injector.call.getStart(), end: injector.call.expression.end, text: name },
        ...(written ? writer.replace(written, wrapped) : [insertion(injector.call.arguments.pos, wrapped)]),
      ];
  const change = writer.change(node, `inject ${quote(injection.name)} with ${quote(decorator)}`, edits);
  if (change.edits.length === 0) return [];
  if (wanted && injector) change.releasedImports = [injector.call.expression.getText()];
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
function wrapEntry(writer: Writer): Change[] {
  const { document, offset, container } = writer.editPoint;
  const nodes = document.nodesAt(offset);
  const at = nodes.findIndex((node) => ts.isArrayLiteralExpression(node) || ts.isPropertyAssignment(node));
  const entry = nodes[at - 1];
  const property = nodes.slice(at).find(ts.isPropertyAssignment);
  const key = property && property.name.getText().replace(/["']/g, "");
  if (!entry || !key || !container.wrappedIn?.includes(key) || ts.isSpreadElement(entry)) return [];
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
