import type { ts as TypeScript } from "ts-morph";
import { quote } from "../../../base/phrases.js";
import {
  apiDecoratorsOf,
  apiNameOf,
  classNamedBy,
  declarationsIn,
  declaredType,
  freeName,
  gettableMemberAt,
  injectionAt,
  insertion,
  Layout,
  lookUpIn,
  moveLookUp,
  nameOf,
  thunkIn,
  toGetter,
  Writer,
  type Change,
  type EditPoint,
  type Member,
} from "../../../edit/index.js";
import { decoratorsOf, hasModifier, ts } from "../../../facts/compiler.js";
import { dottedName } from "../../../facts/convert-type.js";
import type { Edge } from "../../../wiring/model.js";

/** The option of `Injector.get` that each decorator of a parameter stands for. */
const OPTIONS: Record<string, string> = { Optional: "optional", Self: "self", SkipSelf: "skipSelf", Host: "host" };

const LIFE_CYCLE = {
  // An injector that is being destroyed throws NG0205 on every `get`.
  hooks: ["ngOnDestroy"],
  schedulers: ["effect", "computed", "linkedSignal", "afterNextRender", "afterEveryRender", "afterRender"],
};

/** The parts of the API that depend on Angular's version. */
interface Abilities {
  /** Whether `inject()` works in the initialiser of a field. */
  injectsFields: boolean;
  /** Whether `Injector.get` takes options. */
  takesOptions: boolean;
}

/** An injection's request to an injector, as text that a getter can hold. */
interface Request {
  /** The getter's expression, given the injector's. */
  valueFrom: (injector: string) => string;
  type?: string;
}

/** Turns an injection into a getter that asks the class's injector. */
export function lookUpThroughInjector(editPoint: EditPoint, edge: Edge, abilities: Abilities): Change[] {
  const member = gettableMemberAt(editPoint, edge, LIFE_CYCLE);
  if (!member) return [];
  const call = lookUpIn(editPoint, member);
  // Any other call may need the injection context, which a getter lacks.
  if (call && apiNameOf(editPoint, call) !== "inject")
    return /^this\.[\w$#]+\.get$/.test(call.expression.getText()) ? moveLookUp(editPoint, member, false) : [];
  const request = call
    ? requestOfCall(editPoint, member, call, abilities)
    : requestOfParameter(editPoint, member, abilities);
  const existing = injectorMemberOf(editPoint, member);
  // Two classes of one family may not both have a private member of one name.
  const ownName = `${member.owner.name!.text.replace(/^./, (first) => first.toLowerCase())}Injector`;
  const injector = existing ?? freeName(member, ...(member.hasRelatives ? [] : ["injector"]), ownName);
  if (!request || !injector) return [];
  const writer = new Writer(editPoint);
  const description = `look ${quote(member.fullName)} up on first use, through the ${quote("Injector")}`;
  const getter = { value: request.valueFrom(`this.${injector}`), type: request.type, isCached: false, description };
  const change = toGetter(writer, member, getter);
  if (change && !existing) addInjector(writer, member, injector, change, abilities);
  return change && !writer.lacksName ? [change] : [];
}

function addInjector(writer: Writer, member: Member, name: string, change: Change, { injectsFields }: Abilities): void {
  const { document } = writer.editPoint;
  if (!injectsFields && change.lists?.[0]) {
    change.lists[0] = {
      ...change.lists[0],
      add: `private readonly ${name}: ${writer.use("Injector")}`,
      takesComments: false,
    };
    return;
  }
  const layout = new Layout(document, member.owner);
  const field = `private readonly ${name} = ${writer.use("inject")}(${writer.use("Injector")})${layout.afterField}`;
  change.sharedEdits = [insertion(document.pastComments(member.owner.members.pos), layout.beforeMember + field)];
}

function injectorMemberOf(editPoint: EditPoint, { owner }: Member): string | undefined {
  const isInjector = (node: TypeScript.Node | undefined): boolean =>
    !!node && apiNameOf(editPoint, node as TypeScript.Expression) === "Injector";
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
    const isInject = call && ts.isCallExpression(call) && apiNameOf(editPoint, call) === "inject";
    return !!isInject && call.arguments.length === 1 && isInjector(call.arguments[0]);
  };
  const found = declarationsIn(owner).find(holdsIt);
  return found && nameOf(found);
}

function requestOfCall(
  editPoint: EditPoint,
  member: Member,
  call: TypeScript.CallExpression,
  { takesOptions }: Abilities,
): Request | undefined {
  const { document } = editPoint;
  const [written, options] = call.arguments;
  const token = written && tokenIn(written);
  const canPassOptions = !options || (ts.isObjectLiteralExpression(options) && takesOptions);
  if (!token || !canPassOptions) return undefined;
  const { value = call } = member;
  const generic = document.text.slice(call.expression.end, call.arguments.pos);
  const args = [token.getText(), ...(options ? ["undefined", options.getText()] : [])];
  const [before, after] = [
    document.text.slice(value.getStart(), call.getStart()),
    document.text.slice(call.end, value.end),
  ];
  // Where the type is not evident, the getter's is inferred just as the field's was.
  const isEvident = value === call && !options && !call.typeArguments && isPlainClass(editPoint, token);
  return {
    valueFrom: (injector) => `${before}${injector}.get${generic}${args.join(", ")})${after}`,
    type: declaredType(member) ?? (isEvident ? token.getText() : undefined),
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

function requestOfParameter(editPoint: EditPoint, member: Member, { takesOptions }: Abilities): Request | undefined {
  const { document } = editPoint;
  const decorators = apiDecoratorsOf(editPoint, member.source, ["Inject", ...Object.keys(OPTIONS)]);
  const injection = ts.isParameter(member.source) ? injectionAt(editPoint) : undefined;
  const written = injection?.injector?.call.arguments[0];
  const token = written ? tokenIn(written) : injection?.type?.typeName;
  const isTypeOnly = token && document.file.imported.get(dottedName(token)?.[0] ?? "")?.typeOnly;
  if (!decorators || !token || isTypeOnly) return undefined;
  const options = [...decorators.keys()].flatMap((name) => OPTIONS[name] ?? []).map((name) => `${name}: true`);
  if (options.length > 0 && !takesOptions) return undefined;
  const args = [token.getText(), ...(options.length > 0 ? ["undefined", `{ ${options.join(", ")} }`] : [])];
  const type = declaredType(member);
  // A parameter may be declared with any type, whatever its token promises.
  const isExact = !type || (!!injection?.type && injection.type.typeName.getText() === args[0]);
  const isClass = !!classNamedBy(editPoint, token);
  const generic = isExact || isClass ? "" : `<${type}>`;
  const cast = type && (options.length > 0 || (!isExact && isClass)) ? ` as ${type}` : "";
  return { valueFrom: (injector) => `${injector}.get${generic}(${args.join(", ")})${cast}`, type };
}
