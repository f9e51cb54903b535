import { quote } from "../../base/phrases.js";
import {
  classNamedBy,
  deferInjection,
  deferToken,
  unwrapToken,
  Writer,
  type Change,
  type ContainerFixes,
  type EditPoint,
  type Locate,
} from "../../edit/index.js";
import { ts } from "../../facts/compiler.js";
import { lineageOf } from "../../interpreter/index.js";
import type { Edge } from "../../wiring/model.js";

const CLASS_KEYS = ["useToken", "useClass"];
/** The container's methods whose second argument is a class that may be delayed. */
const REGISTRARS = ["registerSingleton", "registerType"];

export const fixes = (): ContainerFixes => ({
  packages: ["tsyringe"],
  injectors: ["inject"],
  // The proxy is made from a class, so no other token can be delayed.
  wrap: ({ text, className }, use) => className && `${use("delay")}(() => ${text})`,
  wrappedIn: CLASS_KEYS,
  defer: deferToken,
  removable: ["delay"],
  undefer: unwrapToken,
  remedies: [["cut", delay]],
});

function delay(editPoint: EditPoint, edge: Edge, locate: Locate): Change[] {
  // The holder gets a proxy, on which the target's `#private` members throw.
  const classes = edge.to.class ? lineageOf(edge.to.class) : [];
  if (classes.some(({ syntax }) => syntax.members.some(({ name }) => name.startsWith("#")))) return [];
  const own = deferInjection(editPoint, edge);
  return own.length > 0 ? own : deferRegistration(edge, locate);
}

/** Defers the class that is registered for a token, where the token itself cannot be deferred. */
function deferRegistration({ to, token }: Edge, locate: Locate): Change[] {
  const editPoint = to.registeredAt && locate(to.registeredAt);
  if (!editPoint) return [];
  const { document, offset } = editPoint;
  const registration = document
    .nodesAt(offset)
    .find((node) => ts.isCallExpression(node) || ts.isObjectLiteralExpression(node));
  const call = registration && ts.isCallExpression(registration) ? registration : undefined;
  const provider = call ? call.arguments[1] : registration;
  if (!provider) return [];
  const method = call && ts.isPropertyAccessExpression(call.expression) ? call.expression.name.text : "";
  const implementation = ts.isObjectLiteralExpression(provider)
    ? provider.properties.filter(ts.isPropertyAssignment).find(({ name }) => CLASS_KEYS.includes(name.getText()))
        ?.initializer
    : REGISTRARS.includes(method) && provider;
  const writer = new Writer(editPoint);
  const wrapped = implementation && classNamedBy(editPoint, implementation) && writer.wrap(implementation);
  if (!implementation || !wrapped || writer.lacksName) return [];
  return [
    writer.change(
      implementation,
      `register ${quote(token)} as ${quote(wrapped)}`,
      writer.replace(implementation, wrapped),
    ),
  ];
}
