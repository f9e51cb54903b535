import type { ts as TypeScript } from "ts-morph";
import type { Injection } from "../../wiring/model.js";
import { decoratorsOf, hasModifier, ts } from "../../facts/compiler.js";
import { foreignBaseOf, lineageOf, parametersOf } from "../../interpreter/values/classes.js";
import { nodesIn } from "../document.js";
import { accessOf, isAssignment, usersOf, type ClassUsers } from "./class-users.js";
import type { EditPoint } from "../edit-point.js";

/** The member in which a class keeps an injection, with the code that fills it. */
export interface Member {
  name: string;
  /** Such as `Orders.billing`. */
  fullName: string;
  owner: TypeScript.ClassLikeDeclaration;
  ownConstructor?: TypeScript.ConstructorDeclaration;
  declaration: TypeScript.ParameterDeclaration | TypeScript.PropertyDeclaration;
  /** The code that asks the container: a parameter, a field, or the `assignment`. */
  source: TypeScript.ParameterDeclaration | TypeScript.PropertyDeclaration | TypeScript.ExpressionStatement;
  /** The constructor's `this.name = …`, if that is how the member is filled. */
  assignment?: TypeScript.ExpressionStatement;
  /** The expression that looks the target up, where the container does not hand it in. */
  value?: TypeScript.Expression;
  users: ClassUsers;
  /** The names of the members of the class, its bases and its subclasses. */
  takenNames: string[];
  /** Whether classes that this edit does not see may declare members beside the class's own. */
  hasRelatives: boolean;
}

type Parts = Pick<Member, "declaration" | "source" | "assignment" | "value">;

/**
 * The member that holds an injection. Undefined unless it can be declared in another way with no change to other code.
 */
export function memberAt(editPoint: EditPoint, { from }: Injection): Member | undefined {
  const nodes = editPoint.document.nodesAt(editPoint.offset);
  const owner = nodes.find(ts.isClassLike);
  const constructors = owner?.members.filter(ts.isConstructorDeclaration) ?? [];
  const [ownConstructor] = constructors;
  const parts = owner && constructors.length <= 1 && partsAt(nodes, owner, ownConstructor);
  if (!owner || !parts || !from.class) return undefined;
  const { declaration, source } = parts;
  const name = nameOf(declaration);
  const users = usersOf(editPoint, owner);
  if (name === undefined || !users || hasModifier(declaration, ts.SyntaxKind.StaticKeyword)) return undefined;
  if (declaration !== source && decoratorsOf(declaration).length > 0) return undefined;
  if (ts.isParameter(source) && (users.isCalledByHand || source.initializer || source.dotDotDotToken)) return undefined;
  const lineage = lineageOf(from.class);
  const bases = lineage.slice(lineage.findIndex((each) => each.name === owner.name?.text) + 1);
  const takenNames = [
    ...[owner, ...users.subclasses].flatMap((each) => declarationsIn(each).flatMap((member) => nameOf(member) ?? [])),
    ...bases.flatMap((base) => base.syntax.members.map((member) => member.name)),
    ...bases.flatMap(
      (base) => parametersOf(base)?.flatMap(({ target }) => (typeof target === "string" ? target : [])) ?? [],
    ),
  ];
  const isDeclaredOnce = takenNames.filter((each) => each === name).length === 1;
  if (!isDeclaredOnce || hasModifier(declaration, ts.SyntaxKind.OverrideKeyword)) return undefined;
  const hasRelatives = users.subclasses.length > 0 || foreignBaseOf(from.class) !== undefined;
  return {
    ...parts,
    name,
    fullName: `${owner.name?.text}.${name}`,
    owner,
    ownConstructor,
    users,
    takenNames,
    hasRelatives,
  };
}

function partsAt(
  nodes: TypeScript.Node[],
  owner: TypeScript.ClassLikeDeclaration,
  constructor: TypeScript.ConstructorDeclaration | undefined,
): Parts | undefined {
  const field = owner.members.filter(ts.isPropertyDeclaration).find((each) => nodes.includes(each));
  if (field) return { declaration: field, source: field, value: field.initializer };
  if (!constructor?.body) return undefined;
  const fillings = constructor.body.statements.filter(ts.isExpressionStatement).flatMap((assignment) => {
    const { expression } = assignment;
    const isPlain = isAssignment(expression) && expression.operatorToken.kind === ts.SyntaxKind.EqualsToken;
    const access = isPlain ? accessOf(expression.left) : undefined;
    const declaration = owner.members.filter(ts.isPropertyDeclaration).find((each) => nameOf(each) === access?.name);
    const isOnlyFilling = isPlain && access?.isOnThis && declaration && !declaration.initializer;
    return isOnlyFilling ? { declaration, assignment, value: expression.right } : [];
  });
  const parameter = constructor.parameters.find((each) => nodes.includes(each));
  if (!parameter) {
    const filling = fillings.find(({ assignment }) => nodes.includes(assignment));
    return filling && { ...filling, source: filling.assignment };
  }
  const mentions = variablesIn(constructor).filter(
    (each) => each !== parameter.name && each.text === nameOf(parameter),
  );
  if (isProperty(parameter)) return mentions.length === 0 ? { declaration: parameter, source: parameter } : undefined;
  const filling = mentions.length === 1 ? fillings.find(({ value }) => value === mentions[0]) : undefined;
  return filling && { ...filling, source: parameter, value: undefined };
}

/** The identifiers in some code, apart from the names of properties. */
export function variablesIn(root: TypeScript.Node): TypeScript.Identifier[] {
  const nodes = nodesIn(root);
  const keys = nodes.flatMap((node) =>
    ts.isPropertyAccessExpression(node) || ts.isPropertyAssignment(node) ? node.name : [],
  );
  return nodes.filter(ts.isIdentifier).filter((node) => !keys.includes(node));
}

function isProperty({ modifiers }: TypeScript.ParameterDeclaration): boolean {
  return modifiers?.some(ts.isModifier) ?? false;
}

/** A class's members, with the parameters that declare one. */
export function declarationsIn({ members }: TypeScript.ClassLikeDeclaration): TypeScript.NamedDeclaration[] {
  return members.flatMap<TypeScript.NamedDeclaration>((member) =>
    ts.isConstructorDeclaration(member) ? member.parameters.filter(isProperty) : member,
  );
}

export function nameOf({ name }: TypeScript.NamedDeclaration): string | undefined {
  return name && ts.isMemberName(name) ? name.text : undefined;
}

/** A name for a new member, which begins with an underscore if the member beside it does. */
export function freeName({ name, takenNames }: Member, ...wanted: string[]): string | undefined {
  const prefix = /^_/.test(name) ? "_" : "";
  return wanted.map((each) => prefix + each).find((each) => !takenNames.includes(each));
}

/** The member's name as the second word of another. */
export function capitalisedName({ name }: Member): string {
  return name.replace(/^[#_]*(.?)/, (_, first: string) => first.toUpperCase());
}
