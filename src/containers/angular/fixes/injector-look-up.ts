import type { ts as TypeScript } from "ts-morph";
import type { InjectorSyntax } from "../../../edit/container-fixes.js";
import type { Edge } from "../../../wiring/model.js";
import { decoratorsOf, hasModifier, ts } from "../../../facts/compiler.js";
import { dottedName } from "../../../facts/convert-type.js";
import { quote } from "../../../base/phrases.js";
import type { Change } from "../../../edit/change.js";
import { insertion } from "../../../edit/text/text-edits.js";
import { apiDecoratorsOf, apiNameOf, classNamedBy, injectionAt, thunkIn, type EditPoint } from "../../../edit/edit-point.js";
import { declaredType, gettableMemberAt, toGetter } from "../../../edit/members/getter.js";
import { Layout } from "../../../edit/text/layout.js";
import { lookUpIn, moveLookUp } from "../../typedi/fixes/global-look-up.js";
import { declarationsIn, freeName, nameOf, type Member } from "../../../edit/members/member.js";
import { Writer } from "../../../edit/writer.js";

/** What an injection asks an injector for, as text that a getter can hold. */
interface Request {
  /** The getter's expression, given the injector's. */
  valueFrom: (injector: string) => string;
  type?: string;
}

/** Turns an injection into a getter that asks the class's injector. */
export function lookUpThroughInjector(editPoint: EditPoint, edge: Edge): Change[] {
  const { injector: syntax } = editPoint.syntax;
  const member = syntax && gettableMemberAt(editPoint, edge);
  if (!syntax || !member) return [];
  const call = lookUpIn(editPoint, member);
  // Any other call may need the injection context, which a getter lacks.
  if (call && apiNameOf(editPoint, call) !== syntax.inject)
    return /^this\.[\w$#]+\.get$/.test(editPoint.document.textOf(call.expression))
      ? moveLookUp(editPoint, member, false)
      : [];
  const request = call ? requestOfCall(editPoint, member, call) : requestOfParameter(editPoint, member, syntax);
  const existing = injectorMemberOf(editPoint, member, syntax);
  // Two classes of one family may not both have a private member of one name.
  const ownName = `${member.owner.name!.text.replace(/^./, (first) => first.toLowerCase())}${syntax.type}`;
  const injector = existing ?? freeName(member, ...(member.hasRelatives ? [] : [syntax.type.toLowerCase()]), ownName);
  if (!request || !injector) return [];
  const writer = new Writer(editPoint);
  const description = `look ${quote(member.fullName)} up on first use, through the ${quote(syntax.type)}`;
  const getter = { value: request.valueFrom(`this.${injector}`), type: request.type, isCached: false, description };
  const change = toGetter(writer, member, getter);
  if (change && !existing) addInjector(writer, member, injector, change);
  return change && !writer.lacksName ? [change] : [];
}

function addInjector(writer: Writer, member: Member, name: string, change: Change): void {
  const { document, syntax } = writer.editPoint;
  const { type, inject, injectsOnlyParameters } = syntax.injector!;
  if (injectsOnlyParameters && change.lists?.[0]) {
    change.lists[0] = {
      ...change.lists[0],
      add: `private readonly ${name}: ${writer.use(type)}`,
      takesComments: false,
    };
    return;
  }
  const layout = new Layout(document, member.owner);
  const field = `private readonly ${name} = ${writer.use(inject)}(${writer.use(type)})${layout.afterField}`;
  change.sharedEdits = [insertion(document.pastComments(member.owner.members.pos), layout.beforeMember + field)];
}

function injectorMemberOf(editPoint: EditPoint, { owner }: Member, syntax: InjectorSyntax): string | undefined {
  const isInjector = (node: TypeScript.Node | undefined): boolean =>
    !!node && apiNameOf(editPoint, node as TypeScript.Expression) === syntax.type;
  const holdsIt = (member: TypeScript.NamedDeclaration): boolean => {
    if (decoratorsOf(member).length > 0 || hasModifier(member, ts.SyntaxKind.StaticKeyword)) return false;
    if (ts.isParameter(member))
      return (
        !member.questionToken &&
        !!member.type &&
        ts.isTypeReferenceNode(member.type) &&
        isInjector(member.type.typeName)
      );
    const call = ts.isPropertyDeclaration(member) ? member.initializer : undefined;
    const isInject = call && ts.isCallExpression(call) && apiNameOf(editPoint, call) === syntax.inject;
    return !!isInject && call.arguments.length === 1 && isInjector(call.arguments[0]);
  };
  const found = declarationsIn(owner).find(holdsIt);
  return found && nameOf(found);
}

function requestOfCall(editPoint: EditPoint, member: Member, call: TypeScript.CallExpression): Request | undefined {
  const { document } = editPoint;
  const [written, options] = call.arguments;
  const token = written && tokenIn(written);
  const canPassOptions = !options || (ts.isObjectLiteralExpression(options) && editPoint.syntax.injector!.takesOptions);
  if (!token || !canPassOptions) return undefined;
  const { value = call } = member;
  const generic = document.text.slice(call.expression.end, call.arguments.pos);
  const args = [document.textOf(token), ...(options ? ["undefined", document.textOf(options)] : [])];
  const [before, after] = [
    document.text.slice(document.startOf(value), document.startOf(call)),
    document.text.slice(call.end, value.end),
  ];
  // Where the type is not evident, the getter's is inferred just as the field's was.
  const isEvident = value === call && !options && !call.typeArguments && isPlainClass(editPoint, token);
  return {
    valueFrom: (injector) => `${before}${injector}.get${generic}${args.join(", ")})${after}`,
    type: declaredType(editPoint, member) ?? (isEvident ? document.textOf(token) : undefined),
  };
}

/** A token without its `forwardRef`, which `get` does not take. Nothing, if a call computes it. */
function tokenIn(written: TypeScript.Expression): TypeScript.Node | undefined {
  const token = thunkIn(written)?.body ?? written;
  return ts.isStringLiteralLike(token) || dottedName(token) ? token : undefined;
}

function isPlainClass(editPoint: EditPoint, token: TypeScript.Node): boolean {
  const named = classNamedBy(editPoint, token);
  const statements = named && editPoint.documents.open(named.file.path)?.tree.statements;
  return !!statements?.some(
    (each) => ts.isClassDeclaration(each) && each.name?.text === named?.name && !each.typeParameters,
  );
}

function requestOfParameter(editPoint: EditPoint, member: Member, syntax: InjectorSyntax): Request | undefined {
  const { document } = editPoint;
  const allowed = [...(editPoint.syntax.injectors ?? []), ...Object.keys(syntax.options)];
  const decorators = apiDecoratorsOf(editPoint, member.source, allowed);
  const injection = ts.isParameter(member.source) ? injectionAt(editPoint) : undefined;
  const written = injection?.injector?.call.arguments[0];
  const token = written ? tokenIn(written) : injection?.type?.typeName;
  const isTypeOnly = token && document.file.imported.get(dottedName(token)?.[0] ?? "")?.typeOnly;
  if (!decorators || !token || isTypeOnly) return undefined;
  const options = [...decorators.keys()].flatMap((name) => syntax.options[name] ?? []).map((name) => `${name}: true`);
  if (options.length > 0 && !syntax.takesOptions) return undefined;
  const args = [document.textOf(token), ...(options.length > 0 ? ["undefined", `{ ${options.join(", ")} }`] : [])];
  const type = declaredType(editPoint, member);
  // A parameter may be declared with any type, whatever its token promises.
  const isExact = !type || (!!injection?.type && document.textOf(injection.type.typeName) === args[0]);
  const isClass = !!classNamedBy(editPoint, token);
  const generic = isExact || isClass ? "" : `<${type}>`;
  const cast = type && (options.length > 0 || (!isExact && isClass)) ? ` as ${type}` : "";
  return { valueFrom: (injector) => `${injector}.get${generic}(${args.join(", ")})${cast}`, type };
}
