import type { Edge } from "../../../wiring/model.js";
import { ts } from "../../../facts/compiler.js";
import { quote } from "../../../base/phrases.js";
import type { Change } from "../../../edit/change.js";
import { classNamedBy, type Locate } from "../../../edit/edit-point.js";
import { Writer } from "../../../edit/writer.js";

/** Defers the class that is registered for a token, where the token itself cannot be deferred. */
export function deferRegistration({ to, token }: Edge, locate: Locate): Change[] {
  const editPoint = to.registeredAt && locate(to.registeredAt);
  const { registrars, wrappedIn = [] } = editPoint?.syntax ?? {};
  if (!editPoint || !registrars) return [];
  const { document, offset } = editPoint;
  const registration = document
    .nodesAt(offset)
    .find((node) => ts.isCallExpression(node) || ts.isObjectLiteralExpression(node));
  const call = registration && ts.isCallExpression(registration) ? registration : undefined;
  const provider = call ? call.arguments[1] : registration;
  if (!provider) return [];
  const method = call && ts.isPropertyAccessExpression(call.expression) ? call.expression.name.text : "";
  const implementation = ts.isObjectLiteralExpression(provider)
    ? provider.properties.filter(ts.isPropertyAssignment).find(({ name }) => wrappedIn.includes(document.textOf(name)))
        ?.initializer
    : registrars.includes(method) && provider;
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
