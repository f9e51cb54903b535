import type { ts as TypeScript } from "ts-morph";
import { quote } from "../../../base/phrases.js";
import { siteIn } from "../../../base/site.js";
import {
  apiNameOf,
  baseOf,
  borrowExpression,
  classNamedBy,
  insertion,
  nameOf,
  variablesIn,
  Writer,
  type Change,
  type EditPoint,
  type Locate,
} from "../../../edit/index.js";
import { decoratorsOf, hasModifier, isDecorated, ts } from "../../../facts/compiler.js";
import { dottedName } from "../../../facts/convert-type.js";
import type { Edge } from "../../../wiring/model.js";

/** A provider whose factory only hands its arguments to a constructor. */
interface PlainFactory {
  provider: TypeScript.ObjectLiteralExpression;
  factory: TypeScript.PropertyAssignment;
  list: TypeScript.PropertyAssignment;
  tokens: readonly TypeScript.Expression[];
  constructed: TypeScript.Expression;
}

/** Lets the container construct what a factory does, because only a class's injection can be deferred. */
export function provideAsClass(editPoint: EditPoint, edge: Edge, locate: Locate): Change[] {
  const plain = edge.via === "factory" && plainFactoryAt(editPoint);
  const named = plain && classNamedBy(editPoint, plain.constructed);
  const atClass = named && locate(siteIn(named.file.path));
  if (!plain || !named || !atClass) return [];
  const marks = markParameters(atClass, named.name, editPoint, plain.tokens);
  const { provider, factory, list, constructed } = plain;
  const text = `useClass: ${constructed.getText()}`;
  const change: Change = {
    ...new Writer(editPoint).change(factory, `provide ${quote(edge.from.name)} with ${quote(text)}`, []),
    lists: [factory, list].map((remove) => ({ list: provider.properties, remove, add: text })),
    releasedImports: [factory, list].flatMap(variablesIn).map(({ text }) => text),
    succeeds: { component: edge.from, name: named.name, file: named.file.path },
  };
  return marks.length > 0 ? [change, ...marks] : [];
}

function plainFactoryAt({ document, offset }: EditPoint): PlainFactory | undefined {
  const provider = document.enclosing(offset, ts.isObjectLiteralExpression);
  const properties = provider?.properties.filter(ts.isPropertyAssignment) ?? [];
  const [factory, list] = ["useFactory", "inject"].map((key) => properties.find((each) => nameOf(each) === key));
  if (!provider || !factory || !list) return undefined;
  const [callback, tokens] = [factory.initializer, list.initializer];
  if (
    !ts.isArrowFunction(callback) ||
    hasModifier(callback, ts.SyntaxKind.AsyncKeyword) ||
    !ts.isArrayLiteralExpression(tokens)
  )
    return undefined;
  const [only, second] = ts.isBlock(callback.body) ? callback.body.statements : [];
  const result = only && !second && ts.isReturnStatement(only) ? only.expression : callback.body;
  if (!result || !ts.isNewExpression(result)) return undefined;
  const passed = result.arguments?.map((each) => each.getText());
  const received = callback.parameters.map((each) => !each.initializer && nameOf(each));
  const isPlain =
    passed?.join() === received.join() &&
    received.length === tokens.elements.length &&
    tokens.elements.every((token) => ts.isStringLiteral(token) || dottedName(token)) &&
    !/\/[/*]/.test(factory.getText() + list.getText());
  return isPlain ? { provider, factory, list, tokens: tokens.elements, constructed: result.expression } : undefined;
}

/** Gives each parameter of the class's constructor the deferred token that the factory passed there. */
function markParameters(
  editPoint: EditPoint,
  className: string,
  { document: lender }: EditPoint,
  tokens: readonly TypeScript.Expression[],
): Change[] {
  const { document, container } = editPoint;
  const owner = document.tree.statements.filter(ts.isClassDeclaration).find(({ name }) => name?.text === className);
  const [constructor, overload] = owner?.members.filter(ts.isConstructorDeclaration) ?? [];
  if (!owner || constructor?.parameters.length !== tokens.length || overload) return [];
  if (constructor.parameters.some(isDecorated) || hasOtherWiring(editPoint, owner)) return [];
  const borrowed = tokens.flatMap((token) => borrowExpression(editPoint, lender, token) ?? []);
  if (borrowed.length < tokens.length) return [];
  const writer = new Writer(editPoint);
  const edits = constructor.parameters.map((parameter, index) => {
    const token = container.wrap!({ text: borrowed[index]!.text }, writer.use, (text) => document.quoted(text));
    return writer.decorate(parameter, `@${writer.use("Inject")}(${token})`);
  });
  if (!isDecorated(owner)) edits.push(insertion(owner.getStart(), `@${writer.use("Injectable")}()${document.newline}`));
  const change = writer.change(constructor, `inject the parameters of ${quote(className)} by deferred tokens`, edits);
  const names = borrowed.flatMap((each) => each.names);
  const imports = [...(change.imports ?? []), ...names.flatMap(({ newImport }) => newImport ?? [])];
  return writer.lacksName ? [] : [{ ...change, imports }, ...names.flatMap(({ asValue }) => asValue ?? [])];
}

/** A scope or an injected property, the class's own or inherited, would take effect once the container constructs it. */
function hasOtherWiring(editPoint: EditPoint, owner: TypeScript.ClassDeclaration): boolean {
  const hasOptions = ({ expression }: TypeScript.Decorator): boolean =>
    ts.isCallExpression(expression) && expression.arguments.length > 0 && !!apiNameOf(editPoint, expression);
  return (
    !!baseOf(owner) ||
    decoratorsOf(owner).some(hasOptions) ||
    owner.members.some((member) => ts.isPropertyDeclaration(member) && isDecorated(member))
  );
}
