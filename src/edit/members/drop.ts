import type { ts as TypeScript } from "ts-morph";
import { quote } from "../../base/phrases.js";
import { decoratorsOf, hasModifier, ts } from "../../facts/compiler.js";
import { lineageOf } from "../../interpreter/values/classes.js";
import type { ClassValue } from "../../interpreter/values/value.js";
import { mentionsOf } from "../../creation/usage.js";
import type { Injection } from "../../wiring/model.js";
import type { Change } from "../change.js";
import { nodesIn, type Document } from "../document.js";
import { calleeOf, type EditPoint, type Locate } from "../edit-point.js";
import { statementRemoval } from "../text/layout.js";
import { commentsOf } from "../text/list-edits.js";
import { removal, type TextEdit } from "../text/text-edits.js";
import { Writer } from "../writer.js";
import { accessOf } from "./class-users.js";
import { memberAt, variablesIn, type Member } from "./member.js";

/** Removes an injection that nothing uses, with its member and the imports that only that member needs. */
export function dropInjection(injection: Injection, locate: Locate): Change[] {
  const editPoint = seemsUnused(injection) ? locate(injection.site) : undefined;
  const member = editPoint && memberAt(editPoint, injection);
  if (!member || !isPrivate(member) || mayBeRead(editPoint, member)) return [];
  const { document } = editPoint;
  const { source, declaration, assignment, ownConstructor } = member;
  const removed = [...new Set([source, declaration, ...(assignment ? [assignment] : [])])];
  const edits = removed.filter((node) => !ts.isParameter(node)).map((node) => removalOf(document, node));
  // A comment on a line above may head several parameters, unless it is a doc comment.
  const takesComments = commentsOf(document, source).every(
    ({ pos }) => pos > source.end || document.text.startsWith("/**", pos),
  );
  const description = `remove the injection ${quote(member.fullName)}, which nothing uses`;
  return [
    {
      ...new Writer(editPoint).change(source, description, edits),
      isRewrite: true,
      drops: injection,
      lists: ts.isParameter(source) ? [{ list: ownConstructor!.parameters, remove: source, takesComments }] : [],
      trimmed: ts.isPropertyDeclaration(source) ? undefined : ownConstructor,
      releasedImports: removed.flatMap(variablesIn).map(({ text }) => text),
    },
  ];
}

/** A field goes with its doc comment, and leaves no empty line at the top of its class. */
function removalOf(document: Document, node: TypeScript.Node): TextEdit {
  const start = node.getStart(document.tree, true);
  const [first, next] = ts.isClassLike(node.parent) ? node.parent.members : [];
  const isFirst = first === node && next && !ts.isConstructorDeclaration(next);
  if (isFirst) return removal(start, node.end + /^\s*/.exec(document.text.slice(node.end))![0].length);
  const line = statementRemoval(document, node);
  return start < line.start
    ? removal(document.text.slice(0, start).replace(/\r?\n[ \t]*$/, "").length, line.end)
    : line;
}

/** As far as the facts tell, which spares parsing the files of most injections. */
function seemsUnused({ from, to, assigns, member }: Injection): boolean {
  // To wait for a factory can be all that an injection is for.
  if (!from.class || (to && !to.class) || (isSketch(from.class) && isSketch(to?.class))) return false;
  const name = assigns?.[0] ?? member;
  return name !== undefined && mentionsOf(from.class, [name]).length === 0;
}

/** A class with no methods is yet to be written, so that the lack of a use says nothing. */
function isSketch(owner: ClassValue | undefined): boolean {
  return (
    !owner ||
    lineageOf(owner).every(({ syntax }) =>
      syntax.members.every(({ role }) => role === "field" || role === "constructor"),
    )
  );
}

/** An underscore is how a linter is told that a name is unused on purpose. */
function isPrivate({ name, declaration, owner }: Member): boolean {
  const isMarked = (each: string): boolean => each.startsWith("_");
  const others = owner.members
    .filter(ts.isConstructorDeclaration)
    .flatMap(({ parameters }) => parameters.map((each) => each.name.getText()));
  const isOnPurpose = isMarked(name) && !others.some((each) => each !== name && isMarked(each));
  return !isOnPurpose && (name.startsWith("#") || hasModifier(declaration, ts.SyntaxKind.PrivateKeyword));
}

/** Whether the member is named anywhere, or code that is not read gets the instance and may take the member by name. */
function mayBeRead(editPoint: EditPoint, { name, owner, users, assignment }: Member): boolean {
  const filling = assignment ? nodesIn(assignment) : [];
  const namesIt = (node: TypeScript.Node): boolean => accessOf(node)?.name === name && !filling.includes(node);
  const own = nodesIn(owner);
  const elsewhere = users.documents.flatMap(({ tree }) => nodesIn(tree)).filter((node) => !accessOf(node)?.isOnThis);
  return (
    [...own, ...elsewhere].some(namesIt) ||
    own.some(handsOnThis) ||
    decoratorsOf(owner)
      .flatMap((each) => nodesIn(each))
      .some(namesMarkup) ||
    [owner, ...owner.members.filter((each) => !ts.isPropertyDeclaration(each))].some((each) =>
      hasForeignDecorator(editPoint, each),
    )
  );
}

/** A template or a host binding may name the member. */
function namesMarkup(node: TypeScript.Node): boolean {
  return ts.isPropertyAssignment(node) && ["template", "templateUrl", "host"].includes(node.name.getText());
}

function handsOnThis({ kind, parent }: TypeScript.Node): boolean {
  if (kind !== ts.SyntaxKind.ThisKeyword || accessOf(parent)) return false;
  return !(ts.isCallExpression(parent) && accessOf(parent.expression)?.name === "bind");
}

/** A decorator such as `@Transactional()` may read a member of the instance. Those of the container's makers do not. */
function hasForeignDecorator({ document, sources, container }: EditPoint, node: TypeScript.Node): boolean {
  if (container.packages.length === 0) return !ts.isClassLike(node) && decoratorsOf(node).length > 0;
  const scopeOf = (name: string): string => name.split("/")[0]!;
  return decoratorsOf(node).some(({ expression }) => {
    const target = sources.names.resolve(document.file, calleeOf(expression) ?? []);
    return target?.kind !== "external" || !container.packages.map(scopeOf).includes(scopeOf(target.package));
  });
}
