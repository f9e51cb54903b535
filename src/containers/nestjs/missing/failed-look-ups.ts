import { is, nameOf } from "../../../interpreter/index.js";
import type { Injection, MissingProvider } from "../../../wiring/model.js";
import type { SureLookUp } from "../creation/module-ref.js";
import { caveat } from "../phrases.js";
import { requestScoped } from "../creation/placeholders.js";
import type { Provider } from "../providers/providers.js";
import { isBuiltIn, isComparable } from "./certainty.js";
import type { Diagnosis, ModuleMap } from "./diagnosis.js";
import type { UnreadWiring } from "./unread.js";

/** The calls of the application's own `get` for a class of the user's that no module has. */
export function failedApplicationLookUps(
  map: ModuleMap,
  unread: UnreadWiring,
  providers: Provider[],
): MissingProvider[] {
  const { scan, modules, root } = map;
  const start = scan.api.starts.find(({ value }) => value === root.definition.value);
  const isAlone =
    scan.api.starts.filter(({ value, asked }) => value === start?.value || asked === start?.asked).length === 1;
  return (start && isAlone ? start.asked : []).flatMap(({ value: token, site }): MissingProvider[] => {
    if (!is(token, "class") || !isComparable(map, token)) return [];
    const key = scan.keyOf(token);
    const isListed = modules.some(({ type }) => type === token) || providers.some((each) => each.key === key);
    // A module that is loaded late joins the application.
    const mayLoadMore = providers.some(({ points }) =>
      points.some(({ value }) => nameOf(value) === "LazyModuleLoader"),
    );
    const loadsMore = start?.asked.some(({ value }) => nameOf(value) === "LazyModuleLoader");
    if (isListed || mayLoadMore || loadsMore || unread.providerAnywhere(token)) return [];
    const { name } = token;
    return [
      {
        problem: "missing",
        token: name,
        site,
        when: "start",
        consequence: `The application's \`get\` throws: "Nest could not find ${name} element".`,
        cause: caveat("in-no-module", site, { token: name }),
        suggestion: `Add a provider of \`${name}\` to \`${root.node.name}\`, or import the module that has one`,
      },
    ];
  });
}

/** The calls of `ModuleRef.get` at start-up that find nothing. It finds controllers and guards too, and ignores `exports`. */
export function failedLookUps(map: ModuleMap, unread: UnreadWiring, providers: Provider[]): MissingProvider[] {
  const { scan, modules } = map;
  if (scan.lookUps.length === 0) return [];
  const perRequest = requestScoped(providers.map(({ component }) => component));
  const isAtStart = ({ provider: { component, role } }: SureLookUp): boolean =>
    component.scope === "singleton" && !component.assumption && !perRequest.has(component) && role !== "middleware";
  return scan.lookUps.filter(isAtStart).flatMap(({ provider: { component: asker }, query, site, stage }) => {
    const { token, module, isStrict } = query;
    // What a package's module keeps to itself is not known.
    const isOwn = !is(token, "external") && (typeof token !== "string" || isStrict);
    if (!isOwn || !isComparable(map, token) || isBuiltIn(modules, module, token)) return [];
    const key = scan.keyOf(token);
    const holders = modules.filter(
      (each) => each.type === token || providers.some((one) => one.module === each && one.key === key),
    );
    const isFound = isStrict
      ? holders.includes(module) || unread.providerIn(module, token)
      : holders.length > 0 || unread.providerAnywhere(token);
    if (isFound) return [];
    const name = nameOf(token);
    const injection: Injection = { from: asker, token: name, via: "lookup", stage, member: "get", site };
    const consequence = `NestJS refuses to start: "Nest could not find ${name} element".`;
    const diagnosis: Diagnosis = holders[0]
      ? {
          cause: caveat("strict-look-up", site, {
            token: name,
            holder: holders[0].node.name,
            module: module.node.name,
          }),
          suggestion: "Pass `{ strict: false }` to `get`",
        }
      : {
          cause: caveat("in-no-module", site, { token: name }),
          suggestion: `Add a provider of \`${name}\` to \`${module.node.name}\``,
        };
    return [{ problem: "missing", asker, injection, token: name, site, when: "start", consequence, ...diagnosis }];
  });
}
