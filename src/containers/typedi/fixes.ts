import { quote } from "../../base/phrases.js";
import {
  apiDecoratorsOf,
  calleeOf,
  classNamedBy,
  declaredType,
  deferInjection,
  deferToken,
  gettableMemberAt,
  importAsValue,
  injectionAt,
  lookUpIn,
  moveLookUp,
  nodesIn,
  propertyRemedies,
  thunkIn,
  toGetter,
  Writer,
  type Change,
  type ContainerFixes,
  type EditPoint,
} from "../../edit/index.js";
import { ts } from "../../facts/compiler.js";
import { dottedName } from "../../facts/convert-type.js";
import type { Edge } from "../../wiring/model.js";

/** The method of `Container` that does the work of each decorator. */
const METHODS: Record<string, string> = { Inject: "get", InjectMany: "getMany" };

export const fixes = (): ContainerFixes => ({
  packages: ["typedi"],
  injectors: ["Inject"],
  // TypeDI's types take only a function that gives a class.
  wrap: ({ text, className }) => className && `() => ${text}`,
  defer: deferToken,
  remedies: [
    ["cut-if-order-dependent", deferInjection],
    ...propertyRemedies({ injectors: Object.keys(METHODS) }),
    ["cut", lookUpInContainer],
    ["created-on-load", lookUpInContainer],
  ],
});

/** Turns an injection into a getter that asks the container which every file can import. */
function lookUpInContainer(editPoint: EditPoint, edge: Edge): Change[] {
  const member = gettableMemberAt(editPoint, edge);
  if (!member) return [];
  const hiding = (changes: Change[]): Change[] => changes.map((change) => ({ ...change, hides: edge }));
  const isCached = edge.to.scope !== "singleton";
  if (member.value) {
    const call = lookUpIn(editPoint, member);
    const isGet = call && Object.values(METHODS).includes(calleeOf(call)?.at(-1) ?? "");
    return isGet ? hiding(moveLookUp(editPoint, member, isCached)) : [];
  }
  const decorators = apiDecoratorsOf(editPoint, member.source, Object.keys(METHODS));
  if (!decorators || hasScopes(editPoint)) return [];
  const [[decorator, call] = ["Inject"]] = decorators;
  const written = call?.arguments[0];
  const token = (written && thunkIn(written)?.body) ?? written ?? injectionAt(editPoint)?.type?.typeName;
  const type = declaredType(member);
  if (!token || ts.isBlock(token) || !type) return [];
  const writer = new Writer(editPoint);
  const lookUp = `${writer.use("Container")}.${METHODS[decorator]}(${token.getText()})`;
  const isExact = type === token.getText() && classNamedBy(editPoint, token);
  const description = `look ${quote(member.fullName)} up on first use, with ${quote(lookUp)}`;
  const change = toGetter(writer, member, {
    value: isExact ? lookUp : `${lookUp} as ${type}`,
    type,
    isCached,
    description,
  });
  const isTypeOnly = importAsValue(editPoint, dottedName(token)?.[0] ?? "");
  return change && !writer.lacksName && !isTypeOnly ? hiding([change]) : [];
}

/** Whether any file makes a scoped container, whose services the global one would not give. */
function hasScopes({ files, sources, documents }: EditPoint): boolean {
  return files.some((file) =>
    [...file.imported.values()].some((imported) => {
      const target = sources.names.imported(file, imported);
      const isContainer =
        target.kind === "external" && target.package === "typedi" && ["Container", "default", ""].includes(target.name);
      const tree = isContainer ? documents.open(file.path)?.tree : undefined;
      const accesses = tree ? nodesIn(tree).filter(ts.isPropertyAccessExpression).map(dottedName) : [];
      return accesses.some((names) => names?.[0] === imported.local && names.at(-1) === "of");
    }),
  );
}
