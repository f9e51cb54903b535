import { quote } from "../../../base/phrases.js";
import {
  declaredType,
  deferInjection,
  deferToken,
  gettableMemberAt,
  toGetter,
  unwrapToken,
  Writer,
  type Change,
  type ContainerFixes,
  type EditPoint,
} from "../../../edit/index.js";
import type { Edge } from "../../../wiring/model.js";
import { provideAsClass } from "./class-provider.js";

export const fixes = (): ContainerFixes => ({
  packages: ["@nestjs/common"],
  injectors: ["Inject"],
  wrap: ({ text }, use) => `${use("forwardRef")}(() => ${text})`,
  // Not `inject`: a factory that holds a forwardRef is injected as null.
  wrappedIn: ["imports", "exports"],
  defer: deferToken,
  removable: ["forwardRef"],
  undefer: unwrapToken,
  remedies: [
    ["cut", deferInjection],
    // Deferring any one injection changes how its holder is handed to everyone.
    ["member-if-timing-decides", deferInjection],
    ["cut", useThis],
    ["cut", provideAsClass],
  ],
});

/** Turns a class's injection of itself into a getter that gives `this`. NestJS never wraps an instance. */
function useThis(editPoint: EditPoint, edge: Edge): Change[] {
  const { from, to } = edge;
  const member = from === to && to.scope !== "prototype" && gettableMemberAt(editPoint, edge);
  if (!member || member.owner.name?.text !== to.class?.name) return [];
  const description = `let ${quote(member.fullName)} give \`this\`, and remove the injection`;
  const getter = { value: "this", type: declaredType(member), isCached: false, description };
  const change = toGetter(new Writer(editPoint), member, getter);
  return change ? [{ ...change, hides: edge }] : [];
}
