import { quote } from "../base/phrases.js";
import { describeCaveat } from "../containers/describe-caveat.js";
import type { RuleContext } from "../rules/context.js";
import type { DetailsOf } from "../rules/details.js";
import type { ListEdit, MissingProvider } from "../wiring/model.js";
import type { Advice, Words } from "./finding.js";

export function describeMissingProvider({ missing }: DetailsOf<"missing-provider">, { display }: RuleContext): Words {
  const { asker, site, cause, consequence } = missing;
  return {
    message: headline(missing, asker ? quote(asker.name) : display(site.file)),
    explanation: `${describeCaveat(cause, display)} ${consequence}`,
    advice: adviceFor(missing),
  };
}

function headline({ problem, token }: MissingProvider, asker: string): string {
  switch (problem) {
    case "missing":
      return `${asker} asks for ${quote(token)}, and no provider of it is available`;
    case "ambiguous":
      return `${asker} asks for ${quote(token)}, which has more than one provider`;
    case "bad-export":
      return `${asker} exports ${quote(token)}, which it neither provides nor imports as a module`;
    case "bad-import":
      return `${asker} imports ${quote(token)}, which is not a module`;
  }
}

function adviceFor({ repair = [], suggestion }: MissingProvider): Advice | undefined {
  const text = repair.map(describeEdit).join(", and ");
  if (!text) return suggestion === undefined ? undefined : { text: suggestion };
  return { text: text[0]!.toUpperCase() + text.slice(1), site: repair[0]!.site };
}

function describeEdit({ action, module, list, name, call, closesRing }: ListEdit): string {
  const where = `the ${quote(list)} of ${quote(module)}`;
  if (action === "remove") return `remove ${quote(name)} from ${where}`;
  const entry = call ? `${name}.${call}()` : name;
  return `add ${quote(closesRing ? `forwardRef(() => ${entry})` : entry)} to ${where}`;
}
