import { quote } from "../../base/phrases.js";
import { decoratorsOf, ts } from "../../facts/compiler.js";
import type { Edge } from "../../wiring/model.js";
import type { Change, Move } from "../change.js";
import type { Placement, Remedy } from "../container-fixes.js";
import { apiNameOf, calleeOf, type EditPoint } from "../edit-point.js";
import { findApiName } from "../names/api-names.js";
import { Layout, statementRemoval } from "../text/layout.js";
import { insertion, type TextEdit } from "../text/text-edits.js";
import { Writer } from "../writer.js";
import { isUsedInConstruction } from "./member-uses.js";
import { memberAt, type Member } from "./member.js";

interface PropertyDecorators {
  /** The decorators that inject a property, best first. */
  injectors: string[];
  /** The other decorators that mean the same on a parameter and on a property. */
  qualifiers?: string[];
}

/** The remedies of a container that fills properties after it has exposed the object. */
export function propertyRemedies(decorators: PropertyDecorators): [Placement, Remedy][] {
  const remedy: Remedy = (editPoint, edge) => injectAsProperty(editPoint, edge, decorators);
  // With a constructor left on the cycle, the outcome depends on where the container enters it.
  return [
    ["whole-cycle", remedy],
    ["cut", remedy],
  ];
}

/** Moves a constructor's parameter to a property. */
function injectAsProperty(editPoint: EditPoint, edge: Edge, decorators: PropertyDecorators): Change[] {
  const { document } = editPoint;
  const member = memberAt(editPoint, edge);
  if (!member || !ts.isParameter(member.source) || isUsedInConstruction(editPoint, member)) return [];
  const { source, declaration, assignment, ownConstructor } = member;
  const writer = new Writer(editPoint);
  const marking = markingOf(writer, member, decorators);
  if (!marking || !source.type) return [];
  const modifiers = declaration === source ? [] : (declaration.modifiers?.map((each) => each.getText()) ?? []);
  const head = `${[...modifiers, member.name].join(" ")}${declaration.questionToken ? "?" : "!"}`;
  const edits = [
    ...marking.edits,
    { start: source.name.getStart(), end: (source.questionToken ?? source.name).end, text: head },
    ...(assignment ? [statementRemoval(document, assignment)] : []),
  ];
  const change: Change = {
    ...writer.change(source, `inject ${quote(member.fullName)} as a property, and not through the constructor`, edits),
    ...placeOf(editPoint, member),
    lists: [{ list: ownConstructor!.parameters, remove: source, takesComments: declaration === source }],
    trimmed: ownConstructor,
    renames: { injection: edge, member: member.name },
  };
  return writer.lacksName ? [] : [...marking.changes, change];
}

/** The edits that make the container inject the property. Nothing, if the parameter has a decorator that a property may not take. */
function markingOf(
  writer: Writer,
  { source }: Member,
  { injectors, qualifiers = [] }: PropertyDecorators,
): { edits: TextEdit[]; changes: Change[] } | undefined {
  const { editPoint } = writer;
  const { container } = editPoint;
  const names = decoratorsOf(source).map(({ expression }) =>
    container.packages.length > 0 ? apiNameOf(editPoint, expression) : calleeOf(expression)?.at(-1),
  );
  if (!names.every((name) => name && [...injectors, ...qualifiers].includes(name))) return undefined;
  if (names.some((name) => injectors.includes(name!))) return { edits: [], changes: [] };
  if (container.injectors) {
    const changes = container.defer(editPoint);
    return changes.length > 0 ? { edits: [], changes } : undefined;
  }
  const marker = injectors.find((name) => findApiName(editPoint, name));
  return marker === undefined
    ? undefined
    : { edits: [insertion(source.getStart(), `@${writer.use(marker)}() `)], changes: [] };
}

/** The property takes the place of the field that the parameter filled, or else stands above the constructor. */
function placeOf({ document }: EditPoint, member: Member): { move: Move; sharedEdits?: TextEdit[] } {
  const { source, declaration, owner } = member;
  const layout = new Layout(document, owner);
  const property = (code: string): string => layout.outdented(source, code) + layout.afterField;
  if (declaration !== source) return { move: { start: declaration.getStart(), end: declaration.end, write: property } };
  const start = document.pastComments(member.ownConstructor!.pos);
  const write = (code: string): string => layout.beforeMember + layout.commentsAbove(source) + property(code);
  const { newline, text } = document;
  const lacksEmptyLine = text.startsWith(newline, start) && !text.startsWith(newline + newline, start);
  return {
    move: { start, end: start, write },
    sharedEdits: lacksEmptyLine ? [insertion(start + newline.length, newline)] : [],
  };
}
