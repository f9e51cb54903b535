import { packageAt } from "../base/installed-paths.js";
import { capitalised, quote } from "../base/phrases.js";
import { describeCaveat } from "../containers/describe-caveat.js";
import type { RuleContext } from "../rules/context.js";
import type { DetailsOf } from "../rules/details.js";
import type { ListEdit, MissingProvider } from "../wiring/model.js";
import type { Advice, Words } from "./finding.js";

export function describeMissingProvider({ missing }: DetailsOf<"missing-provider">, { display }: RuleContext): Words {
  const { asker, site, cause, consequence } = missing;
  return {
    message: headline(missing, asker ? quote(asker.name) : display(site.file)),
    explanation: `${whoAsks(missing, display)}${describeCaveat(cause, display)} ${consequence}`,
    advice: adviceFor(missing),
  };
}

export function describeLostProvider({ missing, holder }: DetailsOf<"lost-provider">, { display }: RuleContext): Words {
  const { asker, token, cause } = missing;
  const isElsewhere = holder !== undefined && holder !== asker!.module;
  return {
    message: `${quote(asker!.name)} asks for ${quote(token)}, which is no longer seen to be provided`,
    explanation: `Before this change it was provided${holder ? ` by ${quote(holder)}` : ""}. ${describeCaveat(cause, display)}`,
    advice: {
      text: `Check that ${quote(asker!.name)} can still get ${quote(token)}${isElsewhere ? `, from ${quote(holder)} or elsewhere` : ""}`,
    },
  };
}

/** The sentences on a request that a package makes, with a space after them. */
function whoAsks({ asker, askedIn, neededBy = [] }: MissingProvider, display: RuleContext["display"]): string {
  if (!askedIn) return "";
  const way = neededBy.length > 0 && asker ? `${[...neededBy, asker.name].map(quote).join(" needs ")}. ` : "";
  // A model names no line.
  const place = askedIn.line > 0 ? `, at ${display(askedIn.file)}:${askedIn.line}` : "";
  return `${way}The request is made by ${quote(packageAt(askedIn.file) ?? "")}${place}. `;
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
  return { text: capitalised(text), site: repair[0]!.site };
}

function describeEdit({ action, module, list, name, call, feature, closesRing }: ListEdit): string {
  const where = `the ${quote(list)} of ${quote(module)}`;
  if (action === "remove") return `remove ${quote(name)} from ${where}`;
  const entities = feature?.entities.map((each) =>
    each.schema ? `{ name: ${each.name}.name, schema: ${each.schema.name} }` : each.name,
  );
  const args = [entities && `[${entities.join(", ")}]`, feature?.connection && JSON.stringify(feature.connection)];
  const entry = call ? `${name}.${call}(${args.filter(Boolean).join(", ")})` : name;
  return `add ${quote(closesRing ? `forwardRef(() => ${entry})` : entry)} to ${where}`;
}
