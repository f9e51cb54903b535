import { firstFew, quote } from "../base/phrases.js";
import type { RuleContext } from "../rules/context.js";
import type { DetailsOf } from "../rules/details.js";
import type { UninjectedParameter } from "../wiring/wrong-objects.js";
import type { Words } from "./finding.js";
import { fixNote } from "./repairs.js";

const OTHERS_SHOWN = 3;

export function describeUninjected(details: DetailsOf<"uninjected-parameter">, context: RuleContext): Words {
  const { parameter, isFatal, others } = details;
  const { component, name, gets, declaredBy, isProperty, throwsAt, remedySite, repair } = parameter;
  const { title } = context.application.wording;
  const holder = declaredBy === undefined ? `the factory of ${quote(component.name)}` : quote(component.name);
  const outcome = throwsAt
    ? `The code at ${context.display(throwsAt.file)}:${throwsAt.line} reads from it, and throws ${isFatal ? "at start-up" : `when ${quote(component.name)} is built`}.`
    : `Nothing complains until ${quote(name)} is used.`;
  const [cause, remedy] = causeAndAdvice(parameter, title);
  const advice = parameter.isListedIdly
    ? `Nothing uses this instance, so remove ${quote(component.name)} from the providers`
    : remedy + fixNote(isFatal ? undefined : repair, "uninjected-parameter");
  const likewise = others.length > 0 ? ` The same goes for ${firstFew(others.map(quote), OTHERS_SHOWN)}.` : "";
  return {
    message: `${holder} gets ${quote(gets ?? "undefined")} for its ${isProperty ? "property" : "parameter"} ${quote(name)}`,
    explanation: `${cause} ${outcome}${likewise}`,
    advice: { text: advice, site: remedySite },
  };
}

function causeAndAdvice(parameter: UninjectedParameter, title: string): [cause: string, advice: string] {
  const { component, name, cause, gets } = parameter;
  const [own, declaring, remedy] = [component.name, parameter.declaredBy ?? "", parameter.remedy].map(quote);
  switch (cause) {
    case "no-decorator":
      return [
        `${declaring} has no decorator, so the compiler records no types for its constructor, and ${title} passes ${gets ? "what its base class asks for" : "nothing in that place"}.`,
        `Mark ${declaring} with ${remedy}`,
      ];
    case "not-inherited":
      return [
        `${own} inherits it from ${declaring}, but ${title} does not read a base class unasked.`,
        `Mark ${own} with ${remedy}`,
      ];
    case "list":
      return [
        `${title} passes the entries of ${remedy} by position, and checks neither their number nor their types.`,
        gets
          ? `Put the entries of ${remedy} in the order of the parameters`
          : `Add an entry for ${quote(name)} to ${remedy}`,
      ];
    case "built-by-package":
      return [
        `${quote(parameter.package ?? "")} builds its own ${own} with no arguments, since nothing gives it the container.`,
        `Call ${remedy} once the application is made`,
      ];
  }
}
