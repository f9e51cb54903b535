import { adviceAmong, type Advice } from "../../../packages/models.js";
import type { Component, Edge } from "../../../wiring/model.js";
import type { Wording } from "../../../wiring/wording.js";
import { optionsFactoriesOf, type PackageModule } from "./external-modules.js";
import type { Scan } from "../scan.js";

/** The package's module whose options a factory makes. */
export interface OptionsOwner {
  name: string;
  /** Whether a provider may inject the options themselves, with no service of the package in between. */
  mayBeDirect: boolean;
  advice: Advice[];
}

/** By the factory of the options. */
export function optionsOwners({ packages }: Scan, modules: PackageModule[]): Map<Component, OptionsOwner> {
  const ownerOf = ({ node, supply, call }: PackageModule): OptionsOwner => ({
    name: node.name,
    mayBeDirect: !supply || [...supply.tokens.values()].some(({ isOptions }) => isOptions),
    advice: packages.of(call?.package ?? "")?.advice ?? [],
  });
  return new Map(modules.flatMap((module) => optionsFactoriesOf(module).map((factory) => [factory, ownerOf(module)])));
}

/** Adds the words for a cycle that runs through a package's service, which the path does not show as a step. */
export function withPackageWords(wording: Wording, version: number, owners: Map<Component, OptionsOwner>): Wording {
  const throughService = (cycle: Edge[]): Edge | undefined =>
    cycle.find(({ to, token }) => owners.has(to) && token !== to.name);
  return {
    ...wording,
    onFatalCycle: (cycle, reason) => {
      const edge = throughService(cycle);
      if (!edge || reason === "scope") return wording.onFatalCycle(cycle, reason);
      const { name, mayBeDirect } = owners.get(edge.to)!;
      const fewestProviders = cycle.length + (mayBeDirect ? 0 : 1);
      return `\`${edge.token}\` waits for the options of \`${name}\`. ${consequence(fewestProviders, version)}`;
    },
    ownSuggestion: (cycle) => {
      const edge = throughService(cycle);
      if (!edge) return wording.ownSuggestion?.(cycle);
      const { from, token, site } = edge;
      const advice = adviceAmong(owners.get(edge.to)!.advice, "cycle", token);
      if (advice) return { text: advice.replaceAll("{name}", () => token).replace(/\.$/, ""), site };
      const later = `look that up later, in \`onModuleInit\`, with \`ModuleRef.get\` and \`{ strict: false }\``;
      const text = from.class
        ? `Move what the options need of \`${from.name}\` to a provider that does not inject \`${token}\`, or ${later}`
        : `Make the options without \`${token}\``;
      return { text, site };
    },
  };
}

/** Up to version 11, NestJS notices a cycle of two providers at most, and the package's own providers count too. */
function consequence(fewestProviders: number, version: number): string {
  const throws = 'NestJS throws "A circular dependency has been detected"';
  if (version >= 12) return `${throws}.`;
  return fewestProviders <= 2 && version !== 9
    ? `${throws}, or hangs and exits with no message.`
    : "NestJS hangs in silence: the process exits with status 0 and no message, before it has started.";
}
